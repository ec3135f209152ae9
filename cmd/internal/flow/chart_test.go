package flow_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem/format"
)

func TestChartKnowsWhatTheRatesAreFor(t *testing.T) {
	const head = "Job,Duration (min),Due,"
	for _, c := range []struct {
		sheet    string
		settings []string
		want     string
	}{
		{head + "Early cost (€/day),Late cost (€/h)\nA,30,60,1,1\n", nil, "{d 1440/1} {h 60/1}"},
		{head + "Early cost (€/day),Late cost (€/min)\nA,30,60,1,1\n", []string{"start=2027-03-01 08:00", "hours=Mon-Fri 08:00-16:00"}, "{d 480/1} { <nil>}"},
		{head + "Early cost,Late cost\nA,30,60,1 €/h,2 €/h\nB,30,60,1 €/h,1 €/day\n", nil, "{h 60/1} {d 1440/1}"},
		{"Job,Duration (min),Due\nA,30,60\n", []string{"early-cost=1/h", "late-cost=7/week"}, "{h 60/1} {week 10080/1}"},
	} {
		results, _ := solve(t, c.sheet, c.settings...)
		units := flow.ChartLists(results)[0].Results[0].Units
		if got := fmt.Sprint(units.EarlyRate, units.LateRate); got != c.want {
			t.Errorf("%q %q: got %s, want %s", c.sheet, c.settings, got, c.want)
		}
	}
}

func TestChartMarksWhatChanged(t *testing.T) {
	const head = "job,duration,earliness_cost,tardiness_cost,due\n"
	var f flow.Solve
	set(t, f.Settings(), "frozen-until=1", "machines=2")
	f.Replan.Previous = new(file("before.csv", "job,machine,start\nA,1,0\nB,1,20\n"))
	results, _ := solveWith(t, &f, head+"A,3,1,1,3\nB,3,1,1,6\nC,6,1,1,6\n")
	var picture strings.Builder
	must(t, flow.WriteChart(&picture, flow.SVG, results))
	wantParts(t, picture.String(), "Moved: 1 job", "New: 1 job", "Frozen: 1 job", "moved from 20", `<path class="frozen" d="M`)
	if got := fmt.Sprint(flow.ChartLists(results)[0].Results[0].Load.Shares); got != "[[{100% 1}] [{100% 1}]]" {
		t.Errorf("the load is %s", got)
	}
}

func TestTheEndOfAllWorkIsNotLate(t *testing.T) {
	results, _ := solve(t, twoJobs, "makespan=true")
	var saved bytes.Buffer
	must(t, flow.WriteResults(&saved, format.JSON, results))
	wantParts(t, saved.String(), `"earliness":0,"tardiness":0,"cost":6`)
	var f flow.Verify
	set(t, f.Settings(), "makespan=true")
	wantParts(t, check(t, &f, twoJobs, saved.String()), "Feasible, with cost 6")
}
