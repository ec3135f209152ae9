package branch

import (
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/problem"
)

type changeover struct {
	time problem.Time
	cost problem.Cost
}

// table holds a changeover for each pair of families.
type table struct {
	families int
	entries  []changeover
}

func (t *table) at(from, to int) *changeover { return &t.entries[from*t.families+to] }

// newTable returns a lane's changeovers to the families of its options. The others are left free.
func newTable(model *lanes.Model, lane int, options []*option) table {
	t := table{len(model.Families), make([]changeover, len(model.Families)*len(model.Families))}
	known := make([]bool, t.families)
	for _, o := range options {
		for from, to := 0, o.Job.Family; from < t.families && !known[to]; from++ {
			t.at(from, to).time, t.at(from, to).cost = model.Changeover(lane, from, to)
		}
		known[o.Job.Family] = true
	}
	return t
}

// byWayOf returns, in the memory of buffer, the least time and the least cost from one family to another when any of
// some jobs may run in between.
func (t *table) byWayOf(options []*option, buffer table) table {
	least := table{t.families, append(buffer.entries[:0], t.entries...)}
	for _, o := range options {
		for from := range t.families {
			in := *least.at(from, o.Job.Family)
			for to := range t.families {
				direct, out := least.at(from, to), least.at(o.Job.Family, to)
				*direct = changeover{min(direct.time, in.time+o.Length+out.time), min(direct.cost, in.cost+out.cost)}
			}
		}
	}
	return least
}
