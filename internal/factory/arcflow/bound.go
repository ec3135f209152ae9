package arcflow

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// scaled is a cost in the fractions of a unit to which multipliers are rounded.
type scaled int64

const (
	// Every sum of a relaxation stays within ±largest, so that a node without a path can be told by its value.
	largest, noPath scaled = 1 << 59, 1 << 61
	finestScale     scaled = 1 << 16
)

// relaxation is the cheapest paths under multipliers that are rounded to integers. All of it is exact.
type relaxation struct {
	network *network
	tariff  *tariff[scaled]
	values  []scaled
	toSink  []scaled
	total   scaled
}

// rounding returns a relaxation that has no paths yet, or nil if the numbers are too large.
func (n *network) rounding(m *matrix, values []float64) *relaxation {
	jobs := len(n.ofJob)
	dearest, arcs := float64(n.ceiling)+1, float64(3*jobs)
	dearest += max(slices.Max(values[:jobs]), -slices.Min(values[:jobs]))
	for _, price := range values[jobs:] {
		dearest += price + 1
	}
	for k := range n.list {
		arcs += float64(len(n.list[k].lanes)) * float64(2*n.cells[k]+1)
	}
	scale := finestScale
	for !(float64(scale)*dearest*arcs < float64(largest)) {
		if scale /= 2; scale == 0 {
			return nil
		}
	}
	r := &relaxation{network: n, values: make([]scaled, len(values))}
	for row, value := range values {
		if r.values[row] = scaled(math.Round(value * float64(scale))); row < jobs {
			r.total += r.values[row]
		} else {
			r.values[row] = max(r.values[row], 0)
		}
	}
	r.tariff = newTariff(m, r.values, scale)
	return r
}

// relax returns nil if the work is stopped, or if the numbers are too large.
func (n *network) relax(m *matrix, values []float64, work *meter.Meter) *relaxation {
	r := n.rounding(m, values)
	if r == nil {
		return nil
	}
	r.toSink = make([]scaled, len(n.nodes))
	for v := n.sink() - 1; v >= 0; v-- {
		arcs, costs := r.tariff.of(n, v)
		least := noPath
		for i, a := range arcs {
			least = min(least, costs[i]+r.toSink[a.to])
		}
		if r.toSink[v] = least; least > largest {
			r.toSink[v] = noPath
		}
		if !work.Spend(6 + 2*len(arcs)) {
			return nil
		}
	}
	r.addPaths()
	return r
}

func (r *relaxation) addPaths() {
	for _, s := range r.network.sources {
		if r.toSink[s.node] == noPath {
			r.total = noPath
			return
		}
		r.total += scaled(s.paths()) * r.toSink[s.node]
	}
}

// value is the bound before it is rounded up.
func (r *relaxation) value() float64 { return float64(r.total) / float64(r.tariff.scale) }

func (r *relaxation) bound() problem.Cost {
	return problem.Cost((max(r.total, 0) + r.tariff.scale - 1) / r.tariff.scale)
}

// slack is how much more than the cheapest paths those of a plan below the cutoff may cost.
func (r *relaxation) slack(cutoff problem.Cost) scaled {
	return scaled(cutoff-1)*r.tariff.scale - r.total
}

// fix marks the arcs that no plan below the cutoff uses, and counts them.
func (r *relaxation) fix(cutoff problem.Cost, work *meter.Meter) (dropped []bool, count int) {
	n, slack := r.network, r.slack(cutoff)
	dropped = make([]bool, len(n.arcs))
	// A node's detour is the least by which a path through it costs more than the cheapest from its source.
	detours := slices.Repeat([]scaled{noPath}, len(n.nodes))
	for _, s := range n.sources {
		detours[s.node] = 0
	}
	for v := range n.sink() {
		own := dropped[n.nodes[v].first:n.nodes[v+1].first]
		if detours[v] > slack {
			for i := range own {
				own[i] = true
			}
			count += len(own)
			continue
		}
		arcs, costs := r.tariff.of(n, v)
		here := detours[v] - r.toSink[v]
		for i, a := range arcs {
			if detour := here + costs[i] + r.toSink[a.to]; detour > slack {
				own[i] = true
				count++
			} else {
				detours[a.to] = min(detours[a.to], detour)
			}
		}
		if !work.Spend(6 + 4*len(arcs)) {
			return dropped, 0
		}
	}
	return dropped, count
}
