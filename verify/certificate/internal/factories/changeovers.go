package factories

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

type change struct {
	time time
	cost cost
}

// rulebook holds a factory's changeovers by their families and machine.
type rulebook map[problem.Changeover]change

func rulebookOf(f *problem.Factory) rulebook {
	book := rulebook{}
	for _, c := range f.Changeovers() {
		book[problem.Changeover{From: c.From, To: c.To, Machine: c.Machine}] = change{c.Time, c.Cost}
	}
	return book
}

// between returns the entry that wins.
func (book rulebook) between(machine problem.Machine, from, to problem.Family) change {
	const anyone = problem.AnyFamily
	for _, m := range [...]problem.Machine{machine, problem.AllMachines} {
		for i, pair := range [...][2]problem.Family{{from, to}, {from, anyone}, {anyone, to}, {anyone, anyone}} {
			if c, has := book[problem.Changeover{From: pair[0], To: pair[1], Machine: m}]; has && from != anyone && (i == 0 || from != to) {
				return c
			}
		}
	}
	return change{}
}

// change returns a lane's changeover.
func (m *model) change(l *lane, from, to problem.Family) (c change) {
	if l.index < m.factory.Base().MachineCount() {
		c = m.book.between(problem.Machine(l.index), from, to)
	}
	if m.costless {
		c.cost = 0
	}
	return c
}

// table holds a lane's changeover from each family to each. It is nil if all are free.
type table [][]change

func (t table) at(from, to int) change {
	if t == nil {
		return change{}
	}
	return t[from][to]
}

// tables returns the table of each lane. A changeover to a family that the lane cannot run is left free.
func (m *model) tables() ([]table, error) {
	tables := make([]table, len(m.lanes))
	for machine := 0; len(m.book) > 0 && machine < m.factory.Base().MachineCount(); machine++ {
		runs := make([]bool, len(m.families))
		for _, o := range m.lanes[machine].options {
			runs[o.family] = true
		}
		for _, from := range m.families {
			row := make([]change, len(runs))
			for to, family := range m.families {
				if runs[to] {
					row[to] = m.change(m.lanes[machine], from, family)
				}
			}
			tables[machine] = append(tables[machine], row)
			if err := m.hold(48 * len(row)); err != nil { // with the tables that are made from it
				return nil, err
			}
		}
	}
	return tables, nil
}

// byWayOf returns the least time and the least cost from each family to each, when any of some jobs may run in between.
func (t table) byWayOf(options []*option) table {
	least := slices.Clone(t)
	for i := range least {
		least[i] = slices.Clone(t[i])
	}
	for _, o := range options {
		least.bridge(o.family, o.length)
	}
	return least
}

// bridge lets a job of one family run between any two.
func (t table) bridge(family int, length time) {
	for _, row := range t {
		in := row[family]
		for to, out := range t[family] {
			row[to] = change{min(row[to].time, in.time+length+out.time), min(row[to].cost, in.cost+out.cost)}
		}
	}
}
