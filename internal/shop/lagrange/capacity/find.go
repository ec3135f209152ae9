package capacity

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	firstCells, mostCells = 4, 256
	mostChoices           = 4 << 20
	bytesPerChoice        = 64
	// mostSteps limits the steps for one class, and mostVisits their number times that of the jobs.
	mostSteps, mostVisits = 1 << 15, 1 << 27
	// negligible is the distance from the best, in temperatures, at which a choice no longer counts.
	negligible = 16
	longWork   = 50_000_000
)

// curve is a multiplier for each class that is linear between evenly spaced knots, and 0 outside them.
type curve struct {
	origin, span float64
	cells        int
	knots        []float64 // cells+1 for each class
}

// point is a time on a class: a knot, and how far it is on the way to the next.
type point struct {
	knot int32
	part float32
}

func (c *curve) point(class int, t problem.Time) point {
	at := min(max((float64(t)-c.origin)/c.span, 0), 1) * float64(c.cells)
	cell := min(int(at), c.cells-1)
	return point{int32(class*(c.cells+1) + cell), float32(at - float64(cell))}
}

// halve doubles the cells, and keeps the shape.
func (c *curve) halve() {
	var finer []float64
	for knots := range slices.Chunk(c.knots, c.cells+1) {
		for k := range c.cells {
			finer = append(finer, knots[k], (knots[k]+knots[k+1])/2)
		}
		finer = append(finer, knots[c.cells])
	}
	c.knots, c.cells = finer, 2*c.cells
}

// Find returns good multipliers for a model whose plans are busy within the given window, which is not empty. It
// smooths each job's choice at a temperature, and cools as it refines the curve. If that takes long, it passes rough
// multipliers on the way. It stops refining once a job of mean length covers more than fineness cells. It returns false
// if the work was stopped.
func Find(pre *model.Presolved, busy problem.Window, fineness float64, memory int64, work *meter.Meter, rough func(Multipliers)) (Multipliers, bool) {
	s := &smoothed{model: pre, work: work, curve: curve{origin: float64(busy.From), span: float64(busy.To - busy.From), cells: firstCells}}
	s.knots = make([]float64, len(pre.Classes)*(firstCells+1))
	var weight, length float64
	for j := range pre.Jobs {
		least, _ := pre.Shop.LengthRange(pre.Jobs[j].Source)
		weight, length = weight+float64(pre.Jobs[j].Alpha+pre.Jobs[j].Beta)/2, length+float64(least)
	}
	weight, length = weight/float64(len(pre.Jobs)), length/float64(len(pre.Jobs))
	room, began := int(min(mostChoices, memory/bytesPerChoice)), work.Total()
	for {
		width := s.span / float64(s.cells)
		temperature := 2 * weight * width * width / s.span
		s.listChoices(room)
		s.solve(temperature, length)
		if work.Stopped() {
			return Multipliers{}, false
		}
		if s.cells == mostCells || width < max(length/fineness, 2) || 64*s.cells*len(pre.Classes) > room {
			break
		}
		if work.Total()-began > longWork {
			rough(s.multipliers(pre, busy, 4*s.cells))
		}
		s.halve()
	}
	steps := min(mostSteps, mostVisits/(len(pre.Jobs)*len(pre.Classes)), int(min(memory/64, 1<<30))/len(pre.Classes))
	return s.multipliers(pre, busy, max(steps, 16)), true
}

// solve moves the knots to the best multipliers at one temperature.
func (s *smoothed) solve(temperature, length float64) {
	// In these units, a step of 1 changes a typical job's charge by the temperature.
	s.temperature, s.unit = temperature, temperature/length
	x := make([]float64, len(s.knots))
	for k := range x {
		x[k] = s.knots[k] / s.unit
	}
	jobsPerKnot := float64(len(s.model.Jobs)) / float64(len(x))
	goal := lbfgs.Goal{Steps: 40, Tolerance: 0.003 * jobsPerKnot, Stride: 1e3, Positive: true}
	lbfgs.New(12).Minimise(s.evaluate, x, goal, s.work)
	for k := range x {
		s.knots[k] = x[k] * s.unit
	}
}

// multipliers samples the curve on at most that many steps.
func (c *curve) multipliers(pre *model.Presolved, busy problem.Window, steps int) Multipliers {
	t := Multipliers{Origin: busy.From, Width: uint(bits.Len64(uint64(busy.To-busy.From) / uint64(steps)))}
	steps = int((busy.To-busy.From)>>t.Width) + 1
	highest := saturation / int64(steps) >> t.Width
	for t.Shift < 16 && math.Ldexp(slices.Max(c.knots)+1, int(t.Shift)+1) < float64(highest) && pre.Shop.Horizon() < saturation>>(t.Shift+24) {
		t.Shift++
	}
	for class := range pre.Classes {
		rates := make([]int64, steps)
		for k := range rates {
			edge := t.Origin + problem.Time(k)<<t.Width
			rate := (c.at(c.point(class, edge)) + c.at(c.point(class, edge+1<<t.Width))) / 2
			if rate = math.Round(math.Ldexp(rate, int(t.Shift))); rate > 0 {
				rates[k] = min(int64(min(rate, saturation)), highest)
			}
		}
		t.Rates = append(t.Rates, rates)
	}
	return t
}

func (c *curve) at(p point) float64 {
	return c.knots[p.knot] + float64(p.part)*(c.knots[p.knot+1]-c.knots[p.knot])
}
