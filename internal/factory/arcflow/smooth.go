package arcflow

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
)

const (
	// An arc that costs this many temperatures more than the best of its node carries no flow.
	negligible = 18
	// The weights are computed afresh when a price has moved by this many temperatures.
	staleAfter = 40
)

// soften returns each node's soft minimum over its paths, in temperatures. If shares is not nil, it gets the part of
// each node's flow that takes each arc.
func (n *network) soften(t *tariff[float64], shares []float64, work *meter.Meter) []float64 {
	soft := make([]float64, len(n.nodes))
	for v := n.sink() - 1; v >= 0; v-- {
		arcs, costs := t.of(n, v)
		least := math.Inf(1)
		for i, a := range arcs {
			if costs[i] += soft[a.to]; costs[i] < least {
				least = costs[i]
			}
		}
		sum, powers := 0.0, 0
		for i, cost := range costs {
			if cost == least {
				costs[i] = 1
			} else if cost < least+negligible || shares != nil {
				costs[i] = math.Exp(max(least-cost, -3*staleAfter))
				powers++
			} else {
				continue
			}
			sum += costs[i]
		}
		if soft[v] = least; sum > 1 {
			soft[v] -= math.Log(sum)
		}
		if shares != nil {
			for i, weight := range costs {
				shares[int(n.nodes[v].first)+i] = weight / sum
			}
		}
		if !work.Spend(12 + 3*len(arcs) + 8*powers) {
			break
		}
	}
	return soft
}

func (n *network) softValue(soft, x []float64) (value float64) {
	for _, source := range n.sources {
		value -= float64(source.paths()) * soft[source.node]
	}
	for _, reward := range x[:len(n.ofJob)] {
		value -= reward
	}
	return value
}

// smoothed is the dual with a soft minimum over the paths in place of the least, negated. It measures multipliers and
// costs in temperatures. Near its base, a value and a gradient need only products and sums.
type smoothed struct {
	*network
	matrix      *matrix
	temperature float64
	work        *meter.Meter

	base      []float64
	baseValue float64
	links     []link
	shares    []float64
	used      []int32 // the spans that have arcs

	moved, factors, spanFlows []float64
	ahead, behind             []float64 // the weights of the paths from each node, and to it
}

// link is an arc with its span.
type link struct {
	to   nodeID
	span int32
}

func (n *network) smooth(m *matrix, temperature float64, work *meter.Meter) *smoothed {
	s := &smoothed{
		network: n, matrix: m, temperature: temperature, work: work,
		links: make([]link, len(n.arcs)), shares: make([]float64, len(n.arcs)), moved: make([]float64, len(m.ends)),
		factors: make([]float64, len(m.begins)+1), spanFlows: make([]float64, len(m.begins)+1),
		ahead: make([]float64, len(n.nodes)), behind: make([]float64, len(n.nodes)),
	}
	spans, isUsed := slices.Clone(m.firstSpan), make([]bool, len(m.begins))
	for v := range n.sink() {
		for i, end := n.nodes[v].first, n.nodes[v+1].first; i < end; i++ {
			a := n.arcs[i]
			for spans[a.strand]+1 < m.firstSpan[a.strand+1] && m.begins[spans[a.strand]+1] <= n.nodes[v].cell {
				spans[a.strand]++
			}
			s.links[i], isUsed[spans[a.strand]] = link{a.to, spans[a.strand]}, true
		}
	}
	for span, is := range isUsed {
		if is {
			s.used = append(s.used, int32(span))
		}
	}
	work.Spend(8*len(n.arcs) + 5*len(m.begins))
	return s
}

func (s *smoothed) rebase(x []float64) {
	s.base = append(s.base[:0], x...)
	s.baseValue = s.softValue(s.soften(newTariff(s.matrix, x, 1/s.temperature), s.shares, s.work), x)
}

// at is an lbfgs.Function.
func (s *smoothed) at(x, gradient []float64) float64 {
	if s.base == nil || !s.weigh(x) {
		s.rebase(x)
		s.weigh(x)
	}
	value := s.baseValue
	clear(s.behind)
	clear(s.spanFlows)
	for _, source := range s.sources {
		value += float64(source.paths()) * math.Log(s.ahead[source.node])
		s.behind[source.node] = float64(source.paths()) / s.ahead[source.node]
	}
	nodes, behind, ahead, factors, flows := s.nodes, s.behind, s.ahead, s.factors, s.spanFlows
	for v := range len(nodes) - 1 {
		links, here := s.links[nodes[v].first:nodes[v+1].first], behind[v]
		if here < 1e-200 {
			continue // denormal numbers are slow
		}
		shares := s.shares[nodes[v].first:][:len(links)]
		for i, l := range links {
			weight := here * shares[i] * factors[l.span]
			behind[l.to] += weight
			flows[l.span] += weight * ahead[l.to]
		}
	}
	s.matrix.gather(flows, gradient)
	for row, sum := range gradient {
		if gradient[row] = -sum; row < len(s.ofJob) {
			gradient[row]--
			value -= s.moved[row]
		}
	}
	s.work.Spend(3*len(s.links) + 6*len(nodes) + 3*len(s.matrix.entries) + 3*len(factors) + 8*len(s.used))
	return value
}

// weigh fills ahead, unless x is so far from the base that a weight might overflow.
func (s *smoothed) weigh(x []float64) bool {
	for row := range x {
		s.moved[row] = x[row] - s.base[row]
	}
	spread(s.matrix, s.moved, s.factors)
	for _, span := range s.used {
		if math.Abs(s.factors[span]) > staleAfter {
			return false
		}
		s.factors[span] = math.Exp(-s.factors[span])
	}
	nodes, ahead, factors := s.nodes, s.ahead, s.factors
	ahead[len(nodes)-1] = 1
	for v := len(nodes) - 2; v >= 0; v-- {
		links, sum := s.links[nodes[v].first:nodes[v+1].first], 0.0
		shares := s.shares[nodes[v].first:][:len(links)]
		for i, l := range links {
			sum += shares[i] * factors[l.span] * ahead[l.to]
		}
		if ahead[v] = sum; !(sum > 1e-100 && sum < 1e100) {
			return false
		}
	}
	return true
}

// flow is the flow on the arc that leaves a cell.
type flow struct {
	cell   cell
	amount float64
}

// flows returns the flows worth noting at the last point, for each strand in order of time.
func (s *smoothed) flows() [][]flow {
	const least = 1e-6
	all := make([][]flow, len(s.strands))
	for v := range s.sink() {
		if s.behind[v]*s.ahead[v] < least {
			continue
		}
		for i, end := s.nodes[v].first, s.nodes[v+1].first; i < end; i++ {
			if amount, id := s.behind[v]*s.weight(i), s.arcs[i].strand; amount >= least && id != leave {
				all[id] = append(all[id], flow{s.nodes[v].cell, amount})
			}
		}
	}
	s.work.Spend(10 * len(s.arcs))
	return all
}

// weight is that of the paths that begin with an arc.
func (s *smoothed) weight(i int32) float64 {
	return s.shares[i] * s.factors[s.links[i].span] * s.ahead[s.links[i].to]
}

// sample appends the jobs of a random path from a source.
func (s *smoothed) sample(jobs []start, from source, random func() float64) []start {
	for v := from.node; v != s.sink(); {
		i, rest := s.nodes[v].first, random()*s.ahead[v]
		for ; i+1 < s.nodes[v+1].first; i++ {
			if rest -= s.weight(i); rest <= 0 {
				break
			}
		}
		if s.nodes[v].ready {
			jobs = append(jobs, start{s.arcs[i].strand, s.nodes[v].cell})
		}
		s.work.Spend(10 + 2*int(i-s.nodes[v].first))
		v = s.arcs[i].to
	}
	return jobs
}
