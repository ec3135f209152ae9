package search

import (
	"slices"
	"sync"

	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
)

// twig is what the tree of a pass remembers of a node, to tell its bound at any time.
type twig struct {
	parent *twig
	own    claim        // of the node itself
	bound  problem.Cost // with those of its children

	before    *steps.Proof // the steps before its branching
	branching network.Branching
	yes, no   *twig
}

// leaf is a node that waits for its turn.
type leaf struct {
	*node
	twig *twig
}

// tree is the nodes of one pass. Explorers share it.
type tree struct {
	sync.Mutex
	top    twig
	leaves []leaf // the newest last
	splits int
	bytes  int64 // of the leaves, the twigs and their proofs
}

// searchTree raises the bound past the cutoff, unless the search fails or is stopped. It returns how many nodes it split.
func (e *explorer) searchTree(root *node) int {
	t := &tree{}
	root.floor = e.bound()
	e.queue(t, leaf{root, &t.top})
	e.explore(t)
	e.join()
	e.hold(t, -t.bytes)
	return t.splits
}

// explore gives the leaves their turns until none waits.
func (e *explorer) explore(t *tree) {
	for at, found := e.take(t); found; at, found = e.take(t) {
		e.task.CountNodes(1)
		var best *split
		switch e.tighten(at.node) {
		case open:
			best = e.bestSplit(at.node)
		case closed:
			e.close(at.node)
		case later:
			at.labels, at.mix, at.strong = nil, nil, strongBranching{}
		case abandoned:
			return
		}
		if e.put(t, at, best) > 1 {
			e.fork(func(fork *explorer) { fork.explore(t) })
		}
	}
}

// take removes the leaf with the least bound, so that the shop's bound rises all the time. If memory runs short it takes
// the newest, which goes depth first.
func (e *explorer) take(t *tree) (leaf, bool) {
	t.Lock()
	defer t.Unlock()
	if len(t.leaves) == 0 || e.failed.Load() {
		return leaf{}, false
	}
	next := len(t.leaves) - 1
	if e.held.Load() < e.memory()/3 {
		for i, other := range slices.Backward(t.leaves) {
			if other.floor < t.leaves[next].floor {
				next = i
			}
		}
	}
	at := t.leaves[next]
	t.leaves = slices.Delete(t.leaves, next, next+1)
	e.hold(t, -at.bytes())
	return at, true
}

// put takes note of a leaf's bound and of its split, if any. It returns how many leaves wait.
func (e *explorer) put(t *tree, at leaf, p *split) int {
	const bytesPerTwig = 128
	t.Lock()
	defer t.Unlock()
	e.hold(t, at.best.proof.Bytes()-at.twig.own.proof.Bytes())
	at.twig.own, at.floor = at.best, max(at.floor, at.best.bound)
	add := func(c *node) *twig {
		child := &twig{parent: at.twig, own: c.best, bound: c.best.bound}
		c.floor = max(at.floor, c.best.bound)
		e.hold(t, bytesPerTwig+c.best.proof.Bytes())
		e.queue(t, leaf{c, child})
		return child
	}
	if p == nil {
		e.queue(t, at)
	} else {
		t.splits, at.twig.before, at.twig.branching = t.splits+1, at.proof, p.Branching
		// The likelier child is the newer.
		if p.Yes < 0.5 {
			at.twig.yes, at.twig.no = add(p.yes), add(p.no)
		} else {
			at.twig.no, at.twig.yes = add(p.no), add(p.yes)
		}
		if e.held.Load() > e.memory()/3*2 {
			e.failed.Store(true)
		}
	}
	for up := at.twig; up != nil; up = up.parent {
		if up.bound = max(up.bound, up.own.bound); up.yes != nil {
			up.bound = max(up.bound, min(up.yes.bound, up.no.bound))
		}
	}
	if t.top.bound > e.bound() {
		e.raise(t.top.bound, t.top.prove(t.top.bound))
	}
	return len(t.leaves)
}

// queue lets a leaf wait, unless it is closed.
func (e *explorer) queue(t *tree, at leaf) {
	if at.graph != nil {
		t.leaves = append(t.leaves, at)
		e.hold(t, at.bytes())
	}
}

func (e *explorer) hold(t *tree, bytes int64) {
	t.bytes += bytes
	e.held.Add(bytes)
}

// prove returns the steps for a bound that the twig has.
func (t *twig) prove(bound problem.Cost) *steps.Proof {
	if t.own.bound >= bound || t.before == nil {
		return t.own.proof
	}
	proof := t.before.Copy()
	proof.Branch(t.branching, t.yes.prove(bound), t.no.prove(bound))
	return proof
}
