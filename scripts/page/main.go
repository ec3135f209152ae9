// Page builds the browser page: one HTML file that holds the solver, and needs no server and no network.
//
//	go run ./scripts/page [-version VERSION] FILE
//
// Run it anywhere in the checkout. It needs only Go.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	version := flag.String("version", "(built from source)", "the version that the page states")
	flag.Usage = func() { fmt.Fprintln(os.Stderr, "usage: go run ./scripts/page [-version VERSION] FILE.html") }
	flag.Parse()
	if flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := write(flag.Arg(0), *version); err != nil {
		fmt.Fprintln(os.Stderr, "page:", err)
		os.Exit(1)
	}
}

func write(path, version string) error {
	// The page is written beside its place and then renamed, which finds a bad folder before the long build.
	draft, err := os.CreateTemp(filepath.Dir(path), ".page-*")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(draft.Name())
	defer draft.Close()
	page, err := build(version)
	if err != nil {
		return err
	}
	_, err = draft.Write(page)
	if err = errors.Join(err, draft.Chmod(0o644), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return err
	}
	fmt.Printf("Wrote %s (%.1f MB). Open it in a browser.\n", path, float64(len(page))/1e6)
	return nil
}

// goTool runs the go command for the page's platform, and returns what it prints.
func goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0")
	var messages bytes.Buffer
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, messages.Bytes())
	}
	return strings.TrimSpace(string(output)), nil
}
