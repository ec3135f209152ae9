package search

import (
	"errors"

	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// explore closes a node, parting it for as long as that takes.
func (e *explorer) explore(c *node) {
	for e.task.CountNodes(1); e.tighten(c) == open; e.task.CountNodes(1) {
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
		if c = first; !e.fork(second) {
			e.explore(first)
			c = second
		}
		e.held.Add(-size)
	}
	e.held.Add(c.proof.Bytes())
}

// fork workers a node to a new goroutine, if a thread is free.
func (e *explorer) fork(c *node) bool {
	seed := e.random.Uint64()
	return e.task.Fork(func(task plugin.ShopTask) error {
		helper := e.newExplorer(task, seed)
		e.forks.Add(1)
		defer e.forks.Add(-1)
		helper.explore(c)
		e.spent.Add(int64(helper.work.Total()))
		return helper.err
	})
}

// freePool returns the pool, unless other explorers have the threads.
func (e *explorer) freePool() *pool.Pool {
	if e.forks.Load() > 0 {
		return nil
	}
	return e.pool
}

func (e *explorer) join() { e.err = errors.Join(e.err, e.task.Join()) }
