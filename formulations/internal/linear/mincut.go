package linear

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/solver/plugin"
)

// network is a dense undirected graph whose source and sink are left implicit.
type network struct {
	n        int
	residual []float64 // n × n
	supply   []float64 // what the source can still send to each node; if negative, what the sink can still take
	noise    float64   // smaller residuals count as 0

	level, next, queue []int
}

const unreached = -1

func (g *network) reset(n int) {
	if g.n != n {
		*g = network{n: n, residual: make([]float64, n*n), supply: make([]float64, n), level: make([]int, n), next: make([]int, n)}
	}
	clear(g.residual)
	clear(g.supply)
}

func (g *network) connect(i, j int, capacity float64) {
	g.residual[i*g.n+j], g.residual[j*g.n+i] = capacity, capacity
}

// minimumCuts returns the smallest and the largest source side of a minimum cut, in rising order, by Dinic's maximum
// flow. It returns neither if spend stops it.
func (g *network) minimumCuts(spend func(plugin.Work) bool) (smallest, largest []int) {
	g.noise = 0x1p-45 * max(slices.Max(g.supply), -slices.Min(g.supply))
	for g.label(1); g.reachesDemand(); g.label(1) {
		if !spend(plugin.Work(6 * g.n * g.n)) {
			return nil, nil
		}
		clear(g.next)
		for j := range g.n {
			if g.level[j] == 0 {
				g.supply[j] -= g.push(j, g.supply[j])
			}
		}
	}
	for j, level := range g.level {
		if level != unreached {
			smallest = append(smallest, j)
		}
	}
	g.label(-1)
	for j, level := range g.level {
		if level == unreached {
			largest = append(largest, j)
		}
	}
	return smallest, largest
}

// label sets each node's distance from the supplies along residual edges (sign 1), or to the demands (sign −1).
func (g *network) label(sign float64) {
	g.queue = g.queue[:0]
	for j, supply := range g.supply {
		g.level[j] = unreached
		if sign*supply > g.noise {
			g.level[j], g.queue = 0, append(g.queue, j)
		}
	}
	for k := 0; k < len(g.queue); k++ {
		i := g.queue[k]
		for j := range g.n {
			edge := i*g.n + j
			if sign < 0 {
				edge = j*g.n + i
			}
			if g.level[j] == unreached && g.residual[edge] > g.noise {
				g.level[j], g.queue = g.level[i]+1, append(g.queue, j)
			}
		}
	}
}

func (g *network) reachesDemand() bool {
	return slices.ContainsFunc(g.queue, func(j int) bool { return g.supply[j] < -g.noise })
}

// push sends up to amount from node i down the levels to the demands, and returns what arrived.
func (g *network) push(i int, amount float64) float64 {
	sent := 0.0
	if g.supply[i] < -g.noise {
		sent = math.Min(amount, -g.supply[i])
		g.supply[i] += sent
	}
	for g.next[i] < g.n && amount-sent > g.noise {
		j := g.next[i]
		if room := g.residual[i*g.n+j]; g.level[j] == g.level[i]+1 && room > g.noise {
			flow := g.push(j, math.Min(amount-sent, room))
			g.residual[i*g.n+j] -= flow
			g.residual[j*g.n+i] += flow
			if sent += flow; amount-sent <= g.noise {
				break
			}
		}
		g.next[i]++
	}
	return sent
}
