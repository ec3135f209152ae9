package flow_test

import (
	"bytes"
	"errors"
	"go/build"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem/format"
)

const twoJobs = "job,duration,earliness_cost,tardiness_cost\nA,3,1,5\nB,3,4,2\n"

func file(name, content string) flow.File {
	return flow.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// set takes each setting as name=text.
func set(t *testing.T, list setting.List, settings ...string) {
	t.Helper()
	for _, pair := range settings {
		name, text, _ := strings.Cut(pair, "=")
		must(t, list.Set(name, text))
	}
}

func solveWith(t *testing.T, f *flow.Solve, jobs string) (results []flow.Solved, notes []string) {
	t.Helper()
	listener := flow.Listener{Note: func(text string) { notes = append(notes, text) }}
	options, err := f.Options()
	must(t, err)
	tasks, err := f.Load(listener, file("jobs.csv", jobs))
	must(t, err)
	must(t, flow.Run(t.Context(), listener, tasks, options, func(_ int, s flow.Solved, err error) error {
		results = append(results, s)
		return err
	}))
	return results, notes
}

func solve(t *testing.T, jobs string, settings ...string) (results []flow.Solved, notes []string) {
	t.Helper()
	var f flow.Solve
	set(t, f.Settings(), settings...)
	return solveWith(t, &f, jobs)
}

func check(t *testing.T, f *flow.Verify, jobs, schedule string) string {
	t.Helper()
	verdicts, err := f.Run(flow.Listener{}, file("jobs.csv", jobs), file("plan", schedule))
	must(t, err)
	if f.Comparing {
		must(t, f.Compare(t.Context(), flow.Listener{}, verdicts))
	}
	var text strings.Builder
	for _, v := range verdicts {
		must(t, v.WriteText(&text))
	}
	return text.String()
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestSavedResultsVerifyAndDraw(t *testing.T) {
	results, _ := solve(t, twoJobs, "due-date=7,2.5")
	for _, kind := range []format.Kind{format.JSON, format.CSV, format.XLSX} {
		var saved bytes.Buffer
		must(t, flow.WriteResults(&saved, kind, results))
		wantParts(t, check(t, &flow.Verify{Comparing: true}, twoJobs, saved.String()),
			"due date 7: Feasible, with cost 3.\nIt is optimal.", "due date 2.5: Feasible, with cost 9.5.\nIt is optimal.")
	}
	var chart strings.Builder
	must(t, flow.WriteChart(&chart, flow.SVG, results))
	wantParts(t, chart.String(), "cost 3", "cost 9.5")
}

func TestNotesReachTheListener(t *testing.T) {
	_, notes := solve(t, "job,duration\nA,3\n", "due-date=3")
	wantParts(t, strings.Join(notes, "\n"), "jobs.csv")
}

func TestProgressTellsOfTheRunningTask(t *testing.T) {
	var f flow.Solve
	set(t, f.Settings(), "due-date=7,0", "threads=1")
	options, err := f.Options()
	must(t, err)
	tasks, err := f.Load(flow.Listener{}, file("jobs.csv", twoJobs))
	must(t, err)
	var (
		ask  func() flow.Progress
		last flow.Progress
	)
	listener := flow.Listener{
		Log:   func(string) { last = ask() },
		Watch: func(progress func() flow.Progress) func() { ask = progress; return func() {} },
	}
	must(t, flow.Run(t.Context(), listener, tasks, options, func(int, flow.Solved, error) error { return nil }))
	if end := ask(); last.Oldest != 1 || last.Done != 1 || last.Objective != 27 || end.Oldest != -1 || end.Done != 2 {
		t.Errorf("got %+v, and at the end %+v", last, end)
	}
}

func TestCertificateIsCheckedOrMissed(t *testing.T) {
	var f flow.Solve
	f.Limits.Certify = true
	set(t, f.Settings(), "due-date=4")
	results, _ := solveWith(t, &f, twoJobs)
	var plan, proof strings.Builder
	must(t, flow.WriteResults(&plan, format.JSON, results))
	must(t, results[0].Certificate.Write(&proof))

	found := &flow.Verify{Certificate: func(flow.Task) (flow.File, error) { return file("proof", proof.String()), nil }}
	wantParts(t, check(t, found, twoJobs, plan.String()), "The certificate holds: it is optimal")
	lost := &flow.Verify{Certificate: func(flow.Task) (flow.File, error) { return flow.File{}, errors.New("lost") }}
	wantParts(t, check(t, lost, twoJobs, plan.String()), "a claim about it fails", "lost")
}

// The page has no terminal, flags or files, so the flow must not come to need them.
func TestFlowImportsNothingOfTheHost(t *testing.T) {
	flowPackage, err := build.ImportDir(".", 0)
	must(t, err)
	banned := []string{"os", "os/signal", "syscall", "flag", "github.com/spf13/pflag", "golang.org/x/term"}
	for _, path := range flowPackage.Imports {
		if slices.Contains(banned, path) || strings.HasSuffix(path, "/atomicfile") || strings.HasSuffix(path, "/progress") {
			t.Errorf("the flow imports %s", path)
		}
	}
}
