//go:build libreoffice

package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestProjectThroughLibreOffice holds that a project opens to the same plan after LibreOffice has saved it, and that
// this alone does not count as a planner's change.
func TestProjectThroughLibreOffice(t *testing.T) {
	office, err := exec.LookPath("soffice")
	must(t, err)
	factory, err := filepath.Abs("../../examples/factory.json")
	must(t, err)
	newProject(t)
	succeed(t, "template", "template.xlsx")
	want := map[string]plan{
		"week":     planOf(t, succeed(t, "--json", "--switch-cost", "3", "--frozen-until", "2h", "-o", "week.xlsx", "week.xlsx")),
		"json":     planOf(t, succeed(t, "--json", "-o", "json.xlsx", factory)),
		"workbook": planOf(t, succeed(t, "--json", "-o", "workbook.xlsx", "template.xlsx")),
	}
	profile := "-env:UserInstallation=file://" + t.TempDir()
	for _, kind := range []string{"xlsx", "ods"} {
		convert := exec.CommandContext(t.Context(), office, profile, "--headless", "--convert-to", kind, "--outdir", "saved", "week.xlsx", "json.xlsx", "workbook.xlsx")
		if output, err := convert.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		for name, plan := range want {
			saved, next := filepath.Join("saved", name+"."+kind), filepath.Join("saved", name+".xlsx")
			if kind == "ods" {
				next = filepath.Join("saved", name+"-ods.xlsx")
			}
			reopen(t, saved, plan)
			if _, stderr, status := invoke(t, "-o", next, saved); status != 0 || strings.Contains(stderr, "neither reads nor keeps") || strings.Contains(stderr, "no project") {
				t.Fatalf("%s: exit status %d with %s", saved, status, stderr)
			}
			reopen(t, next, plan)
		}
	}
}
