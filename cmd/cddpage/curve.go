package main

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/chart"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem"
)

// maxCurveJobs is the longest list for which the page plots cost against due date.
const maxCurveJobs = 10_000

// point is one other due date.
type point struct {
	Date     string    `json:"date"` // as the setting takes it
	Standing *standing `json:"standing,omitempty"`
}

// promises returns the other due dates to try, if all jobs of a shop have the same. They are round, lie on both sides of that,
// and go on until the cost has stopped falling. A window keeps its width.
func promises(s flow.Solved) (points []point) {
	due, common := s.CommonDue()
	if !common || s.Rules != 0 || len(s.Jobs) == 0 || len(s.Jobs) > maxCurveJobs {
		return nil
	}
	const steps, leastEarlier = 8, 2
	width := due.To - due.From
	reach := max(ample(s.Task)+width, due.To)
	step := roundStep(s.Task, reach/steps+1)
	var ends []problem.Time
	for end := step; end > 0 && end <= reach+2*step-1; end += step {
		ends = append(ends, roundTime(s.Task, end, step))
	}
	if due.From <= leastEarlier*step {
		fine := roundStep(s.Task, due.From/(leastEarlier+2)+1)
		for end, left := (due.To-1)/fine*fine, leastEarlier; end > 0 && left > 0; end, left = end-fine, left-1 {
			ends = append(ends, roundTime(s.Task, end, fine))
		}
	}
	for _, end := range slices.Compact(slices.Sorted(slices.Values(ends))) {
		if end != due.To && end >= max(width, 1) {
			points = append(points, point{Date: dateText(s.Task, problem.Window{From: end - width, To: end})})
		}
	}
	return points
}

// ample returns a time by which every job can have ended, so that a later due date gains nothing.
func ample(t flow.Task) problem.Time {
	var latest, longest problem.Time
	shares := make([]problem.Time, t.MachineCount())
	for j := range t.Jobs {
		var fitting []problem.Machine
		for m := range problem.Machine(len(shares)) {
			if t.Length(j, m) != problem.Barred {
				fitting = append(fitting, m)
			}
		}
		for _, m := range fitting {
			shares[m] += (t.Length(j, m) + problem.Time(len(fitting)) - 1) / problem.Time(len(fitting))
		}
		least, _ := t.LengthRange(j)
		latest, longest = max(latest, t.Release(j)), max(longest, least)
	}
	work := max(slices.Max(shares), longest)
	for _, b := range slices.SortedFunc(slices.Values(t.Breaks), func(a, b problem.Break) int { return int(min(max(a.From-b.From, -1), 1)) }) {
		if b.From < latest+work {
			latest = max(latest, b.To)
		}
	}
	return latest + work
}

// roundTime moves a time of work to where the clock is round: the end of a day for a long step, or else a whole hour or less.
func roundTime(t flow.Task, at, step problem.Time) problem.Time {
	clock, clocked := t.Units.Clock()
	if !clocked || clock.End(at).IsZero() {
		return at
	}
	days := t.Days(problem.Window{From: at - 1, To: problem.HorizonLimit}, 2)
	if len(days) == 2 && step >= days[1].To-days[1].From {
		return days[0].To
	}
	perUnit, _ := t.Units.Steps()
	unit := map[string]time.Duration{"s": time.Second, "min": time.Minute, "h": time.Hour, "d": 8 * time.Hour}[t.Units.TimeUnit()]
	for _, grain := range []time.Duration{time.Hour, 30 * time.Minute, 15 * time.Minute, 5 * time.Minute, time.Minute} {
		round := clock.Working(clock.End(at).Round(grain))
		if float64(grain) <= float64(unit)*float64(step)/float64(perUnit) && round > 0 && math.Abs(round-math.Round(round)) < 1e-6 {
			return problem.Time(math.Round(round))
		}
	}
	return at
}

// roundStep returns the least step from least up that is round in the user's units.
func roundStep(t flow.Task, least problem.Time) problem.Time {
	perUnit, _ := t.Units.Steps()
	var round []float64
	switch t.Units.TimeUnit() {
	case "s", "min":
		round = []float64{1, 2, 5, 10, 15, 30, 60, 120, 240, 480}
	case "h":
		round = []float64{0.25, 0.5, 1, 2, 4, 8, 16, 24, 40}
	default:
		round = []float64{0.1, 0.2, 0.5}
	}
	for size := 1.0; size < 1e18; size *= 10 {
		round = append(round, size, 2*size, 5*size)
	}
	for _, size := range round {
		if step := size * float64(perUnit); step >= float64(least) && step == math.Floor(step) && step < 1<<62 {
			return problem.Time(step)
		}
	}
	return least
}

func dateText(t flow.Task, window problem.Window) string {
	if clock, clocked := t.Units.Clock(); clocked && clock.Dated() {
		return t.Window(window)
	}
	text := func(at problem.Time) string { return t.Units.Time(at).String() + t.Units.TimeUnit() }
	if window.From == window.To {
		return text(window.To)
	}
	return text(window.From) + ".." + text(window.To)
}

// pointTask reads a point's date as the setting would, so that choosing the point gives its cost.
func (d *desk) pointTask(index int) (t flow.Task, err error) {
	w, p := d.current(), d.now().jobs().Plan
	if p == nil || p.Key != w.key || index < 0 || index >= len(p.Curve) {
		return t, errors.New("the curve has no such point")
	}
	t, known := w.points[p.Curve[index].Date]
	if !known {
		if t, err = w.task.Source.DueAt(p.Curve[index].Date); err == nil {
			w.points[p.Curve[index].Date] = t
		}
	}
	return t, err
}

type priceArgs struct {
	orderArgs
	Standing packedStanding `json:"standing"`
}

// price takes the outcome of a point's solve.
func (d *desk) price(args priceArgs) (nothing, error) {
	if d.now() == nil || d.current().key != args.Key {
		return nothing{}, errChanged
	}
	if _, err := d.pointTask(args.Point - 1); err != nil {
		return nothing{}, err
	}
	reached, err := args.Standing.unpack()
	d.update(func(p *project) {
		next := *p.jobs().Plan
		next.Curve = slices.Clone(next.Curve)
		next.Curve[args.Point-1].Standing, p.jobs().Plan = &reached, &next
	})
	return nothing{}, err
}

type plotArgs struct {
	Width float64 `json:"width"`
}

type plotReply struct {
	Picture string `json:"picture"`
	// Points choose each date. The plan on show is the first, and has no call.
	Points []action `json:"points"`
}

func (d *desk) plot(args plotArgs) (plotReply, error) {
	_, s, err := d.planned()
	if err != nil {
		return plotReply{}, err
	}
	results, points := []flow.Solved{s}, []action{{}}
	for i, p := range d.now().jobs().Plan.Curve {
		if t, err := d.pointTask(i); err == nil && p.Standing != nil {
			other := flow.Solved{Task: t}
			other.Result = p.Standing.result()
			results = append(results, other)
			points = append(points, button(p.Date, "answer", answerArgs{[]flag{{Name: "due-factor"}, {Name: "due-date", Value: p.Date}}}))
		}
	}
	return plotReply{chart.Curve(&flow.ChartLists(results)[0], max(args.Width, 320)), points}, nil
}
