package released_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	flagInHelp     = regexp.MustCompile(`(?m)^(?:  (-\w), |      )(--[a-z-]+)( [A-Z])?`)
	choicesInError = regexp.MustCompile(`choices are ([a-z0-9, ]+)`)
)

// install builds the command from a source folder, and puts it first on PATH.
func install(t *testing.T, source string, buildFlags ...string) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("sh is not on PATH")
	}
	folder := t.TempDir()
	run(t, source, slices.Concat([]string{"go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", folder}, buildFlags, []string{"./cmd/cddsolve"})...)
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// A command is a line for the shell, which runs among the release's files.
type command struct {
	line     string
	recorded []string
}

func (r release) commands(t *testing.T) (commands []command) {
	for block := range strings.SplitSeq(r.read(t, "commands.txt"), "\n\n") {
		lines := strings.Split(block, "\n")
		commands = append(commands, command{lines[0], lines[1:]})
	}
	return commands
}

// promises runs the command, and returns what a script could rely on in what it does.
func (c command) promises(t *testing.T, r release) promises {
	shell := exec.CommandContext(t.Context(), "sh", "-c", c.line)
	var messages strings.Builder
	shell.Dir, shell.Stderr = r.path("files"), &messages
	output, _ := shell.Output() // a failure shows in the exit code
	p := promises{fmt.Sprint("exit ", shell.ProcessState.ExitCode()): true}
	for _, match := range flagInHelp.FindAllStringSubmatch(string(output), -1) {
		kind := "switch"
		if match[3] != "" {
			kind = "flag"
		}
		p[kind+" "+match[2]] = true
		if match[1] != "" {
			p["short "+match[1]+" "+match[2]] = true
		}
	}
	if match := choicesInError.FindStringSubmatch(messages.String()); match != nil {
		for choice := range strings.SplitSeq(strings.TrimSpace(match[1]), ", ") {
			p["choice "+choice] = true
		}
	}
	for text := range strings.Lines(string(output)) {
		var object map[string]any
		if json.Unmarshal([]byte(text), &object) == nil {
			p.addFields("field ", object)
			p.addResults(object)
		} else if strings.HasPrefix(text, "result,") {
			for i, heading := range strings.Split(strings.TrimSpace(text), ",") {
				p[fmt.Sprintf("column %02d %s", i+1, heading)] = true
			}
		}
	}
	return p
}

func (p promises) addFields(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			p.addFields(path+"."+key, member)
		}
	case []any:
		for _, element := range value {
			p.addFields(path+"[]", element)
		}
	default:
		p[fmt.Sprintf("%s %T", path, value)] = true
	}
}

// addResults adds the values that no change to a search may move.
func (p promises) addResults(object map[string]any) {
	for _, key := range []string{"cddsolve_format", "n", "status", "stop_reason", "feasible", "optimal", "optimum", "objective"} {
		if value, ok := object[key]; ok && (key != "objective" || object["status"] != "feasible") {
			p[fmt.Sprintf("value .%s %v", key, value)] = true
		}
	}
}

func TestCommandsRemain(t *testing.T) {
	install(t, checkout)
	forEachRelease(t, func(t *testing.T, r release) {
		for _, c := range r.commands(t) {
			for _, promise := range c.promises(t, r).broken(c.recorded) {
				t.Errorf("%s: lost: %s", c.line, promise)
			}
		}
	})
}

func TestPlantedRenameOfAFlagIsCaught(t *testing.T) {
	path, content := renamed(t, "cmd/cddsolve", `"effort"`, `"work"`)
	planted, overlay := filepath.Join(t.TempDir(), "planted.go"), filepath.Join(t.TempDir(), "overlay.json")
	must(t, os.WriteFile(planted, []byte(strings.ReplaceAll(string(content), `"shops"`, `"plants"`)), 0o666))
	must(t, os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, path, planted), 0o666))
	install(t, checkout, "-overlay", overlay)
	for r, want := range map[release][]string{"ec39eb0": {"flag --effort"}, "7fe5225": {"flag --effort", "switch --shops"}} {
		commands := r.commands(t)
		help := commands[slices.IndexFunc(commands, func(c command) bool { return c.line == "cddsolve help crosscheck" })]
		if got := help.promises(t, r).broken(help.recorded); !slices.Equal(got, want) {
			t.Errorf("%s: lost %q, want %q", r, got, want)
		}
	}
}
