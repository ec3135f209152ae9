package sketch

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Dice returns a number from 0 to n − 1.
type Dice func(n int) int

// Draw adds a random mix of the allowed rules to a copy of a shop with small times and weights. Unless none is allowed,
// the factory uses at least one.
//
// The mix is where solvers break. Some jobs become milestones, on all machines or on a few. Costs and times are often 0
// or tied. Changeovers break the triangle inequality, override each other, and hold within a family. Pauses overlap
// breaks, and deadlines and pins are tight enough that some factories have no plan.
func Draw(dice Dice, shop *problem.Shop, allowed problem.Rules) *problem.Factory {
	d := drawer{Factory: Of(problem.NewFactory(shop)), dice: dice}
	for j := range d.Jobs {
		_, length := d.LengthRange(j)
		d.longest = max(d.longest, length, 1)
	}
	d.reach = d.TotalLength()/problem.Time(d.MachineCount())*3/2 + d.longest + 2
	if d.oneIn(3) {
		d.makeMilestones()
	}
	if d.oneIn(4) {
		d.freeJobs()
	}
	type step struct {
		rule problem.Rules
		draw func()
	}
	steps := slices.DeleteFunc([]step{
		{problem.Pauses, d.pauses}, {problem.Changeovers, d.changeovers}, {problem.Precedence, d.precedence},
		{problem.PreviousPlan, d.previous}, {problem.Deadlines, d.deadlines}, {problem.Pins, d.pins},
	}, func(s step) bool { return !allowed.Has(s.rule) })
	sure, odds := dice(max(len(steps), 1)), 1+dice(4)
	for i, step := range steps {
		if i == sure || dice(6) < odds {
			step.draw()
		}
	}
	return d.Build()
}

type drawer struct {
	*Factory
	dice           Dice
	longest, reach problem.Time // of a job, and of a plan without much waiting
}

func (d *drawer) oneIn(n int) bool { return d.dice(n) == n-1 }

func (d *drawer) upTo(most problem.Time) problem.Time { return problem.Time(d.dice(int(most) + 1)) }

func (d *drawer) machine() problem.Machine { return problem.Machine(d.dice(d.MachineCount())) }

// someJobs calls a function for one job, and for each other by a chance of one in n.
func (d *drawer) someJobs(n int, draw func(j int, rules *JobRules)) {
	for j, sure := 0, d.dice(len(d.Jobs)); j < len(d.Jobs); j++ {
		if j == sure || d.oneIn(n) {
			draw(j, &d.Rules[j])
		}
	}
}

// moment often falls on or beside a date that the factory has already.
func (d *drawer) moment() problem.Time {
	j := d.dice(len(d.Jobs))
	dates := []problem.Time{0, d.Release(j), d.DueOf(j).From, d.DueOf(j).To}
	for _, stop := range slices.Concat(d.Breaks, d.Pauses) {
		dates = append(dates, stop.From, stop.To)
	}
	if d.oneIn(3) {
		return max(dates[d.dice(len(dates))]+d.upTo(2)-1, 0)
	}
	return d.upTo(d.reach)
}

func (d *drawer) makeMilestones() {
	if len(d.Terms) == 0 {
		d.Terms = make([]problem.Terms, len(d.Jobs))
	}
	d.someJobs(5, func(j int, _ *JobRules) {
		terms := &d.Terms[j]
		if d.oneIn(2) {
			d.Jobs[j].Length, terms.Lengths = 0, nil
			return
		}
		if len(terms.Lengths) == 0 {
			terms.Lengths = slices.Repeat([]problem.Time{d.Jobs[j].Length}, d.MachineCount())
		}
		terms.Lengths[d.machine()] = 0
	})
}

// freeJobs takes the penalties from some jobs, as from the early steps of an order, or the early costs from all.
func (d *drawer) freeJobs() {
	if d.oneIn(2) {
		d.someJobs(3, func(j int, _ *JobRules) { d.Jobs[j].Alpha, d.Jobs[j].Beta = 0, 0 })
		return
	}
	for j := range d.Jobs {
		d.Jobs[j].Alpha = 0
	}
}

func (d *drawer) pauses() {
	for i := range 1 + d.dice(4) {
		pause := problem.Break{From: d.moment(), Machine: problem.AllMachines}
		if pause.To = pause.From + d.upTo(d.longest+1); i == 0 {
			pause.To++
		}
		if d.oneIn(12) {
			pause.From = -pause.From
		}
		if d.oneIn(2) {
			pause.Machine = d.machine()
		}
		d.Pauses = append(d.Pauses, pause)
	}
}

func (d *drawer) changeovers() {
	families := []problem.Family{"A", "B", "", "C", "D"}[:2+d.dice(4)]
	orAny := append(slices.Clone(families), problem.AnyFamily)
	for j := range d.Rules {
		d.Rules[j].Family = families[d.dice(len(families))]
	}
	// Half the time no changeover tells the machines apart.
	apart := d.oneIn(2)
	for m, mount := 0, !d.oneIn(3); mount && m < len(d.Mounted); m++ {
		if d.Mounted[m] = d.Mounted[0]; m == 0 || apart {
			d.Mounted[m] = orAny[d.dice(len(orAny))]
		}
	}
	timed, priced := !d.oneIn(6), !d.oneIn(3)
	add := func(from, to problem.Family, m problem.Machine) {
		entry := problem.Changeover{From: from, To: to, Machine: m}
		if slices.ContainsFunc(d.Changeovers, func(c problem.Changeover) bool { return c.From == from && c.To == to && c.Machine == m }) {
			return
		}
		// Free and dear changeovers side by side make a detour pay.
		if timed && !d.oneIn(4) {
			entry.Time = d.upTo(min(d.longest, 6) + 1)
		}
		if priced && !d.oneIn(3) {
			entry.Cost = problem.Cost(d.dice([...]int{3, 10, 40}[d.dice(3)]))
		}
		d.Changeovers = append(d.Changeovers, entry)
	}
	if d.oneIn(2) {
		for _, from := range families {
			for _, to := range families {
				if from != to || d.oneIn(4) {
					add(from, to, problem.AllMachines)
				}
			}
		}
	} else if d.oneIn(2) {
		add(problem.AnyFamily, problem.AnyFamily, problem.AllMachines)
	}
	for range 1 + d.dice(6) {
		m := problem.AllMachines
		if apart && d.oneIn(2) {
			m = d.machine()
		}
		add(orAny[d.dice(len(orAny))], orAny[d.dice(len(orAny))], m)
	}
}

// precedence draws chains, forks and joins along a hidden order. It may name one predecessor twice.
func (d *drawer) precedence() {
	if len(d.Jobs) == 1 {
		d.Jobs, d.Rules = append(d.Jobs, d.Jobs[0]), append(d.Rules, JobRules{})
		d.Terms = append(d.Terms, make([]problem.Terms, min(len(d.Terms), 1))...)
	}
	var order []int
	for j := range d.Jobs {
		order = slices.Insert(order, d.dice(j+1), j)
	}
	chains, waits := d.oneIn(2), d.oneIn(2)
	for at, sure := 1, 1+d.dice(len(order)-1); at < len(order); at++ {
		for more := at == sure || d.oneIn(2); more; more = !chains && d.oneIn(3) {
			before := problem.Predecessor{Job: order[at-1]}
			if !chains {
				before.Job = order[d.dice(at)]
			}
			if waits && d.oneIn(2) {
				before.Wait = d.upTo(min(d.longest, 6))
			}
			d.Rules[order[at]].After = append(d.Rules[order[at]].After, before)
		}
	}
}

func (d *drawer) previous() {
	d.MoveCost, d.SwitchCost = problem.Weight(d.dice(4)), [...]problem.Cost{0, 1, 4, 15}[d.dice(4)]
	d.someJobs(1+d.dice(2), func(_ int, rules *JobRules) {
		if rules.Previous = (&problem.Placement{Machine: d.machine(), Start: d.moment()}); d.oneIn(12) {
			rules.Previous.Start = -rules.Previous.Start
		}
	})
}

func (d *drawer) deadlines() {
	d.someJobs(1+d.dice(4), func(j int, rules *JobRules) {
		least, _ := d.LengthRange(j)
		if rules.Deadline = new(d.Release(j) + least + d.moment() + d.reach/3 + d.upTo(d.reach)); d.oneIn(6) {
			*rules.Deadline = d.moment() + least
		}
	})
}

func (d *drawer) pins() {
	d.someJobs(8, func(j int, rules *JobRules) {
		rules.Pin = new(d.Release(j) + d.moment() + d.longest*problem.Time(len(rules.After)*d.dice(3)))
		for _, stop := range slices.Concat(d.Breaks, d.Pauses) {
			if stop.From <= *rules.Pin && *rules.Pin < stop.To && !d.oneIn(5) {
				*rules.Pin = stop.To
			}
		}
		switch {
		case d.oneIn(40):
			*rules.Pin -= d.reach
		case rules.Deadline != nil && !d.oneIn(4):
			*rules.Deadline = max(*rules.Deadline, *rules.Pin+d.longest)
		}
	})
}
