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
	"github.com/cddsolve/cddsolve/problem/format"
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
	source, number := "Family", "Seed"
	if plan.Sets[0].IsFile {
		source, number = "File", "Instance"
	}
	cases := []termtext.Column{left("Method"), left(source), right("Jobs"), right(number), right("Factor"),
		left("Status    "), right("        Cost"), right("       Bound"), right("    Gap"), right("    Time"), right("    Nodes")}
	groups := []termtext.Column{left("Method"), left(source), right("Jobs"), right(" Proved"), right("Skipped"),
		right("   Total"), right("    Mean"), right(" Longest"), right("Worst gap"), right("    Nodes"), right("Peak memory")}
	t := &benchTables{withCases: withCases, severalSets: len(plan.Sets) > 1}
	if hasBest(plan) {
		cases = append(cases, right("  Best known"), right(" Ratio"), right("Met after"))
		groups = append(groups, right("Met best"), right("Mean ratio"))
	}
	t.cases, t.groups = termtext.NewTable(cases...), termtext.NewTable(groups...)
	for _, set := range plan.Sets {
		for _, entrant := range plan.Entrants {
			start := []string{string(entrant.Name), set.Name, jobsCell(set)}
			t.cases.Fit(start)
			t.groups.Fit(start)
		}
	}
	return t
}

func (t *benchTables) writeCase(w io.Writer, one bench.Case) error {
	cells := []string{string(one.Entrant), one.Set.Name, strconv.Itoa(len(one.Base().Jobs)), strconv.Itoa(one.Number), one.FactorText()}
	if one.Refusal != nil {
		return t.cases.Stream(w, append(cells, "skipped"))
	}
	r := one.Result
	var cost, bound, gap, ratio, met string
	if r.HasPlan() {
		cost, gap = one.Units.Cost(r.Objective).String(), termtext.Percent(r.Gap())
	}
	if r.Status != solver.Infeasible {
		bound = one.Units.Cost(r.Bound).String()
	}
	cells = append(cells, string(r.Status), cost, bound, gap, termtext.Duration(r.Elapsed), fmt.Sprint(r.Nodes))
	if one.Best == nil {
		return t.cases.Stream(w, cells)
	}
	if value, ok := one.Ratio(); ok {
		ratio = ratioCell(value)
	}
	if after, ok := one.Met(); ok {
		met = termtext.Duration(after)
	}
	return t.cases.Stream(w, append(cells, one.Best.String(), ratio, met))
}

func ratioCell(ratio float64) string { return strconv.FormatFloat(ratio, 'f', 4, 64) }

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

func jobsCell(set bench.Set) string {
	if set.Jobs == 0 {
		return ""
	}
	return strconv.Itoa(set.Jobs)
}

func groupCells(g bench.Group) []string {
	family, jobs := "total", ""
	if g.Set.Name != "" {
		family, jobs = g.Set.Name, jobsCell(g.Set)
	}
	cells := []string{string(g.Entrant), family, jobs, fmt.Sprintf("%d/%d", g.Proved, g.Cases), strconv.Itoa(g.Refused)}
	if g.Refused == g.Cases {
		return cells
	}
	gap := termtext.Percent(g.WorstGap)
	if g.Unknown > 0 {
		gap = "no plan"
	}
	cells = append(cells, termtext.Duration(g.Total), termtext.Duration(g.Mean()), termtext.Duration(g.Longest),
		gap, fmt.Sprint(g.Nodes), humanize.Bytes(g.PeakMemory))
	if g.WithBest > 0 {
		cells = append(cells, fmt.Sprintf("%d/%d", g.Met, g.WithBest))
	}
	if ratio, ok := g.MeanRatio(); ok {
		cells = append(cells, ratioCell(ratio))
	}
	return cells
}

// benchJSON is the report for a script: one object a line, whose kind is case, group or total.
type benchJSON struct{ limits solver.Options }

type benchKey struct {
	Kind   string       `json:"kind"`
	Method catalog.Name `json:"method"`
	Family string       `json:"family,omitempty"`
	File   string       `json:"file,omitempty"`
	Jobs   int          `json:"n,omitempty"`
}

func newBenchKey(kind string, method catalog.Name, set bench.Set, jobs int) benchKey {
	if set.IsFile {
		return benchKey{Kind: kind, Method: method, File: set.Name, Jobs: jobs}
	}
	return benchKey{Kind: kind, Method: method, Family: set.Name, Jobs: jobs}
}

type benchOutcome struct {
	Status     solver.Status     `json:"status"`
	StopReason solver.StopReason `json:"stop_reason"`
	Objective  *format.Decimal   `json:"objective,omitempty"`
	Bound      *format.Decimal   `json:"bound,omitempty"`
	Gap        *float64          `json:"gap,omitempty"`
	Winner     string            `json:"winner"`
	Seconds    float64           `json:"seconds"`
	Nodes      int64             `json:"nodes"`
	Best       *format.Decimal   `json:"best,omitempty"`
	Ratio      *float64          `json:"ratio,omitempty"`
	MetAfter   *float64          `json:"met_after_seconds,omitempty"`
}

func newBenchOutcome(one bench.Case) *benchOutcome {
	r := one.Result
	after, met := one.Met()
	return &benchOutcome{
		r.Status, r.StopReason, present(one.Units.Cost(r.Objective), r.HasPlan()), present(one.Units.Cost(r.Bound), r.Status != solver.Infeasible),
		present(r.Gap(), r.HasPlan()), r.Method, r.Elapsed.Seconds(), r.Nodes, one.Best, present(one.Ratio()), present(after.Seconds(), met),
	}
}

// present returns nil, which JSON leaves out, for a value that does not exist.
func present[T any](value T, exists bool) *T {
	if !exists {
		return nil
	}
	return &value
}

func (benchJSON) writeCase(w io.Writer, one bench.Case) error {
	line := struct {
		benchKey
		Seed      *int             `json:"seed,omitempty"`
		Instance  int              `json:"instance,omitempty"`
		Factor    *format.Decimal  `json:"due_factor,omitempty"`
		FactorTo  *format.Decimal  `json:"due_factor_to,omitempty"`
		DueDate   *format.Decimal  `json:"due_date,omitempty"`
		DueWindow []format.Decimal `json:"due_window,omitempty"`
		Skipped   string           `json:"skipped,omitempty"`
		*benchOutcome
	}{benchKey: newBenchKey("case", one.Entrant, one.Set, len(one.Base().Jobs)), Factor: one.Factor, FactorTo: one.FactorTo}
	if one.Set.IsFile {
		line.Instance = one.Number
	} else {
		line.Seed = &one.Number
	}
	if due, common := one.CommonDue(); common && due.From == due.To {
		line.DueDate = new(one.Units.Time(due.To))
	} else if common {
		line.DueWindow = []format.Decimal{one.Units.Time(due.From), one.Units.Time(due.To)}
	}
	if one.Refusal == nil {
		line.benchOutcome = newBenchOutcome(one)
	} else {
		line.Skipped = one.Refusal.Error()
	}
	return json.NewEncoder(w).Encode(line)
}

func (j benchJSON) writeGroup(w io.Writer, g bench.Group) error {
	kind := "group"
	if g.Set.Name == "" {
		kind = "total"
	}
	return json.NewEncoder(w).Encode(struct {
		benchKey
		Cases      int      `json:"cases"`
		Proved     int      `json:"proved"`
		Skipped    int      `json:"skipped"`
		Seconds    float64  `json:"seconds"`
		Mean       float64  `json:"mean_seconds"`
		Longest    float64  `json:"max_seconds"`
		WorstGap   float64  `json:"max_gap"`
		Nodes      int64    `json:"nodes"`
		PeakMemory uint64   `json:"peak_memory_bytes"`
		Threads    int      `json:"threads"`
		TimeLimit  float64  `json:"time_limit_seconds"`
		Unknown    int      `json:"unknown,omitempty"`
		WithBest   int      `json:"with_best,omitempty"`
		Met        *int     `json:"met_best,omitempty"`
		MeanRatio  *float64 `json:"mean_ratio,omitempty"`
	}{
		newBenchKey(kind, g.Entrant, g.Set, g.Set.Jobs), g.Cases, g.Proved, g.Refused,
		g.Total.Seconds(), g.Mean().Seconds(), g.Longest.Seconds(), g.WorstGap, g.Nodes, g.PeakMemory,
		cmp.Or(j.limits.Threads, runtime.GOMAXPROCS(0)), j.limits.TimeLimit.Seconds(),
		g.Unknown, g.WithBest, present(g.Met, g.WithBest > 0), present(g.MeanRatio()),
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
