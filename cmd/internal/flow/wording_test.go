package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/solver"
)

func TestWordingFollowsTheUnits(t *testing.T) {
	const sheet = "Job,Duration (min),Early cost (€/min),Late cost (€/min)\nA,480,1,1\n"
	results, _ := solve(t, sheet, "start=2027-03-05 08:00", "hours=Mon-Fri 08:00-16:00", "due-date=2027-03-05")
	bare, _ := solve(t, twoJobs, "due-date=7..9")
	task := results[0].Task
	for _, c := range [][2]string{
		{task.Money(1234567), "1,234,567 EUR"},
		{task.Span(-123456), "-123,456 min"},
		{task.Figure("999.12345"), "999.12345"},
		{task.EndAt(480), "2027-03-05 16:00"},
		{task.StartAt(480), "2027-03-08 08:00"},
		{task.Title(), "jobs.csv, due date 2027-03-05 16:00"},
		{task.CertificateName(), "jobs-k1-d480.cert"},
		{bare[0].Money(1234567), "1234567"},
		{bare[0].Title(), "jobs.csv, due window 7..9"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

const hourlyRates = "Job,Duration (min),Due,Early cost (€/h),Late cost (€/h)\nA,484,0,20,20\n"

func TestMoneyIsRoundedButKeptApartFromItsBound(t *testing.T) {
	results, _ := solve(t, hourlyRates)
	proved := results[0]
	results, _ = solve(t, hourlyRates+"B,2,484,0.01,0.01\n")
	open := results[0]
	open.Bound--
	results, _ = solve(t, hourlyRates+"B,1,484,0.01,0.01\n")
	finite := results[0]
	finite.Bound--
	open.Status = solver.Feasible
	var picture strings.Builder
	must(t, flow.WriteChart(&picture, flow.SVG, []flow.Solved{open}))
	wantParts(t, picture.String(), "Total cost 161.334 EUR", "bound 161.3335 EUR")
	for _, c := range [][2]string{
		{proved.CostText() + ", " + proved.BoundText(), "161.33 EUR, 161.33 EUR"},
		{proved.Money(proved.Objective), "161.333333333 EUR"},
		{open.CostText() + ", " + open.BoundText(), "161.334 EUR, 161.3335 EUR"},
		{finite.CostText() + ", " + finite.BoundText(), "161.3335 EUR, 161.33 EUR"},
		{check(t, &flow.Verify{}, hourlyRates, "job,start\nA,0\n"), "Feasible, with cost 161.33 EUR.\n"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestUnknownMachineIsOneFault(t *testing.T) {
	for _, count := range []int{2, 30} {
		jobs, plan := "job,duration,due,machine\nfirst,1,1,Saw\nsecond,1,1,Mill\n", "job,start,machine\nfirst,0,Mill\nsecond,0,Mill\n"
		for j := range count {
			jobs, plan = jobs+fmt.Sprintf("x%d,1,1,Saw\n", j), plan+fmt.Sprintf("x%d,%d,B\n", j, j)
		}
		const want = `Not feasible:
  - the shop has no machine "B"; it has "Saw", "Mill"
  - job "first" cannot run on machine "Mill"
`
		if got := check(t, &flow.Verify{}, jobs, plan); got != want {
			t.Errorf("with %d jobs on B, got\n%s", count, got)
		}
	}
}
