package factory

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/disjunctive"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch/anneal"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

type job = disjunctive.Job

// The work of each step, in nanoseconds as measured.
const (
	workToPropose = 25
	workToLay     = 9
	workToFind    = 20
)

// Score orders plans: by how far they miss deadlines and pins, and then by cost.
type Score struct{ Overrun, Cost float64 }

func (a Score) better(b Score) bool {
	return a.Overrun < b.Overrun || a.Overrun == b.Overrun && a.Cost < b.Cost
}

// Searcher holds a current plan, and the best that it has been since it was loaded. It serves one goroutine.
type Searcher struct {
	*disjunctive.Graph
	traits
	neighbours

	best      construct.Layout
	bestScore Score
	unsaved   []job // the jobs that may differ from best
	isUnsaved []bool

	random          anneal.Random
	moves           []move
	mix             anneal.Mix
	tolerance, rise float64 // of the move in hand
	prompt          bool    // a move that leaves the cost as it is must make the jobs start sooner
}

// traits are what a factory is like, as far as that steers the search.
type traits struct {
	routed, flexible, switching bool
	batched                     bool  // families have several jobs
	class                       []int // by machine. A job is the same on two machines of one class
	look                        int
	span                        int     // the most positions by which a job moves in its lane
	weight                      float64 // of a typical job, with those that wait for it
	scale                       float64 // the cost of a typical job that misses its date by its length
	leastPenalty                float64
}

func newSearcher(f *model.Factory, seed uint64) *Searcher {
	s := &Searcher{Graph: disjunctive.New(f, 0), random: anneal.NewRandom(seed), isUnsaved: make([]bool, len(f.Steps))}
	s.routed, s.look, s.span = len(f.Arcs) > 0, lookUnbound, 200
	if s.routed {
		s.look, s.span = lookRouted, 32
	}
	s.batched = f.Families() > 1 && f.Families() < len(f.Steps)
	var weights, scales []float64
	for j, outlook := range construct.Outlooks(f, 1) {
		step := &f.Steps[j]
		s.flexible, s.switching = s.flexible || len(step.Machines) > 1, s.switching || step.Switch > 0
		s.leastPenalty = max(s.leastPenalty, float64(step.Alpha), math.Ceil(outlook.Weight), 1)
		if weight := max(outlook.Weight, float64(step.Alpha)); weight > 0 && !step.Milestone {
			weights, scales = append(weights, weight), append(scales, weight*float64(f.Length(job(j), step.Machines[0])))
		}
	}
	s.weight, s.scale, s.Penalty = median(weights), median(scales), 4*s.leastPenalty
	s.classifyMachines()
	s.moves = s.chooseMoves()
	s.mix = anneal.NewMix(len(s.moves))
	return s
}

func median(values []float64) float64 {
	if slices.Sort(values); len(values) == 0 {
		return 1
	}
	return values[len(values)/2]
}

// classifyMachines compares each machine with the one before it, as machines that are alike are listed together.
func (s *Searcher) classifyMachines() {
	s.class = make([]int, len(s.Lanes))
	for m := problem.Machine(1); int(m) < len(s.class); m++ {
		alike := !s.Closes && !s.switching && s.Changeovers.Shared(m-1, m)
		for j := job(0); alike && int(j) < len(s.Source.Base().Terms); j++ {
			alike = s.Length(j, m-1) == s.Length(j, m)
		}
		if s.class[m] = s.class[m-1]; !alike {
			s.class[m]++
		}
	}
}

func (s *Searcher) score() Score { return Score{s.Overrun, s.Cost - s.Penalty*s.Overrun} }

// load makes a layout the current plan and the best.
func (s *Searcher) load(layout construct.Layout) {
	s.Load(layout)
	s.best, s.bestScore, s.unsaved = make(construct.Layout, len(layout)), s.score(), s.unsaved[:0]
	for j := range s.best {
		s.best[j], s.isUnsaved[j] = s.Placement(job(j)), false
	}
	if s.Families() > 1 {
		s.findMembers()
	}
}

// judge ends a trial, and reports whether its plan was kept.
func (s *Searcher) judge() bool {
	before := s.Cost
	if !s.Time(s.tolerance) || s.prompt && s.Cost == before && s.Delay() >= 0 {
		s.Undo()
		return false
	}
	s.Commit()
	s.rise = s.Cost - before
	s.note()
	return true
}

// note follows a committed trial, and saves the plan if it is the best. A run of improvements pays for that only once.
func (s *Searcher) note() {
	for _, j := range s.Touched {
		if s.IsJob(j) && !s.isUnsaved[j] {
			s.isUnsaved[j], s.unsaved = true, append(s.unsaved, j)
		}
	}
	if score := s.score(); score.better(s.bestScore) {
		for _, j := range s.unsaved {
			s.best[j], s.isUnsaved[j] = s.Placement(j), false
		}
		s.bestScore, s.unsaved = score, s.unsaved[:0]
	}
}

// burst is how many moves of one kind are tried in a row.
const burst = 16

// stir tries moves on some jobs at a temperature, for some work.
func (s *Searcher) stir(focus []job, temperature float64, work int) {
	for until := s.Work + work; s.Work < until; {
		kind, began, stir := s.mix.Draw(&s.random), s.Work, 0.0
		try := s.moves[kind]
		for i := 0; i < burst && s.Work < until; i++ {
			s.Work += workToPropose
			j := focus[s.random.Below(len(focus))]
			if s.tolerance = s.random.Tolerance(temperature); try(s, j) {
				stir += anneal.Stir(s.rise, temperature)
			}
		}
		s.mix.Record(kind, stir, s.Work-began)
	}
}

// maxPenalty is the highest penalty, as a multiple of the least.
const maxPenalty = 1 << 16

// adjustPenalty makes overrun dearer while the plan has some, and cheaper while it has none.
func (s *Searcher) adjustPenalty() {
	penalty := max(math.Floor(s.Penalty*0.8), s.leastPenalty)
	if s.Overrun > 0 {
		penalty = min(math.Ceil(s.Penalty*1.5), s.leastPenalty*maxPenalty)
	}
	if penalty != s.Penalty {
		s.SetPenalty(penalty)
		s.note()
	}
}
