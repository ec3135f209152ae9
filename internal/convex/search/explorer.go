package search

import (
	"math"
	"slices"
	"unsafe"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/internal/convex/sweep"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// node is a case that waits to be closed.
type node struct {
	*cases.Case
	proof  *proof.Node
	gap    float64 // at the latest relaxation of the case or its parent
	splits int     // of the straddler's range, since the last branch on a job
	// failedSweep is the work after which the sweep of an ancestor was abandoned, and failedItems its free items.
	failedSweep int64
	failedItems int
	// failedAcross says that an ancestor could not be swept with its candidates. straddlersOnly says that one was, which
	// settled the schedules without a straddler.
	failedAcross, straddlersOnly bool
}

// exhausted reports whether the case is empty, or holds only schedules that are settled.
func (n *node) exhausted() bool {
	least, most := n.Loads()
	return least > most || n.straddlersOnly && n.Candidates == 0 && !n.Straddled()
}

// explorer is one goroutine's depth-first search.
type explorer struct {
	*search
	task plugin.Task

	relaxer cases.Relaxer
	tangent cases.Tangent
	price   float64 // of early time, at the latest relaxation
	sweeper sweep.Sweeper
	moves   []int32
	choice  cases.Choice
	stack   []node
	unused  []*cases.Case
	claimed int64 // bytes that the sweeper holds
	held    int64 // bytes in the cases that this explorer has made

	nodes     int64
	unspent   int64 // work not yet reported
	sinceFork int64
}

const (
	// reportEvery is the work between two reports to the race.
	reportEvery = 20_000
	// forkEvery is the work between two offers of a subtree to another thread.
	forkEvery = 500_000
	// maxProofBytes keeps a certificate within the size that the checker takes.
	maxProofBytes = 1 << 30
	// nodeTolerance is the part of the gap that a node's relaxation may leave on the table.
	nodeTolerance = 0.02
)

// spend counts work, and reports whether to go on.
func (e *explorer) spend(work int64) bool {
	e.sinceFork += work
	if e.unspent += work; e.unspent >= reportEvery || work == 0 {
		total := e.work.Add(e.unspent)
		if !e.task.Spend(plugin.Work(e.unspent)) || e.budget > 0 && total > e.budget {
			e.halted.Store(true)
		}
		e.unspent = 0
	}
	return !e.halted.Load()
}

func (e *explorer) totalWork() int64 { return e.work.Load() + e.unspent }

// best returns the cost to beat.
func (e *explorer) best() problem.Cost { return min(e.task.Best(), problem.Cost(e.f2Best.Load())) }

// cutoff returns the highest cost that the current pass still looks for. It never rises within a pass.
func (e *explorer) cutoff() problem.Cost { return min(e.aim, e.best()-1) }

// explore closes a case and all its parts, except those that it hands to other goroutines.
func (e *explorer) explore(start node) (err error) {
	e.stack = append(e.stack[:0], start)
	defer func() {
		// An error or a panic leaves cases open, so the pass proves nothing.
		if err != nil || len(e.stack) > 0 {
			e.halted.Store(true)
		}
	}()
	for len(e.stack) > 0 && !e.halted.Load() {
		if e.sinceFork >= forkEvery {
			e.share()
		}
		if err := e.step(); err != nil {
			return err
		}
		if e.held > e.memoryShare()/4 {
			return e.outOfShare("the open cases")
		}
		if e.certifying && e.proofBytes.Load() > min(e.memory/4, maxProofBytes) {
			return outOfMemory("the certificate")
		}
	}
	return nil
}

// share offers the oldest waiting case, which is likely the largest, to another thread.
func (e *explorer) share() {
	if len(e.stack) < 2 || e.task.Limits().Threads == 1 || e.active.Load()+e.forking.Load() >= e.maxActive {
		return
	}
	e.sinceFork = 0
	s, oldest := e.search, e.stack[0]
	size := caseBytes(oldest.Case)
	s.forking.Add(1)
	if e.task.Fork(func(task plugin.Task) error {
		other := s.explorer(task)
		s.forking.Add(-1)
		defer s.release(other)
		other.held += size
		defer other.freeOne() // or the cases handed over would pile up there
		return other.explore(oldest)
	}) {
		e.stack = slices.Delete(e.stack, 0, 1)
		e.held -= size
	} else {
		s.forking.Add(-1)
	}
}

// freeOne gives up the memory of a closed case.
func (e *explorer) freeOne() {
	if n := len(e.unused); n > 0 {
		e.held -= caseBytes(e.unused[n-1])
		e.unused = slices.Delete(e.unused, n-1, n)
	}
}

// step closes the case on top of the stack, narrows it, or replaces it by two parts.
func (e *explorer) step() error {
	n := e.stack[len(e.stack)-1]
	e.nodes++
	if n.exhausted() {
		n.proof.Empty()
		e.pop()
		return nil
	}
	e.relax(n.Case, max(nodeTolerance*n.gap, rootTolerance))
	gap := e.tangent.Gap(e.cutoff())
	if gap >= 0 {
		if err := e.offerRounding(n.Case); err != nil {
			return err
		}
		gap = e.tangent.Gap(e.cutoff())
	}
	if gap < 0 {
		e.closeByBound()
		return nil
	}
	if !math.IsInf(gap, 1) {
		e.stack[len(e.stack)-1].gap = gap
	}
	items := len(n.Items)
	if e.tighten(n, gap) && (len(n.Items) == 0 || n.Straddled() && 4*len(n.Items) < 3*items) {
		return nil
	}
	if n.exhausted() {
		return nil
	}
	return e.divide()
}

// relax sets e.tangent to a good one for the case.
func (e *explorer) relax(c *cases.Case, tolerance float64) {
	e.price = e.relaxer.Relax(c, tolerance, e.spend)
	e.touch(c)
}

func (e *explorer) touch(c *cases.Case) {
	e.tangent.Touch(c, e.price, e.catalog.TotalWeight)
	e.spend(100 + 30*int64(len(c.Items)))
}

// tighten drops from the case what e.tangent shows to lie beyond the gap, and reports whether it committed any job.
// The tangent is then out of date.
func (e *explorer) tighten(n node, gap float64) bool {
	e.moves = slices.Grow(e.moves[:0], len(n.Items))[:len(n.Items)]
	e.spend(20 * int64(len(n.Items)+1))
	fixes := e.tangent.Fixings(n.Case, gap, e.moves)
	screened := e.tangent.Screen(n.Case, gap, e.moves)
	fixes = fixes && slices.ContainsFunc(e.moves, func(move int32) bool { return move != 0 })
	if fixes || screened {
		n.proof.Point(n.Case, &e.tangent)
	}
	if screened {
		n.proof.Screen(n.Case)
	}
	if fixes {
		n.proof.Fix(n.Case, e.moves)
		n.Commit(e.moves)
	}
	return fixes
}

// offerRounding rounds the case's relaxation, and offers the result if it is of use.
func (e *explorer) offerRounding(c *cases.Case) error {
	e.choice = c.Round(e.choice)
	cost, load := c.Price(e.choice)
	e.spend(10 * int64(len(c.Items)+1))
	if least, most := c.Loads(); load < least || load > most {
		return nil
	}
	// An offer takes time in proportion to all jobs, so one beyond the aim must close a fair part of the gap.
	cutoff, best := e.cutoff(), e.best()
	if cost > cutoff && cost > best-1-(best-cutoff)/4 {
		return nil
	}
	return e.offer(c, e.choice, -1)
}

// offer makes a choice the cost to beat, if it is better. For F2 it passes the schedule on only if it fits.
func (e *explorer) offer(c *cases.Case, choice cases.Choice, straddler int) error {
	if e.f2 {
		cost, load := c.Price(choice)
		for best := e.f2Best.Load(); int64(cost) < best && !e.f2Best.CompareAndSwap(best, int64(cost)); {
			best = e.f2Best.Load()
		}
		if e.catalog.TotalLength-c.Room+load > int64(e.catalog.Instance.DueDate) {
			return nil
		}
	}
	e.spend(25 * int64(len(e.catalog.Instance.Jobs)))
	offer := e.task.Offer
	if insider, ok := e.task.(Insider); ok {
		offer = insider.Give
	}
	_, err := offer(c.Schedule(e.catalog, choice, straddler))
	return err
}

// closeByBound removes the case on top of the stack, which e.tangent shows to lie beyond the cutoff.
func (e *explorer) closeByBound() {
	n := e.stack[len(e.stack)-1]
	n.proof.Point(n.Case, &e.tangent)
	n.proof.Close()
	e.pop()
}

// pop removes the closed case on top of the stack.
func (e *explorer) pop() {
	top := e.stack[len(e.stack)-1]
	e.stack, e.unused = e.stack[:len(e.stack)-1], append(e.unused, top.Case)
	e.countProof(top.proof)
}

func (e *explorer) countProof(steps *proof.Node) {
	if steps != nil {
		e.proofBytes.Add(steps.Size())
	}
}

// copyOf copies a case into the memory of a closed one, if there is any.
func (e *explorer) copyOf(c *cases.Case) *cases.Case {
	var clone *cases.Case
	if n := len(e.unused); n > 0 {
		clone, e.unused = e.unused[n-1], e.unused[:n-1]
		e.held -= caseBytes(clone)
	} else {
		clone = new(cases.Case)
	}
	clone.CopyFrom(c)
	e.held += caseBytes(clone)
	return clone
}

func caseBytes(c *cases.Case) int64 {
	return int64(cap(c.Items)) * int64(unsafe.Sizeof(cases.Item{})+4)
}
