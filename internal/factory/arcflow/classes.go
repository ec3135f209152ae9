package arcflow

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// mostFamilies is how many families a class may have before its changeovers are dropped.
const mostFamilies = 200

// leastMemory is what the strands may take under any limit.
const leastMemory plugin.Bytes = 1 << 20

type strandID int32

// leave is the strand by which a path ends, and by which it reaches a loose arc.
const leave strandID = 0

type strand struct {
	class  int
	length problem.Time
	cost   problem.Cost // of a changeover
	// A job's strand has a mode, and the costs of the starts that a cheaper plan may give it.
	job   int
	mode  *lanes.Mode
	curve piecewise.Curve
}

// class numbers its states from 0: first the families of its jobs, and then one for each lane before its first job.
type class struct {
	lanes   []int
	clock   *lanes.Clock
	members [][]strandID // the jobs of each family
	change  [][]strandID // from each state to each family
	idle    []strandID   // in each state
	ordered []bool       // the states in which the rules of adjacent.go hold
	origins []origin
	// No plan needs an idle lane from settled on, and no job starts after lastStart. Both are working times.
	settled, lastStart problem.Time
}

// origin is the lanes of a class that have one family mounted.
type origin struct {
	mounted int
	lanes   []int
}

// classes is what the networks of all grids have in common.
type classes struct {
	model   *lanes.Model
	list    []class
	strands []strand
	ofJob   [][]strandID
	// ceiling is the cutoff at the start. If there was no plan, it is above the cost of any.
	ceiling problem.Cost
	pieces  int // of all curves
	// exact says that no changeover was dropped.
	exact, routed bool
}

// newClasses keeps only what a plan below the cutoff can use. It returns nil if the work is stopped. A class of few jobs
// gets a family for each, unless networks are to be split and its families are ordered.
func newClasses(model *lanes.Model, cutoff problem.Cost, fewJobs int, splits bool, memory plugin.Bytes, work *meter.Meter) (*classes, error) {
	c := &classes{model: model, strands: make([]strand, 1), ofJob: make([][]strandID, len(model.Jobs)), ceiling: cutoff, exact: true}
	type option struct {
		job  int
		mode *lanes.Mode
	}
	options := make([][]option, len(model.Lanes))
	for j := range model.Jobs {
		for i := range model.Jobs[j].Modes {
			mode := &model.Jobs[j].Modes[i]
			options[mode.Lane] = append(options[mode.Lane], option{j, mode})
		}
		c.routed = c.routed || len(model.Jobs[j].Before) > 0
	}
	windows, mounted := model.Windows(), c.mountedFamilies()
	type identity struct {
		clock *lanes.Clock
		data  string
	}
	known := map[identity]int{}
	for lane, all := range options {
		var families []int
		data := appendNumbers(nil, int64(len(all)))
		for _, o := range all {
			if family := o.mode.Job.Family; len(families) <= mostFamilies && !slices.Contains(families, family) {
				families = append(families, family)
			}
			data = appendNumbers(data, int64(o.job), int64(o.mode.Length), int64(o.mode.Switch))
		}
		if len(families) > mostFamilies {
			families, c.exact = nil, false
		}
		changes, orders := false, splits && !c.routed
		for _, from := range slices.Concat(families, mounted) {
			for _, to := range families {
				time, cost := model.Changeover(lane, from, to)
				data, changes = appendNumbers(data, int64(time), int64(cost)), changes || time > 0 || cost > 0
				orders = orders && (from != to || time == 0)
			}
		}
		if !changes {
			families = []int{lanes.NoFamily}
		}
		familyOf := func(i int) int { return max(slices.Index(families, all[i].mode.Job.Family), 0) }
		if len(all) > 0 && len(all) <= fewJobs && !orders {
			// With a family for each job, no path runs a job twice in a row, and cuts can find longer cycles.
			families, familyOf = nil, func(i int) int { return i }
			for _, o := range all {
				families = append(families, o.mode.Job.Family)
			}
		}
		key := identity{model.Lanes[lane].Clock, string(data)}
		k, seen := known[key]
		if !seen {
			k, known[key] = len(c.list), len(c.list)
			c.list = append(c.list, class{clock: key.clock, members: make([][]strandID, len(families))})
			for i, o := range all {
				if !work.Spend(200 + 30*c.addJob(k, familyOf(i), o.job, o.mode, windows[o.job])) {
					return nil, nil
				}
				if plugin.Bytes(32*c.pieces+200*len(c.strands)) > max(memory, leastMemory) {
					return nil, fmt.Errorf("%w: the jobs' costs and changeovers outgrew the memory limit", plugin.ErrGaveUp)
				}
			}
			for _, from := range families {
				c.addState(k, lane, from, families)
			}
		}
		c.addLane(k, lane, families)
		if !work.Spend(50*len(all) + 100*len(families)*len(families)) {
			return nil, nil
		}
	}
	for k := range c.list {
		cl := &c.list[k]
		cl.ordered = make([]bool, len(cl.change))
		for f := range cl.members {
			cl.ordered[f] = c.orders(cl, f)
		}
	}
	if cutoff == problem.CostLimit {
		c.ceiling = c.dearest() + 1
	}
	return c, nil
}

// dearest is at least the cost of any paths that run each job once.
func (c *classes) dearest() (sum problem.Cost) {
	costs := make([]problem.Cost, len(c.ofJob))
	for _, cl := range c.list {
		for f, members := range cl.members {
			var change problem.Cost
			for _, row := range cl.change {
				change = max(change, c.strands[row[f]].cost)
			}
			for _, id := range members {
				st := &c.strands[id]
				for _, piece := range st.curve {
					costs[st.job] = max(costs[st.job], change+max(piece.Value, piece.At(piece.To)))
				}
			}
		}
	}
	for _, cost := range costs {
		sum += cost
	}
	return sum
}

func appendNumbers(data []byte, numbers ...int64) []byte {
	for _, number := range numbers {
		data = binary.AppendVarint(data, number)
	}
	return data
}

func (c *classes) mountedFamilies() (mounted []int) {
	for _, lane := range c.model.Lanes[:c.model.Factory.Base().MachineCount()] {
		if lane.Mounted != lanes.NoFamily && !slices.Contains(mounted, lane.Mounted) {
			mounted = append(mounted, lane.Mounted)
		}
	}
	return mounted
}

func (c *classes) add(s strand) strandID {
	c.strands = append(c.strands, s)
	return strandID(len(c.strands) - 1)
}

// addJob returns the number of pieces of the job's cost.
func (c *classes) addJob(k, family, j int, mode *lanes.Mode, window lanes.Window) int {
	first, last := mode.Range(window)
	curve := mode.Curve(first, last, lanes.AtCost, nil)
	pieces, kept := len(curve), curve[:0]
	for _, piece := range curve {
		if from, to := (piecewise.Curve{piece}).Below(c.ceiling - 1); from <= to {
			kept = append(kept, piecewise.Piece{From: from, To: to, Value: piece.At(from), Slope: piece.Slope})
		}
	}
	if len(kept) == 0 {
		return pieces
	}
	cl := &c.list[k]
	id := c.add(strand{class: k, length: mode.Length, job: j, mode: mode, curve: slices.Clone(kept)})
	cl.members[family], c.ofJob[j] = append(cl.members[family], id), append(c.ofJob[j], id)
	c.pieces += len(kept)
	cl.lastStart = max(cl.lastStart, kept[len(kept)-1].To)
	// From the last hole and the last fall of its cost on, a job may as well start as soon as its lane is free.
	cl.settled = max(cl.settled, kept[0].From)
	for i, piece := range kept {
		if piece.Slope < 0 {
			cl.settled = max(cl.settled, piece.To)
		}
		if i > 0 && (kept[i-1].To+1 < piece.From || kept[i-1].At(kept[i-1].To) > piece.Value) {
			cl.settled = max(cl.settled, piece.From)
		}
	}
	if len(mode.Job.Before) > 0 {
		cl.settled = piecewise.Forever
	}
	return pieces
}

func (c *classes) addState(k, lane, from int, families []int) {
	cl := &c.list[k]
	row := make([]strandID, len(families))
	for i, to := range families {
		time, cost := c.model.Changeover(lane, from, to)
		row[i] = c.add(strand{class: k, length: time, cost: min(cost, c.ceiling)})
	}
	cl.change, cl.idle = append(cl.change, row), append(cl.idle, c.add(strand{class: k}))
}

func (c *classes) addLane(k, lane int, families []int) {
	cl, mounted := &c.list[k], c.model.Lanes[lane].Mounted
	if families[0] == lanes.NoFamily { // the class has no changeovers
		mounted = lanes.NoFamily
	}
	cl.lanes = append(cl.lanes, lane)
	at := slices.IndexFunc(cl.origins, func(o origin) bool { return o.mounted == mounted })
	if at < 0 {
		at, cl.origins = len(cl.origins), append(cl.origins, origin{mounted: mounted})
		c.addState(k, lane, mounted, families)
	}
	cl.origins[at].lanes = append(cl.origins[at].lanes, lane)
}

// meanLength is that of the jobs, each in its first mode. It is at least 1.
func (c *classes) meanLength() problem.Time {
	var sum problem.Time
	for j := range c.model.Jobs {
		sum += c.model.Jobs[j].Modes[0].Length
	}
	return max(sum/problem.Time(len(c.model.Jobs)), 1)
}
