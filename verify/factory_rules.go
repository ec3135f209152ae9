package verify

import (
	"fmt"
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

// rulesCheck is the part of a check that only a factory needs.
type rulesCheck struct {
	*FactoryChecker
	mayOverrun bool
	account    Account // with Jobs only if they are wanted
	runs       []run   // of each job
}

type run struct {
	start, end problem.Time
	placed     bool
}

func (r *rulesCheck) run(plan problem.Plan) (problem.Cost, error) {
	c := check{shop: r.factory.Base(), breaks: r.breaks, rules: r}
	r.runs = make([]run, len(c.shop.Jobs))
	if err := c.run(plan); err != nil {
		return 0, err
	}
	return c.total, nil
}

// place holds a job, which has paid a penalty, to the factory's rules. Its machine has got as far as busy.
func (c *check) place(slot problem.Slot, m problem.Machine, end problem.Time, penalty problem.Cost, busy *lane) {
	if slot.Start < 0 {
		return
	}
	r, j, due := c.rules, slot.Job, c.shop.DueOf(slot.Job)
	r.runs[j] = run{slot.Start, end, true}
	job, costs := JobAccount{Outcome: problem.Outcome{End: end, Cost: penalty}}, &r.account.Costs
	if end > due.To {
		job.Tardiness, costs.Tardiness = saturated(distance(end, due.To)), costs.Tardiness+penalty
	} else {
		job.Earliness, costs.Earliness = max(due.From-end, 0), costs.Earliness+penalty
	}
	if end > slot.Start {
		if !r.working[m].isOpen(slot.Start) {
			c.blame(InPause, j, "starts during a pause"+c.on(m))
		}
		if r.changeovers != nil && slot.Start >= busy.until {
			job.Changeover = c.changeOver(slot, m, busy)
			costs.Changeovers += job.Changeover.Cost
		}
	}
	if previous, ok := r.factory.Previous(j); ok {
		move, switching := r.factory.MoveCosts()
		if job.Move = c.pay(j, price(move, distance(slot.Start, previous.Start))); m != previous.Machine {
			job.Move += c.pay(j, switching)
		}
		costs.Moves += job.Move
	}
	if deadline, ok := r.factory.Deadline(j); ok && end > deadline {
		job.PastDeadline = c.overrun(AfterDeadline, j, distance(end, deadline), "ends after its hard deadline")
	}
	if pin, ok := r.factory.Pin(j); ok && slot.Start != pin {
		job.FromPin = c.overrun(OffPin, j, distance(slot.Start, pin), "does not start at its fixed start")
	}
	if r.account.Jobs != nil {
		r.account.Jobs[j] = job
	}
}

func saturated(time uint64) problem.Time { return problem.Time(min(time, math.MaxInt64)) }

func (c *check) overrun(kind FaultKind, j int, by uint64, what string) problem.Time {
	if !c.rules.mayOverrun {
		c.blame(kind, j, what)
	}
	total := &c.rules.account.Overrun
	*total = saturated(uint64(*total) + uint64(saturated(by)))
	return saturated(by)
}

func (c *check) changeOver(slot problem.Slot, m problem.Machine, busy *lane) Changeover {
	r, j := c.rules, slot.Job
	entry := r.changeovers.before(j, m, busy)
	if entry == nil || entry.Time == 0 && entry.Cost == 0 {
		return Changeover{}
	}
	change := Changeover{From: r.factory.Mounted(m), Time: entry.Time, Cost: c.pay(j, entry.Cost), Start: slot.Start, End: slot.Start}
	if busy.used {
		change.From = r.factory.Family(busy.job)
	}
	if entry.Time == 0 {
		return change
	}
	calendar := &r.changing[m]
	open := calendar.open(slot.Start)
	if open-calendar.open(busy.until) < entry.Time {
		c.shortChangeover(j, m, busy, change.From)
	} else if r.account.Jobs != nil {
		change.Start, change.End = calendar.begin(slot.Start, entry.Time), calendar.reach(open)
	}
	return change
}

func (c *check) shortChangeover(j int, m problem.Machine, busy *lane, from problem.Family) {
	jobs := []int{j}
	if busy.used {
		jobs = append(jobs, busy.job)
	}
	c.report.add(ShortChangeover, func() string {
		after := "time 0"
		if busy.used {
			after = fmt.Sprintf("job %q", c.shop.Label(busy.job))
		}
		return fmt.Sprintf("job %q starts too soon after %s for the changeover from %q to %q%s",
			c.shop.Label(j), after, from, c.rules.factory.Family(j), c.on(m))
	}, jobs...)
}

func (c *check) checkPredecessors() {
	for j, job := range c.rules.runs {
		for _, p := range c.rules.factory.Predecessors(j) {
			before := c.rules.runs[p.Job]
			if !job.placed || !before.placed || job.start-before.end >= p.Wait {
				continue
			}
			c.report.add(BeforePredecessor, func() string {
				if job.start < before.end {
					return fmt.Sprintf("job %q starts before its predecessor %q ends", c.shop.Label(j), c.shop.Label(p.Job))
				}
				return fmt.Sprintf("job %q starts before the wait after its predecessor %q is over", c.shop.Label(j), c.shop.Label(p.Job))
			}, j, p.Job)
		}
	}
}
