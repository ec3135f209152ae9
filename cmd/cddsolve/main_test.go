package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on PATH as cddsolve, so that every test drives a real process.
func TestMain(m *testing.M) {
	// The race detector would otherwise sleep for a second as each process ends.
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"cddsolve": main, "crosscheck-hasty": crosscheckHasty})
}

var (
	effortInJSON = regexp.MustCompile(`"nodes":\d+,"seconds":[\d.e-]+`)
	effortInCSV  = regexp.MustCompile(`(?m),\d+,[\d.e-]+,(1\r?)$`)
)

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(env.WorkDir+"/examples", os.DirFS("../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE PROGRAM ARGS... is exec with an exact status.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(statusOf(ts.Exec(args[1], args[2:]...))); got != args[0] {
					ts.Fatalf("exit status %s, want %s", got, args[0])
				}
			},
			// effortless FILE blanks the nodes and seconds of saved results, which any change to a search may move.
			"effortless": func(ts *testscript.TestScript, _ bool, args []string) {
				text := effortInJSON.ReplaceAllString(ts.ReadFile(args[0]), `"nodes":N,"seconds":S`)
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(effortInCSV.ReplaceAllString(text, ",N,S,$1")), 0o600))
			},
		},
	})
}

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// invoke runs the program to its end.
func invoke(t *testing.T, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	var out, messages bytes.Buffer
	process := exec.CommandContext(t.Context(), "cddsolve", args...)
	process.Stdout, process.Stderr = &out, &messages
	status = statusOf(process.Run())
	return out.String(), messages.String(), status
}

// succeed is invoke for a run that must exit with 0.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	stdout, stderr, status := invoke(t, args...)
	if status != 0 {
		t.Fatalf("cddsolve %s: exit status %d\n%s%s", strings.Join(args, " "), status, stdout, stderr)
	}
	return stdout
}

// line holds what the tests read of the JSON of solve and verify.
type line struct {
	Instance, N       int
	Status            string
	StopReason        string      `json:"stop_reason"`
	DueFactor         json.Number `json:"due_factor"`
	Objective, Bound  json.Number
	Feasible, Optimal bool
	Schedule          []struct{ Job string }
}

func parseLines(t *testing.T, output string) []line {
	t.Helper()
	var lines []line
	for text := range strings.Lines(output) {
		var parsed line
		must(t, json.Unmarshal([]byte(text), &parsed))
		lines = append(lines, parsed)
	}
	return lines
}
