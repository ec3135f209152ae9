package main

import (
	"encoding/json"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

// plan is what the tests of projects read of a result.
type plan struct {
	Status    string
	Objective json.Number
	Schedule  []slot
}

type slot struct {
	Job        string
	Machine    any // a name or a number
	Start, End json.Number
	StartAt    string `json:"start_at"`
	EndAt      string `json:"end_at"`
}

func planOf(t *testing.T, output string) (p plan) {
	t.Helper()
	must(t, json.Unmarshal([]byte(output), &p))
	return p
}

// reopen holds that a project gives a plan again with no flag, and that verify accepts it.
func reopen(t *testing.T, project string, want plan) {
	t.Helper()
	if got := planOf(t, succeed(t, "--json", project)); !reflect.DeepEqual(got, want) {
		t.Fatalf("%s gives\n%+v, want\n%+v", project, got, want)
	}
	succeed(t, "verify", project, project)
}

func TestSampleProjects(t *testing.T) {
	for _, variable := range []string{"CDD_TABLES", "CDD_LINKED", "CDD_SHEETS"} {
		t.Run(variable, func(t *testing.T) {
			t.Chdir(samples.Folder(t, variable))
			for _, e := range samples.Expected(t, ".") {
				if e.Result == "" || e.Result == "infeasible" || slices.Contains(e.Flags, "--previous") {
					continue
				}
				t.Run(e.File, func(t *testing.T) {
					project := filepath.Join(t.TempDir(), "project.xlsx")
					stdout, stderr, status := invoke(t, append(e.Flags, "--json", "--output", project, e.File)...)
					if status == 2 && e.Refused || strings.Count(stdout, "\n") > 1 {
						return
					}
					if status != 0 || strings.Contains(stderr, "no project") {
						t.Fatalf("exit status %d: %s", status, stderr)
					}
					reopen(t, project, planOf(t, stdout))
				})
			}
		})
	}
}
