package arcflow

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
)

// core lists some arcs of a network by their indexes, in order. Each has a way on to the sink among them.
type core []int32

// A core leaves out only arcs with less flow than mostLeastFlow, and loses at most this part of the flow.
const mostLeastFlow, mostLost = 1e-5, 0.1

// findCore returns the arcs that carry the flow at some multipliers, and the value of smoothed on the whole network.
func (p *part) findCore(m *matrix, x []float64, work *meter.Meter) (core, float64) {
	t := newTariff(m, x, 1/p.temperature)
	soft := p.soften(t, nil, work)
	for ; ; p.leastFlow /= 4 {
		found, lost := p.heavyArcs(t, soft, p.leastFlow, work)
		if lost < mostLost/8 {
			p.leastFlow = min(2*p.leastFlow, mostLeastFlow)
		}
		if !(lost > mostLost) || p.leastFlow < 1e-30 || work.Stopped() {
			return found, p.softValue(soft, x)
		}
	}
}

// heavyArcs returns those that carry at least some flow, and the part of the lanes' flow that they lose.
func (n *network) heavyArcs(t *tariff[float64], soft []float64, leastFlow float64, work *meter.Meter) (found core, lost float64) {
	flows, paths := make([]float64, len(n.nodes)), 0.0
	for _, s := range n.sources {
		flows[s.node], paths = float64(s.paths()), paths+float64(s.paths())
	}
	for v := range n.sink() {
		if flows[v] == 0 {
			continue
		}
		arcs, costs := t.of(n, v)
		least := math.Inf(1)
		for i, a := range arcs {
			if costs[i] += soft[a.to] - soft[v]; costs[i] < least {
				least = costs[i]
			}
		}
		limit, before := max(math.Log(flows[v]/leastFlow), least), len(found)
		for i, a := range arcs {
			if costs[i] <= limit {
				flows[a.to] += max(flows[v]*math.Exp(-costs[i]), math.SmallestNonzeroFloat32)
				found = append(found, n.nodes[v].first+int32(i))
			}
		}
		if !work.Spend(30 + 4*len(arcs) + 15*(len(found)-before)) {
			break
		}
	}
	return found, (paths - flows[n.sink()]) / (paths - float64(len(n.ofJob)))
}

func (c core) union(other core) core {
	both := make(core, 0, len(c)+len(other))
	for _, i := range c {
		for ; len(other) > 0 && other[0] <= i; other = other[1:] {
			if other[0] < i {
				both = append(both, other[0])
			}
		}
		both = append(both, i)
	}
	return append(both, other...)
}

// only returns the network of a core.
func (n *network) only(c core) *network {
	rest, renamed := &network{grid: n.grid, arcs: make([]arc, 0, len(c))}, make([]nodeID, len(n.nodes))
	v := nodeID(0)
	for k, i := range c {
		if k == 0 || n.nodes[v+1].first <= i {
			for n.nodes[v+1].first <= i {
				v++
			}
			renamed[v] = nodeID(len(rest.nodes))
			rest.addNode(n.nodes[v])
		}
		rest.arcs = append(rest.arcs, n.arcs[i])
	}
	renamed[n.sink()] = nodeID(len(rest.nodes))
	rest.addNode(n.nodes[n.sink()])
	for i := range rest.arcs {
		rest.arcs[i].to = renamed[rest.arcs[i].to]
	}
	for _, s := range n.sources {
		rest.sources = append(rest.sources, source{renamed[s.node], s.lanes})
	}
	return rest
}
