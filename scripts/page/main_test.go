package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

var (
	scratch   string
	builtPage = sync.OnceValues(func() (string, error) {
		path := filepath.Join(scratch, "cddsolve.html")
		return path, write(path, "v1.2.3")
	})
	builtProgram = sync.OnceValues(func() (string, error) {
		path := filepath.Join(scratch, "cddsolve.exe")
		if output, err := exec.Command("go", "build", "-o", path, module+"/cmd/cddsolve").CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w\n%s", err, output)
		}
		return path, nil
	})
)

func TestMain(m *testing.M) {
	scratch = must(os.MkdirTemp("", "page-test"))
	defer os.RemoveAll(scratch)
	defer closeBrowsers()
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// result is a line that the command-line program prints with --json.
type result struct {
	Status            string
	Objective         json.Number
	Seconds           float64
	Feasible, Optimal bool
}

// cddsolve runs the command-line program in a folder. It returns no results if that refuses its input.
func cddsolve(t testing.TB, folder string, args ...string) (results []result) {
	t.Helper()
	command := exec.CommandContext(t.Context(), must(builtProgram()), append(args, "--json")...)
	command.Dir = folder
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	if code := command.ProcessState.ExitCode(); err != nil && code != 2 && code != 4 {
		t.Fatalf("cddsolve %q: %v\n%s%s", args, err, output, messages.String())
	} else if err != nil {
		t.Logf("cddsolve %q: %s", args, messages.String())
	}
	for line := range strings.Lines(string(output)) {
		var r result
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatal(err)
		}
		results = append(results, r)
	}
	return results
}
