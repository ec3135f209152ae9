package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/cddsolve/cddsolve/cmd/internal/bench"
	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
)

// benchReport shows a benchmark as it runs.
type benchReport interface {
	writeCase(io.Writer, bench.Case) error
	writeGroup(io.Writer, bench.Group) error
	// finish takes a total for each method. Its Set is empty.
	finish(w io.Writer, totals []bench.Group) error
}

// benchTables is the report for a person. It streams the cases if they are wanted, and otherwise the groups.
type benchTables struct {
	cases, groups *termtext.Table
	withCases     bool
	held          []bench.Group
	severalSets   bool
}

func newBenchTables(plan *bench.Plan, withCases bool) *benchTables {
	left, right := termtext.Left, termtext.Right
	t := &benchTables{
		withCases:   withCases,
		severalSets: len(plan.Sets) > 1,
		cases: termtext.NewTable(left("Method"), left("Family"), right("Jobs"), right("Seed"), right("Factor"),
			left("Status  "), right("        Cost"), right("       Bound"), right("    Gap"), right("    Time"), right("    Nodes")),
		groups: termtext.NewTable(left("Method"), left("Family"), right("Jobs"), right(" Proved"), right("Skipped"),
			right("   Total"), right("    Mean"), right(" Longest"), right("Worst gap"), right("    Nodes"), right("Peak memory")),
	}
	for _, set := range plan.Sets {
		for _, entrant := range plan.Entrants {
			start := []string{string(entrant.Name), string(set.Family), strconv.Itoa(set.Jobs)}
			t.cases.Fit(start)
			t.groups.Fit(start)
		}
	}
	return t
}

func (t *benchTables) writeCase(w io.Writer, one bench.Case) error {
	cells := []string{string(one.Entrant), string(one.Set.Family), strconv.Itoa(one.Set.Jobs), strconv.Itoa(one.Seed), one.Factor.String()}
	if one.Refusal != nil {
		return t.cases.Stream(w, append(cells, "skipped"))
	}
	r := one.Result
	return t.cases.Stream(w, append(cells, string(r.Status), fmt.Sprint(r.Objective), fmt.Sprint(r.Bound),
		termtext.Percent(r.Gap()), termtext.Duration(r.Elapsed), fmt.Sprint(r.Nodes)))
}

func (t *benchTables) writeGroup(w io.Writer, group bench.Group) error {
	if t.withCases {
		t.held = append(t.held, group)
		return nil
	}
	return t.groups.Stream(w, groupCells(group))
}

func (t *benchTables) finish(w io.Writer, totals []bench.Group) error {
	if len(t.held) > 0 {
		fmt.Fprintln(w)
	}
	if !t.severalSets {
		totals = nil
	}
	for _, group := range slices.Concat(t.held, totals) {
		if err := t.groups.Stream(w, groupCells(group)); err != nil {
			return err
		}
	}
	return nil
}

func groupCells(g bench.Group) []string {
	family, jobs := "total", ""
	if g.Set.Family != "" {
		family, jobs = string(g.Set.Family), strconv.Itoa(g.Set.Jobs)
	}
	cells := []string{string(g.Entrant), family, jobs, fmt.Sprintf("%d/%d", g.Proved, g.Cases), strconv.Itoa(g.Refused)}
	if g.Refused == g.Cases {
		return cells
	}
	return append(cells, termtext.Duration(g.Total), termtext.Duration(g.Mean()), termtext.Duration(g.Longest),
		termtext.Percent(g.WorstGap), fmt.Sprint(g.Nodes), humanize.Bytes(g.PeakMemory))
}

// benchJSON is the report for a script: one object a line, whose kind is case, group or total.
type benchJSON struct{ limits solver.Options }

type benchKey struct {
	Kind   string          `json:"kind"`
	Method catalog.Name    `json:"method"`
	Family generate.Family `json:"family,omitempty"`
	Jobs   int             `json:"n,omitempty"`
}

type benchOutcome struct {
	Status     solver.Status     `json:"status"`
	StopReason solver.StopReason `json:"stop_reason"`
	Objective  problem.Cost      `json:"objective"`
	Bound      problem.Cost      `json:"bound"`
	Gap        float64           `json:"gap"`
	Winner     string            `json:"winner"`
	Seconds    float64           `json:"seconds"`
	Nodes      int64             `json:"nodes"`
}

func (benchJSON) writeCase(w io.Writer, one bench.Case) error {
	line := struct {
		benchKey
		Seed    int            `json:"seed"`
		Factor  format.Decimal `json:"due_factor"`
		DueDate problem.Time   `json:"due_date"`
		Skipped string         `json:"skipped,omitempty"`
		*benchOutcome
	}{benchKey: benchKey{"case", one.Entrant, one.Set.Family, one.Set.Jobs}, Seed: one.Seed, Factor: one.Factor, DueDate: one.DueDate}
	if r := one.Result; one.Refusal == nil {
		line.benchOutcome = &benchOutcome{r.Status, r.StopReason, r.Objective, r.Bound, r.Gap(), r.Method, r.Elapsed.Seconds(), r.Nodes}
	} else {
		line.Skipped = one.Refusal.Error()
	}
	return json.NewEncoder(w).Encode(line)
}

func (j benchJSON) writeGroup(w io.Writer, g bench.Group) error {
	kind := "group"
	if g.Set.Family == "" {
		kind = "total"
	}
	return json.NewEncoder(w).Encode(struct {
		benchKey
		Cases      int     `json:"cases"`
		Proved     int     `json:"proved"`
		Skipped    int     `json:"skipped"`
		Seconds    float64 `json:"seconds"`
		Mean       float64 `json:"mean_seconds"`
		Longest    float64 `json:"max_seconds"`
		WorstGap   float64 `json:"max_gap"`
		Nodes      int64   `json:"nodes"`
		PeakMemory uint64  `json:"peak_memory_bytes"`
		Threads    int     `json:"threads"`
		TimeLimit  float64 `json:"time_limit_seconds"`
	}{
		benchKey{kind, g.Entrant, g.Set.Family, g.Set.Jobs}, g.Cases, g.Proved, g.Refused,
		g.Total.Seconds(), g.Mean().Seconds(), g.Longest.Seconds(), g.WorstGap, g.Nodes, g.PeakMemory,
		cmp.Or(j.limits.Threads, runtime.GOMAXPROCS(0)), j.limits.TimeLimit.Seconds(),
	})
}

func (j benchJSON) finish(w io.Writer, totals []bench.Group) error {
	for _, total := range totals {
		if err := j.writeGroup(w, total); err != nil {
			return err
		}
	}
	return nil
}
