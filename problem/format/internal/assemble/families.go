package assemble

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file holds a changeover table against the families of the jobs and the machines.

// readMountedFamilies returns the values that each machine is set up for, as far as any is given.
func (c *compiler) readMountedFamilies(things []*thing, all *Settings) (map[problem.Machine][]string, error) {
	mounted := map[problem.Machine][]string{}
	thingOf, several := map[*Origin]int{}, false // of each column, from 1
	for _, row := range c.Plant.Machines {
		for _, e := range row.Mounted {
			thingOf[e.Origin] = max(thingOf[e.Origin], 1+slices.IndexFunc(things, func(t *thing) bool { return t.spelled[claim.Loosely(e.Name())] != "" }))
		}
		several = several || len(row.Mounted) > 1
	}
	mount := func(m int, e Entry) error {
		known := func(name string) bool {
			return slices.ContainsFunc(things, func(t *thing) bool { return t.spelled[claim.Loosely(name)] != "" })
		}
		for _, name := range claim.NamesIn(e.Name(), known) {
			i := slices.IndexFunc(things, func(t *thing) bool { return t.spelled[claim.Loosely(name)] != "" })
			if i < 0 && (claim.IsNothing(table.Cell{Text: name}) || several && thingOf[e.Origin] == 0) { // or a thing that has no changeovers
				continue
			} else if i < 0 { // a family that no order needs
				if i = max(thingOf[e.Origin]-1, 0); !things[i].open {
					return e.blame("the machine's set-up", undefined("family", name, e, slices.Sorted(maps.Values(things[i].spelled))))
				}
			}
			if mounted[problem.Machine(m)] == nil {
				mounted[problem.Machine(m)] = slices.Repeat([]string{anyFamily}, len(things))
			}
			mounted[problem.Machine(m)][i] = things[i].value(e.with(table.Cell{Text: name}))
		}
		return nil
	}
	var err error
	for _, row := range c.Plant.Machines {
		for m, found := c.fleet.find(row.Name.Name()); found && len(row.Mounted) > 0; row.Mounted = row.Mounted[1:] {
			err = cmp.Or(err, mount(m, row.Mounted[0]))
		}
	}
	for m := 0; m < c.fleet.size() && all[Mounted] != nil; m++ {
		err = cmp.Or(err, mount(m, all[Mounted][0]))
	}
	for _, e := range all[SetUps] {
		err = cmp.Or(err, c.setUp(e, things, mounted))
	}
	return mounted, err
}

// setUp takes FAMILY@MACHINE, whose family is written as in a plan: with " / " between the things that change.
func (c *compiler) setUp(e Entry, things []*thing, mounted map[problem.Machine][]string) error {
	at := strings.LastIndexByte(e.Text, '@')
	names := strings.SplitN(e.Text[:max(at, 0)], "/", len(things))
	if at < 0 || len(names) < len(things) {
		return e.fault("", fmt.Errorf("is not a family and a machine, such as %s@Press", strings.Repeat("Large / ", len(things)-1)+"Red"))
	}
	machine := e.with(table.Cell{Text: strings.TrimSpace(e.Text[at+1:])})
	allowed, err := c.fleet.allowed(machine)
	if err != nil && !c.fleet.listed && len(c.works.left) > 0 { // only finished work may have named it
		c.NoteOnce(0, "no work is left for the machine "+message.Quote(machine.Text))
		return nil
	} else if err != nil {
		return e.fault("", err)
	}
	values := make([]string, len(things))
	for i, t := range things {
		name := strings.TrimSpace(names[i])
		if name != "" && t.spelled[claim.Loosely(name)] == "" && !t.open {
			return e.fault("", undefined("family", name, e, slices.Sorted(maps.Values(t.spelled))))
		}
		values[i] = t.value(e.with(table.Cell{Text: name}))
	}
	for m := range c.fleet.size() {
		if allowed == nil || allowed[m] {
			mounted[problem.Machine(m)] = values
		}
	}
	return nil
}

// checkFamilies stops at a job whose family the table lacks, and at one that may be the state of a machine.
func (c *compiler) checkFamilies(t *thing, index int, values [][]string, all *Settings) error {
	shop := &c.list.shop
	var used, named []string
	for key, name := range t.spelled {
		if t.used[key] {
			used = append(used, key)
		}
		if t.named[key] {
			named = append(named, name)
		}
	}
	slices.Sort(used)
	slices.Sort(named)
	for j, s := range c.steps {
		value, e := values[j][index], c.works.things[index].at(s.rows[0])
		concerned := t.machines[problem.AllMachines]
		for m := range t.machines {
			concerned = concerned || shop.Length(j, m) != problem.Barred
		}
		if e.Origin != nil && e.Place == nil {
			e.Line = c.Line(j)
		}
		switch {
		case value == "" || s.milestone || s.outside:
		case shop.Jobs[j].Length == 0 && t.named[value] && !t.used[value] && all[Mounted] == nil && c.rules.Jobs[j].After == nil:
			return e.blame(describe(c.jobs, j), message.Ask(0, "takes no time and has changeovers, so it may be what the machines are set up for at the start",
				message.Answer("it is", "--mounted", t.spelled[value]), message.Answer("it is not", "--mounted", "none")))
		case concerned && !t.open && !t.named[value] && len(used) > 1 && shop.Jobs[j].Length > 0:
			return e.blame(describe(c.jobs, j), fmt.Errorf("%w; the changeover table needs a row for it, or one from any to any", undefined("family", t.spelled[value], e, named)))
		}
	}
	const mostChecked = 300
	for i, lacking := 0, 0; lacking < 20 && len(t.machines) == 1 && len(used) <= mostChecked && i < len(used)*len(used); i++ {
		if from, to := used[i/len(used)], used[i%len(used)]; from != to && t.between(t.keys[0].machine, from, to) == nil && t.named[from] && t.named[to] {
			if err := t.checkSlip(from, to); err != nil {
				return err
			}
			if lacking++; lacking == 1 {
				c.NoteOnce(0, fmt.Sprintf("a changeover that the table lacks is free, such as that from %s to %s", message.Quote(t.spelled[from]), message.Quote(t.spelled[to])))
			}
		}
	}
	return nil
}

// checkSlip stops at the entry that may be meant for a pair which has none.
func (t *thing) checkSlip(from, to string) error {
	for _, key := range t.keys {
		odd, meant := key.from, from
		if key.from == from {
			odd, meant = key.to, to
		} else if key.to != to {
			continue
		}
		// P12 and P13 are two products, and no slip.
		if !t.used[odd] && odd != anyFamily && strings.Trim(odd, "0123456789") != strings.Trim(meant, "0123456789") && message.Resembles(odd, meant) {
			return t.entries[key].entry.blame("the changeover", fmt.Errorf("names %s, which no job has, and none leads from %s to %s; did you mean %s?",
				message.Quote(t.spelled[odd]), message.Quote(t.spelled[from]), message.Quote(t.spelled[to]), message.Quote(t.spelled[meant])))
		}
	}
	return nil
}

// checkBareTime stops at a changeover without a unit that is longer than any job, since it may be in a smaller one.
func (c *compiler) checkBareTime(e Entry, time quantity.Fraction) error {
	if time.Sign() == 0 || e.Flag != "" || !c.times.known() || c.given != quantity.NoTime || c.times.result <= quantity.Minute {
		return nil
	}
	if q, _ := c.quantity(e); q.Unit.Time != quantity.NoTime {
		return nil
	}
	if c.longest == 0 {
		c.longest = slices.MaxFunc(c.list.shop.Jobs, func(a, b problem.Job) int { return cmp.Compare(a.Length, b.Length) }).Length
	}
	if time.Float() >= 10 && time.Cmp(quantity.Ratio(int64(c.longest), c.list.shop.Units.TimeSteps)) > 0 {
		return e.fault("the changeover", fmt.Errorf(`has no unit, and in %s it would be longer than any job; state the unit in its heading, as in "Time (min)"`, c.times.result.Plural()))
	}
	c.NoteOnce(0, "the changeovers state no unit, so they were taken as "+c.times.result.Plural()+", like the lengths")
	return nil
}

// hasEntries reports whether the machine that a cell nearly names has changeovers of its own, so that the cell is no slip.
func (c *compiler) hasEntries(e Entry) bool {
	nearest := claim.Loosely(message.Nearest(e.Text, c.fleet.names))
	return strings.TrimRight(nearest, "0123456789") == strings.TrimRight(claim.Loosely(e.Text), "0123456789")
}
