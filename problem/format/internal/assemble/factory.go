package assemble

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file compiles the steps of a list into the rules of a factory.

// compiler holds what that needs.
type compiler struct {
	*format3
	list     *List
	steps    []*step
	rules    *Rules
	named    map[string][]*step // by all that After may call them
	numbered bool               // some of those names are numbers
	longest  problem.Time       // of the jobs, once it is needed
}

func (d *Draft) gives(setting Setting) bool {
	return d.flags[setting] != nil || d.Settings[setting] != nil
}

// isFactory reports whether the list may have rules that a shop lacks, other than those of format 3.
func (d *Draft) isFactory() bool {
	return len(d.jobs) > 0 && (d.works != nil || d.gives(Makespan) || d.gives(Deadline))
}

// addFactory gives a list the rules of its cells, its tables and its flags.
func (d *Draft) addFactory(l *List, f *fleet, steps []*step) error {
	c := &compiler{format3: &format3{Draft: d, times: l.times, fleet: f}, list: l, steps: steps, rules: &Rules{Jobs: make([]JobRules, len(d.jobs))}}
	var stages []func() error
	if d.Stated != nil {
		if d.gives(Done) {
			return source.Errorf(0, "--done does not apply to format 3, whose jobs refer to each other by number; take the job out of the file")
		}
		for j, s := range steps {
			if !s.milestone && !slices.Equal(s.rows, []int{j}) || j == 0 && len(steps) < len(d.Stated.jobs) {
				return source.Errorf(0, `in format 3 each job is one step, which "after" links to others; --columns cannot regroup them or leave some out`)
			}
		}
		stages = append(stages, func() error { return c.readStated(c.rules) })
	}
	if steps != nil {
		stages = append(stages, c.addMoments, c.addPrecedence, c.addChangeovers, c.addRunning, c.addMakespan)
	}
	for _, stage := range stages {
		if err := stage(); err != nil {
			return err
		}
	}
	if stages == nil {
		return nil
	}
	return l.addRules(c.rules)
}

// kept returns the first cell that the rows of a step fill for a role.
func (c *compiler) kept(s *step, role schema.Role) Entry {
	column := c.works.cells[role]
	for i := 0; i < len(s.rows) && column != nil && !s.milestone; i++ {
		if e := column.at(s.rows[i]); !claim.IsNothing(e.Cell) {
			if e.Place == nil {
				e.Line = int(c.rowLines[s.rows[i]])
			}
			return e
		}
	}
	return Entry{}
}

func (c *compiler) addMoments() error {
	for j, s := range c.steps {
		if s.hard || c.gives(Deadline) && s == s.order.end {
			c.list.hard = append(c.list.hard, j)
		}
		for role, e := range s.moments {
			resolve := (*clock.Calendar).Release
			if role.Field().Kind == schema.Ending {
				resolve = (*clock.Calendar).Due
			}
			p, err := c.times.point(e)
			var at quantity.Fraction
			if err == nil {
				at, err = c.times.at(p, resolve)
			}
			if err == nil && at.Sign() < 0 && role.Field().Kind == schema.Beginning && !s.running {
				err = quoted(e, errors.New("lies before the start of the plan"))
			}
			if err != nil {
				return e.blame(describe(c.jobs, j)+": the "+role.Field().Meaning, err)
			}
			c.rules.Jobs[j].Moments = append(c.rules.Jobs[j].Moments, Moment{role, at})
		}
	}
	return nil
}

// addRunning starts each running job at once, on a machine that is set up for it.
func (c *compiler) addRunning() error {
	shop, busy := &c.list.shop.Shop, map[problem.Machine]int{}
	for j, s := range c.steps {
		if !s.running || s.outside {
			continue
		}
		var allowed []problem.Machine
		for m := range problem.Machine(shop.MachineCount()) {
			if shop.Length(j, m) != problem.Barred {
				allowed = append(allowed, m)
			}
		}
		free := slices.DeleteFunc(slices.Clone(allowed), func(m problem.Machine) bool { _, taken := busy[m]; return taken })
		switch {
		case len(free) == 0:
			return source.Errorf(c.Line(j), "%s and %s are both running, and the machine %s can run only one", describe(c.jobs, busy[allowed[0]]),
				describe(c.jobs, j), message.Quote(shop.MachineLabel(allowed[0])))
		case len(allowed) > 1 && len(shop.MachineNames) > 0:
			return source.Errorf(c.Line(j), "%s is running, so its row must name its one machine, such as %s", describe(c.jobs, j), message.Quote(shop.MachineLabel(free[0])))
		case len(allowed) > 1:
			lengths := slices.Repeat([]problem.Time{problem.Barred}, shop.MachineCount())
			lengths[free[0]] = shop.Length(j, free[0])
			terms(shop, j).Lengths = lengths
		}
		job := &c.rules.Jobs[j]
		job.Moments, busy[free[0]] = append(job.Moments, Moment{Role: schema.FixedStart}), j
		if len(c.rules.Changeovers) > 0 {
			c.mount(free[0], job.Family)
		}
	}
	return nil
}

func (c *compiler) mount(m problem.Machine, family problem.Family) {
	if c.rules.Mounted == nil {
		c.rules.Mounted = slices.Repeat([]problem.Family{problem.AnyFamily}, c.fleet.size())
	}
	c.rules.Mounted[m] = family
}

// addMakespan adds a milestone after all work, whose time is the only cost.
func (c *compiler) addMakespan() error {
	if !c.gives(Makespan) {
		return nil
	}
	if c.due.count+c.dueTo.count > 0 || c.Settings[Due] != nil {
		c.NoteOnce(0, "with --makespan, due dates and penalties do not count")
	}
	if c.list.hard != nil {
		return &FlagError{"--makespan", errors.New("leaves due dates out, and some are hard; give those as times in a column of hard deadlines")}
	}
	l, end := c.list, &step{job: len(c.jobs), order: &order{stages: [][]*step{nil}}, milestone: true}
	var last []*step
	for j, followed := range c.followed() {
		if l.shop.Jobs[j].Alpha, l.shop.Jobs[j].Beta = 0, 0; !followed || c.steps[j].order.end.milestone {
			last = append(last, c.steps[j])
		}
	}
	for i := range c.rules.Changeovers {
		c.rules.Changeovers[i].Cost = quantity.Fraction{}
	}
	const name = "All done"
	l.shop.Jobs = append(l.shop.Jobs, problem.Job{Name: name, Beta: problem.Weight(l.shop.Units.WeightSteps)})
	if l.shop.Terms != nil {
		l.shop.Terms = append(l.shop.Terms, problem.Terms{})
	}
	if l.shop.Steps != nil {
		l.shop.Steps = append(l.shop.Steps, scaled.Step{Order: name})
	}
	for i := range c.carried {
		c.carried[i].Add(table.Cell{})
	}
	l.lines, l.shop.Makespan, c.rules.Jobs, c.currency = append(l.lines, 0), true, append(c.rules.Jobs, JobRules{}), ""
	return c.follow([]*step{end}, last, quantity.Fraction{})
}
