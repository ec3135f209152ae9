package beam

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Charges are capacity multipliers, as a guide needs them.
type Charges struct {
	// Until returns the charge for all of a machine's time up to a moment. It never falls as the moment gets later.
	Until  func(m problem.Machine, until problem.Time) float64
	Busy   problem.Window // about when plans are
	Memory plugin.Bytes   // for the guide and a search
}

const (
	// cellsInLength is how many cells of the grid a job of mean length covers, if memory allows.
	cellsInLength = 4
	// maxEntries bounds the jobs times the cells.
	maxEntries = 1 << 23
	minCells   = 32
	// maxJobs is where the sets of jobs become too long to copy for each state.
	maxJobs = 30_000
)

// Guide holds the charges and each job's prospects, on an even grid of times.
type Guide struct {
	shop      *problem.Shop
	calendars []model.Calendar
	jobs      []timing.Slot // with their least length
	mean      float64       // length

	origin, width problem.Time // of the grid and of a cell
	cells         int
	perTime       float64 // 1/width

	charges   [][]float64 // of each machine, up to each edge of a cell
	classes   []model.Class
	classOf   []int        // of each machine
	least     []float64    // of each job: its cost plus charge where that is least
	prospects []float32    // for each job and edge, how far its best place from there on lies above least
	total     []float64    // of all prospects at each edge
	memory    plugin.Bytes // that is left for a search
}

// NewGuide returns nil if the shop is too large, or if spend says to stop.
func NewGuide(shop *problem.Shop, calendars []model.Calendar, charges Charges, spend func(plugin.Work) bool) *Guide {
	n, memory := len(shop.Jobs), charges.Memory
	g := &Guide{shop: shop, calendars: calendars, jobs: make([]timing.Slot, n)}
	var longest problem.Time
	all := make([]int, n)
	for j := range g.jobs {
		least, greatest := shop.LengthRange(j)
		g.jobs[j] = timing.NewSlot(shop, j, 0)
		all[j], g.jobs[j].Length = j, least
		g.mean, longest = g.mean+float64(least)/float64(n), max(longest, greatest)
	}
	g.origin = max(charges.Busy.From-longest, 0)
	span := min(charges.Busy.To+longest, shop.Horizon()) - g.origin
	most := min(int(min(maxEntries, memory/16))/(n+2*shop.MachineCount()), minCells*n)
	if most < minCells || n > maxJobs {
		return nil
	}
	if g.classes, g.classOf = model.Classes(shop, calendars, all, int64(memory/4)); g.classes == nil {
		return nil
	}
	g.width = max(problem.Time(g.mean/cellsInLength), span/problem.Time(most)+1)
	g.cells, g.perTime = int(span/g.width)+1, 1/float64(g.width)
	g.charges = make([][]float64, shop.MachineCount())
	for _, class := range g.classes {
		sums := make([]float64, g.cells+1)
		for edge := range sums {
			sums[edge] = charges.Until(class.Machines[0], g.edge(edge))
		}
		for _, m := range class.Machines {
			g.charges[m] = sums
		}
		if !spend(plugin.Work(10 * len(sums) * len(class.Machines))) {
			return nil
		}
	}
	g.least, g.prospects = make([]float64, n), make([]float32, n*(g.cells+1))
	g.total, g.memory = make([]float64, g.cells+1), memory-plugin.Bytes(4*len(g.prospects))
	values := make([]float64, g.cells+1)
	for j := range g.jobs {
		if g.survey(j, values); !spend(plugin.Work(5 * g.cells * len(g.classes))) {
			return nil
		}
	}
	return g
}

func (g *Guide) edge(i int) problem.Time { return g.origin + problem.Time(i)*g.width }

// locate returns the cell of a time, and how far into it the time lies. Times outside the grid count as its ends.
func (g *Guide) locate(t problem.Time) (cell int, part float64) {
	return g.locateAt(float64(max(t-g.origin, 0)))
}

// locateAt is locate for the time since the origin.
func (g *Guide) locateAt(sinceOrigin float64) (cell int, part float64) {
	at := sinceOrigin * g.perTime
	if at >= float64(g.cells) {
		return g.cells - 1, 1
	}
	cell = int(at)
	return cell, at - float64(cell)
}

func (g *Guide) chargeUntil(m problem.Machine, t problem.Time) float64 {
	cell, part := g.locate(t)
	charges := g.charges[m][cell : cell+2]
	return charges[0] + part*(charges[1]-charges[0])
}

func (g *Guide) length(j int, m problem.Machine) problem.Time {
	return g.classes[g.classOf[m]].Lengths[j]
}

// value returns a job's cost plus charge for a start.
func (g *Guide) value(j int, m problem.Machine, start, length problem.Time) float64 {
	return g.jobs[j].FloatCost(start+length) + g.chargeUntil(m, start+length) - g.chargeUntil(m, start)
}

// survey fills in a job's least value and its prospects.
func (g *Guide) survey(j int, values []float64) {
	job := &g.jobs[j]
	for edge := range values {
		values[edge] = math.Inf(1)
	}
	for c := range g.classes {
		m, length := g.classes[c].Machines[0], g.classes[c].Lengths[j]
		if length == problem.Barred {
			continue
		}
		var stretch problem.Window
		note := func(edge int, start problem.Time) {
			if start = max(start, job.Release); start < stretch.From || start+length > stretch.To {
				stretch = g.calendars[m].Stretch(start, length)
				start = max(start, stretch.From)
			}
			if value := g.value(j, m, start, length); value < values[edge] {
				values[edge] = value
			}
		}
		for edge := range values {
			note(edge, g.edge(edge))
		}
		for _, due := range [...]problem.Time{job.Due.From, job.Due.To} {
			if start := due - length; start >= g.origin {
				cell, _ := g.locate(start)
				note(cell, start)
			}
		}
	}
	for edge := g.cells - 1; edge >= 0; edge-- {
		if values[edge+1] < values[edge] {
			values[edge] = values[edge+1]
		}
	}
	g.least[j] = values[0]
	for edge, value := range values {
		prospect := float32(value - values[0])
		g.prospects[j*len(values)+edge] = prospect
		g.total[edge] += float64(prospect)
	}
}

// row returns the prospects of a job.
func (g *Guide) row(j int) []float32 { return g.prospects[j*(g.cells+1):][:g.cells+1] }
