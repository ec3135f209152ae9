package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// This file compiles changeover tables. Several things may change, such as the mould and the colour. A job's family is
// then all of them together.

const anyFamily = string(problem.AnyFamily)

// thing is one thing that changes. Its values are as claim.Loosely gives them.
type thing struct {
	entries  map[switchKey]*switching
	keys     []switchKey       // in the order of the rows
	spelled  map[string]string // all values, as they were first written
	used     map[string]bool   // by a job, or mounted
	named    map[string]bool   // by an entry
	machines map[problem.Machine]bool
	open     bool // some entry holds for any two families
}

type switchKey struct {
	from, to string
	machine  problem.Machine
}

type switching struct {
	time, cost       quantity.Fraction
	hasTime, hasCost bool
	ofGroup          bool
	entry            Entry
}

func (t *thing) value(e Entry) string {
	text := strings.TrimSpace(e.Name())
	key := claim.Loosely(text)
	if claim.IsNothing(e.Cell) && !t.named[key] {
		return ""
	}
	t.spelled[key] = cmp.Or(t.spelled[key], text)
	return key
}

// between finds the entry for two values in the way of problem.Changeover.
func (t *thing) between(m problem.Machine, from, to string) *switching {
	for _, machine := range [...]problem.Machine{m, problem.AllMachines} {
		for i, pair := range [...][2]string{{from, to}, {from, anyFamily}, {anyFamily, to}, {anyFamily, anyFamily}} {
			if found := t.entries[switchKey{pair[0], pair[1], machine}]; found != nil && from != anyFamily && (i == 0 || from != to) {
				return found
			}
		}
	}
	return nil
}

func (c *compiler) addChangeovers() error {
	all := c.flags.Over(c.Settings)
	flat, err := all.one(ChangeTime)
	if err != nil || len(c.works.things) == 0 {
		if all[ChangeCost] != nil || all[Mounted] != nil || all[SetUps] != nil {
			c.NoteOnce(0, "there are no changeovers, so their cost and the mounted family change nothing")
		}
		return err
	}
	things, values := make([]*thing, len(c.works.things)), make([][]string, len(c.steps))
	for i := range things {
		things[i] = &thing{entries: map[switchKey]*switching{}, spelled: map[string]string{}, used: map[string]bool{}, named: map[string]bool{}, machines: map[problem.Machine]bool{}}
		for j, s := range c.steps {
			values[j] = append(values[j], things[i].value(c.works.things[i].at(s.rows[0])))
			things[i].used[values[j][i]] = things[i].used[values[j][i]] || c.list.shop.Jobs[j].Length > 0
		}
	}
	rows := slices.Clip(c.Plant.Changeovers)
	for i := 0; i < len(things) && !flat.Empty(); i++ {
		rows = append(rows, ChangeoverRow{Thing: i, Time: flat})
	}
	for _, row := range rows {
		if err := c.enter(things[row.Thing], row); err != nil {
			return err
		}
	}
	mounted, err := c.readMountedFamilies(things, &all)
	for i := 0; i < len(things) && err == nil; i++ {
		err = c.checkFamilies(things[i], i, values, &all)
	}
	if err != nil {
		return err
	}
	families := map[problem.Family][]string{}
	family := func(values []string) problem.Family {
		parts := make([]string, len(values))
		for i, value := range values {
			if parts[i] = things[i].spelled[value]; value == anyFamily {
				parts[i] = "?"
			}
		}
		name := problem.Family(strings.Join(parts, " / "))
		families[name] = values
		return name
	}
	for j := range c.steps {
		c.rules.Jobs[j].Family = family(values[j])
	}
	for m, values := range mounted {
		c.mount(m, family(values))
	}
	return c.emit(things, families, &all)
}

// enter adds one row of a table, or the time of the flag.
func (c *compiler) enter(t *thing, row ChangeoverRow) error {
	side := func(e Entry) string {
		if key := claim.Loosely(e.Name()); !t.used[key] || key == "" {
			if key == "" || key == "*" || key == "-" || schema.Among(schema.Key(e.Text), schema.Vocabulary.Any) {
				return anyFamily
			}
		}
		t.named[claim.Loosely(e.Name())] = true
		return t.value(e)
	}
	from, to := side(row.From), side(row.To)
	added := switching{entry: cmp.Or(row.Time.orNothing(), row.Cost.orNothing(), row.From), hasTime: !claim.IsNothing(row.Time.Cell), hasCost: !claim.IsNothing(row.Cost.Cell)}
	var err error
	switch lead := added.entry; {
	case !added.hasTime && !added.hasCost:
		return nil
	case row.Time.Origin != nil && row.Time.Empty() && from != to && t.used[from] && t.used[to]:
		return row.Time.blame("the changeover", errors.New("has a cost, and its time is missing; write 0 if it takes none"))
	case quantity.Is(lead.Text) || lead.Flag != "" || workbook.Failed(lead.Text) || strings.ContainsAny(lead.Text, "0123456789"):
		if added.time, err = c.durationOf(row.Time, "the changeover"); err == nil {
			added.cost, err = c.costOf(row.Cost, "the changeover's cost", false)
		}
		if err != nil {
			return lead.blame("", err)
		}
		if err := c.checkBareTime(row.Time, added.time); err != nil {
			return err
		}
	case schema.Among(schema.Key(lead.Text), schema.Vocabulary.Allowed):
	case from == to && from != anyFamily, from != anyFamily && !t.used[from], to != anyFamily && !t.used[to]:
		return nil
	default:
		return lead.blame("", message.Ask(0, fmt.Sprintf("%s from %s to %s is no time, and cddsolve cannot forbid a changeover; a high cost would keep the plan from it",
			message.Quote(lead.Text), message.Quote(cmp.Or(t.spelled[from], "any")), message.Quote(cmp.Or(t.spelled[to], "any"))),
			message.Answer("the plan may leave the table out", "--ignore-table", lead.Table)))
	}
	machines := []problem.Machine{problem.AllMachines}
	if allowed, err := c.fleet.allowed(row.Machine); err != nil && (c.fleet.listed || message.DidYouMean(row.Machine.Text, c.fleet.names) != "" && !c.hasEntries(row.Machine)) {
		return row.Machine.blame("the changeover", err)
	} else if err != nil {
		c.NoteOnce(0, "no job names the machine "+message.Quote(row.Machine.Text)+", so its changeovers change nothing")
		return nil
	} else if allowed != nil {
		machines = nil
		for m := range allowed {
			if allowed[m] {
				machines = append(machines, problem.Machine(m))
			}
		}
	}
	added.ofGroup, t.open = len(machines) > 1, t.open || from == anyFamily || to == anyFamily
	for _, m := range machines {
		if err := t.merge(switchKey{from, to, m}, added); err != nil {
			return err
		}
	}
	return nil
}

// merge lets one table give the time of a changeover and another its cost. A machine's own entry wins over its group's.
func (t *thing) merge(key switchKey, added switching) error {
	old := t.entries[key]
	switch t.machines[key.machine] = true; {
	case old == nil:
		t.entries[key], t.keys = &added, append(t.keys, key)
	case old.ofGroup && !added.ofGroup, added.entry.Flag != "":
		*old = added
	case added.ofGroup && !old.ofGroup:
	case old.hasTime && added.hasTime && old.time != added.time, old.hasCost && added.hasCost && old.cost != added.cost:
		return added.entry.fault("the changeover", fmt.Errorf("disagrees with %s in line %d, which is for the same families and machine", message.Quote(old.entry.Text), old.entry.Line))
	default:
		old.time, old.cost = cmp.Or(old.time, added.time), cmp.Or(old.cost, added.cost)
		old.hasTime, old.hasCost = old.hasTime || added.hasTime, old.hasCost || added.hasCost
	}
	return nil
}

// emit writes the entries of the factory. With several things, each pair of families in use needs its own.
func (c *compiler) emit(things []*thing, families map[problem.Family][]string, all *Settings) error {
	price, err := all.one(ChangeCost)
	combine, other := all.one(Combine)
	rate, third := c.costOf(price, "the cost of changeovers", true)
	switch sum := strings.EqualFold(combine.Text, "sum"); {
	case cmp.Or(err, other) != nil:
		return cmp.Or(err, other)
	case third != nil:
		return price.blame("", third)
	case !sum && !combine.Empty() && !slices.Contains([]string{"max", "longest"}, strings.ToLower(combine.Text)):
		return combine.fault("", errors.New("is neither longest nor sum"))
	}
	add := func(from, to problem.Family, m problem.Machine, parts []*switching) {
		entry, priced := Changeover{From: from, To: to, Machine: m}, true
		for _, part := range parts {
			if strings.EqualFold(combine.Text, "sum") {
				entry.Time = entry.Time.Add(part.time)
				if !part.hasCost {
					entry.Cost = entry.Cost.Add(rate.Mul(part.time))
				}
			} else if part.time.Cmp(entry.Time) > 0 {
				entry.Time, priced = part.time, part.hasCost
			}
			entry.Cost, entry.Entry = entry.Cost.Add(part.cost), part.entry
		}
		if !priced {
			entry.Cost = entry.Cost.Add(rate.Mul(entry.Time))
		}
		c.rules.Changeovers = append(c.rules.Changeovers, entry)
	}
	if t := things[0]; len(things) == 1 {
		for _, key := range t.keys {
			from, to := problem.Family(cmp.Or(t.spelled[key.from], anyFamily)), problem.Family(cmp.Or(t.spelled[key.to], anyFamily))
			if (from == problem.AnyFamily || families[from] != nil) && (to == problem.AnyFamily || families[to] != nil) {
				add(from, to, key.machine, []*switching{t.entries[key]})
			}
		}
		return nil
	}
	machines, names := map[problem.Machine]bool{}, slices.Sorted(maps.Keys(families))
	for _, t := range things {
		maps.Copy(machines, t.machines)
	}
	if len(machines)*len(names)*len(names) > problem.MaxChangeovers {
		return source.Errorf(0, "the jobs have %d combinations of the things that change, whose pairs pass the limit of %d changeovers", len(names), problem.MaxChangeovers)
	}
	for _, m := range slices.Sorted(maps.Keys(machines)) {
		for pair := range len(names) * len(names) {
			from, to := names[pair/len(names)], names[pair%len(names)]
			var parts []*switching
			for i, t := range things {
				if part := t.between(m, families[from][i], families[to][i]); part != nil {
					parts = append(parts, part)
				}
			}
			if parts != nil {
				add(from, to, m, parts)
			}
		}
	}
	return nil
}
