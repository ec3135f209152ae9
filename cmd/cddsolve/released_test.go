package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const releaseRecord = "testdata/released.txt"

var releasedProgram = flag.String("record", "", "renew "+releaseRecord+" from the released program at this path")

var (
	flagInHelp     = regexp.MustCompile(`(?m)^(?:  (-\w), |      )(--[a-z-]+)( [A-Z])?`)
	choicesInError = regexp.MustCompile(`choices are ([a-z0-9, ]+)`)
)

// promisesOf runs a command line, and returns what a script could rely on in what it does.
func promisesOf(t *testing.T, program, commandLine string) map[string]bool {
	shell := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(commandLine, "cddsolve", program))
	var messages strings.Builder
	shell.Dir, shell.Stderr = checkout+"examples", &messages
	output, err := shell.Output()
	promises := map[string]bool{fmt.Sprint("exit ", statusOf(err)): true}
	for _, match := range flagInHelp.FindAllStringSubmatch(string(output), -1) {
		kind := "switch"
		if match[3] != "" {
			kind = "flag"
		}
		promises[kind+" "+match[2]] = true
		if match[1] != "" {
			promises["short "+match[1]+" "+match[2]] = true
		}
	}
	if match := choicesInError.FindStringSubmatch(messages.String()); match != nil {
		for choice := range strings.SplitSeq(strings.TrimSpace(match[1]), ", ") {
			promises["choice "+choice] = true
		}
	}
	for text := range strings.Lines(string(output)) {
		var object map[string]any
		if json.Unmarshal([]byte(text), &object) == nil {
			addFields(promises, "field ", object)
		} else if strings.HasPrefix(text, "result,") {
			for i, heading := range strings.Split(strings.TrimSpace(text), ",") {
				promises[fmt.Sprintf("column %02d %s", i+1, heading)] = true
			}
		}
	}
	return promises
}

func addFields(promises map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			addFields(promises, path+"."+key, member)
		}
	case []any:
		for _, element := range value {
			addFields(promises, path+"[]", element)
		}
	default:
		promises[fmt.Sprintf("%s %T", path, value)] = true
	}
}

// The record holds command lines, each with the promises of the release (commit ec39eb0) below it.
func TestReleasedCommandLineRemains(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("sh is not on PATH")
	}
	var renewed strings.Builder
	for block := range strings.SplitSeq(strings.TrimSpace(readDocument(t, "cmd/cddsolve/"+releaseRecord)), "\n\n") {
		lines := strings.Split(block, "\n")
		if *releasedProgram != "" {
			lines = append(lines[:1], slices.Sorted(maps.Keys(promisesOf(t, *releasedProgram, lines[0])))...)
			renewed.WriteString(strings.Join(lines, "\n") + "\n\n")
		}
		if len(lines) < 2 {
			t.Errorf("%s: nothing is recorded", lines[0])
		}
		kept := promisesOf(t, "cddsolve", lines[0])
		for _, promise := range lines[1:] {
			if !kept[promise] {
				t.Errorf("%s: lost %s", lines[0], promise)
			}
		}
	}
	if *releasedProgram != "" {
		must(t, os.WriteFile(releaseRecord, []byte(strings.TrimSuffix(renewed.String(), "\n")), 0o666))
	}
	// No command line can be relied on to give this one. TestSecondSignalQuits gives the other.
	if exitInternal != 3 || exitAborted != 130 {
		t.Errorf("an internal fault exits with %d, and an abort with %d", exitInternal, exitAborted)
	}
}
