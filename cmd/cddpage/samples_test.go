package main

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

// follow opens a sample's files at once, and gives its flags as a planner would.
func (p *planner) follow(folder string, e samples.Expectation) {
	paths, previous := []string{filepath.Join(folder, e.File)}, ""
	var flags []flag
	for words := e.Flags; len(words) > 0; words = words[1:] {
		f := flag{Name: strings.TrimPrefix(words[0], "--"), Value: "true"}
		if len(words) > 1 && !strings.HasPrefix(words[1], "--") {
			f.Value, words = words[1], words[1:]
		}
		switch f.Name {
		case "table":
			paths = append(paths, filepath.Join(folder, f.Value))
		case "previous":
			previous = filepath.Join(folder, f.Value)
		default:
			flags = append(flags, f)
		}
	}
	slices.Sort(paths) // as a browser hands them over
	if p.open(onDisk(paths...)...); previous != "" {
		flags = slices.Insert(flags, slices.IndexFunc(flags, func(f flag) bool { return slices.Contains(keeping, f.Name) }), flag{Name: "previous"})
	}
	for _, f := range flags {
		switch {
		case p.view.Name == "" || p.view.Notice != nil && p.view.Notice.Refused:
		case f.Name == "previous":
			p.openAs(asPrevious, onDisk(previous)...)
		case f.Name == "sheet":
			p.do("use", useArgs{p.tab(f.Value).ID, asJobs})
		case f.Name == "cell" || f.Name == "ignore-table":
			p.do("answer", answerArgs{[]flag{f}})
		default:
			p.set(f.Name, append(p.desk.now().jobs().values(f.Name), f.Value)...)
		}
	}
}

func TestSamplesGiveTheCommandLinesResults(t *testing.T) {
	for _, variable := range []string{"CDD_TABLES", "CDD_SHEETS", "CDD_LINKED", "CDD_MISREADS"} {
		t.Run(variable, func(t *testing.T) {
			folder := samples.Folder(t, variable)
			for _, e := range samples.Expected(t, folder) {
				p := newPlanner(t)
				p.follow(folder, e)
				said := slices.Concat(p.reading.Notes, []string{p.status()})
				if p.view.Notice != nil {
					said = append(said, p.view.Notice.Text)
				}
				if text := strings.Join(said, "\n"); strings.Contains(text, " --") {
					t.Errorf("%s: the page names a flag: %s", e.File, text)
				}
				got := "refused"
				if p.report.State != "" && (p.view.Notice == nil || !p.view.Notice.Refused) {
					var result struct {
						Status    string
						Objective json.Number
					}
					_, saved := ask[saveReply](p, "save", saveArgs{"json"}, nil)
					must(0, json.Unmarshal(saved, &result))
					got = map[string]string{"optimal": result.Objective.String(), "infeasible": result.Status}[result.Status]
				}
				if got != strings.TrimSuffix(e.Result, ".0") && (got != "refused" || !e.Refused) {
					t.Errorf("%s %q: got %q, want %+v: %q", e.File, e.Flags, got, e, said)
				}
			}
		})
	}
}
