package main

import (
	"errors"
	"math"
	"strconv"

	"github.com/cddsolve/cddsolve/cmd/internal/chart"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	// curvePoints is the most dates that the curve tries, and maxCurveJobs the longest list for which it does.
	curvePoints  = 12
	maxCurveJobs = 10_000
)

// point is one other due date, of the curve of cost against due date.
type point struct {
	date   string // as the setting takes it
	solved flow.Solved
}

// promises returns the other due dates to try, if all jobs of a shop have the same. They are round, and reach from the
// start until there is time for all the work. A window keeps its width.
func promises(s flow.Solved) []point {
	due, common := s.CommonDue()
	if !common || s.Rules != 0 || len(s.Jobs) == 0 || len(s.Jobs) > maxCurveJobs {
		return nil
	}
	var reach problem.Time
	for j := range s.Jobs {
		reach = max(reach, s.Release(j))
	}
	reach = max(reach+s.TotalLength()/problem.Time(s.MachineCount()), due.To)
	step := roundStep(s.Task, reach/(curvePoints-1)+1)
	var points []point
	for end := step; end > 0 && end-step <= reach && len(points) < curvePoints; end += step {
		if window := (problem.Window{From: end - (due.To - due.From), To: end}); window != due && window.From >= 0 {
			points = append(points, point{date: dateText(s.Task, window)})
		}
	}
	return points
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

type pointArgs struct {
	Index    int
	Standing packedStanding
}

func (d *desk) point(index int) (*point, error) {
	if index < 0 || index >= len(d.curve) {
		return nil, errors.New("the curve has no point " + strconv.Itoa(index))
	}
	return &d.curve[index], nil
}

// promise returns the order for one point. It reads the date as the setting would, so choosing the point gives its cost.
func (d *desk) promise(args pointArgs, _ []byte) (nothing, []byte, error) {
	p, err := d.point(args.Index)
	if err != nil {
		return nothing{}, nil, err
	}
	if p.solved.Task, err = d.solved.Source.DueAt(p.date); err != nil {
		return nothing{}, nil, err
	}
	content, err := packOrder(d.flags, p.solved.Task)
	return nothing{}, content, err
}

// price takes the outcome of a point's solve.
func (d *desk) price(args pointArgs, _ []byte) (nothing, []byte, error) {
	p, err := d.point(args.Index)
	if err != nil {
		return nothing{}, nil, err
	}
	reached, err := args.Standing.unpack()
	p.solved.Result = reached.result()
	return nothing{}, nil, err
}

type plotReply struct {
	Picture string   `json:"picture"`
	Dates   []string `json:"dates"` // of each point. The plan on show is the first, and has none.
}

func (d *desk) plot(args struct{ Width float64 }, _ []byte) (plotReply, []byte, error) {
	results, dates := []flow.Solved{d.solved}, []string{""}
	for _, p := range d.curve {
		if p.solved.Status != "" {
			results, dates = append(results, p.solved), append(dates, p.date)
		}
	}
	return plotReply{chart.Curve(&flow.ChartLists(results)[0], max(args.Width, 320)), dates}, nil, nil
}
