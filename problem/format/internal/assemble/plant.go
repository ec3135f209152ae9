package assemble

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Plant is what the tables beside the jobs say about the machines.
type Plant struct {
	Machines    []MachineRow
	Changeovers []ChangeoverRow
	Rotas       []Rota
	Calendar    []CalendarRow
}

// MachineRow is a row of the machines' table. A machine may have several.
type MachineRow struct {
	Name    Entry
	Groups  []string
	Mounted []Entry
	Free    Entry // when it can begin
}

// ChangeoverRow is one entry of a changeover table. An empty Machine is all, and an empty From or To is any family.
type ChangeoverRow struct {
	Thing                         int // index in claim.Columns.Things
	From, To, Time, Cost, Machine Entry
}

// Names returns the machines, and their groups as claim.Loosely gives them.
func (p *Plant) Names() (machines, groups []string) {
	f := p.fleet()
	return f.names, slices.Collect(maps.Keys(f.groups))
}

func (p *Plant) fleet() *fleet {
	f := &fleet{groups: map[string][]problem.Machine{}, listed: true}
	for _, row := range p.Machines {
		m := -1
		if !row.Name.Empty() {
			m = f.add(strings.TrimSpace(row.Name.Name()))
		}
		for _, name := range row.Groups {
			f.join(name, m)
		}
	}
	return f
}

// join puts a machine in a group. With -1, it only makes the group known.
func (f *fleet) join(group string, m int) {
	key := claim.Loosely(group)
	members, known := f.groups[key]
	if !known {
		f.groupNames = append(f.groupNames, group)
	}
	if m >= 0 && !slices.Contains(members, problem.Machine(m)) {
		members = append(members, problem.Machine(m))
	}
	f.groups[key] = members
}

// members returns the machines that one name stands for.
func (f *fleet) members(cell table.Cell, e Entry) ([]problem.Machine, error) {
	name := strings.TrimSpace(cell.Name())
	group, isGroup := f.groups[claim.Loosely(name)]
	place, found := f.find(name)
	switch {
	case len(group) > 0 && (!found || slices.Contains(group, problem.Machine(place))):
		return group, nil
	case isGroup && !found:
		return nil, fmt.Errorf("names the group %s, which has no machine", message.Quote(name))
	case !found && f.listed:
		return nil, undefined("machine or group", name, e, slices.Concat(f.names, f.groupNames))
	}
	m, err := f.locate(cell, false)
	return []problem.Machine{m}, err
}

// settleGroups gives a job without a machine its group. Without a table of machines, the rows that name both show who
// belongs to which.
func (d *Draft) settleGroups(f *fleet) {
	if d.works == nil {
		return
	}
	groups, machines := d.works.column(schema.Group), entries{}
	for j := range d.jobs {
		machine, group := d.machine.at(j), groups.at(j)
		if !f.listed && !claim.IsNothing(machine.Cell) && !claim.IsNothing(group.Cell) && !d.facts(j).outside {
			d.memberships = append(d.memberships, [2]Entry{machine, group})
			f.join(group.Name(), -1)
		}
		if claim.IsNothing(machine.Cell) {
			machine = group
		}
		if !d.facts(j).outside {
			machines.set(j, machine)
		}
	}
	d.machine = machines
}

// lateStarts returns a break for each machine that is not free from the start.
func (d *Draft) lateStarts(t *timeline, f *fleet) (pauses []pause, err error) {
	for _, row := range d.Plant.Machines {
		if m, found := f.find(row.Name.Name()); found && !claim.IsNothing(row.Free.Cell) && !strings.EqualFold(row.Free.Text, "now") {
			free, err := t.release(row.Free)
			if err != nil {
				return nil, row.Free.blame("the machine's first free time", err)
			}
			pauses = append(pauses, pause{span{to: free}, problem.Machine(m), row.Free})
		}
	}
	return pauses, nil
}
