package arcflow

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
)

// The memory of an arc, and of a node with its entries in the arrays of a pass.
const bytesPerArc, bytesPerNode = 8, 44

type nodeID int32

// node is a lane in a cell. A ready node has been set up for a family, and its arcs run jobs. Any other has ended a job
// of that family, or is in a state before its first job. Its arcs change over, stand idle or leave.
type node struct {
	first int32 // its first arc
	cell  cell
	class int32 // or loose
	state int16
	ready bool
}

// loose is the class of the nodes around loose arcs, and of the sink.
const loose = -1

type arc struct {
	to     nodeID
	strand strandID
}

// source starts one path for each of its lanes. The source of a job's loose arcs has none, and starts one path.
type source struct {
	node  nodeID
	lanes []int
}

func (s source) paths() int { return max(len(s.lanes), 1) }

// network never changes. Every arc leads to a later node, and the last is the sink.
type network struct {
	*grid
	nodes   []node
	arcs    []arc
	sources []source
	split   bool
}

func (n *network) sink() nodeID { return nodeID(len(n.nodes) - 1) }

func (n *network) out(v nodeID) []arc { return n.arcs[n.nodes[v].first:n.nodes[v+1].first] }

// footprint is the memory of a network with the arrays of a pass over it.
func (n *network) footprint() int { return len(n.arcs)*bytesPerArc + len(n.nodes)*bytesPerNode }

func (n *network) bytes() int { return len(n.arcs)*bytesPerArc + len(n.nodes)*12 }

// newNetwork returns nil if the work is stopped.
func (g *grid) newNetwork(work *meter.Meter) *network {
	n := &network{grid: g}
	nodes, arcs := 1+len(g.ofJob), len(g.ofJob)+len(g.table)
	for k := range g.list {
		states, families := len(g.list[k].change), len(g.list[k].members)
		nodes, arcs = nodes+int(g.cells[k])*(states+families), arcs+int(g.cells[k])*states*(families+1)
	}
	starts := make([][]start, len(g.ofJob))
	for j := range starts {
		starts[j] = g.looseStarts(j)
		nodes, arcs = nodes+len(starts[j]), arcs+len(starts[j])
	}
	n.nodes, n.arcs = make([]node, 0, nodes), make([]arc, 0, arcs)
	sink := nodeID(nodes - 1)
	for k := range g.list {
		if !n.addClass(k, sink, work) {
			return nil
		}
	}
	for _, all := range starts {
		first := nodeID(len(n.nodes))
		n.sources = append(n.sources, source{node: first})
		n.addNode(node{class: loose})
		for i := range all {
			n.arcs = append(n.arcs, arc{first + 1 + nodeID(i), leave})
		}
		n.arcs = append(n.arcs, arc{sink, leave})
		for _, s := range all {
			n.addNode(node{cell: s.cell, class: loose, ready: true})
			n.arcs = append(n.arcs, arc{sink, s.strand})
		}
	}
	n.addNode(node{class: loose})
	return n
}

// start is a job's arc.
type start struct {
	strand strandID
	cell   cell
}

func (g *grid) offers(id strandID, t cell) bool {
	return g.costIfAny(start{id, t}) != piecewise.Infinite
}

func (g *grid) looseStarts(j int) (starts []start) {
	for _, id := range g.ofJob[j] {
		first := g.cells[g.strands[id].class]
		if g.isShort(id) {
			first = g.rounded[id].first
		}
		for t := first; t <= g.rounded[id].last; t++ {
			if g.offers(id, t) {
				starts = append(starts, start{id, t})
			}
		}
	}
	return starts
}

func (n *network) addNode(v node) {
	v.first = int32(len(n.arcs))
	n.nodes = append(n.nodes, v)
}

func (n *network) addClass(k int, sink nodeID, work *meter.Meter) bool {
	cl, cells, base := &n.list[k], n.cells[k], nodeID(len(n.nodes))
	states, families := len(cl.change), len(cl.members)
	at := func(t cell, place int) nodeID {
		if t >= cells {
			return sink
		}
		return base + nodeID(int(t)*(states+families)+place)
	}
	for i, o := range cl.origins {
		n.sources = append(n.sources, source{at(0, families+i), o.lanes})
	}
	members, runs := make([][]strandID, families), make([]bool, int(cells)*families)
	for f := range members {
		members[f] = slices.DeleteFunc(slices.Clone(cl.members[f]), n.isShort)
		for _, id := range members[f] {
			for t := n.rounded[id].first; t <= min(n.rounded[id].last, cells-1); t++ {
				runs[int(t)*families+f] = true
			}
		}
	}
	for t := range cells {
		before := len(n.arcs)
		for state, row := range cl.change {
			n.addNode(node{cell: t, class: int32(k), state: int16(state)})
			idles := n.size > 1 && !n.guide || n.time(t) < cl.settled
			if state >= families && t > 0 && !idles && n.time(t-1) >= cl.settled {
				continue // no path comes here
			}
			for f, id := range row {
				r := &n.rounded[id]
				if then := t + r.length; then < cells && runs[int(then)*families+f] && r.cost < n.ceiling && (f != state || len(members[f]) > 1) {
					n.arcs = append(n.arcs, arc{at(then, states+f), id})
				}
			}
			if idles {
				n.arcs = append(n.arcs, arc{at(t+1, state), cl.idle[state]})
			} else {
				n.arcs = append(n.arcs, arc{sink, leave})
			}
		}
		scanned := 0
		for f, ids := range members {
			n.addNode(node{cell: t, class: int32(k), state: int16(f), ready: true})
			for _, id := range ids {
				if n.offers(id, t) {
					n.arcs = append(n.arcs, arc{at(t+n.rounded[id].length, f), id})
				}
			}
			scanned += len(ids)
		}
		if !work.Spend(4*(len(n.arcs)-before) + scanned) {
			return false
		}
	}
	return true
}

// without returns the network that is left when some arcs are dropped, and with them all that is then on no path. It
// changes dropped, and returns nil if a source has no path left.
func (n *network) without(dropped []bool) *network {
	const dead, alive, reached = 0, 1, 2
	marks := make([]nodeID, len(n.nodes))
	marks[n.sink()] = reached
	for v := n.sink() - 1; v >= 0; v-- {
		for i, end := n.nodes[v].first, n.nodes[v+1].first; i < end; i++ {
			if dropped[i] = dropped[i] || marks[n.arcs[i].to] == dead; !dropped[i] {
				marks[v] = alive
			}
		}
	}
	for _, s := range n.sources {
		if marks[s.node] == dead {
			return nil
		}
		marks[s.node] = reached
	}
	nodes, arcs := nodeID(0), 0
	for v := range n.sink() {
		if marks[v] != reached {
			marks[v] = -1
			continue
		}
		for i, end := n.nodes[v].first, n.nodes[v+1].first; i < end; i++ {
			if !dropped[i] {
				marks[n.arcs[i].to] = reached
				arcs++
			}
		}
		marks[v], nodes = nodes, nodes+1
	}
	marks[n.sink()] = nodes
	rest := &network{grid: n.grid, split: n.split, nodes: make([]node, 0, nodes+1), arcs: make([]arc, 0, arcs)}
	for v := range n.sink() {
		if marks[v] < 0 {
			continue
		}
		rest.addNode(n.nodes[v])
		for i, end := n.nodes[v].first, n.nodes[v+1].first; i < end; i++ {
			if a := n.arcs[i]; !dropped[i] {
				rest.arcs = append(rest.arcs, arc{marks[a.to], a.strand})
			}
		}
	}
	rest.addNode(n.nodes[n.sink()])
	for _, s := range n.sources {
		rest.sources = append(rest.sources, source{marks[s.node], s.lanes})
	}
	return rest
}

// eachStart visits the jobs' arcs. Those of one strand come in order of time.
func (n *network) eachStart(visit func(index int32, s start)) {
	for v := range n.sink() {
		if at := &n.nodes[v]; at.ready {
			for i, end := at.first, n.nodes[v+1].first; i < end; i++ {
				visit(i, start{n.arcs[i].strand, at.cell})
			}
		}
	}
}
