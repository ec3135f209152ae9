package search

import "github.com/cddsolve/cddsolve/internal/shop/network"

// explore closes a node, splitting it for as long as that takes.
func (e *explorer) explore(c *node) {
	for e.task.CountNodes(1); e.tighten(c) == open; e.task.CountNodes(1) {
		if c.isRoot && !e.done() {
			e.task.Logf("the root is too hard for labelling alone, so it branches")
		}
		first, second := e.branch(c)
		if first == nil {
			e.failed.Store(true)
			return
		}
		e.held.Add(c.proof.Bytes())
		size := int64(second.graph.Size()) * network.BytesPerArc
		if e.held.Add(size) > e.memory/2 {
			e.failed.Store(true)
			return
		}
		if c = first; !e.fork(func(fork *explorer) { fork.explore(second) }) {
			e.explore(first)
			c = second
		}
		e.held.Add(-size)
	}
	e.held.Add(c.proof.Bytes())
}
