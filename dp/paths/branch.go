package paths

import (
	"errors"

	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/dp/internal/prices"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// explore closes a case, parting it for as long as that takes.
func (e *explorer) explore(c *subcase) {
	for e.task.CountNodes(1); e.tighten(c) == open; e.task.CountNodes(1) {
		first, second := e.part(c)
		if first == nil {
			e.failed.Store(true)
			return
		}
		e.held.Add(c.proof.Bytes())
		size := int64(second.graph.Size()) * graph.BytesPerOffer
		if e.held.Add(size) > e.memory/2 {
			e.failed.Store(true)
			return
		}
		if c = first; !e.fork(second) {
			e.explore(first)
			c = second
		}
		e.held.Add(-size)
	}
	e.held.Add(c.proof.Bytes())
}

// fork hands a case to a new goroutine, if a thread is free.
func (e *explorer) fork(c *subcase) bool {
	seed := e.random.Uint64()
	return e.task.Fork(func(task plugin.ShopTask) error {
		helper := e.newExplorer(task, seed)
		helper.explore(c)
		e.spent.Add(int64(helper.work.Total()))
		return helper.err
	})
}

func (e *explorer) join() { e.err = errors.Join(e.err, e.task.Join()) }

// part returns the two cases of a question, the likelier first.
func (e *explorer) part(c *subcase) (first, second *subcase) {
	doubts := c.mix.Doubts()
	if len(doubts) == 0 {
		question, found := c.graph.AnyQuestion()
		if !found {
			return nil, nil
		}
		doubts = []prices.Doubt{{Question: question}}
	}
	doubt := doubts[0]
	yes, no := c.proof.Ask(doubt.Question)
	e.work.Spend(60 * c.graph.Size())
	first = &subcase{graph: c.graph.Answer(doubt.Question, true), prices: c.prices.Warmed(2), proof: yes, coarse: c.coarse}
	second = &subcase{graph: c.graph.Answer(doubt.Question, false), prices: c.prices.Warmed(2), proof: no, coarse: c.coarse}
	if doubt.Yes < 0.5 {
		return second, first
	}
	return first, second
}
