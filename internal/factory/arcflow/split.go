package arcflow

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
)

// splitting is a relaxation on the split form of a network, which is too large to build before arcs are fixed. There a
// lane remembers its last job while it stays in an ordered family, and keeps the rules of adjacent.go.
//
// A place is a node of the network, or the end of a job's arc in an ordered family. The node then serves the lanes
// that have stood idle. toSink has an entry for each place.
type splitting struct {
	*relaxation
	work *meter.Meter

	// These describe the node that was last read. stay is the changeover within its family, at its own cost.
	idle, stay  option
	exits, runs []option
	exit        scaled
}

type place = nodeID

// option is an arc to a place, with its cost and the least from there on. That is noPath if there is no such arc.
type option struct {
	arc
	value scaled
}

// relaxSplit returns nil if relax would.
func (n *network) relaxSplit(m *matrix, values []float64, work *meter.Meter) *splitting {
	r := n.rounding(m, values)
	if r == nil {
		return nil
	}
	r.toSink = make([]scaled, len(n.nodes)+len(n.table))
	s := &splitting{relaxation: r, work: work}
	for v := n.sink() - 1; v >= 0; v-- {
		s.read(v)
		s.runs = slices.DeleteFunc(s.runs, func(o option) bool { return o.value >= s.exit })
		slices.SortFunc(s.runs, func(a, b option) int { return cmp.Compare(a.value, b.value) })
		t, tried := n.nodes[v].cell, 0
		s.eachLast(v, func(last strandID, at place) {
			least := s.exit
			if s.idle.value < least && n.mayIdle(last, t) {
				least = s.idle.value
			}
			for _, o := range s.runs {
				if tried++; o.value >= least || n.follows(last, start{o.strand, t}) {
					least = min(least, o.value)
					break
				}
			}
			tried++
			if s.toSink[at] = least; least > largest {
				s.toSink[at] = noPath
			}
		})
		if !work.Spend(10*tried + 20*len(s.runs)) {
			return nil
		}
	}
	r.addPaths()
	return s
}

func (n *network) isOrdered(v nodeID) bool {
	at := &n.nodes[v]
	return at.class != loose && !at.ready && n.list[at.class].ordered[at.state]
}

func (n *network) placeAfter(s start) place {
	return place(len(n.nodes) + n.rounded[s.strand].offset + int(s.cell))
}

// eachLast visits the places at a node, with the jobs that end there.
func (s *splitting) eachLast(v nodeID, visit func(last strandID, at place)) {
	n := s.network
	if at := n.nodes[v]; n.isOrdered(v) {
		for _, id := range n.list[at.class].members[at.state] {
			if first := at.cell - n.rounded[id].length; first < at.cell && n.offers(id, first) {
				visit(id, n.placeAfter(start{id, first}))
			}
		}
	}
	visit(leave, v)
}

// read sorts a node's arcs by their kinds. Unless its family is ordered, they are all exits.
func (s *splitting) read(v nodeID) {
	n, at := s.network, s.network.nodes[v]
	s.exits, s.runs, s.idle.value, s.stay.value = s.appendOptions(s.exits[:0], v, 0), s.runs[:0], noPath, noPath
	if n.isOrdered(v) {
		cl := &n.list[at.class]
		s.exits = slices.DeleteFunc(s.exits, func(o option) bool {
			switch o.strand {
			case cl.idle[at.state]:
				s.idle = o
			case cl.change[at.state][at.state]:
				s.stay = option{o.arc, o.value - s.toSink[o.to]}
				s.runs = s.appendOptions(s.runs, o.to, s.stay.value)
			default:
				return false
			}
			return true
		})
	}
	s.exit = noPath
	for _, o := range s.exits {
		s.exit = min(s.exit, o.value)
	}
	s.work.Spend(20 + 5*(len(s.exits)+len(s.runs)))
}

func (s *splitting) appendOptions(options []option, v nodeID, before scaled) []option {
	n, at := s.network, s.network.nodes[v]
	arcs, costs := s.tariff.of(n, v)
	for i, a := range arcs {
		if at.ready && n.isOrdered(a.to) {
			a.to = n.placeAfter(start{a.strand, at.cell})
		}
		options = append(options, option{a, before + costs[i] + s.toSink[a.to]})
	}
	return options
}

// builder makes the arcs of a split network whose detours are within a slack. An arc leads to the complement of its
// place until that has a node.
type builder struct {
	*splitting
	made    *network
	slack   scaled
	detours []scaled
	nodes   []nodeID // by place
}

// build returns the paths that cost at most slack above the cheapest. It is nil if they take more than mostBytes, or if
// the work is stopped.
func (s *splitting) build(slack scaled, mostBytes int) *network {
	n := s.network
	b := &builder{s, &network{grid: n.grid, split: true}, slack, slices.Repeat([]scaled{noPath}, len(s.toSink)), make([]nodeID, len(s.toSink))}
	for _, from := range n.sources {
		b.detours[from.node] = 0
	}
	for v := range n.sink() {
		before := len(b.made.arcs)
		b.addNodes(v)
		if !s.work.Spend(10+20*(len(b.made.arcs)-before)) || b.made.footprint() > mostBytes {
			return nil
		}
	}
	b.nodes[n.sink()] = b.addNode(n.sink())
	for i, a := range b.made.arcs {
		if a.to < 0 {
			b.made.arcs[i].to = b.nodes[^a.to]
		}
	}
	for _, from := range n.sources {
		b.made.sources = append(b.made.sources, source{b.nodes[from.node], from.lanes})
	}
	return b.made
}

func (b *builder) addNode(like nodeID) nodeID {
	b.made.addNode(b.network.nodes[like])
	return nodeID(len(b.made.nodes) - 1)
}

// addArc adds an option if it is within the slack. here is the detour so far, less the least cost from here on.
func (b *builder) addArc(o option, here scaled) {
	if detour := here + o.value; detour <= b.slack {
		b.made.arcs, b.detours[o.to] = append(b.made.arcs, arc{^o.to, o.strand}), min(b.detours[o.to], detour)
	}
}

// addNodes gives each place at v a node, and one for its runs. They share a last node for the exits.
func (b *builder) addNodes(v nodeID) {
	n, t := b.network, b.network.nodes[v].cell
	var arcsOut []int
	var placesOut []place
	var runs []option
	isRead, hereOut := false, noPath
	b.eachLast(v, func(last strandID, at place) {
		if b.detours[at] > b.slack {
			return
		}
		if !isRead {
			b.read(v)
		}
		here := b.detours[at] - b.toSink[at]
		isRead, runs = true, runs[:0]
		for _, o := range b.runs {
			if here+o.value <= b.slack && n.follows(last, start{o.strand, t}) {
				runs = append(runs, o)
			}
		}
		b.work.Spend(10 + 5*len(b.runs))
		idles, exits := here+b.idle.value <= b.slack && n.mayIdle(last, t), here+b.exit <= b.slack
		if exits {
			hereOut = min(hereOut, here)
		}
		if !idles && len(runs) == 0 {
			placesOut = append(placesOut, at)
			return
		}
		if b.nodes[at] = b.addNode(v); idles {
			b.addArc(b.idle, here)
		}
		if exits {
			arcsOut, b.made.arcs = append(arcsOut, len(b.made.arcs)), append(b.made.arcs, arc{strand: leave})
		}
		if len(runs) > 0 {
			b.made.arcs = append(b.made.arcs, arc{b.nodes[at] + 1, b.stay.strand})
			b.addNode(b.stay.to)
		}
		for _, o := range runs {
			b.addArc(o, here)
		}
	})
	if hereOut == noPath {
		return
	}
	out := b.addNode(v)
	for _, o := range b.exits {
		b.addArc(o, hereOut)
	}
	for _, i := range arcsOut {
		b.made.arcs[i].to = out
	}
	for _, at := range placesOut {
		b.nodes[at] = out
	}
}
