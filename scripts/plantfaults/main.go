// Command plantfaults shows that the tests bite. It plants one fault at a time, and runs the tests that should catch it.
//
//	go run ./scripts/plantfaults [PATTERN]
//
// Run it from the top of the repository. PATTERN is a regular expression that picks faults by name. The faults reach
// the compiler through go test -overlay, so no file in the tree is changed. It exits with 1 unless each fault is
// caught, or else survives and is explained.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// fault is one exact replacement in one file.
type fault struct {
	name         string
	file         string
	right, wrong string
	catchers     tests
	// harmless, if set, says why the fault changes no result. It must then survive.
	harmless string
}

// tests picks tests of one package.
type tests struct{ folder, pattern string }

// plant returns the file's text with the fault in it.
func (f fault) plant(root string) (string, error) {
	content, err := os.ReadFile(filepath.Join(root, f.file))
	if err != nil {
		return "", err
	}
	text := strings.ReplaceAll(string(content), "\r\n", "\n")
	if count := strings.Count(text, f.right); count != 1 {
		return "", fmt.Errorf("%s: %s must hold this text once, and does %d times: %s", f.name, f.file, count, f.right)
	}
	return strings.Replace(text, f.right, f.wrong, 1), nil
}

var failedTest = regexp.MustCompile(`(?m)^--- FAIL: (\S+)`)

// run returns the first test that fails, or "" if all pass. A broken build or a timeout is an error, not a catch.
func (t tests) run(flags ...string) (failed, output string, err error) {
	args := slices.Concat([]string{"test", "-count=1", "-failfast", "-vet=off", "-timeout=2m", "-run=" + t.pattern}, flags, []string{"./" + t.folder})
	raw, err := exec.Command("go", args...).CombinedOutput()
	if match := failedTest.FindSubmatch(raw); match != nil {
		return string(match[1]), string(raw), nil
	}
	if err != nil || strings.Contains(string(raw), "no tests to run") {
		return "", "", errors.Join(fmt.Errorf("go %s:\n%s", strings.Join(args, " "), raw), err)
	}
	return "", string(raw), nil
}

// try returns what became of a fault, and an error unless that was expected.
func (f fault) try(scratch string) (string, error) {
	text, err := f.plant(".")
	if err != nil {
		return "", err
	}
	planted, overlay := filepath.Join(scratch, "planted.go"), filepath.Join(scratch, "overlay.json")
	mapping, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{f.file: planted}})
	if err := errors.Join(err, os.WriteFile(planted, []byte(text), 0o600), os.WriteFile(overlay, mapping, 0o600)); err != nil {
		return "", err
	}
	failed, output, err := f.catchers.run("-overlay=" + overlay)
	switch {
	case err != nil:
		return "", err
	case failed == "" && f.harmless == "":
		return "", errors.New("it survives")
	case failed == "":
		return "harmless: " + f.harmless, nil
	case f.harmless != "":
		return "", fmt.Errorf("it is called harmless, but:\n%s", output)
	}
	return fmt.Sprintf("caught by %s: %.110s", failed, firstComplaint(output)), nil
}

var complaint = regexp.MustCompile(`(?m)(?:^\s+\w+\.go:\d+: |^panic: )(.*)`)

func firstComplaint(output string) string {
	if match := complaint.FindStringSubmatch(output); match != nil {
		return match[1]
	}
	return ""
}

// checkBaseline sees that the tests pass without a fault, since otherwise they would seem to catch every one.
func checkBaseline(chosen []fault) error {
	patterns := map[string][]string{}
	for _, f := range chosen {
		patterns[f.catchers.folder] = append(patterns[f.catchers.folder], f.catchers.pattern)
	}
	for folder, list := range patterns {
		if failed, output, err := (tests{folder, strings.Join(list, "|")}).run(); err != nil || failed != "" {
			return errors.Join(fmt.Errorf("the tests fail without a fault\n%s", output), err)
		}
	}
	return nil
}

func run(args []string) error {
	pattern, err := regexp.Compile(strings.Join(args, "|"))
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(faults(), func(f fault) bool { return !pattern.MatchString(f.name) })
	if len(chosen) == 0 {
		return fmt.Errorf("no fault's name matches %q", pattern)
	}
	scratch, err := os.MkdirTemp("", "plantfaults")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if err := checkBaseline(chosen); err != nil {
		return err
	}
	missed := 0
	for i, f := range chosen {
		outcome, err := f.try(scratch)
		if err != nil {
			missed, outcome = missed+1, "FAILED: "+err.Error()
		}
		fmt.Printf("%2d/%d %s\n      %s\n", i+1, len(chosen), f.name, outcome)
	}
	if missed > 0 {
		return fmt.Errorf("%d of %d faults are neither caught nor explained", missed, len(chosen))
	}
	fmt.Printf("each of %d faults is caught or explained\n", len(chosen))
	return nil
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "plantfaults:", err)
		os.Exit(1)
	}
}
