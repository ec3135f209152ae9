package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file folds the rows of a list into jobs, and the jobs into orders.

// A step becomes one job. Its rows are alternative machines. One that no row stands for is a milestone.
type step struct {
	rows  []int
	rank  float64
	label string
	order *order
	job   int // its index once the rows are folded

	milestone, outside, running bool
	alpha, beta                 problem.Weight
	dueRow                      int                   // or -1
	moments                     map[schema.Role]Entry // of the fields that have a Set
	hard                        bool                  // its due date is its deadline
}

// An order runs its stages one after the other. The steps of one stage run side by side.
type order struct {
	name   string
	steps  []*step
	stages [][]*step
	end    *step // which pays for the order
}

// cell returns the first cell that a step's rows fill in a column, and that row, which is -1 if there is none.
func (d *Draft) cell(s *step, column *entries) (Entry, int) {
	for _, row := range s.rows {
		if e := d.of(column, row); !s.milestone && !claim.IsNothing(e.Cell) {
			return e, row
		}
	}
	return Entry{Line: d.Line(s.rows[0]), Origin: nowhere}, -1
}

func (d *Draft) cellOf(s *step, role schema.Role) Entry {
	e, _ := d.cell(s, d.works.column(role))
	return e
}

// gatherOrders returns the orders as they first appear.
func (d *Draft) gatherOrders() (orders []*order, err error) {
	type key struct {
		name, part string
		unit       int32
	}
	w, byKey := d.works, map[key]*order{}
	named, choices, numbers, operations := w.column(schema.Order), w.column(schema.Choices), w.column(schema.Step), w.column(schema.Operation)
	for j := range d.jobs {
		k, facts := key{name: claim.Loosely(cmp.Or(named.at(j).Name(), choices.at(j).Name())), part: w.part.at(j).Text}, d.facts(j)
		if k.name == "" {
			k.unit = facts.unit
		}
		o := byKey[k]
		if o == nil {
			o = &order{name: strings.TrimSpace(d.jobs[j].Name + " " + k.part)}
			orders, byKey[k] = append(orders, o), o
		}
		s := &step{rows: []int{j}, order: o, label: strings.TrimSpace(operations.at(j).Name()), outside: facts.outside, running: facts.running}
		var numbered bool
		switch e, last := d.of(numbers, j), len(o.steps)-1; {
		case !e.Empty():
			if s.rank, numbered = claim.StepOf(e.Text); !numbered {
				return nil, e.fault(describe(d.jobs, j)+": the step", errors.New("is not a number"))
			}
		case last < 0:
		case !w.ordered && !w.routed, d.facts(slices.Max(o.steps[last].rows)).place == facts.place, s.label != "" && s.label == o.steps[last].label:
			s.rank = o.steps[last].rank
		case numbers.count > 0:
			return nil, Entry{Line: d.Line(j), Origin: nowhere}.blame(describe(d.jobs, j)+": the step", errors.New("has no number"))
		default:
			s.rank = o.steps[last].rank + 1
		}
		// Looking back is quick, since the rows of one step nearly always stand together.
		if twin := o.twinOf(s, numbered); twin != nil {
			twin.rows, twin.running = append(twin.rows, j), twin.running || s.running
		} else {
			o.steps = append(o.steps, s)
		}
	}
	return orders, nil
}

// twinOf returns the step for which s is another machine, or nil.
func (o *order) twinOf(s *step, numbered bool) *step {
	const farthest = 1000
	for _, other := range slices.Backward(o.steps[max(len(o.steps)-farthest, 0):]) {
		if other.rank == s.rank && (s.label == "" || strings.EqualFold(other.label, s.label)) {
			return other
		} else if !numbered {
			break
		}
	}
	return nil
}

// stage sorts an order's steps, and adds the milestones that it needs at either end.
func (o *order) stage() {
	slices.SortStableFunc(o.steps, func(a, b *step) int { return cmp.Compare(a.rank, b.rank) })
	for i, s := range o.steps {
		if i == 0 || s.rank != o.steps[i-1].rank {
			o.stages = append(o.stages, nil)
		}
		o.stages[len(o.stages)-1] = append(o.stages[len(o.stages)-1], s)
	}
	last := o.stages[len(o.stages)-1]
	if o.end = last[0]; len(last) > 1 {
		o.end = &step{rows: last[len(last)-1].rows[:1], order: o, label: "done", milestone: true}
		o.steps = append(o.steps, o.end)
	}
	if first := o.stages[0]; slices.ContainsFunc(first, func(s *step) bool { return s.outside }) {
		sent := &step{rows: first[0].rows[:1], order: o, label: "sent", milestone: true}
		o.steps, o.stages = slices.Insert(o.steps, 0, sent), slices.Insert(o.stages, 0, []*step{sent})
	}
}

// fold makes a job of each step, and returns the steps by job.
func (d *Draft) fold(l *List) (steps []*step, err error) {
	orders, err := d.gatherOrders()
	if err != nil {
		return nil, err
	}
	stepped := false
	for _, o := range orders {
		o.stage()
		if err := d.settleDues(o); err != nil {
			return nil, err
		}
		d.settleMoments(o)
		steps, stepped = append(steps, o.steps...), stepped || len(o.steps) > 1
	}
	slices.SortStableFunc(steps, func(a, b *step) int { return cmp.Compare(a.rows[0], b.rows[0]) })
	shop := l.shop
	shop.Jobs, shop.Terms = make([]problem.Job, len(steps)), nil
	var due, dueTo, release entries
	taken := map[string]int{}
	for j, s := range steps {
		s.job, shop.Jobs[j] = j, problem.Job{Name: s.order.name, Alpha: s.alpha, Beta: s.beta}
		if stepped {
			shop.Steps = append(shop.Steps, d.nameStep(s, &shop.Jobs[j], taken))
		}
		if err := d.mergeLengths(s, &l.shop.Shop, &shop.Shop); err != nil {
			return nil, err
		}
		if deadline, has := s.moments[schema.HardDeadline]; s.dueRow >= 0 {
			due.set(j, d.due.at(s.dueRow))
			dueTo.set(j, d.dueTo.at(s.dueRow))
		} else if has && d.Settings[Due] == nil && d.Settings[Window] == nil && !d.gives(Makespan) {
			due.set(j, deadline)
			d.NoteOnce(deadline.Line, "a job with a hard deadline and no due date is due at its deadline")
		}
		if _, at := d.cell(&step{rows: s.rows}, &d.release); at >= 0 && !s.running {
			release.set(j, d.release.at(at))
		}
	}
	l.shop, l.lines = shop, make([]int32, len(steps))
	for j, s := range steps {
		l.lines[j] = d.lines[s.rows[0]]
	}
	for i, column := range d.carried {
		d.carried[i] = column.Picked(len(steps), func(j int) int { return steps[j].rows[0] })
	}
	d.due, d.dueTo, d.release, d.jobs, d.rowLines, d.lines = due, dueTo, release, shop.Jobs, d.lines, l.lines
	return steps, nil
}

// nameStep gives a job a name that no other has.
func (d *Draft) nameStep(s *step, job *problem.Job, taken map[string]int) scaled.Step {
	named := scaled.Step{Order: cmp.Or(s.order.name, fmt.Sprint("job ", d.facts(s.rows[0]).unit+1))}
	position := 1 + slices.IndexFunc(s.order.stages, func(stage []*step) bool { return stage[0].rank == s.rank })
	named.Name = cmp.Or(s.label, d.cellOf(s, schema.Step).Name(), fmt.Sprint(position))
	named.Counted = s.label == "" && d.cellOf(s, schema.Step).Name() == ""
	if job.Name = named.Order; len(s.order.steps) > 1 {
		job.Name += " / " + named.Name
	}
	if taken[job.Name]++; taken[job.Name] > 1 {
		again := fmt.Sprintf(" (%d)", taken[job.Name])
		job.Name, named.Name = job.Name+again, named.Name+again
	}
	return named
}

// mergeLengths gives a step the length of each of its rows on that row's machines.
func (d *Draft) mergeLengths(s *step, rows, shop *problem.Shop) error {
	first := s.rows[0]
	if s.milestone || len(s.rows) == 1 && (len(rows.Terms) == 0 || rows.Terms[first].Lengths == nil) {
		if !s.milestone {
			shop.Jobs[s.job].Length = rows.Jobs[first].Length
		}
		return nil
	}
	lengths, from := slices.Repeat([]problem.Time{problem.Barred}, rows.MachineCount()), map[problem.Machine]int{}
	if len(s.rows) == 1 {
		lengths = rows.Terms[first].Lengths
	}
	for i := 0; i < len(s.rows) && len(s.rows) > 1; i++ {
		row := s.rows[i]
		for m := range problem.Machine(len(lengths)) {
			if rows.Length(row, m) == problem.Barred || s.running && !d.facts(row).running {
				continue
			}
			if earlier, twice := from[m]; twice {
				e := cmp.Or(d.of(&d.machine, row).orNothing(), d.of(d.works.column(schema.Step), row).orNothing(), Entry{Line: d.Line(row), Origin: nowhere})
				return e.blame(describe(d.jobs, row), fmt.Errorf("has one step twice on the machine %s, here and in %s; give each step its own number, or its operation's name",
					message.Quote(rows.MachineLabel(m)), d.At(cmp.Or(d.of(&d.machine, earlier).Line, d.Line(earlier))).LineName()))
			}
			lengths[m], from[m] = rows.Length(row, m), row
		}
	}
	terms(shop, s.job).Lengths = lengths
	shop.Jobs[s.job].Length, _ = shop.LengthRange(s.job)
	return nil
}

// orNothing returns the zero Entry for an empty one.
func (e Entry) orNothing() Entry {
	if e.Empty() {
		return Entry{}
	}
	return e
}
