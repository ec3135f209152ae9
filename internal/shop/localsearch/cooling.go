package localsearch

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/localsearch/anneal"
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
		if !s.report(spend) {
			return false
		}
	}
	return true
}

func (s *Searcher) tryBurst(temperature float64, until plugin.Work) {
	kind, began := s.mix.Draw(&s.random), s.work
	var stir float64
	for i := 0; i < burst && s.work < until; i++ {
		s.work += workToPropose
		if !s.propose(moves[kind]) {
			continue
		}
		if rise, made := s.try(problem.Cost(s.random.Tolerance(temperature))); made {
			stir += anneal.Stir(float64(rise), temperature)
			if s.cost <= s.bound {
				until = 0
				s.saveIfBest()
			}
		}
	}
	s.mix.Record(kind, stir, int(s.work-began))
}

// report passes on the work since its last call, and returns whether to go on.
func (s *Searcher) report(spend func(plugin.Work) bool) bool {
	work := s.work - s.reported
	s.reported = s.work
	return spend(work) && s.Cost() > s.bound
}
