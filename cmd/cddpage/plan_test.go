package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

func startingAt(starts ...problem.Time) []byte {
	var plan problem.Plan
	for job, start := range starts {
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: job, Start: start})
	}
	return packPlan(plan)
}

// unsolved returns a page that has read threeJobs, and a way to tell it of a search.
func unsolved(t *testing.T) (*planner, func(standing, ending, []byte) error) {
	p := newPlanner(t)
	p.view, _ = ask[view](p, "open", openArgs{Files: []givenFile{{"jobs.csv", len(threeJobs)}}}, []byte(threeJobs))
	p.reading, _ = ask[reading](p, "read", nothing{}, nil)
	return p, func(claim standing, end ending, slots []byte) error {
		reply, _, err := try[reportReply](&p.program, "report", reportArgs{Key: p.reading.Key, Standing: claim.pack(), End: end}, slots)
		if err == nil {
			p.report = *reply.Report
		}
		return err
	}
}

func TestOnlyAFinishedSearchProves(t *testing.T) {
	for _, end := range []ending{searching, stopped, outOfMemory, crashed, besides} {
		p, tell := unsolved(t)
		equal(t, tell(standing{Status: solver.Optimal, Objective: 11, Bound: 11}, end, startingAt(0, 4, 9)), nil)
		p.want("Total cost 11", "not: Proved").reload().want("Total cost 11", "not: Proved")
	}
}

func TestTheDeskRefusesWhatDoesNotFit(t *testing.T) {
	optimal := standing{Status: solver.Optimal, Objective: 11, Bound: 11}
	for name, c := range map[string]struct {
		claim standing
		slots []byte
		want  error
	}{
		"jobs that overlap":      {optimal, startingAt(0, 3, 9), solver.ErrInternal},
		"a dearer plan":          {optimal, startingAt(0, 4, 10), solver.ErrInternal},
		"no plan":                {optimal, nil, solver.ErrInternal},
		"a bound above the cost": {standing{Objective: 11, Bound: 12}, startingAt(0, 4, 9), solver.ErrInternal},
		"a plan beside none":     {standing{Status: solver.Infeasible, Bound: 11}, startingAt(0, 4, 9), solver.ErrInternal},
		"another sheet's plan":   {optimal, startingAt(0, 4), errDamagedPlan},
	} {
		_, tell := unsolved(t)
		if err := tell(c.claim, finished, c.slots); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAPlanGivesWayOnlyToABetterOneOrToChangedInput(t *testing.T) {
	p, tell := unsolved(t)
	must(0, tell(standing{Bound: 5}, stopped, startingAt(0, 4, 10)))
	must(0, tell(standing{Bound: 2}, stopped, startingAt(0, 4, 20)))
	kept := p.want("Total cost 14", "less than 5", "You stopped").status()
	p.set("machines", "none of them,,").typeIn("B2", "x").want("cannot be planned").typeIn("B2", "4").typeIn("F1", "Note").set("time-limit", "5m")
	equal(t, p.reload().status(), kept)
	equal(t, p.solves, 0)
	p.search()
	p.want("Total cost 11", "Proved").typeIn("D4", "1").want("Total cost 7", "4 less than before (11)")
	p.typeIn("D4", "3").want("Total cost 11", "Proved", "4 more than before (7)")
	equal(t, p.solves, 2)
}

func TestNoPlanShowsTheConflictAndTheNearest(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", "Job,Duration,Due,Hard deadline\nSign,4,4,5\nBanner,3,4,5\nCard,1,9,\n")
	for _, page := range []*planner{p, p.reload()} {
		page.want("No plan exists", "Sign and Banner cannot both be done by 5", "misses the hard deadlines by 2")
		equal(t, fmt.Sprint(page.report.Details.Conflict.Rows), "[{0 [Sign  5]} {1 [Banner  5]}]")
		equal(t, len(page.report.Details.Chart) > 0, true)
	}
}

func (p *planner) curve() (dates []string, costs []problem.Cost) {
	p.Helper()
	for i := range p.report.Points {
		point := orderArgs{Key: p.reading.Key, Point: i + 1}
		reached, _ := p.solve(point, solveArgs{Brief: true})
		ask[nothing](p, "price", priceArgs{point, reached}, nil)
		dates, costs = append(dates, p.desk.now().jobs().Plan.Curve[i].Date), append(costs, must(reached.unpack()).Objective)
	}
	return dates, costs
}

func TestTheCurveIsRoundAndReachesBothWays(t *testing.T) {
	const shifts = "Start,2027-03-01 08:17\nWorking hours,Mon-Fri 08:00-16:00\nJob,Duration (%s),Machine,Early cost,Late cost\nA,47,Saw,1,9\nB,61,Saw,1,9\nC,55,Saw,1,9\nD,3,Mill,1,9\n"
	for _, c := range [][3]string{
		{threeJobs, "5..8", "1..4 3..6 7..10 9..12 11..14 13..16"},
		{threeJobs, "2", "1 4 6 8 10 12 14"},
		{fmt.Sprintf(shifts, "min"), "2027-03-01 08:40", "08:25 08:35 09:00 09:30 10:00 10:30 11:00 11:30 12:00"},
		{fmt.Sprintf(shifts, "h"), "2027-03-02 10:00", "16:00"},
	} {
		p := newPlanner(t).open("jobs.csv", c[0]).set("due-date", c[1])
		dates, costs := p.curve()
		if last := len(costs) - 1; costs[last] != costs[last-1] || costs[0] <= p.desk.now().jobs().Plan.Standing.Objective || len(dates) > 12 {
			t.Errorf("%s: %q cost %v", c[1], dates, costs)
		}
		for i, date := range dates {
			dates[i] = date[strings.IndexByte(date, ' ')+1:]
		}
		if got := strings.Join(slices.Compact(dates), " "); !strings.HasSuffix(got, c[2]) {
			t.Errorf("%s: got %s", c[1], got)
		}
	}

	p, tell := unsolved(t)
	must(0, tell(standing{}, stopped, startingAt(0, 4, 10)))
	p.curve()
	p = p.reload()
	equal(t, p.report.Priced, p.report.Points)
	plot, _ := ask[plotReply](p, "plot", plotArgs{600}, nil)
	p.press(plot.Points, "2").want("Total cost 74")
}
