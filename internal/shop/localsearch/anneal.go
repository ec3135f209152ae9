package localsearch

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// The work of each step, in nanoseconds as measured.
const (
	workToPropose = 30
	workToSplice  = 12
	workToShift   = 5
	workToSettle  = 45
	workToChange  = 40
	workToPack    = 4  // for each job of a lane
	workToTime    = 16 // for each job of a lane
	workToIndex   = 5  // for each job of a lane
	workToLoad    = 80 // for each job
)

const (
	// burst is how many moves of one kind are tried in a row.
	burst = 16
	// evenShare is the work that is spread evenly over the kinds of move, beside a work of 1 for those that pay.
	evenShare = 0.5
	// reportEvery is the work between two calls of spend.
	reportEvery plugin.Work = 50_000
)

// A heat is a temperature, as a multiple of the scale.
type heat float64

const (
	// A cooling falls by at least leastFall, and at least to coldHeat.
	coldHeat, leastFall = heat(0.02), 15
	// In its last part, quench, it then falls by quenchFall.
	quench, quenchFall = 0.15, 20
)

// cooling is one run of the annealing, from hot to cold.
type cooling struct {
	began, length plugin.Work
	hot, cold     float64
}

func (s *Searcher) newCooling(length plugin.Work, from heat) cooling {
	return cooling{s.work, length, float64(from) * s.scale, float64(min(from/leastFall, coldHeat)) * s.scale}
}

// temperature falls evenly on a log scale, and then fast in a last part, so that even a long list comes to rest.
func (c cooling) temperature(now plugin.Work) float64 {
	progress := min(float64(now-c.began)/float64(c.length), 1)
	if progress < 1-quench {
		return c.hot * math.Pow(c.cold/c.hot, progress/(1-quench))
	}
	return c.cold / math.Pow(quenchFall, 1-(1-progress)/quench)
}

// exponential holds evenly spaced quantiles of the exponential distribution.
var exponential = func() (quantiles [256]float64) {
	for i := range quantiles {
		quantiles[i] = -math.Log((float64(i) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()

// cool goes on with a cooling until it is over, the work counter reaches until, or the search must stop.
func (s *Searcher) cool(c cooling, until plugin.Work, spend func(plugin.Work) bool) bool {
	until = min(until, c.began+c.length)
	for s.work < until {
		if s.work >= s.reloadAt {
			s.reload()
		}
		temperature := c.temperature(s.work)
		for step := min(until, s.work+min(reportEvery, c.length/32+1)); s.work < step; {
			s.tryBurst(temperature, step)
		}
		s.mix.adapt(s.work)
		if !s.report(spend) {
			return false
		}
	}
	return true
}

func (s *Searcher) tryBurst(temperature float64, until plugin.Work) {
	kind, began := s.mix.draw(&s.random), s.work
	var stir float64
	for i := 0; i < burst && s.work < until; i++ {
		s.work += workToPropose
		if !s.propose(moves[kind]) {
			continue
		}
		if rise, made := s.try(problem.Cost(temperature * exponential[s.random.next()>>56])); made {
			stir += math.Sqrt(min(math.Abs(float64(rise))/temperature, 6))
			if s.cost <= s.bound {
				until = 0
				s.saveIfBest()
			}
		}
	}
	s.mix.record(kind, stir, s.work-began)
}

// report passes on the work since its last call, and returns whether to go on.
func (s *Searcher) report(spend func(plugin.Work) bool) bool {
	work := s.work - s.reported
	s.reported = s.work
	return spend(work) && s.Cost() > s.bound
}

// mix draws each kind of move in proportion to how much it has lately changed the cost, for the work that it took.
type mix struct {
	stir, work, calls [len(moves)]float64
	table             [256]uint8
	adaptAt           plugin.Work
}

func newMix() (m mix) {
	for i := range m.table {
		m.table[i] = uint8(i % len(moves))
	}
	return m
}

func (m *mix) draw(r *random) int { return int(m.table[r.next()>>56]) }

func (m *mix) record(kind int, stir float64, work plugin.Work) {
	m.stir[kind] += stir
	m.work[kind] += float64(work)
	m.calls[kind]++
}

func (m *mix) adapt(now plugin.Work) {
	if now < m.adaptAt {
		return
	}
	m.adaptAt = now + 200_000
	var shares [len(moves)]float64
	var yield, total float64
	for kind := range moves {
		shares[kind] = m.stir[kind] / (m.work[kind] + 1)
		yield += shares[kind]
	}
	for kind := range moves {
		shares[kind] = (shares[kind] + (evenShare*yield+1e-12)/float64(len(moves))) * (m.calls[kind] + 1) / (m.work[kind] + 1000)
		total += shares[kind]
		m.stir[kind], m.work[kind], m.calls[kind] = m.stir[kind]*0.97, m.work[kind]*0.97, m.calls[kind]*0.97
	}
	filled, sum := 0, 0.0
	for kind, share := range shares {
		sum += share
		for end := kind + 1 + int(math.Round(sum/total*float64(len(m.table)-len(moves)))); filled < end; filled++ {
			m.table[filled] = uint8(kind)
		}
	}
}
