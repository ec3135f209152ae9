package arcflow

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// cut is an inequality that every plan keeps, on any grid. It says that a sum of flows is at most 0.
//
// A precedence cut has no families. If job has started by the real time to, its predecessor has ended a wait before.
//
// A subtour cut looks at some families of a class, between two working times. Their changeovers among themselves
// link their jobs into runs. If job is among those there is at least one run, so the links number no more than the
// other jobs, and the lanes that stand idle in these families when the window opens.
type cut struct {
	job      int
	before   problem.Predecessor
	class    int
	families []int16
	from, to problem.Time
	// unpriced says that the last step of some part left it without a price.
	unpriced bool
}

// multipliers has a reward for each job, and then a price for each cut.
type multipliers struct {
	values []float64
	cuts   []*cut
}

func (m multipliers) clone() multipliers {
	return multipliers{slices.Clone(m.values), slices.Clone(m.cuts)}
}

// term is the flow on the arcs of a strand that leave the cells in [from, to), with its sign.
type term struct {
	strand   strandID
	from, to cell
	sign     int8
}

func (g *grid) window(c *cut) (from, to cell) {
	return g.cellAt(c.class, c.from), g.cellAt(c.class, c.to)
}

func (g *grid) appendTerms(terms []term, c *cut) []term {
	add := func(id strandID, from, to cell, sign int8) {
		if from = max(from, 0); from < to {
			terms = append(terms, term{id, from, to, sign})
		}
	}
	if c.families == nil {
		for _, id := range g.ofJob[c.job] {
			st := &g.strands[id]
			add(id, 0, g.whollyBy(st.class, st.mode.StartingBy(c.to)), 1)
		}
		for _, id := range g.ofJob[c.before.Job] {
			st := &g.strands[id]
			add(id, 0, g.partlyBy(st.class, st.mode.EndingBy(c.to-c.before.Wait)), -1)
		}
		return terms
	}
	cl := &g.list[c.class]
	from, to := g.window(c)
	if from >= to {
		return terms
	}
	for _, f := range c.families {
		for _, next := range c.families {
			if id := cl.change[f][next]; f != next || len(cl.members[f]) > 1 {
				add(id, from, to-g.rounded[id].length, 1)
			}
		}
		for _, id := range cl.members[f] {
			if g.strands[id].job != c.job && !g.isShort(id) {
				add(id, from-g.rounded[id].length, to, -1)
			}
		}
		if g.size > 1 || c.from <= cl.settled {
			add(cl.idle[f], from-1, from, -1)
		}
	}
	return terms
}

// mostTerms is at least the number of a cut's terms, on any grid.
func (c *classes) mostTerms(of *cut) int {
	if of.families == nil {
		return len(c.ofJob[of.job]) + len(c.ofJob[of.before.Job])
	}
	terms := 0
	for _, f := range of.families {
		terms += len(of.families) + len(c.list[of.class].members[f]) + 1
	}
	return terms
}

// matrix is the relaxed rows on a grid, by spans. The spans of a strand have consecutive numbers, in order of time.
type matrix struct {
	*grid
	firstSpan []int32 // of each strand, and then their number
	begins    []cell  // of each span
	entries   []entry
	ends      []int // of each row's entries
}

// entry adds the flow on the spans in [from, to) to a row.
type entry struct {
	from, to int32
	sign     int8
}

// newMatrix has a row for each job, which counts its runs as negative, and then one for each cut.
func (g *grid) newMatrix(cuts []*cut) *matrix {
	m := &matrix{grid: g, firstSpan: make([]int32, len(g.strands)+1)}
	const forever = math.MaxInt32
	var terms []term
	for _, ids := range g.ofJob {
		for _, id := range ids {
			terms = append(terms, term{id, 0, forever, -1})
		}
		m.ends = append(m.ends, len(terms))
	}
	for _, c := range cuts {
		terms = g.appendTerms(terms, c)
		m.ends = append(m.ends, len(terms))
	}
	// The cells at which each strand's spans begin are gathered by a counting sort.
	places := make([]int32, len(g.strands)+1)
	for _, t := range terms {
		places[t.strand+1] += 2
	}
	for id := range g.strands {
		places[id+1] += places[id] + 1
	}
	all, filled := make([]cell, places[len(g.strands)]), slices.Clone(places)
	for _, t := range terms {
		all[filled[t.strand]+1], all[filled[t.strand]+2] = t.from, t.to%forever
		filled[t.strand] += 2
	}
	m.begins = all[:0]
	for id := range g.strands {
		own := all[places[id]:places[id+1]]
		slices.Sort(own)
		m.begins = append(m.begins, slices.Compact(own)...)
		m.firstSpan[id+1] = int32(len(m.begins))
	}
	m.entries = make([]entry, len(terms))
	for i, t := range terms {
		m.entries[i] = entry{m.span(t.strand, t.from), m.span(t.strand, t.to-1) + 1, t.sign}
	}
	return m
}

func (m *matrix) span(id strandID, t cell) int32 {
	at, found := slices.BinarySearch(m.begins[m.firstSpan[id]:m.firstSpan[id+1]], t)
	if !found {
		at--
	}
	return m.firstSpan[id] + int32(at)
}

type number interface{ ~int64 | ~float64 }

// spread fills prices, which has an entry more than there are spans, with what the rows' multipliers charge each span.
func spread[V number](m *matrix, values, prices []V) {
	clear(prices)
	first := 0
	for row, end := range m.ends {
		if value := values[row]; value != 0 {
			for _, e := range m.entries[first:end] {
				prices[e.from] += value * V(e.sign)
				prices[e.to] -= value * V(e.sign)
			}
		}
		first = end
	}
	var sum V
	for i, step := range prices {
		sum += step
		prices[i] = sum
	}
}

// gather returns in rows what each adds up to under the spans' flows, which have an entry to spare and are lost.
func (m *matrix) gather(flows, rows []float64) {
	sum := 0.0
	for i, flow := range flows {
		flows[i] = sum
		sum += flow
	}
	first := 0
	for row, end := range m.ends {
		sum = 0
		for _, e := range m.entries[first:end] {
			sum += float64(e.sign) * (flows[e.to] - flows[e.from])
		}
		rows[row], first = sum, end
	}
}

// tariff gives the priced costs of arcs. It is quick if the nodes are asked for in order, forwards or backwards.
type tariff[V number] struct {
	*matrix
	scale   V
	prices  []V
	cursors []cursor[V]
	buffer  []V
}

// cursor is the span of a strand that was last asked for.
type cursor[V number] struct {
	from  cell
	width uint32
	price V
	span  int32
	// offset is that of the strand's costs in the table.
	offset int
}

func newTariff[V number](m *matrix, values []V, scale V) *tariff[V] {
	t := &tariff[V]{matrix: m, scale: scale, prices: make([]V, len(m.begins)+1), cursors: make([]cursor[V], len(m.strands))}
	spread(m, values, t.prices)
	for id := range t.cursors {
		t.cursors[id] = cursor[V]{span: m.firstSpan[id], offset: m.rounded[id].offset}
	}
	return t
}

// of returns a node's arcs and their costs, which hold until the next call.
func (t *tariff[V]) of(n *network, v nodeID) ([]arc, []V) {
	at, arcs := &n.nodes[v], n.out(v)
	if len(arcs) > len(t.buffer) {
		t.buffer = make([]V, 2*len(arcs))
	}
	costs := t.buffer[:len(arcs)]
	for i, a := range arcs {
		c := &t.cursors[a.strand]
		if uint32(at.cell-c.from) >= c.width {
			t.seek(c, a.strand, at.cell)
		}
		if costs[i] = c.price; at.ready {
			costs[i] += t.scale * V(t.table[c.offset+int(at.cell)])
		}
	}
	if t.timePrices != nil {
		for i, a := range arcs {
			st, length := &t.strands[a.strand], t.rounded[a.strand].length
			prices := t.timePrices[st.class]
			costs[i] += V(float64(t.scale) * float64(st.length-t.time(length)) * prices[min(int(at.cell+length), len(prices)-1)])
		}
	}
	return arcs, costs
}

func (t *tariff[V]) seek(c *cursor[V], id strandID, at cell) {
	last := t.firstSpan[id+1] - 1
	for t.begins[c.span] > at {
		c.span--
	}
	for c.span < last && t.begins[c.span+1] <= at {
		c.span++
	}
	c.from, c.width, c.price = t.begins[c.span], math.MaxInt32, t.prices[c.span]+t.scale*V(t.rounded[id].cost)
	if c.span < last {
		c.width = uint32(t.begins[c.span+1] - c.from)
	}
}
