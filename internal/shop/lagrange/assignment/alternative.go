package assignment

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
)

// Alternative returns a move of the labels' multipliers, in their units, that raises the bound for the rest of a
// partial plan. Its machines stand on the nodes, and it needs each job 1 or 0 more times. The move is kept small beside
// the gap, so that it serves similar partial plans too, and no part of it is larger than most.
func Alternative(labels *network.Labels, gap, most int64, nodes []network.Node, needs []float64, work *meter.Meter) []int64 {
	// The temperatures are shares of the gap. A warmer end would lose more of the bound than the move gains.
	const warmest, coldest, colder, firmness = 0.01, 0.0002, 0.3, 0.1
	room := labels.Float(gap) + 1
	multipliers, move := make([]float64, len(needs)), make([]float64, len(needs))
	for j, multiplier := range labels.Multipliers.Units {
		multipliers[j] = labels.Float(multiplier)
	}
	mix, minimiser := newMix(labels.Graph, multipliers, 0), lbfgs.New(remembered)
	mix.needs, mix.sources, mix.odds = needs, nil, mix.odds[:slices.Max(nodes)+1]
	for _, v := range nodes {
		mix.sources = append(mix.sources, source{v, 1})
	}
	for share := warmest; share > coldest; share *= colder {
		mix.temperature, mix.base = room*share, nil
		x := make([]float64, len(move))
		for j := range x {
			x[j] = move[j] / mix.temperature
		}
		minimiser.Minimise(pulledTo(mix.function(work), make([]float64, len(x)), firmness*share), x, lbfgs.Goal{Steps: 30, Tolerance: 0.02, Stride: 5}, work)
		for j := range x {
			move[j] = x[j] * mix.temperature
		}
	}
	units := make([]int64, len(move))
	for j := range move {
		if scaled := math.Ldexp(move[j], int(labels.Multipliers.Shift)); !math.IsNaN(scaled) {
			units[j] = min(max(int64(min(max(scaled, -network.Never), network.Never)), -most), most)
		}
	}
	return units
}
