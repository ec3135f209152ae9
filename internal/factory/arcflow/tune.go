package arcflow

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Smoothing costs about a temperature for each job. A tuning is rough or sharp if that is so many times below the gap.
const rough, sharp = 4, 30

// How far a step may move a multiplier, in temperatures.
const firstReach, mostReach = 4, 2000

// A round of tuning has so many steps. One that gains less than leastGain temperatures for each job has settled.
const stepsPerRound, leastGain = 30, 0.05

// part is the plans that run on a network, with what is known of them.
type part struct {
	*network // nil once none of them can be below the cutoff
	multipliers
	bound problem.Cost
	value float64 // the best bound of a relaxation, before it was rounded
	// whole keeps all arcs, so that a certificate can hold its bounds.
	whole bool
	// decisions are those by which branching has made it.
	decisions []decision

	minimiser          *lbfgs.Minimiser
	curve              *priceCurve // of the last step on a coarse grid
	temperature, reach float64
	flows              [][]flow // of the last smoothed solution
	// The core has the arcs with leastFlow at a temperature, where the whole network had this smoothed value.
	core                                  core
	leastFlow, coreTemperature, coreValue float64
}

// cool tunes a part at falling temperatures, until it has some sharpness or the temperature is at most the price of some
// cells. Below that, the multipliers would only fit the rounding.
func (s *search) cool(p *part, sharpness, cells float64) {
	const mostRounds, quickArcs = 30, 1 << 20
	for rounds := 1; ; rounds++ {
		settled := s.step(p, stepsPerRound) < leastGain || rounds == mostRounds
		if !p.guide && (settled || len(p.arcs) < quickArcs) {
			s.tighten(p)
			s.report(p)
		} else if p.guide && p.split && s.work.Total() > s.judge.due {
			s.judged(p)
		}
		if s.done(p) || settled && p.temperature <= max(cells*s.priceOfCell(p), s.gap(p)/float64(len(p.ofJob))/sharpness) {
			return
		}
		if settled {
			p.temperature, rounds = p.temperature/2, 0
		}
	}
}

// gap is what the relaxation lacks to reach the cutoff.
func (s *search) gap(p *part) float64 {
	cutoff := float64(s.cutoff())
	return max(cutoff-1-p.value, 0.1, cutoff*1e-9)
}

// step tunes the multipliers at one temperature, and then exchanges cuts that have no price for some that are broken.
// It returns the gain of the smoothed dual, in temperatures for each job.
//
// L-BFGS sees only the core, which holds near the point where it was found. So this is a trust-region method: where the
// whole network denies the gain, the core grows by what was missing, and the reach shrinks.
func (s *search) step(p *part, steps int) float64 {
	const mostDenials, leastViolation = 6, 0.03
	jobs, m := float64(len(p.ofJob)), p.newMatrix(p.cuts)
	s.work.Spend(80*len(m.entries) + 20*len(m.strands))
	centre := make([]float64, len(p.values))
	for row, value := range p.values {
		centre[row] = value / p.temperature
	}
	if p.guide && p.curve != nil && p.reprice(p.curve, p.temperature) {
		p.coreTemperature = 0
	}
	whole := len(p.arcs) <= s.smallNetwork
	if !whole && (p.core == nil || p.coreTemperature != p.temperature) {
		found, value := p.findCore(m, centre, s.work)
		p.core, p.coreValue, p.coreTemperature = p.core.union(found), value, p.temperature
	}
	for denials := 0; !s.work.Stopped(); denials++ {
		net, reach := p.network, float64(mostReach)
		if !whole {
			net, reach = p.only(p.core), p.reach
			s.work.Spend(10*len(p.core) + len(p.nodes))
		}
		dual, x := net.smooth(m, p.temperature, s.work), slices.Clone(centre)
		gain := dual.minimise(x, p.minimiser, reach, steps)
		if !whole && !s.work.Stopped() {
			found, value := p.findCore(m, x, s.work)
			promised := gain
			if gain = p.coreValue - value; gain < 0.1*promised-0.001*jobs && denials < mostDenials {
				if len(net.arcs) < len(p.arcs)/6 {
					p.leastFlow = max(p.leastFlow/100, 1e-30)
				}
				p.core, p.reach = p.core.union(found), max(p.reach/2, 1)
				continue
			}
			if p.core, p.coreValue = found, value; gain > 0.8*promised {
				p.reach = min(2*p.reach, mostReach)
			}
		}
		if s.work.Stopped() {
			break
		}
		for row := range x {
			p.values[row] = x[row] * p.temperature
		}
		p.flows = dual.flows()
		if p.size > 1 {
			p.curve = p.newPriceCurve()
		}
		found := dual.separate(p.flows, leastViolation, s.random.Float64)
		p.exchange(found[:min(len(found), 6*len(p.ofJob))], s.memory/4)
		return gain / jobs
	}
	return 0
}

// minimise moves x, and returns the dual's gain. Each variable pays for going further than its reach.
func (s *smoothed) minimise(x []float64, minimiser *lbfgs.Minimiser, reach float64, steps int) float64 {
	const pull, wall = 0.000001, 0.2
	goal := lbfgs.Goal{Steps: steps, Tolerance: 0.002, Stride: max(10, 0.3*reach), Positive: true, Free: len(s.ofJob)}
	centre, first, last := slices.Clone(x), math.NaN(), 0.0
	minimiser.Minimise(func(x, gradient []float64) float64 {
		if last = s.at(x, gradient); math.IsNaN(first) {
			first = last
		}
		value := last
		for row := range x {
			away := x[row] - centre[row]
			beyond := away - min(max(away, -reach), reach)
			value += (pull*away*away + wall*beyond*beyond) / 2
			gradient[row] += pull*away + wall*beyond
		}
		s.work.Spend((5 + learntSteps) * len(x))
		return value
	}, x, goal, s.work)
	return first - last
}

// exchange drops the cuts that have ended two steps in a row without a price, and adds others while all fit in some memory.
func (p *part) exchange(found []violated, memory plugin.Bytes) {
	// A matrix is built in one go, so a larger one would not stop in time.
	const bytesPerTerm, mostBytes = 80, 1 << 28
	jobs, room := len(p.ofJob), int(min(memory, mostBytes))
	bytes := func(c *cut) int { return bytesPerRow + bytesPerTerm*p.mostTerms(c) }
	var kept []int
	var next multipliers
	for row, value := range p.values {
		if row >= jobs {
			c := p.cuts[row-jobs]
			if c.unpriced && value == 0 {
				continue
			}
			c.unpriced, next.cuts, room = value == 0, append(next.cuts, c), room-bytes(c)
		}
		kept, next.values = append(kept, row), append(next.values, value)
	}
	for _, v := range found {
		if room -= bytes(v.cut); room < 0 {
			break
		}
		next.cuts, next.values = append(next.cuts, v.cut), append(next.values, 0)
	}
	p.multipliers = next
	p.minimiser.Remap(kept, len(next.values))
}

// tighten takes the bound of the present multipliers, and drops the arcs that it rules out if they are many.
func (s *search) tighten(p *part) {
	r := p.relax(p.newMatrix(p.cuts), p.values, s.work)
	if r == nil {
		return
	}
	p.value = max(p.value, r.value())
	cutoff := s.cutoff()
	if p.whole {
		s.prove(r.bound(), func(log *steps.Log) { r.record(log, p.cuts) })
	}
	if p.bound = max(p.bound, min(r.bound(), cutoff)); p.bound >= cutoff {
		p.network = nil
	} else if p.whole {
		return
	} else if dropped, count := r.fix(cutoff, s.work); count > len(p.arcs)/8 {
		s.drop(p, dropped, cutoff)
	}
}

// drop takes arcs from a part that no plan of it below the cutoff uses.
func (s *search) drop(p *part, dropped []bool, cutoff problem.Cost) {
	s.work.Spend(8*len(p.arcs) + 15*len(p.nodes))
	if p.network, p.core = p.trim(dropped), nil; p.network == nil {
		p.bound = max(p.bound, cutoff)
	}
}
