package construct

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Layout gives each job of a factory its machine and start.
type Layout []problem.Placement

// Plan returns the layout as a plan.
func (y Layout) Plan() problem.Plan {
	plan := problem.Plan{Schedule: make(problem.Schedule, len(y)), Machines: make([]problem.Machine, len(y))}
	for i, j := range ByTime(len(y), func(j int) problem.Time { return y[j].Start }) {
		plan.Schedule[i], plan.Machines[j] = problem.Slot{Job: int(j), Start: y[j].Start}, y[j].Machine
	}
	return plan
}

// LayoutOf is the reverse of Layout.Plan.
func LayoutOf(plan problem.Plan) Layout {
	y := make(Layout, len(plan.Schedule))
	for _, slot := range plan.Schedule {
		y[slot.Job] = problem.Placement{Machine: plan.MachineOf(slot.Job), Start: slot.Start}
	}
	return y
}

// maxGroups is the most groups that one machine looks at. Jobs beyond them wait at a single machine.
const maxGroups = 64

// Dispatcher plans a factory by list scheduling: whenever a machine is free, it takes the first of the jobs that are
// ready for it. Pinned jobs have their time reserved. It serves one goroutine.
type Dispatcher struct {
	*model.Factory
	MeanLength  float64
	changeovers *model.Changeovers
	// A group is the jobs that can use the same machines.
	groups   []group
	groupOf  []int32
	groupsOn [][]int32 // by machine
	pinned   [][]int32 // by machine, in order of time
}

type group struct {
	machines []problem.Machine
	all      ranking
	families map[model.Family]*ranking
}

// ranking holds the ready jobs of a group, and some that have since been taken.
type ranking struct{ relaxed, urgent queue }

// NewDispatcher prepares a factory for any number of plans.
func NewDispatcher(f *model.Factory) *Dispatcher {
	d := &Dispatcher{
		Factory: f, changeovers: f.NewChangeovers(), MeanLength: max(float64(f.Source.Base().TotalLength())/float64(max(len(f.Steps), 1)), 1),
		groupOf: make([]int32, len(f.Steps)), groupsOn: make([][]int32, len(f.Calendars)), pinned: make([][]int32, len(f.Calendars)),
	}
	known := map[string]int32{}
	var key []byte
	find := func(machines []problem.Machine) (int32, bool) {
		if key = key[:0]; len(machines) < len(f.Calendars) {
			for _, m := range machines {
				key = binary.AppendUvarint(key, uint64(m))
			}
		}
		p, ok := known[string(key)]
		if !ok && (len(machines) == 1 || !slices.ContainsFunc(machines, func(m problem.Machine) bool { return len(d.groupsOn[m]) >= maxGroups })) {
			p, ok = int32(len(d.groups)), true
			known[string(key)], d.groups = p, append(d.groups, group{machines: machines})
			for _, m := range machines {
				d.groupsOn[m] = append(d.groupsOn[m], p)
			}
		}
		return p, ok
	}
	loads := make([]problem.Time, len(f.Calendars))
	for j := range int32(len(f.Steps)) {
		step, ok := &f.Steps[j], false
		machines := step.Machines
		if home := slices.Index(machines, step.Previous.Machine); step.Switch > 0 && home >= 0 {
			machines = machines[home : home+1]
		}
		if d.groupOf[j], ok = find(machines); !ok {
			m := slices.MinFunc(machines, func(a, b problem.Machine) int { return cmp.Compare(loads[a]+f.Length(j, a), loads[b]+f.Length(j, b)) })
			d.groupOf[j], _ = find([]problem.Machine{m})
			loads[m] += f.Length(j, m)
		}
	}
	d.reservePins()
	return d
}

// reservePins gives each pinned job a machine on which it can start on time, if there is one left.
func (d *Dispatcher) reservePins() {
	var pinned []int32
	for j := range d.Steps {
		if d.Steps[j].Pin != model.Forever && !d.Steps[j].Milestone {
			pinned = append(pinned, int32(j))
		}
	}
	slices.SortStableFunc(pinned, func(a, b int32) int {
		return cmp.Or(cmp.Compare(d.Steps[a].Pin, d.Steps[b].Pin), len(d.Steps[a].Machines)-len(d.Steps[b].Machines))
	})
	lanes := d.newLanes()
	for _, j := range pinned {
		for _, m := range slices.Concat(d.groups[d.groupOf[j]].machines, d.Steps[j].Machines) {
			if start, end := d.try(lanes[m], m, j, d.Steps[j].Release); start == d.Steps[j].Pin {
				d.pinned[m], lanes[m] = append(d.pinned[m], j), lane{free: end, family: d.Steps[j].Family}
				break
			}
		}
	}
}

// lane is where a machine stands.
type lane struct {
	free   problem.Time
	family model.Family
	pinned []int32 // still to come
	alarm  int32   // the number of its one event that counts
	idle   bool
}

func (d *Dispatcher) newLanes() []lane {
	lanes := make([]lane, len(d.Calendars))
	for m := range lanes {
		lanes[m] = lane{family: d.Mounted[m], pinned: d.pinned[m]}
	}
	return lanes
}

// try returns when a job that is ready at a time would run, as a machine's next.
func (d *Dispatcher) try(l lane, m problem.Machine, j int32, ready problem.Time) (start, end problem.Time) {
	calendar := &d.Calendars[m]
	return calendar.Run(max(ready, calendar.After(l.free, d.changeovers.Between(m, l.family, d.Steps[j].Family).Time)), d.Length(j, m))
}
