package assignment

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
)

// steps is how many steps are not jobs. They come first in a table by step.
const steps = int(-network.Stop)

// Mix is the paths of a band, each with its weight.
//
// Exponentials are dear, so they are taken once, at a base: each arc then has the odds that a path which reaches it
// takes it or skips it. Moving a multiplier from the base multiplies the odds of that job's arcs by one factor, and a
// pass over the band needs only products and sums.
type Mix struct {
	Graph   *network.Graph
	sources []source
	needs   []float64 // how often each job should run

	multipliers []float64 // by step
	temperature float64
	base        []float64 // the multipliers' move at which the odds hold, in temperatures
	baseValue   float64
	odds        []odds
	factors     []float64 // by step
	toGo, flow  []float64 // the weight of the paths from each node on, and up to it
	shares      []float64 // by step
}

// source is a node at which some machines begin.
type source struct {
	node     network.Node
	machines float64
}

type odds struct {
	take, skip         network.Node
	step               int32
	takeOdds, skipOdds float32
}

func newMix(band *network.Graph, multipliers []float64, temperature float64) *Mix {
	size, count := len(band.Arcs), steps+len(multipliers)
	var sources []source
	for c, root := range band.Roots {
		sources = append(sources, source{root, float64(len(band.Model.Classes[c].Machines))})
	}
	return &Mix{
		sources: sources, needs: slices.Repeat([]float64{1}, len(multipliers)),
		Graph: band, multipliers: append(make([]float64, steps, count), multipliers...), temperature: temperature,
		odds: make([]odds, size), toGo: make([]float64, size), flow: make([]float64, size),
		factors: make([]float64, count), shares: make([]float64, count),
	}
}

// rebase sets the odds for multipliers moved by x temperatures.
func (m *Mix) rebase(x []float64) {
	const negligible = 25
	m.base = append(m.base[:0], x...)
	credits := slices.Clone(m.multipliers)
	for j := range x {
		credits[steps+j] = credits[steps+j]/m.temperature + x[j]
	}
	// The weight from a node on is scale·exp(−level), which saves a logarithm at nearly every node.
	level, scale, coldness := m.flow, m.toGo, 1/m.temperature
	level[network.Dead], level[network.Done], scale[network.Dead], scale[network.Done] = math.Inf(1), 0, 0, 1
	for v := int(network.FirstArc); v < len(m.odds); v++ {
		o := &m.Graph.Arcs[v]
		step := int32(o.Job - network.Stop)
		taken, skipped := float64(o.Cost)*coldness-credits[step]+level[o.Take], level[o.Skip]
		take, skip := scale[o.Take], scale[o.Skip]
		switch gain := skipped - taken; {
		case gain > 2*negligible:
			level[v], skip = taken, 0
		case gain < -2*negligible:
			level[v], take = skipped, 0
		case gain >= 0:
			level[v], skip = taken, skip*math.Exp(-gain)
		default:
			level[v], take = skipped, take*math.Exp(gain)
		}
		sum := take + skip
		if scale[v] = sum; sum > 1e4 {
			level[v], scale[v] = level[v]-math.Log(sum), 1
		}
		part := 1 / sum
		m.odds[v] = odds{o.Take, o.Skip, step, float32(take * part), float32(skip * part)}
	}
	m.baseValue = 0
	for _, s := range m.sources {
		m.baseValue += s.machines * (math.Log(scale[s.node]) - level[s.node])
	}
}

// evaluate is the negated soft bound at multipliers moved by x, all in temperatures, as an lbfgs.Function.
func (m *Mix) evaluate(x, gradient []float64, work *meter.Meter) float64 {
	work.Spend(4*len(m.odds) + 20*len(x))
	if m.base == nil || !m.weigh(x) {
		m.rebase(x)
		m.weigh(x)
		work.Spend(20 * len(m.odds))
	}
	toGo, flow, shares, factors := m.toGo, m.flow, m.shares, m.factors
	clear(flow)
	clear(shares)
	value := m.baseValue
	for _, s := range m.sources {
		flow[s.node] += s.machines / toGo[s.node]
		value += s.machines * math.Log(toGo[s.node])
	}
	for v := len(m.odds) - 1; v >= int(network.FirstArc); v-- {
		o, here := &m.odds[v], flow[v]
		taken := here * (float64(o.takeOdds) * factors[o.step])
		flow[o.skip] += here * float64(o.skipOdds)
		flow[o.take] += taken
		shares[o.step] += taken * toGo[o.take]
	}
	for j := range x {
		value, gradient[j] = value-m.needs[j]*x[j], shares[steps+j]-m.needs[j]
	}
	return value
}

func (m *Mix) function(work *meter.Meter) lbfgs.Function {
	return func(x, gradient []float64) float64 { return m.evaluate(x, gradient, work) }
}

// pulledTo adds to a function a pull of some strength towards a point.
func pulledTo(f lbfgs.Function, point []float64, strength float64) lbfgs.Function {
	return func(x, gradient []float64) float64 {
		value := f(x, gradient)
		for j := range x {
			away := x[j] - point[j]
			value, gradient[j] = value+strength/2*away*away, gradient[j]+strength*away
		}
		return value
	}
}

// weigh fills in the weights to go, and reports whether the multipliers are near enough to the base for that.
func (m *Mix) weigh(x []float64) bool {
	// A weight can leave the range of floats within a path, and not at its source, only if many jobs move each way.
	const farthest, farthestEachWay = 20, 300
	toGo, factors, up, down := m.toGo, m.factors, 0.0, 0.0
	for step := range steps {
		factors[step] = 1
	}
	for j := range x {
		away := x[j] - m.base[j]
		if up, down = up+max(away, 0), down-min(away, 0); math.Abs(away) > farthest || min(up, down) > farthestEachWay {
			return false
		}
		factors[steps+j] = math.Exp(away)
	}
	toGo[network.Dead], toGo[network.Done] = 0, 1
	for v := int(network.FirstArc); v < len(m.odds); v++ {
		o := &m.odds[v]
		toGo[v] = float64(o.takeOdds)*factors[o.step]*toGo[o.take] + float64(o.skipOdds)*toGo[o.skip]
	}
	return !slices.ContainsFunc(m.sources, func(s source) bool { return !(1e-150 < toGo[s.node] && toGo[s.node] < 1e150) })
}

// Use returns how many machines take an arc, on average.
func (m *Mix) Use(v network.Node) float64 {
	o := &m.odds[v]
	return m.flow[v] * float64(o.takeOdds) * m.factors[o.step] * m.toGo[o.take]
}

// Spread returns how far the weighted paths lie above the best ones, over all machines. If the shares are 1, no
// multipliers can raise the bound by more.
func (m *Mix) Spread() float64 {
	least, mean := make([]float64, len(m.odds)), 0.0
	credits := slices.Clone(m.multipliers)
	for j, base := range m.base {
		credits[steps+j] += (base + math.Log(m.factors[steps+j])) * m.temperature
	}
	least[network.Dead] = math.Inf(1)
	for v := network.FirstArc; int(v) < len(m.odds); v++ {
		o := &m.odds[v]
		value := float64(m.Graph.Arcs[v].Cost) - credits[o.step]
		if least[v] = value + least[o.take]; least[o.skip] < least[v] {
			least[v] = least[o.skip]
		}
		mean += m.Use(v) * value
	}
	for _, s := range m.sources {
		mean -= s.machines * least[s.node]
	}
	return mean
}

// MeanStarts returns when the weighted paths start each job, on average.
func (m *Mix) MeanStarts() []float64 {
	starts, shares := make([]float64, len(m.needs)), make([]float64, len(m.needs))
	for v := network.FirstArc; int(v) < len(m.odds); v++ {
		if o, use := &m.Graph.Arcs[v], m.Use(v); o.Job >= 0 && use > 0 {
			shares[o.Job] += use
			starts[o.Job] += (float64(o.Start) - starts[o.Job]) * use / shares[o.Job]
		}
	}
	return starts
}
