package generate

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

const (
	day, week = 3 * shift, 7 * 3 * shift
	workday   = 2 * shift
	workweek  = 5 * workday
)

// startAt returns the moment at which a working time begins. With shifts, time 0 is a Monday morning.
func (w *works) startAt(working problem.Time) problem.Time {
	if !w.has(shiftsAspect) {
		return working
	}
	return working/workweek*week + working%workweek/workday*day + working%workday
}

func (w *works) endAt(working problem.Time) problem.Time { return w.startAt(working-1) + 1 }

// finish adds the rules that could leave no plan, and takes them from a plan, which it returns.
func (w *works) finish() problem.Plan {
	slices.SortStableFunc(w.orders, func(a, b order) int { return cmp.Compare(a.due, b.due) })
	d := w.newDispatch()
	if w.design[kindAspect].name == "replan" {
		d = w.disrupt()
	}
	for _, o := range w.orders {
		if _, pinned := w.factory.Pin(o.first); !pinned {
			d.run(o)
		}
		if w.has(deadlinesAspect) && w.below(3) == 0 {
			w.factory.SetDeadline(o.last, w.endAt(max(o.due+w.grace, d.ends[o.last])))
		}
	}
	if w.has(shiftsAspect) {
		w.addShifts(w.endAt(slices.Max(d.free)*3/2 + workweek))
	}
	return d.plan
}

// disrupt plans without the rush orders, and then breaks the first machine down. The others have begun their first jobs,
// which the dispatch that it returns has placed.
func (w *works) disrupt() *dispatch {
	before, after := w.newDispatch(), w.newDispatch()
	for _, o := range w.orders {
		if o.rush {
			continue
		}
		before.run(o)
		at := problem.Placement{Machine: before.plan.Machines[o.first], Start: before.plan.Schedule[len(before.plan.Schedule)-1].Start}
		if w.factory.SetPrevious(o.first, at); at.Machine > 0 && after.free[at.Machine] == 0 {
			length := w.Length(o.first, at.Machine)
			w.Terms[o.first].Lengths = slices.Repeat([]problem.Time{problem.Barred}, w.Machines)
			w.Terms[o.first].Lengths[at.Machine] = length
			w.factory.SetPin(o.first, at.Start)
			after.run(o)
		}
	}
	w.factory.SetMoveCosts(1, 600)
	w.Breaks, after.free[0] = []problem.Break{{To: workday}}, workday
	return after
}

// addShifts closes every machine at weekends, and two in three at night.
func (w *works) addShifts(until problem.Time) {
	for monday := problem.Time(0); monday < until; monday += week {
		for m := range problem.Machine(w.Machines) {
			for night := monday + workday; night < monday+5*day && m%3 != 2; night += day {
				w.factory.AddPause(problem.Pause{From: night, To: night + shift, Machine: m})
			}
		}
		w.factory.AddPause(problem.Pause{From: monday + 5*day, To: monday + week, Machine: problem.AllMachines})
	}
}

// dispatch plans in working time, as if no machine had a night shift.
type dispatch struct {
	*works
	free    []problem.Time // by machine
	mounted []problem.Family
	ends    []problem.Time // by job
	plan    problem.Plan
}

func (w *works) newDispatch() *dispatch {
	d := &dispatch{works: w, free: make([]problem.Time, w.Machines), ends: make([]problem.Time, len(w.Jobs))}
	d.plan.Machines = make([]problem.Machine, len(w.Jobs))
	for m := range problem.Machine(w.Machines) {
		d.mounted = append(d.mounted, w.factory.Mounted(m))
	}
	return d
}

// run puts each step of an order last on the machine where it ends first.
func (d *dispatch) run(o order) {
	for j, ready := o.first, o.release; j <= o.last; j++ {
		best, end := problem.Machine(0), problem.DateLimit
		for m := range problem.Machine(d.Machines) {
			if length := d.Length(j, m); length != problem.Barred && max(ready, d.free[m])+length < end {
				changeover, _ := d.factory.Changeover(m, d.mounted[m], d.factory.Family(j))
				if here := max(ready, d.free[m]+changeover) + length; here < end {
					best, end = m, here
				}
			}
		}
		d.free[best], d.mounted[best], d.ends[j], ready = end, d.factory.Family(j), end, end
		d.plan.Schedule, d.plan.Machines[j] = append(d.plan.Schedule, problem.Slot{Job: j, Start: d.startAt(end - d.Length(j, best))}), best
	}
}
