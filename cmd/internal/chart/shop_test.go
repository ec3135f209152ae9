package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// eightToFour is open from 08:00 to 16:00 each day from Monday 1 March 2027, and counts thirds of an hour.
type eightToFour struct{}

const stepsADay = 24

func (eightToFour) Dated() bool { return true }

func (eightToFour) Start(t problem.Time) time.Time {
	days := int(math.Floor(float64(t) / stepsADay))
	return time.Date(2027, 3, 1+days, 8, 20*(int(t)-stepsADay*days), 0, 0, time.UTC)
}

func (c eightToFour) Due(t problem.Time) time.Time { return c.End(t) }
func (c eightToFour) End(t problem.Time) time.Time { return c.Start(t - 1).Add(20 * time.Minute) }

func (c eightToFour) Shifts(from, to problem.Time, _ int) (shifts []Shift) {
	for from < to {
		closes := min((from/stepsADay+1)*stepsADay, to)
		shifts, from = append(shifts, Shift{c.Start(from), c.End(closes)}), closes
	}
	return shifts
}

// workshop has every feature of a shop.
func workshop(t *testing.T) List {
	t.Helper()
	shop := &problem.Shop{
		Jobs: []problem.Job{
			{Name: "Lever", Length: 6, Alpha: 3, Beta: 3}, {Name: "Axle", Length: 12, Alpha: 1, Beta: 1000},
			{Name: "Hinge", Alpha: 1, Beta: 1}, {Name: "Rotor", Length: 6, Alpha: 6, Beta: 1},
		},
		Terms: []problem.Terms{
			{Due: &problem.Window{From: 3, To: 9}},
			{Due: new(problem.At(25)), Release: 6},
			{Due: new(problem.At(-48)), Lengths: []problem.Time{problem.Barred, 9}},
			{Due: new(problem.At(27))},
		},
		Machines: 2, MachineNames: []string{"Lathe", "Mill"}, Breaks: []problem.Break{{From: 9, To: 18, Machine: 1}},
	}
	plan := problem.Plan{
		Schedule: problem.Schedule{{Job: 0, Start: 0}, {Job: 2, Start: 0}, {Job: 1, Start: 18}, {Job: 3, Start: 18}},
		Machines: []problem.Machine{0, 0, 1, 1},
	}
	cost, err := verify.Plan(shop, plan)
	if err != nil {
		t.Fatal(err)
	}
	return List{Title: "orders.csv", Results: []Result{{
		Shop: shop, Units: Units{PerTime: 3, Time: "h", Currency: "€", Clock: eightToFour{}}, Machines: plan.Machines,
		Result: solver.Result{Status: solver.Feasible, Schedule: plan.Schedule, Objective: cost, Bound: 3},
	}}}
}

func (p picture) titled(prefix string) []group {
	return slices.DeleteFunc(slices.Clone(p.Groups), func(g group) bool { return !strings.HasPrefix(g.Title, prefix) })
}

func TestPictureOfAShop(t *testing.T) {
	got := parse(t, workshop(t))
	wantTexts(t, got.Texts, "Total cost €1,691.67", "orders.csv · 4 jobs on 2 machines · from Mon 1 Mar 2027 08:00",
		"Early: 1 job, cost €6", "On time: 1 job", "Late: 2 jobs, cost €1,685.67",
		"Lathe", "Mill", "Mon 1 Mar", "Tue 2 Mar", "09:00", "Due window", "Earliest start", "Break", "Closed hours, left out")

	lever := got.titled("Job Lever on Lathe: Mon 1 Mar 08:00 to Mon 1 Mar 10:00, due Mon 1 Mar 09:00 to 11:00, on time")
	axle := got.titled("Job Axle on Lathe: Mon 1 Mar 14:00 to Tue 2 Mar 10:00, released Mon 1 Mar 10:00, due Tue 2 Mar 08:20")
	rotor := got.titled("Job Rotor on Mill: Mon 1 Mar 14:00 to Mon 1 Mar 16:00, due Tue 2 Mar 09:00, 1 h early, cost €6")
	pause := got.titled("Break from Mon 1 Mar 11:00 to Mon 1 Mar 14:00")
	night := got.titled("Closed from Mon 1 Mar 16:00 to Tue 2 Mar 08:00")
	for _, groups := range [][]group{lever, axle, rotor, pause, night} {
		if len(groups) != 2 {
			t.Fatalf("each thing belongs once in the lanes and once in the rows, but the picture has %+v", got.Groups)
		}
	}
	if lane := lever[0].Rects[0].Y; axle[0].Rects[0].Y != lane || rotor[0].Rects[0].Y <= lane || pause[0].Rects[0].Y <= lane {
		t.Errorf("the lanes are wrong: %+v", got.Groups)
	}
	markAt := func(g group, class string) (x float64) {
		for _, path := range g.Paths {
			if path.Class == class {
				_, _ = fmt.Sscanf(path.D, "M%f", &x)
			}
		}
		return x
	}
	bar, window := lever[1].Rects[0], lever[1].Rects[2]
	for what, place := range map[string][2]float64{
		"window's start": {window.X, 3}, "window's end": {window.X + window.Width, 9},
		"release": {markAt(axle[1], "release"), 6}, "due date": {markAt(axle[1], "mark"), 25},
		"break": {pause[1].Rects[0].X, 9}, "night": {night[1].Rects[0].X + night[1].Rects[0].Width/2, 24},
	} {
		if at := (place[0] - bar.X) / bar.Width * 6; math.Abs(at-place[1]) > 0.01 {
			t.Errorf("the %s is drawn at time %.2f, not %v", what, at, place[1])
		}
	}
}

func TestPictureNamesEachOf200Jobs(t *testing.T) {
	jobs := generate.ORLibrary(200, 1)
	for j := range jobs {
		jobs[j].Name = fmt.Sprintf("Order %d for a customer", j)
	}
	var texts []string
	for _, g := range parse(t, inOrder(t, jobs, 0, 800)).Groups {
		texts = append(texts, g.Texts...)
	}
	for _, job := range jobs {
		wantTexts(t, texts, job.Name)
	}
}

func TestCurveComparesInTheUsersUnits(t *testing.T) {
	list := inOrder(t, threeJobs(), 0, 6, 45)
	list.Results[1].Units.PerTime = 10
	if first := parse(t, list).Groups[0]; !strings.HasPrefix(first.Title, "Due date 4.5:") {
		t.Errorf("the curve begins with %+v", first)
	}
}
