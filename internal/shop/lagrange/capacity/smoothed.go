package capacity

import (
	"math"
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/problem"
)

// choice is a place that a job may take.
type choice struct {
	start, end point
	cost       float64
}

// smoothed is the bound of a curve, with each job's least sum replaced by a soft minimum over a few choices.
type smoothed struct {
	curve
	model *model.Presolved
	work  *meter.Meter

	choices  []choice
	ends     []int   // 0, and then the end of each sampled job's choices
	standsIn float64 // for how many jobs each sampled one counts

	temperature, unit float64
	integrals         []float64
	tallies           [pool.MostWorkers]tally
}

// tally is one worker's part of the negated bound, and of its gradient by the knots and by their integrals.
type tally struct {
	total              float64
	byKnot, byIntegral []float64
	weights            []float64
	_                  [64]byte // keeps tallies on separate cache lines
}

func (t *tally) charge(p point, share float64) {
	part := float64(p.part)
	t.byIntegral[p.knot] += share
	t.byKnot[p.knot] += share * part * (1 - 0.5*part)
	t.byKnot[p.knot+1] += share * part * 0.5 * part
}

// addChoices lists a job's choices: centred on each knot and between, on its dates, and moved out of breaks.
func (s *smoothed) addChoices(j model.Job) {
	job := &s.model.Jobs[j]
	for c := range s.model.Classes {
		class := &s.model.Classes[c]
		length := class.Lengths[j]
		if length == problem.Barred {
			continue
		}
		previous := problem.Time(-1)
		add := func(end problem.Time) {
			if end != previous && end-length >= job.Release && end <= class.Open[len(class.Open)-1].To && class.IsOpen(end-length, end) {
				previous = end
				s.choices = append(s.choices, choice{s.point(c, end-length), s.point(c, end), float64(job.Cost(end))})
			}
		}
		near := func(end problem.Time) {
			end = max(end, job.Release+length)
			if !class.IsOpen(end-length, end) {
				k := sort.Search(len(class.Open)-1, func(k int) bool { return class.Open[k].To >= end })
				add(class.Open[max(k-1, 0)].To)
				end = class.Open[k].From + length
			}
			add(end)
		}
		near(job.Due.From)
		near(job.Due.To)
		near(problem.Time(s.origin))
		for k := range 2*s.cells + 1 {
			near(problem.Time(s.origin+s.span*float64(k)/float64(2*s.cells)) + length/2)
		}
		near(problem.Time(s.origin+s.span) + length)
		add(max(class.Open[len(class.Open)-1].From, job.Release) + length) // so that there always is a choice
	}
}

// listChoices takes an even sample of the jobs if all their choices would not fit the room.
func (s *smoothed) listChoices(room int) {
	n, each := len(s.model.Jobs), (2*s.cells+8)*len(s.model.Classes)
	sample := min(n, max(room/each, 1))
	s.choices, s.ends, s.standsIn = make([]choice, 0, sample*each), append(s.ends[:0], 0), float64(n)/float64(sample)
	for i := 0; i < sample && s.work.Spend(25*each); i++ {
		s.addChoices(model.Job(int64(i) * int64(n) / int64(sample)))
		s.ends = append(s.ends, len(s.choices))
	}
}

// integrate fills in the charge up to each knot, in cells.
func (s *smoothed) integrate() {
	s.integrals = append(s.integrals[:0], 0)
	for k := 1; k < len(s.knots); k++ {
		s.integrals = append(s.integrals, s.integrals[k-1]+(s.knots[k-1]+s.knots[k])/2)
	}
}

func (s *smoothed) until(p point) float64 {
	part, rate := float64(p.part), s.knots[p.knot]
	return s.integrals[p.knot] + part*(rate+0.5*part*(s.knots[p.knot+1]-rate))
}

// evaluate is the negated bound, in temperatures, as an lbfgs.Function.
func (s *smoothed) evaluate(x, gradient []float64) float64 {
	for k := range x {
		s.knots[k] = x[k] * s.unit
	}
	s.integrate()
	const worthSharing = 5000 // choices
	width, tallies := s.span/float64(s.cells), s.tallies[:min(s.work.Pool.Workers(), 1+len(s.choices)/worthSharing)]
	s.work.Pool.Each(len(tallies), func(i int) {
		t, jobs := &tallies[i], len(s.ends)-1
		t.total, t.byKnot, t.byIntegral = 0, append(t.byKnot[:0], make([]float64, len(x))...), append(t.byIntegral[:0], make([]float64, len(x))...)
		for j := i * jobs / len(tallies); j < (i+1)*jobs/len(tallies); j++ {
			s.weigh(t, s.choices[s.ends[j]:s.ends[j+1]], width)
		}
	})
	s.work.Spend(8 * len(s.choices))
	for c := range s.model.Classes {
		machines, t := float64(len(s.model.Classes[c].Machines)), &tallies[0]
		for _, stretch := range s.model.Classes[c].Open {
			from, to := s.point(c, stretch.From), s.point(c, stretch.To)
			t.total += machines * width * (s.until(to) - s.until(from))
			t.charge(to, machines)
			t.charge(from, -machines)
		}
		s.work.Spend(30 * len(s.model.Classes[c].Open))
	}
	clear(gradient)
	total := 0.0
	for _, t := range tallies {
		total, gradient[0] = total+t.total, gradient[0]+t.byKnot[0]
		for k, later := len(x)-1, 0.0; k > 0; k-- {
			later += t.byIntegral[k]
			gradient[k] += t.byKnot[k] + later/2
			gradient[k-1] += later / 2
		}
	}
	for k := range gradient {
		gradient[k] *= width * s.unit / s.temperature
	}
	return total / s.temperature
}

// weigh adds the soft minimum of one job's choices to a tally.
func (s *smoothed) weigh(t *tally, choices []choice, width float64) {
	weights, least, sum := t.weights[:0], math.Inf(1), 0.0
	for i := range choices {
		value := choices[i].cost + width*(s.until(choices[i].end)-s.until(choices[i].start))
		if weights = append(weights, value); value < least {
			least = value
		}
	}
	coldness := 1 / s.temperature
	for i, value := range weights {
		if weights[i] = 0; (value-least)*coldness < negligible {
			weights[i] = math.Exp((least - value) * coldness)
			sum += weights[i]
		}
	}
	t.weights, t.total = weights, t.total-s.standsIn*(least-s.temperature*math.Log(sum))
	for i, weight := range weights {
		if weight > 0 {
			t.charge(choices[i].end, -s.standsIn*weight/sum)
			t.charge(choices[i].start, s.standsIn*weight/sum)
		}
	}
}
