package shops

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// node is the index of an offer. An offer leads only to lower nodes.
type node int32

const (
	dead       node = iota // no path goes on from here
	done                   // the end of every path
	firstOffer             // the nodes from here on are offers
)

// The actions that are not jobs.
const (
	wait rank = -1
	stop rank = -2
)

// offer lets a machine take an action at some time, or skip to the next offer for that time.
type offer struct {
	take, skip node
	job        rank // or wait, or stop
	class      int32
	start      problem.Time
	cost       problem.Cost
}

const (
	bytesPerOffer = 32
	// workPerOffer is the memory for an offer and for all that a step notes about it.
	workPerOffer = 3 * bytesPerOffer
)

// allowOffers is allow for a step that works on that many offers, old and new together.
func (l *limits) allowOffers(count int) error {
	if count > 1<<30 {
		return frame.ErrMemory
	}
	return l.allow(int64(count) * workPerOffer)
}

// graph is not changed once it is trimmed.
type graph struct {
	model  *model
	offers []offer
	roots  []node // for each class
}

func newGraph(m *model) *graph {
	return &graph{model: m, offers: make([]offer, firstOffer), roots: make([]node, len(m.classes))}
}

// add returns the node of a new offer. If taking it would lead nowhere, it returns where skipping it leads.
func (g *graph) add(o offer) node {
	if o.take == dead {
		return o.skip
	}
	if len(g.offers) == cap(g.offers) {
		// The smaller steps of append would leave four times the graph as garbage, faster than it is collected.
		g.offers = append(make([]offer, 0, 2*len(g.offers)), g.offers...)
	}
	g.offers = append(g.offers, o)
	return node(len(g.offers) - 1)
}

// only returns the trimmed graph in which the offers that keep rejects are always skipped.
func (g *graph) only(keep func(node) bool) *graph {
	kept := int(firstOffer)
	for v := firstOffer; int(v) < len(g.offers); v++ {
		if keep(v) {
			kept++
		}
	}
	return g.copy(keep, make([]offer, kept)).trimmed()
}

// copy writes the offers that are kept into the given space, which may be the graph's own.
func (g *graph) copy(keep func(node) bool, space []offer) *graph {
	out, moved := &graph{model: g.model, offers: space[:firstOffer]}, make([]node, len(g.offers))
	moved[done] = done
	for v := firstOffer; int(v) < len(g.offers); v++ {
		o := g.offers[v]
		if o.take, o.skip = moved[o.take], moved[o.skip]; !keep(v) {
			o.take = dead
		}
		moved[v] = out.add(o)
	}
	for _, root := range g.roots {
		out.roots = append(out.roots, moved[root])
	}
	return out
}

// trimmed uses up a new graph, and returns it without the offers that no root leads to. It returns nil if a class has
// no path or a job no offer, since the graph then holds no plan.
func (g *graph) trimmed() *graph {
	reached, offered := make([]bool, len(g.offers)), make([]bool, len(g.model.jobs))
	for _, root := range g.roots {
		reached[root] = true
	}
	for v := node(len(g.offers) - 1); v >= firstOffer; v-- {
		if o := &g.offers[v]; reached[v] {
			reached[o.take], reached[o.skip] = true, true
			if o.job >= 0 {
				offered[o.job] = true
			}
		}
	}
	if slices.Contains(g.roots, dead) || slices.Contains(offered, false) {
		return nil
	}
	return g.copy(func(v node) bool { return reached[v] }, g.offers)
}
