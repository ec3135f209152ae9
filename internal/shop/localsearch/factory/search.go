package factory

import (
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/disjunctive"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch/anneal"
	"github.com/cddsolve/cddsolve/internal/shop/model"
)

type job = disjunctive.Job

// The work of each step, in about two nanoseconds.
const (
	workToPropose = 25
	workToLay     = 9
	workToFind    = 20
	workToScan    = 4
	// These are for each job.
	workToHarvest  = 40
	workToBreed    = 200
	workToOffer    = 250
	workToDispatch = 600
)

// score orders plans: by how far they miss deadlines and pins, and then by cost.
type score struct{ overrun, cost float64 }

var unknown = score{math.Inf(1), math.Inf(1)}

func (a score) better(b score) bool {
	return a.overrun < b.overrun || a.overrun == b.overrun && a.cost < b.cost
}

func (a score) String() string {
	if a.overrun > 0 {
		return fmt.Sprintf("an overrun of %.0f", a.overrun)
	}
	return fmt.Sprintf("%.0f", a.cost)
}

// searcher holds a current plan, and the best that it has been since it was loaded. It serves one goroutine.
type searcher struct {
	*disjunctive.Graph
	traits
	neighbours
	descent
	view view

	best      construct.Layout
	bestScore score
	unsaved   []job // the jobs that may differ from best
	isUnsaved []bool

	random anneal.Random
	moves  []move
	// The move in hand may raise the cost by the tolerance. If it is made, it does so by rise.
	tolerance, rise float64
	dragged         int // the jobs that it has dragged along
	// These count the changes of the plan, the moves that stir has tried, and their work.
	committed, proposed, stirred int
}

func newSearcher(f *model.Factory, seed uint64) *searcher {
	n := len(f.Steps)
	s := &searcher{
		Graph: disjunctive.New(f), random: anneal.NewRandom(seed), descent: descent{queued: make([]bool, n)},
		best: make(construct.Layout, n), bestScore: unknown, isUnsaved: make([]bool, n),
	}
	s.traits = traitsOf(f, s.Changeovers)
	s.Rates.Overrun, s.moves = 4*s.leastPenalty, s.chooseMoves()
	return s
}

func (s *searcher) score() score { return score{s.Overrun, s.OwnCost()} }

func (s *searcher) isMilestone(j job) bool { return s.Steps[j].Milestone }

// load makes a layout the current plan and the best.
func (s *searcher) load(layout construct.Layout) {
	s.Load(layout)
	s.committed++
	s.findMembers()
	s.forgetBest()
}

// forgetBest makes the current plan the best.
func (s *searcher) forgetBest() {
	s.bestScore, s.unsaved = s.score(), s.unsaved[:0]
	for j := range s.best {
		s.best[j], s.isUnsaved[j] = s.Placement(job(j)), false
	}
}

// limit returns how much a move may seem to cost while jobs give way only by starting later. Where they can also start
// sooner, the best timing is often cheaper, but takes far longer to find.
func (s *searcher) limit() float64 {
	switch {
	case s.Regular:
		return s.tolerance
	case s.routed && s.random.Below(6) == 0:
		return 10*s.tolerance + 4*s.typical
	}
	return 3*s.tolerance + s.typical/4
}

// judge ends a trial, and reports whether its plan was kept.
func (s *searcher) judge() bool {
	before := s.Cost
	if s.Time(s.limit()) {
		s.Balance()
		if s.rise = s.Cost - before; s.rise <= s.tolerance {
			s.Commit()
			s.note()
			return true
		}
	}
	s.Undo()
	return false
}

// note follows a committed trial, and saves the plan if it is the best. A run of improvements pays for that only once.
func (s *searcher) note() {
	s.committed++
	for _, j := range s.Touched {
		if s.IsJob(j) && !s.isUnsaved[j] {
			s.isUnsaved[j], s.unsaved = true, append(s.unsaved, j)
		}
	}
	if now := s.score(); now.better(s.bestScore) {
		for _, j := range s.unsaved {
			s.best[j], s.isUnsaved[j] = s.Placement(j), false
		}
		s.bestScore, s.unsaved = now, s.unsaved[:0]
	}
}

// try makes a random move around a job, if it is within the tolerance.
func (s *searcher) try(j job) bool {
	s.Work += workToPropose
	return s.moves[s.random.Below(len(s.moves))](s, j)
}

// burst is how many moves of one kind are tried in a row, which spares the processor's branch predictor.
const burst = 16

// stir tries moves on some jobs at a temperature, for some work.
func (s *searcher) stir(jobs []job, temperature float64, work int) {
	began := s.Work
	for until := began + work; s.Work < until; {
		try := s.moves[s.random.Below(len(s.moves))]
		for i := 0; i < burst && s.Work < until; i++ {
			s.Work += workToPropose
			s.proposed++
			s.tolerance = s.random.Tolerance(temperature)
			try(s, jobs[s.random.Below(len(jobs))])
		}
	}
	s.stirred += s.Work - began
}

// workPerMove returns what a move has taken, on average.
func (s *searcher) workPerMove() float64 { return float64(s.stirred+100) / float64(s.proposed+1) }

// maxPenalty is the highest penalty, as a multiple of the least.
const maxPenalty = 1 << 16

// adjustPenalty makes overrun dearer while the plan has some, and cheaper while it has none.
func (s *searcher) adjustPenalty() {
	penalty := max(math.Floor(s.Rates.Overrun*0.8), s.leastPenalty)
	if s.Overrun > 0 {
		penalty = min(math.Ceil(s.Rates.Overrun*1.5), s.leastPenalty*maxPenalty)
	}
	if penalty != s.Rates.Overrun {
		s.SetPenalty(penalty)
		s.note()
	}
}

// window returns the jobs that start in a range of ranks.
func (s *searcher) window(from, to int) []job {
	return slices.DeleteFunc(slices.Clone(s.ByStart[max(from, 0):min(to, len(s.ByStart))]), s.isMilestone)
}
