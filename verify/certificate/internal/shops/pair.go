package shops

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

func (c *checker) pair() error {
	return c.replace(func() (*graph, error) { return c.graph.paired(*c.limits) })
}

// moment is a time on a class.
type moment struct {
	time  problem.Time
	class int32
}

// junction is the offers that start at a moment, and those whose action ends there.
type junction struct{ starting, ending []node }

const bytesPerJunction = 128

// link is an offer of the old graph, with what decides its place in the chains of its moment.
type link struct {
	ratio
	old    node
	steady bool

	tail, copy node // its latest copy and where that skips to, which the next chain is likely to need again
}

// paired returns the graph in which an action is followed only by those that may meet it.
func (g *graph) paired(limits limits) (*graph, error) {
	m, out := g.model, newGraph(g.model)
	longest := make([]problem.Time, len(m.classes))
	for k, c := range m.classes {
		longest[k] = slices.Max(append([]problem.Time{0}, c.lengths...))
	}
	after := make([]node, len(g.offers)) // the chain that follows each old offer
	junctions, err := g.junctions(&limits)
	if err != nil {
		return nil, err
	}
	latestFirst := func(a, b moment) int { return cmp.Or(cmp.Compare(b.time, a.time), cmp.Compare(b.class, a.class)) }
	for _, at := range slices.SortedFunc(maps.Keys(junctions), latestFirst) {
		var links []link
		for _, v := range junctions[at].starting {
			if g.offers[v].job == stop {
				after[v] = done
			}
			if after[v] != dead {
				links = append(links, g.link(v, longest[at.class]))
			}
		}
		slices.SortFunc(links, link.compare)

		// Chains share their equal tails: each link is made once for each node that it skips to.
		made := map[[2]node]node{}
		chain := func(allowed func(second rank) bool) (head node) {
			for i := len(links) - 1; i >= 0; i-- {
				l := &links[i]
				if !allowed(l.job) {
					continue
				}
				if l.copy == dead || l.tail != head {
					l.tail, l.copy = head, made[[2]node{l.old, head}]
				}
				if l.copy == dead {
					o := g.offers[l.old]
					o.take, o.skip = after[l.old], head
					l.copy = out.add(o)
					made[[2]node{l.old, head}] = l.copy
				}
				head = l.copy
			}
			return head
		}
		// The whole chain comes first, so that a sweep meets its offers in their order and can rule out the most peers.
		if whole := chain(func(rank) bool { return true }); at.time == 0 {
			out.roots[at.class] = whole
		}
		for _, v := range junctions[at].ending {
			after[v] = chain(func(second rank) bool { return m.mayMeet(&m.classes[at.class], g.offers[v].job, second, at.time) })
			if err := limits.allowOffers(len(g.offers) + len(out.offers)); err != nil {
				return nil, err
			}
		}
	}
	return out.trimmed(), nil
}

func (g *graph) junctions(limits *limits) (map[moment]*junction, error) {
	all, of := map[moment]*junction{}, make([]*junction, len(g.offers))
	for v := firstOffer; int(v) < len(g.offers); v++ {
		o := &g.offers[v]
		at := moment{o.start, o.class}
		if of[v] = all[at]; of[v] == nil {
			of[v] = &junction{}
			all[at] = of[v]
			if err := limits.hold(bytesPerJunction); err != nil {
				return nil, err
			}
		}
		of[v].starting = append(of[v].starting, v)
		if o.take != done {
			of[o.take].ending = append(of[o.take].ending, v)
		}
	}
	return all, nil
}

func (g *graph) link(v node, longest problem.Time) link {
	o := &g.offers[v]
	if o.job < 0 {
		return link{ratio: ratio{0, 1, o.job}, old: v}
	}
	j, length, earliest := &g.model.jobs[o.job], g.model.classes[o.class].lengths[o.job], o.start-longest
	slope := j.slope(o.start + length - 1)
	steady := j.release <= max(earliest, 0) && j.slope(earliest+length) == slope
	return link{ratio: ratio{slope, length, o.job}, old: v, steady: steady}
}

// compare gives the order of a chain. Any order would be sound, and this one lets most chains share long tails.
func (a link) compare(b link) int {
	switch {
	case a.steady == b.steady:
		return a.ratio.compare(b.ratio)
	case a.steady:
		return 1
	}
	return -1
}
