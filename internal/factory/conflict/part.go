package conflict

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// part is a factory without costs, made of some jobs of the whole. Every plan of the whole gives one of the part.
type part struct {
	*problem.Factory
	jobs     []int             // in the whole
	machines []problem.Machine // in the whole
	// loose says that a plan of the part may give none of the whole, even with all other jobs run last.
	loose bool
}

// partOf returns the part that has some strict jobs, and then the jobs that they wait for, up to a number in all. Only
// the former are strict in it. It has no changeovers yet.
func (c *Finder) partOf(strict []int, most int) *part {
	whole, p := c.factory, &part{jobs: slices.Clone(strict)}
	index := map[int]int{}
	for i, j := range strict {
		index[j] = i
	}
	for i := 0; i < len(p.jobs); i++ {
		for _, before := range whole.Predecessors(p.jobs[i]) {
			if _, has := index[before.Job]; !has && len(p.jobs) < most {
				index[before.Job], p.jobs = len(p.jobs), append(p.jobs, before.Job)
			} else if !has {
				p.loose = true
			}
		}
	}
	p.layOut(whole)
	for i, j := range p.jobs {
		p.SetFamily(i, whole.Family(j))
		if deadline, due := whole.Deadline(j); due && i < len(strict) {
			p.SetDeadline(i, deadline)
		}
		if pin, pinned := whole.Pin(j); pinned && i < len(strict) {
			p.SetPin(i, pin)
		}
		for _, before := range whole.Predecessors(j) {
			if k, has := index[before.Job]; has {
				p.AddPredecessor(i, problem.Predecessor{Job: k, Wait: before.Wait})
			}
		}
	}
	c.work.Spend(len(p.jobs)*(500+20*whole.Base().MachineCount()) + 10*len(whole.Pauses()) + 100*len(p.Pauses()) + 100*len(whole.Base().Breaks))
	return p
}

// layOut makes the factory of the part's jobs on the machines that can run them, with their calendars.
func (p *part) layOut(whole *problem.Factory) {
	base, shop := whole.Base(), &problem.Shop{}
	numbers := map[problem.Machine]problem.Machine{problem.AllMachines: problem.AllMachines}
	for m := range problem.Machine(base.MachineCount()) {
		if slices.ContainsFunc(p.jobs, func(j int) bool { return base.Length(j, m) != problem.Barred }) {
			numbers[m], p.machines = problem.Machine(len(p.machines)), append(p.machines, m)
		}
	}
	shop.Machines, shop.Jobs = len(p.machines), make([]problem.Job, len(p.jobs))
	for _, j := range p.jobs {
		terms := problem.Terms{Release: base.Release(j), Lengths: make([]problem.Time, len(p.machines))}
		for i, m := range p.machines {
			terms.Lengths[i] = base.Length(j, m)
		}
		shop.Terms = append(shop.Terms, terms)
	}
	p.Factory = problem.NewFactory(shop)
	for _, b := range base.Breaks {
		if m, kept := numbers[b.Machine]; kept {
			shop.Breaks = append(shop.Breaks, problem.Break{From: b.From, To: b.To, Machine: m})
		}
	}
	for _, pause := range whole.Pauses() {
		if m, kept := numbers[pause.Machine]; kept {
			p.AddPause(problem.Pause{From: pause.From, To: pause.To, Machine: m})
		}
	}
}

// addChangeovers gives a part the least time between each two of its families, by way of any jobs of the whole.
func (c *Finder) addChangeovers(p *part) {
	whole := c.factory
	if !whole.Rules().Has(problem.Changeovers) {
		return
	}
	for i, m := range p.machines {
		var families []problem.Family
		for _, j := range p.jobs {
			if whole.Base().Length(j, m) > 0 && !slices.Contains(families, whole.Family(j)) {
				families = append(families, whole.Family(j))
			}
		}
		sources := families
		if mounted := whole.Mounted(m); mounted != problem.AnyFamily {
			p.Mount(problem.Machine(i), mounted)
			sources = append(slices.Clip(families), mounted)
		}
		for _, from := range sources {
			for _, to := range families {
				direct, _ := whole.Changeover(m, from, to)
				least := direct
				if direct > 0 {
					least = c.detoursOf(m).least(from, to)
				}
				if p.loose = p.loose || least < direct; least > 0 {
					p.AddChangeover(problem.Changeover{From: from, To: to, Machine: problem.Machine(i), Time: least})
				}
			}
		}
		c.work.Spend(300 * len(sources) * len(families))
	}
}

// mostFamilies bounds the table of a machine's detours. With more families, its changeovers count as free.
const mostFamilies = 200

// detours holds the least working time on one machine from the end of a job of one family to the start of a later job of
// another.
type detours struct {
	numbers map[problem.Family]int
	times   [][]problem.Time
}

func (d *detours) least(from, to problem.Family) problem.Time {
	if d.times == nil {
		return 0
	}
	return d.times[d.numbers[from]][d.numbers[to]]
}

func (c *Finder) detoursOf(m problem.Machine) *detours {
	if d := c.detours[m]; d != nil {
		return d
	}
	whole := c.factory
	d := &detours{numbers: map[problem.Family]int{whole.Mounted(m): 0}}
	c.detours[m] = d
	families, shortest := []problem.Family{whole.Mounted(m)}, []problem.Time{problem.DateLimit}
	for j := range whole.Base().Jobs {
		if length, family := whole.Base().Length(j, m), whole.Family(j); length > 0 {
			if _, known := d.numbers[family]; !known {
				d.numbers[family], families, shortest = len(families), append(families, family), append(shortest, length)
			}
			shortest[d.numbers[family]] = min(shortest[d.numbers[family]], length)
		}
	}
	if c.work.Spend(30 * len(whole.Base().Jobs)); len(families) > mostFamilies {
		return d
	}
	for _, from := range families {
		row := make([]problem.Time, len(families))
		for b, to := range families {
			row[b], _ = whole.Changeover(m, from, to)
		}
		d.times = append(d.times, row)
	}
	for via, length := range shortest {
		for _, row := range d.times {
			for b := range row {
				row[b] = min(row[b], row[via]+length+d.times[via][b])
			}
		}
	}
	c.work.Spend(len(families) * len(families) * (200 + len(families)))
	return d
}
