package verify

import (
	"container/heap"
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
)

// MaxBruteForceFactoryJobs is the largest factory that BruteForceFactory takes.
const MaxBruteForceFactoryJobs = 8

const (
	maxReplayMachines = 6
	maxReplayTime     = 10_000
	maxReplayStates   = 2_000_000 // some seconds, and about 400 MB
)

// BruteForceFactory returns the optimum of a small factory, or false if it has no plan. It uses no rule about the order,
// the machines or the times of jobs.
//
// It plays the factory forward in every way: at each moment, any job that may start there does so on any machine, or else
// one unit of time passes. The ways are followed cheapest first, by what they have cost plus what each waiting job would
// cost at best on its own, so the first that starts every job is optimal.
//
// It returns an error for more than MaxBruteForceFactoryJobs jobs or 6 machines, for plans that could last beyond time
// 10,000, and after two million states. Seven jobs with lengths below ten mostly take milliseconds.
func BruteForceFactory(factory *problem.Factory) (optimum problem.Cost, feasible bool, err error) {
	if err := factory.Validate(); err != nil {
		return 0, false, err
	}
	shop := factory.Base()
	if len(shop.Jobs) > MaxBruteForceFactoryJobs || shop.MachineCount() > maxReplayMachines {
		return 0, false, fmt.Errorf("brute force takes a factory of at most %d jobs and %d machines, not %d and %d",
			MaxBruteForceFactoryJobs, maxReplayMachines, len(shop.Jobs), shop.MachineCount())
	}
	book, err := newRulebook(factory)
	if err != nil {
		return 0, false, err
	}
	r := replay{rulebook: book, cheapest: map[scene]problem.Cost{}}
	r.reach(book.opening(), 0)
	for len(r.queue) > 0 {
		at := heap.Pop(&r.queue).(way)
		switch {
		case at.waiting == 0:
			return at.spent, true, nil
		case len(r.cheapest) > maxReplayStates:
			return 0, false, fmt.Errorf("brute force cannot try every plan of these %d jobs on %d machines", len(shop.Jobs), shop.MachineCount())
		case at.spent == r.cheapest[at.scene]:
			r.follow(at)
		}
	}
	return 0, false, nil
}

// scene is all that the past means for the future. Times other than now are counted from now.
type scene struct {
	now      int16
	started  [MaxBruteForceFactoryJobs]bool
	held     [MaxBruteForceFactoryJobs]int16 // how long the started predecessors still hold each job
	machines [maxReplayMachines]struct {
		family int16 // of its last job, as an index in rulebook.families
		busy   int16 // how long that job still runs
		idle   int16 // open time since then, counted up to the longest changeover
	}
}

// way is a scene with the cost of getting there.
type way struct {
	scene
	spent, hope problem.Cost // hope adds the least that the waiting jobs can cost
	waiting     int
}

type replay struct {
	*rulebook
	cheapest map[scene]problem.Cost
	queue    ways
}

func (b *rulebook) opening() (s scene) {
	for m, family := range b.mounted {
		s.machines[m].family = family
	}
	return s
}

// reach queues a scene, unless it was reached as cheaply before or a waiting job has no start left.
func (r *replay) reach(s scene, spent problem.Cost) {
	if known, seen := r.cheapest[s]; seen && known <= spent {
		return
	}
	next := way{scene: s, spent: spent, hope: spent}
	for j := range r.runs {
		if !s.started[j] {
			next.hope, next.waiting = cappedSum(next.hope, r.leastFrom(j, s.now+s.held[j])), next.waiting+1
		}
	}
	if next.hope < problem.CostLimit {
		r.cheapest[s] = spent
		heap.Push(&r.queue, next)
	}
}

func (r *replay) follow(from way) {
	for j := range r.runs {
		for m := range r.runs[j] {
			if next, cost, ok := r.start(from.scene, j, m); ok {
				r.reach(next, from.spent+cost)
			}
		}
	}
	r.reach(r.tick(from.scene), from.spent)
}

// start begins job j on machine m now, if the rules allow that.
func (b *rulebook) start(s scene, j, m int) (next scene, cost problem.Cost, ok bool) {
	run := b.runs[j][m][s.now]
	if s.started[j] || s.held[j] > 0 || !run.allowed {
		return s, 0, false
	}
	for _, before := range b.factory.Predecessors(j) {
		if !s.started[before.Job] {
			return s, 0, false
		}
	}
	s.started[j], cost = true, run.cost
	if machine := &s.machines[m]; run.span > 0 {
		change := b.changeovers[m][machine.family][b.familyOf[j]]
		if machine.busy > 0 || problem.Time(machine.idle) < change.Time {
			return s, 0, false
		}
		machine.family, machine.busy, machine.idle, cost = b.familyOf[j], run.span, 0, cost+change.Cost
	}
	for later := range b.runs {
		for _, before := range b.factory.Predecessors(later) {
			if before.Job == j {
				s.held[later] = max(s.held[later], run.span+int16(before.Wait))
			}
		}
	}
	return s, cost, true
}

// tick lets one unit of time pass.
func (b *rulebook) tick(s scene) scene {
	for j := range s.held {
		s.held[j] = max(s.held[j]-1, 0)
	}
	for m := range b.mounted {
		if machine := &s.machines[m]; machine.busy > 0 {
			machine.busy--
		} else if b.open(problem.Machine(m), problem.Time(s.now)) {
			machine.idle = min(machine.idle+1, b.longestChangeover)
		}
	}
	s.now++
	return s
}

// ways is a heap by hope. Of equal ways the furthest comes first, since any of them that finishes is optimal.
type ways []way

func (w ways) Len() int      { return len(w) }
func (w ways) Swap(a, b int) { w[a], w[b] = w[b], w[a] }
func (w *ways) Push(x any)   { *w = append(*w, x.(way)) }

func (w ways) Less(a, b int) bool {
	return w[a].hope < w[b].hope || w[a].hope == w[b].hope && w[a].waiting < w[b].waiting
}

func (w *ways) Pop() any {
	last := (*w)[len(*w)-1]
	*w = (*w)[:len(*w)-1]
	return last
}
