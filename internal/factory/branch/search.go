// Package branch proves small factories by branch and bound over the sequences of their lanes.
//
// A node has placed some jobs, each after its predecessors, at the front of their lanes. It leaves their starts open.
// It branches on whether a job comes next on a lane: in the second branch that job sleeps there until the lane has
// taken another. A node is dropped if its bound reaches the cutoff, or if an earlier one placed the same jobs at least
// as well. The bound comes from a Lagrangian relaxation in which each lane runs a path of jobs on a coarse grid.
//
// All that decides is in integers, and nothing grows with the unit of time. docs/theory/branch.md has the proofs.
package branch

import (
	"fmt"
	"io"
	"math/bits"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// MostJobs is the size of a jobSet.
	MostJobs = 64
	// leastTuning is the work that a tuning is taken to cost before one has been measured.
	leastTuning = 100_000
	// mostMachines keeps the sums of the relaxation within 64 bits.
	mostMachines = 128
	// leastMemory is what the costs of the options may take under any limit.
	leastMemory plugin.Bytes = 1 << 20
)

// effort says how much work goes into bounds. Any values give the same optimum.
type effort struct {
	// plainWork is what a search may spend before it starts again with relaxations.
	plainWork plugin.Work
	// A node tunes a relaxation of its own once it has cost tuningRatio times what that takes. It does so at once if
	// recent nodes of its depth have cost that much.
	tuningRatio plugin.Work
	// A lane's grid has coarseCells for each job that it is likely to run, and fineCells after coarseWork.
	coarseCells, fineCells int
	coarseWork             plugin.Work
}

var usualEffort = effort{plainWork: 1_000_000, tuningRatio: 12, coarseCells: 64, fineCells: 256, coarseWork: 300_000_000}

// Record is the part of a plugin.FactoryTask that a search needs.
type Record interface {
	Best() problem.Cost
	Offer(plan problem.Plan) (problem.Cost, error)
	RaiseBound(bound problem.Cost)
	CountNodes(nodes int64)
}

// Fits returns nil if Solve and FindPlan take a valid factory.
func Fits(f *problem.Factory) error {
	if shop := f.Base(); len(shop.Jobs) > MostJobs || shop.MachineCount() > mostMachines {
		return fmt.Errorf("it takes at most %d jobs on %d machines", MostJobs, mostMachines)
	}
	return lanes.CheckNumbers(f)
}

// Solve searches until the bound meets the best cost or the meter stops. Without any plan, that is problem.CostLimit.
func Solve(model *lanes.Model, record Record, memory plugin.Bytes, work *meter.Meter) error {
	if record.Best() == problem.CostLimit {
		first := &firstPlan{best: 1}
		s := newSearch(model.Costless(), first, newLog(record), memory, work)
		if err := s.run(); err != nil || first.bound < first.best {
			return err
		}
		if first.plan.Schedule == nil {
			s.record = record
			s.raise(problem.CostLimit)
			return nil
		}
		if _, err := record.Offer(first.plan); err != nil {
			return err
		}
	}
	return newSearch(model, record, newLog(record), memory, work).run()
}

// whyUnfinished is the error of a search that could not be built or finished.
func whyUnfinished(work *meter.Meter) error {
	if work.Stopped() {
		return nil
	}
	return fmt.Errorf("%w: the jobs' costs in all shifts outgrew the memory limit", plugin.ErrGaveUp)
}

// FindPlan returns a plan, whatever it costs. If it has decided and the Schedule is nil, there is none. Given the steps that
// lead to the model, or else nil, it then returns the proof of that too.
func FindPlan(model *lanes.Model, opening *steps.Log, memory plugin.Bytes, work *meter.Meter) (plan problem.Plan, proof io.WriterTo, decided bool) {
	record := &firstPlan{best: 1}
	err := newSearch(model.Costless(), record, opening, memory, work).run()
	return record.plan, record.proof, err == nil && record.bound >= record.best
}

// firstPlan is the record of a search in which all plans cost 0.
type firstPlan struct {
	plan        problem.Plan
	best, bound problem.Cost
	proof       io.WriterTo
}

func (r *firstPlan) Best() problem.Cost            { return r.best }
func (r *firstPlan) RaiseBound(bound problem.Cost) { r.bound = max(r.bound, bound) }
func (r *firstPlan) CountNodes(int64)              {}

func (r *firstPlan) Certifying() bool { return true }

func (r *firstPlan) Prove(bound problem.Cost, proof io.WriterTo) {
	if bound > r.bound {
		r.bound, r.proof = bound, proof
	}
}

func (r *firstPlan) Offer(plan problem.Plan) (problem.Cost, error) {
	r.plan, r.best = plan, 0
	return 0, nil
}

type search struct {
	*node
	effort
	record Record
	meter  *meter.Meter
	memo   *memo
	levels []level // by the number of jobs placed

	room, relaxationSize plugin.Bytes // left for relaxations, and taken by each

	log     *steps.Log // nil unless the record wants proofs
	logRoom plugin.Bytes

	began    plugin.Work
	giveUpAt plugin.Work // 0 once relaxations are in use
	nodes    int64
	err      error
}

// level serves the nodes of one depth.
type level struct {
	relaxation *relaxation
	asleep     []jobSet
	// usual is the work that recent nodes took, and lastTuning what it last took to tune a relaxation.
	usual, lastTuning plugin.Work
}

func newSearch(model *lanes.Model, record Record, log *steps.Log, memory plugin.Bytes, work *meter.Meter) *search {
	n := newNode(model, max(memory/4, leastMemory), work)
	if n == nil {
		return &search{meter: work}
	}
	var logRoom plugin.Bytes
	if memory -= n.size; log != nil {
		logRoom = max(memory/2, leastMemory)
		memory -= memory / 2
	}
	return &search{
		node: n, effort: usualEffort, record: record, meter: work, memo: newMemo(n, memory*3/4), levels: make([]level, len(n.jobs)),
		room: memory / 4, relaxationSize: n.sizeOfRelaxation(usualEffort.fineCells), log: log, logRoom: logRoom,
	}
}

func (s *search) run() error {
	if s.node == nil {
		return whyUnfinished(s.meter)
	}
	s.began = s.meter.Total()
	s.giveUpAt = s.began + s.plainWork
	s.log.Add(steps.Search)
	opening := s.log.Copy()
	if s.visit(nil); s.stopped() && !s.meter.Stopped() && s.err == nil {
		s.giveUpAt, s.log = 0, opening
		s.memo.clear()
		s.visit(nil)
	}
	if !s.stopped() {
		s.raise(s.record.Best())
	}
	s.record.CountNodes(s.nodes)
	return s.err
}

// cutoff returns the cost below which plans are sought.
func (s *search) cutoff() problem.Cost { return min(s.record.Best(), s.dearest+1) }

func (s *search) stopped() bool {
	return s.meter.Stopped() || s.err != nil || s.giveUpAt > 0 && s.meter.Total() > s.giveUpAt
}

// visit searches the present node, with the relaxation of an ancestor or none.
func (s *search) visit(relaxed *relaxation) {
	s.nodes++
	if s.open == 0 {
		s.finish()
		return
	}
	depth := len(s.Order)
	here := &s.levels[depth]
	here.asleep = here.asleep[:0]
	for l := range s.lanes {
		here.asleep = append(here.asleep, s.lanes[l].asleep)
	}
	began, branched := s.meter.Total(), false
	price := max(here.lastTuning, leastTuning) * s.tuningRatio
	tuneAt := began + price
	if depth == 0 || here.usual > price {
		tuneAt = began
	}
	for !s.stopped() {
		cutoff := s.cutoff()
		bound := s.bound(relaxed, cutoff)
		if depth == 0 {
			s.raise(min(bound, cutoff))
		}
		next := s.choose(relaxed != nil)
		if bound >= cutoff || next == nil {
			break
		}
		if now := s.meter.Total(); s.giveUpAt == 0 && now >= tuneAt && s.open.size() > 2 {
			relaxed, branched = s.tune(here, relaxed), true
			here.lastTuning = s.meter.Total() - now
			tuneAt = s.meter.Total() + max(4*(s.meter.Total()-began), price)
			continue
		}
		s.logNext(next)
		if s.place(next); !s.memo.dominated(s.log) {
			branched = true
			relaxed.place(next.job)
			s.visit(relaxed)
		}
		s.unplace()
		s.putToSleep(next)
	}
	if depth > 0 {
		s.log.Add(steps.Closed)
	}
	if branched {
		here.usual += (s.meter.Total() - began - here.usual) / 4
	}
	for l := range s.lanes {
		s.lanes[l].asleep = here.asleep[l]
	}
}

// choose returns the job to try next on the lane that can start first, or nil if none can.
func (s *search) choose(byBound bool) (best *option) {
	for l := range s.lanes {
		var first *option
		for _, o := range s.lanes[l].candidates {
			if s.isReady(o.job) && (first == nil || o.next < first.next) {
				first = o
			}
		}
		if first != nil && (best == nil || first.RealStart(first.next) < best.RealStart(best.next)) {
			best = first
		}
	}
	if best == nil {
		return nil
	}
	urgency := func(o *option) problem.Cost {
		if byBound {
			return o.lookahead
		}
		return problem.Cost(o.next + min(o.last, o.Clock.Working(o.Job.Due.To)))
	}
	for _, o := range s.lanes[best.Lane].candidates {
		if s.isReady(o.job) && (urgency(o) < urgency(best) || urgency(o) == urgency(best) && o.last < best.last) {
			best = o
		}
	}
	return best
}

// finish times complete sequences.
func (s *search) finish() {
	cutoff := s.cutoff()
	if s.leastCost() >= cutoff {
		s.log.Add(steps.Closed)
		return
	}
	starts, cost := s.Time(cutoff-s.changeovers, s.log, s.meter)
	s.meter.Spend(400 * len(s.jobs))
	if starts == nil {
		return
	}
	verified, err := s.record.Offer(lanes.Plan(s.Modes, starts))
	if err == nil && verified != cost+s.changeovers {
		err = fmt.Errorf("a plan that should cost %d costs %d", cost+s.changeovers, verified)
	}
	s.err = err
}

// jobSet has a bit for each job.
type jobSet uint64

func only(j int) jobSet           { return 1 << j }
func (set jobSet) has(j int) bool { return set&only(j) != 0 }
func (set jobSet) size() int      { return bits.OnesCount64(uint64(set)) }
