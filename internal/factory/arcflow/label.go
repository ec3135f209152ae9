package arcflow

import (
	"cmp"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// rank numbers the nodes at which a lane has a choice, by their real times. The sink has the last.
type rank = uint32

// labelling is a dynamic programme over the paths of all lanes at once, which runs each job once. A label holds the
// jobs that have run, the node that each lane has reached, and the jobs that must still wait for a predecessor. It is
// extended on the lane that is furthest behind, and dropped when its bound reaches the aim.
type labelling struct {
	*relaxation
	work *meter.Meter

	lanes   []int
	origins []nodeID // of each lane
	byRank  []nodeID
	times   []problem.Time // by rank
	ranks   []rank         // for each node, the one that a lane gets to without a choice

	tasks   []task // in order of expiry. A job's place here is its bit in a label's set
	bitOf   []int
	edges   []edge
	arrears []arrear      // in order of rank
	cutsOf  [][][]openCut // by class and state
	layout
}

// task is a job as labelling sees it.
type task struct {
	job int
	// expiry is the last rank from which a lane can run it.
	expiry rank
	// reward is its multiplier, or the priced cost of a loose arc if that is less.
	reward scaled
	loose  start // the cheapest, or one of the strand leave
	// classes are those that can run it. Labels keep the edges into it from before, and out of it to after.
	classes       []int32
	before, after []int
}

// edge is a precedence that labels keep. Before ranks[i], and from ranks[i-1] on, its cuts charge a start prices[i].
type edge struct {
	from, to int // bits
	wait     problem.Time
	ranks    []rank
	prices   []scaled
}

// openCut is a subtour cut with a price. Within its window, the rest of a path in one of its families may break it by 1.
type openCut struct {
	from, to cell
	bit      int
	price    scaled
}

// newLabelling returns nil if relax does, or if the work is stopped.
func newLabelling(n *network, m multipliers, work *meter.Meter) *labelling {
	l := &labelling{work: work}
	kept, values := n.keptEdges(), slices.Clone(m.values)
	for i, c := range m.cuts {
		if c.families == nil && !kept(c.job, c.before) {
			values[len(n.ofJob)+i] = 0
		}
	}
	if l.relaxation = n.relax(n.newMatrix(m.cuts), values, work); l.relaxation == nil {
		return nil
	}
	if l.rankNodes(); !work.Spend(60 * len(n.nodes)) {
		return nil
	}
	latest := l.readJobs()
	if !work.Spend(8 * len(n.arcs)) {
		return nil
	}
	if l.findArrears(latest); work.Stopped() {
		return nil
	}
	l.cutsOf = make([][][]openCut, len(n.list))
	for k := range n.list {
		l.cutsOf[k] = make([][]openCut, len(n.list[k].change))
	}
	pricedOf := make([][]int, len(n.ofJob))
	for i, c := range m.cuts {
		if price := l.values[len(n.ofJob)+i]; price > 0 && c.families == nil {
			pricedOf[c.job] = append(pricedOf[c.job], i)
		} else if price > 0 {
			from, to := n.window(c)
			for _, f := range c.families {
				l.cutsOf[c.class][f] = append(l.cutsOf[c.class][f], openCut{from, to, l.bitOf[c.job], price})
			}
		}
	}
	for j, priced := range pricedOf {
		slices.SortFunc(priced, func(a, b int) int { return cmp.Compare(m.cuts[a].to, m.cuts[b].to) })
		for i, before := range n.model.Jobs[j].Before {
			if kept(j, before) && slices.Index(n.model.Jobs[j].Before, before) == i {
				l.addEdge(j, before, priced, m.cuts)
			}
		}
	}
	l.layout = newLayout(len(l.tasks), len(l.lanes), min(len(l.edges), len(l.lanes)+1))
	return l
}

// keptEdges tells which precedences labels keep: all but those that a loose arc could keep in a lane's place.
func (n *network) keptEdges() func(j int, before problem.Predecessor) bool {
	if !n.routed {
		return nil
	}
	looseEnds, laneStarts := slices.Repeat([]problem.Time{piecewise.Forever}, len(n.ofJob)), make([]problem.Time, len(n.ofJob))
	for v := range n.sink() {
		if at := n.nodes[v]; at.ready {
			for _, a := range n.out(v) {
				st := &n.strands[a.strand]
				if at.class == loose {
					looseEnds[st.job] = min(looseEnds[st.job], st.mode.RealEnd(n.time(at.cell)))
				}
				if at.class != loose || at.cell < n.cells[st.class] {
					laneStarts[st.job] = max(laneStarts[st.job], st.mode.RealStart(n.time(at.cell)))
				}
			}
		}
	}
	return func(j int, before problem.Predecessor) bool {
		return looseEnds[before.Job] > laneStarts[j]-before.Wait && !slices.ContainsFunc(n.ofJob[j], n.isShort)
	}
}

// stopsAt reports whether labels wait at the end of an arc. They run a job straight after its changeover, unless that
// would let it overtake a predecessor.
func (l *labelling) stopsAt(a arc) bool {
	n := l.network
	return !n.nodes[a.to].ready || n.routed && n.rounded[a.strand].length > 0
}

func (l *labelling) rankNodes() {
	n := l.network
	skips, times, stops := make([]nodeID, len(n.nodes)), make([]problem.Time, len(n.nodes)), make([]bool, len(n.nodes))
	if n.routed {
		for _, a := range n.arcs {
			stops[a.to] = stops[a.to] || l.stopsAt(a)
		}
	}
	for v := n.sink(); v >= 0; v-- {
		at := n.nodes[v]
		if skips[v] = v; at.class == loose || at.ready && !stops[v] {
			continue
		}
		if arcs := n.out(v); !at.ready && len(arcs) == 1 && !n.nodes[arcs[0].to].ready {
			skips[v] = skips[arcs[0].to]
		} else {
			l.byRank, times[v] = append(l.byRank, v), n.list[at.class].clock.Real(n.time(at.cell))
		}
	}
	slices.SortFunc(l.byRank, func(a, b nodeID) int {
		if times[a] == times[b] {
			return int(a - b)
		}
		return cmp.Compare(times[a], times[b])
	})
	times[n.sink()], l.byRank, l.ranks = piecewise.Forever, append(l.byRank, n.sink()), make([]rank, len(n.nodes))
	for i, v := range l.byRank {
		l.ranks[v], l.times = rank(i), append(l.times, times[v])
	}
	for v, to := range skips {
		l.ranks[v] = l.ranks[to]
	}
	for _, s := range n.sources {
		for _, lane := range s.lanes {
			if skips[s.node] != n.sink() {
				l.lanes, l.origins = append(l.lanes, lane), append(l.origins, skips[s.node])
			}
		}
	}
}

// firstRank returns the first whose real time is at least t.
func (l *labelling) firstRank(t problem.Time) rank {
	at, _ := slices.BinarySearch(l.times, t)
	return rank(at)
}

// readJobs returns, for each ready node, the last rank from which a lane can get there.
func (l *labelling) readJobs() []rank {
	n := l.network
	l.tasks, l.bitOf = make([]task, len(n.ofJob)), make([]int, len(n.ofJob))
	latest := make([]rank, len(n.nodes))
	for i, v := range l.byRank[:len(l.byRank)-1] {
		latest[v] = rank(i)
		for _, a := range n.out(v) {
			latest[a.to] = rank(i)
		}
	}
	for v := range n.sink() {
		if at := n.nodes[v]; at.ready {
			for _, a := range n.out(v) {
				t, s := &l.tasks[n.strands[a.strand].job], start{a.strand, at.cell}
				if t.expiry = max(t.expiry, latest[v]); at.class == loose && n.costOf(s) < n.costOf(t.loose) {
					t.expiry, t.loose = math.MaxUint32, s
				} else if at.class != loose && !slices.Contains(t.classes, at.class) {
					t.classes = append(t.classes, at.class)
				}
			}
		}
	}
	for j, s := range n.sources[len(n.sources)-len(n.ofJob):] {
		l.tasks[j].job, l.tasks[j].reward = j, l.values[j]+l.toSink[s.node]
	}
	slices.SortStableFunc(l.tasks, func(a, b task) int { return cmp.Compare(a.expiry, b.expiry) })
	for bit, t := range l.tasks {
		l.bitOf[t.job] = bit
	}
	return latest
}

// addEdge takes the indexes of the job's precedence cuts that have a price, in order of time.
func (l *labelling) addEdge(j int, before problem.Predecessor, priced []int, cuts []*cut) {
	e := edge{from: l.bitOf[before.Job], to: l.bitOf[j], wait: before.Wait}
	for _, i := range priced {
		if cuts[i].before == before {
			e.ranks, e.prices = append(e.ranks, l.firstRank(cuts[i].to+1)), append(e.prices, l.values[len(l.tasks)+i])
		}
	}
	e.prices = append(e.prices, 0)
	for i := len(e.ranks) - 1; i >= 0; i-- {
		e.prices[i] += e.prices[i+1]
	}
	l.tasks[e.from].after, l.tasks[e.to].before = append(l.tasks[e.from].after, len(l.edges)), append(l.tasks[e.to].before, e.from)
	l.edges = append(l.edges, e)
}

// price is the most that the edge's cuts charge a start from a rank on.
func (e *edge) price(from rank) scaled {
	low, high := 0, len(e.ranks)
	for low < high {
		if middle := (low + high) / 2; e.ranks[middle] <= from {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return e.prices[low]
}

func (g *grid) costOf(s start) problem.Cost {
	if s.strand == leave {
		return piecewise.Infinite
	}
	return g.table[g.rounded[s.strand].offset+int(s.cell)]
}

// replay follows the last arcs of some moves from the start. The jobs that they do not run take their loose arcs.
func (l *labelling) replay(arcs []int32) []wish {
	n, wishes := l.network, make([]wish, len(l.tasks))
	for _, t := range l.tasks {
		if t.loose.strand != leave {
			first, _ := n.starts(t.loose)
			wishes[t.job] = wish{t.loose.strand, anyLane, first}
		}
	}
	var at []rank
	for _, v := range l.origins {
		at = append(at, l.ranks[v])
	}
	for _, i := range arcs {
		lane, a := slices.Index(at, slices.Min(at)), n.arcs[i]
		if at[lane] = l.ranks[a.to]; n.strands[a.strand].mode != nil {
			after, _ := slices.BinarySearchFunc(n.nodes, i+1, func(v node, first int32) int { return cmp.Compare(v.first, first) })
			wishes[n.strands[a.strand].job] = wish{a.strand, l.lanes[lane], n.time(n.nodes[after-1].cell)}
		}
	}
	return wishes
}
