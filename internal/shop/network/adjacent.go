package network

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// moment is a time on a class, with the arcs that start and end there.
type moment struct {
	class            int32
	time             problem.Time
	leaving, landing []Node
}

// candidate is an arc at the moment in hand, with all that its place in the chain depends on.
type candidate struct {
	node   Node
	job    model.Job
	plain  bool // no bend of its cost, and no release, lies so near that an exchange could meet it
	slope  problem.Weight
	length problem.Time
}

// branch links a new arc to those that skip to it, so that equal tails of chains are made once.
type branch struct {
	candidate     int32
	child, beside int32
}

type adjacency struct {
	old, new   *Graph
	takes      []Node // where each old arc now leads
	longest    []problem.Time
	candidates []candidate
	firstPlain int
	tests      int
	branches   []branch // for the new arcs of this moment; the first stands for Dead
}

// AdjacentDominance returns the graph in which each step is followed only by those that can follow it in a canonical
// plan. It returns nil if that has more than most arcs, or if the work was stopped. The graph must be a piece graph,
// which holds each step once.
//
// Every step gets a chain of its own. The arcs of a moment are sorted so that most of these chains are tails of one
// another, and share their nodes.
func (g *Graph) AdjacentDominance(most int, work *meter.Meter) *Graph {
	p := &adjacency{old: g, takes: make([]Node, len(g.Arcs))}
	p.new = &Graph{Model: g.Model, Arcs: make([]Arc, FirstArc, 2*len(g.Arcs)), Roots: make([]Node, len(g.Roots)), Adjacent: true}
	for c := range g.Model.Classes {
		p.longest = append(p.longest, slices.Max(g.Model.Classes[c].Lengths))
	}
	work.Spend(60 * g.Size())
	for _, m := range g.moments() {
		p.sort(m)
		p.tests = 0
		class := &g.Model.Classes[m.class]
		for _, v := range m.landing {
			last := g.Arcs[v].Job
			from, tail := p.knownTail(m, last)
			p.takes[v] = p.chain(from, tail, func(next model.Job) bool { return mayFollow(g.Model, class, last, next, m.time) })
		}
		if m.time == 0 {
			p.new.Roots[m.class] = p.chain(len(p.candidates), 0, func(model.Job) bool { return true })
		}
		if !work.Spend(100*(len(m.leaving)+len(m.landing))+10*p.tests) || p.new.Size() > most {
			return nil
		}
	}
	work.Spend(30 * p.new.Size())
	return p.new.trimmed()
}

// moments returns every moment, the latest first.
func (g *Graph) moments() []*moment {
	var all []*moment
	byTime := make([]map[problem.Time]*moment, len(g.Roots))
	for c := range byTime {
		byTime[c] = map[problem.Time]*moment{}
	}
	of := make([]*moment, len(g.Arcs))
	for v := FirstArc; int(v) < len(g.Arcs); v++ {
		o := &g.Arcs[v]
		m := of[o.Skip]
		if m == nil {
			if m = byTime[o.Class][o.Start]; m == nil {
				m = &moment{class: o.Class, time: o.Start}
				all, byTime[o.Class][o.Start] = append(all, m), m
			}
		}
		if of[v], m.leaving = m, append(m.leaving, v); o.Take != Done {
			of[o.Take].landing = append(of[o.Take].landing, v)
		}
	}
	slices.SortFunc(all, func(a, b *moment) int { return cmp.Or(cmp.Compare(b.time, a.time), int(b.class-a.class)) })
	return all
}

// sort lists the arcs of a moment in the order of a chain. The plain jobs come last, by falling ratio, so those that
// may follow another plain job are a tail.
func (p *adjacency) sort(m *moment) {
	p.candidates, p.branches = p.candidates[:0], append(p.branches[:0], branch{})
	pre := p.old.Model
	for _, v := range m.leaving {
		c := candidate{node: v, job: p.old.Arcs[v].Job, length: 1}
		if c.job == Stop {
			p.takes[v] = Done
		} else if c.job >= 0 {
			job, earliest := &pre.Jobs[c.job], m.time-p.longest[m.class]
			c.length = pre.Classes[m.class].Lengths[c.job]
			c.slope = job.Slope(m.time + c.length - 1)
			c.plain = job.Release <= max(earliest, 0) && job.Slope(earliest+c.length) == c.slope
		}
		if p.takes[v] != Dead {
			p.candidates = append(p.candidates, c)
		}
	}
	slices.SortFunc(p.candidates, compareCandidates)
	if p.firstPlain = slices.IndexFunc(p.candidates, func(c candidate) bool { return c.plain }); p.firstPlain < 0 {
		p.firstPlain = len(p.candidates)
	}
	p.chain(len(p.candidates), 0, func(model.Job) bool { return true })
}

func compareCandidates(a, b candidate) int {
	if a.plain != b.plain {
		if a.plain {
			return 1
		}
		return -1
	}
	return cmp.Or(model.CompareRatios(a.slope, a.length, b.slope, b.length), int(a.job-b.job))
}

// knownTail is a short cut for a job whose cost is linear as far as an exchange could move it. The plain candidates
// that may follow it are those after it in their own order. It returns how many candidates are still to be tested, and
// the branch of that tail, which is part of the moment's first chain.
func (p *adjacency) knownTail(m *moment, last model.Job) (untested int, tail int32) {
	if last < 0 {
		return len(p.candidates), 0
	}
	job := &p.old.Model.Jobs[last]
	self := candidate{job: last, plain: true, slope: job.Slope(m.time), length: p.old.Model.Classes[m.class].Lengths[last]}
	if job.Slope(m.time+p.longest[m.class]-1) != self.slope {
		return len(p.candidates), 0
	}
	at, found := slices.BinarySearchFunc(p.candidates, self, compareCandidates)
	if found {
		at++
	}
	return p.firstPlain, int32(len(p.candidates) - at)
}

// chain puts those of the first count candidates that are allowed before a tail, and returns the head.
func (p *adjacency) chain(count int, tail int32, allowed func(model.Job) bool) Node {
	base, at := len(p.new.Arcs)-len(p.branches), tail
	p.tests += count
	node := func(at int32) Node {
		if at == 0 {
			return Dead
		}
		return Node(base + int(at))
	}
	for k := int32(count - 1); k >= 0; k-- {
		c := &p.candidates[k]
		if !allowed(c.job) {
			continue
		}
		next := p.branches[at].child
		for next != 0 && p.branches[next].candidate != k {
			next = p.branches[next].beside
		}
		if next == 0 {
			o := p.old.Arcs[c.node]
			o.Take, o.Skip = p.takes[c.node], node(at)
			next, p.new.Arcs = int32(len(p.branches)), append(p.new.Arcs, o)
			p.branches = append(p.branches, branch{candidate: k, beside: p.branches[at].child})
			p.branches[at].child = next
		}
		at = next
	}
	return node(at)
}

// mayFollow applies the model's rules to two steps that meet at a time.
func mayFollow(pre *model.Presolved, class *model.Class, last, next model.Job, at problem.Time) bool {
	switch {
	case last >= 0 && next >= 0:
		return pre.MayFollow(class, last, next, at)
	case last >= 0:
		return pre.MayIdleAfter(class, last, at)
	case next >= 0:
		return pre.MayIdleBefore(class, next, at)
	}
	return next == Wait
}
