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
	// These describe a job as a path comes to a moment by it, and as it leaves by it.
	landing, leaving func(*moment, model.Job) candidate
	branches         []branch // for the new arcs of this moment; the first stands for Dead
}

// AdjacentDominance returns the graph in which each step is followed only by those that can follow it in a canonical
// plan. It returns nil if that has more than most arcs, or if the work was stopped. The graph must be a piece graph,
// which holds each step once.
//
// Every step gets a chain of its own. The arcs of a moment are sorted so that most of these chains are tails of one
// another, and share their nodes.
func (g *Graph) AdjacentDominance(most int, work *meter.Meter) *Graph {
	p := &adjacency{old: g, takes: make([]Node, len(g.Arcs))}
	p.new = &Graph{Model: g.Model, Arcs: make([]Arc, FirstArc, 2*len(g.Arcs)), Roots: make([]Node, len(g.Roots)), Adjacent: true, Backward: g.Backward}
	if p.landing, p.leaving = p.asFirst, p.asSecond; g.Backward {
		p.landing, p.leaving = p.asSecond, p.asFirst
	}
	for c := range g.Model.Classes {
		p.longest = append(p.longest, slices.Max(g.Model.Classes[c].Lengths))
	}
	work.Spend(60 * g.Size())
	for _, m := range g.moments() {
		p.sort(m)
		p.tests = 0
		for _, v := range m.landing {
			last := g.Arcs[v].Job
			from, tail := p.knownTail(m, last)
			p.takes[v] = p.chain(from, tail, func(next model.Job) bool { return g.mayFollow(m, last, next) })
		}
		if len(m.landing) == 0 {
			p.new.Roots[m.class] = p.chain(len(p.candidates), 0, func(model.Job) bool { return true })
		}
		if !work.Spend(100*(len(m.leaving)+len(m.landing))+10*p.tests) || p.new.Size() > most {
			return nil
		}
	}
	work.Spend(30 * p.new.Size())
	return p.new.trimmed()
}

// leaves returns the time at which a path takes an arc. A backward path chooses its end from beyond all times.
func (g *Graph) leaves(o *Arc) problem.Time {
	switch {
	case !g.Backward || o.Take == Done:
		return o.Start
	case o.Job == Stop:
		return model.Forever
	}
	return o.Start + g.Model.Classes[o.Class].Lengths[o.Job]
}

// moments returns every moment, those at the paths' ends first.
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
			at := g.leaves(o)
			if m = byTime[o.Class][at]; m == nil {
				m = &moment{class: o.Class, time: at}
				all, byTime[o.Class][at] = append(all, m), m
			}
		}
		if of[v], m.leaving = m, append(m.leaving, v); o.Take != Done {
			of[o.Take].landing = append(of[o.Take].landing, v)
		}
	}
	slices.SortFunc(all, func(a, b *moment) int { return cmp.Or(cmp.Compare(b.time, a.time), int(b.class-a.class)) })
	if g.Backward {
		slices.Reverse(all)
	}
	return all
}

// asFirst returns a job that ends at a moment. It is plain if its cost is linear as far as an exchange could move it.
func (p *adjacency) asFirst(m *moment, j model.Job) candidate {
	job := &p.old.Model.Jobs[j]
	c := candidate{job: j, slope: job.Slope(m.time), length: p.old.Model.Classes[m.class].Lengths[j]}
	c.plain = job.Slope(m.time+p.longest[m.class]-1) == c.slope
	return c
}

// asSecond is asFirst for a job that starts at the moment.
func (p *adjacency) asSecond(m *moment, j model.Job) candidate {
	job, earliest := &p.old.Model.Jobs[j], m.time-p.longest[m.class]
	c := candidate{job: j, length: p.old.Model.Classes[m.class].Lengths[j]}
	c.slope = job.Slope(m.time + c.length - 1)
	c.plain = job.Release <= max(earliest, 0) && job.Slope(earliest+c.length) == c.slope
	return c
}

// sort lists the arcs of a moment in the order of a chain. The plain jobs come last, in the order in which a path would
// meet them, so those that may follow another plain job are a tail.
func (p *adjacency) sort(m *moment) {
	p.candidates, p.branches = p.candidates[:0], append(p.branches[:0], branch{})
	for _, v := range m.leaving {
		c := candidate{job: p.old.Arcs[v].Job, length: 1}
		if p.old.Arcs[v].Take == Done {
			p.takes[v] = Done
		} else if c.job >= 0 {
			c = p.leaving(m, c.job)
		}
		c.node = v
		if p.takes[v] != Dead {
			p.candidates = append(p.candidates, c)
		}
	}
	slices.SortFunc(p.candidates, p.compare)
	if p.firstPlain = slices.IndexFunc(p.candidates, func(c candidate) bool { return c.plain }); p.firstPlain < 0 {
		p.firstPlain = len(p.candidates)
	}
	p.chain(len(p.candidates), 0, func(model.Job) bool { return true })
}

func (p *adjacency) compare(a, b candidate) int {
	if a.plain != b.plain {
		if a.plain {
			return 1
		}
		return -1
	}
	if p.old.Backward {
		a, b = b, a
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
	self := p.landing(m, last)
	if !self.plain {
		return len(p.candidates), 0
	}
	at, found := slices.BinarySearchFunc(p.candidates, self, p.compare)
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

// mayFollow applies the model's rules to two steps that a path takes in turn at a moment.
func (g *Graph) mayFollow(m *moment, last, next model.Job) bool {
	pre, class, at := g.Model, &g.Model.Classes[m.class], m.time
	if g.Backward {
		if last, next = next, last; last == Stop {
			return true // the machine's first step
		}
	}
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
