package search

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// twig is a node of a best-first search. It keeps no graph, as that is soon made again from the root's.
type twig struct {
	own   problem.Cost // the best bound found on the node itself
	proof *steps.Proof // of that
	bound problem.Cost // with those of its children

	multipliers *assignment.Search // until it is split
	branching   network.Branching
	before      *steps.Proof // the steps before the branching
	yes, no     *twig
}

// tree is the state of a best-first search.
type tree struct {
	root   *node
	top    twig
	path   []answer              // to the twig in hand
	scores map[model.Job]float64 // of the last branching on each job
	bytes  int64
}

type answer struct {
	network.Branching
	yes bool
}

// isFarOff reports whether passes that have gained so much for some work are unlikely to close the gap that is left. On one
// machine refining closes wide gaps, and backward sweeps do.
func (e *explorer) isFarOff(gained, left problem.Cost, work plugin.Work) bool {
	return e.model.Machines() > 1 && !e.model.NeverWaits() && left > gained && work >= e.tuning.beforeBestFirst &&
		float64(left) > e.tuning.wideGap*float64(e.task.Best())
}

// searchBestFirst always splits the node with the least bound, so the shop's bound rises all the time. It returns a proof
// that closes the root, or false if it was stopped, ran out of memory, or met a node that only a sweep can close.
func (e *explorer) searchBestFirst(root *node) (*steps.Proof, bool) {
	if v := e.ascend(root, e.spread); v != open {
		return root.proof, v == closed
	}
	e.task.Logf("a proof is far off, so it branches where the bound is least")
	t := &tree{root: root, top: twig{multipliers: root.multipliers}, scores: map[model.Job]float64{}}
	root.labels, root.mix = nil, nil
	defer func() { e.held.Add(-t.bytes) }()
	for !e.done() && t.bytes < e.memory/4 && e.grow(t, &t.top) {
		if cutoff := e.cutoff(); t.top.bound > cutoff {
			return t.top.prove(cutoff + 1), true
		}
		if t.top.bound > e.bound() {
			e.raise(t.top.bound, t.top.prove(t.top.bound))
		}
		e.keepImproving()
	}
	return nil, false
}

// prove returns the steps for a bound that the twig has.
func (t *twig) prove(bound problem.Cost) *steps.Proof {
	if t.own >= bound || t.before == nil {
		return t.proof
	}
	proof := t.before.Copy()
	proof.Branch(t.branching, t.yes.prove(bound), t.no.prove(bound))
	return proof
}

// grow splits the leaf with the least bound below a twig, and returns whether it could.
func (e *explorer) grow(t *tree, at *twig) bool {
	var grown bool
	if at.yes == nil {
		grown = e.splitLeaf(t, at)
	} else {
		next := at.no
		if at.yes.bound <= next.bound {
			next = at.yes
		}
		t.path = append(t.path, answer{at.branching, next == at.yes})
		grown = e.grow(t, next)
		t.path = t.path[:len(t.path)-1]
	}
	if at.yes != nil {
		at.multipliers, at.bound = nil, max(at.own, min(at.yes.bound, at.no.bound))
	}
	return grown
}

// bind ascends on a twig's node, and notes its bound. It leaves off once that leads the shop's by some of the gap, and goes
// on if the twig's turn ever comes.
func (e *explorer) bind(at *twig, c *node) verdict {
	const lead, spread = 0.3, 0.12
	c.enough = e.bound() + problem.Cost(lead*float64(e.cutoff()-e.bound())) + 1
	v := e.ascend(c, spread)
	switch at.multipliers = c.multipliers; v {
	case closed:
		at.note(e.cutoff()+1, c.proof)
	case open:
		c.record()
		at.note(c.labels.Cost(0), c.proof)
	}
	return v
}

func (t *twig) note(bound problem.Cost, proof *steps.Proof) {
	if bound > t.own {
		t.own, t.proof, t.bound = bound, proof.Copy(), max(t.bound, bound)
	}
}

// splitLeaf bounds a leaf again. Unless that puts it well ahead, it gets the children of the best of a few branchings.
func (e *explorer) splitLeaf(t *tree, leaf *twig) bool {
	e.task.CountNodes(1)
	g := t.root.graph
	e.work.Spend((20 + 2*len(t.path)) * g.Size())
	c := &node{multipliers: leaf.multipliers.Warmed(1), proof: t.root.proof.Child(), coarse: true}
	c.graph = g.Filter(func(v network.Node) bool {
		return !slices.ContainsFunc(t.path, func(a answer) bool { return !a.Allows(&g.Arcs[v], a.yes) })
	})
	if leaf == &t.top {
		c.proof = t.root.proof.Copy()
	}
	if v := e.bind(leaf, c); v != open || leaf.own >= c.enough {
		return v != abandoned
	}
	e.wish(c.mix.MeanStarts())
	const warmer, slight = 4, 0.01
	best := -1.0
	for _, candidate := range e.fewCandidates(t, c) {
		p, twigs, score := e.newSplit(c, candidate, warmer), [2]*twig{{}, {}}, 1.0
		room := float64(e.cutoff()+1) - c.potential
		for i, child := range []*node{p.yes, p.no} {
			gain := room
			switch e.bind(twigs[i], child) {
			case abandoned:
				return false
			case open:
				gain = min(child.potential-c.potential, room)
			}
			score *= max(gain, 0) + slight*max(room, 1)
		}
		if t.scores[candidate.Job] = score; score > best {
			best, leaf.branching, leaf.yes, leaf.no = score, candidate.Branching, twigs[0], twigs[1]
		}
	}
	const bytesPerJob = 640 // of a twig, with its multipliers and what they remember
	bytes := 2*bytesPerJob*int64(len(e.model.Jobs)) + 3*c.proof.Bytes()
	e.held.Add(bytes)
	leaf.before, t.bytes = c.proof, t.bytes+bytes
	return leaf.yes != nil
}

// fewCandidates returns the branching whose job did best elsewhere in the tree, and the first whose job was never tried.
func (e *explorer) fewCandidates(t *tree, c *node) []assignment.Candidate {
	e.listCandidates(c)
	var tried, fresh []assignment.Candidate
	for _, candidate := range c.strong.candidates[:min(len(c.strong.candidates), mostCandidates/2)] {
		if _, known := t.scores[candidate.Job]; known {
			tried = append(tried, candidate)
		} else {
			fresh = append(fresh, candidate)
		}
	}
	slices.SortStableFunc(tried, func(a, b assignment.Candidate) int { return cmp.Compare(t.scores[b.Job], t.scores[a.Job]) })
	return append(tried[:min(len(tried), 1)], fresh[:min(len(fresh), 1)]...)
}
