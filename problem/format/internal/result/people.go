package result

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/verify"
)

// People says how a workbook shows a result to those who work by it.
type People struct {
	Plan, Lists string // the names of the two sheets
	JobsSheet   string // where the planner makes changes
	Headline    string
	Reasons     map[int]string // why a job is late
	Columns     []Own
	DuesUsed    bool // the due dates among the Columns hold
}

// Own is a column of the table of jobs.
type Own struct {
	Heading string
	Role    string         // as --columns has it
	Cells   []encode.Field // by job
}

// WriteForPeople writes the sheets of a result, a sheet with its whole plan, and one with a list for each machine.
func WriteForPeople(book *encode.Book, result Result, people People) error {
	account, err := result.check()
	if err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	var all columns
	r := &shown{&result, viewOf(result.Shop), 1, account}
	all.add(r.view)
	if err := (&sheetResults{book: book}).encode(r, &all); err != nil {
		return err
	}
	p := &plan{shown: r, People: people}
	p.gather()
	p.writePlan(book)
	p.writeLists(book)
	return book.Err()
}

// plan is a result as lines under the planner's headings.
type plan struct {
	*shown
	People
	lines                  []line
	machine, start, end    column
	names, dues            []column
	lateness, early, costs []column
	particulars, rest      []column // of the planner's own: what the job is, and what served to plan it
}

// A line is a job, or the changeover before it.
type line struct {
	slot    problem.Slot
	machine problem.Machine // or noMachine
	outcome problem.Outcome
	change  *verify.Changeover
}

const noMachine problem.Machine = -1

type column struct {
	heading   string
	cells     []encode.Field // by line
	width     int
	widest    *widest // once it is measured
	narrowest int     // at which its texts wrap, if that is wider than for others
}

var dayAndTime = &encode.Look{Code: `ddd\ dd\ mmm\ hh:mm`}

// gather makes the lines in order of time, and every column that has something in it.
func (p *plan) gather() {
	for _, slot := range p.Result.Plan.Schedule {
		l := line{slot: slot, machine: p.Result.Plan.MachineOf(slot.Job), outcome: p.outcome(slot)}
		if p.account != nil {
			if p.Length(slot.Job, l.machine) == 0 {
				l.machine = noMachine
			}
			if change := &p.account.Jobs[slot.Job].Changeover; change.Time > 0 || change.Cost > 0 {
				p.lines = append(p.lines, line{problem.Slot{Job: slot.Job, Start: change.Start}, l.machine, problem.Outcome{End: change.End, Cost: change.Cost}, change})
			}
		}
		p.lines = append(p.lines, l)
	}
	slices.SortStableFunc(p.lines, func(a, b line) int { return cmp.Compare(a.slot.Start, b.slot.Start) })
	p.gatherTimes()
	p.gatherNames()
	p.gatherOwn()
}

func (p *plan) column(heading string, cell func(*line) encode.Field) column {
	c := column{heading: heading, cells: make([]encode.Field, len(p.lines))}
	for i := range p.lines {
		c.cells[i] = cell(&p.lines[i])
	}
	return c
}

// ofJobs returns a column that is empty for changeovers, or none if it is empty throughout.
func (p *plan) ofJobs(heading string, cell func(*line) encode.Field) []column {
	c := p.column(heading, func(l *line) encode.Field {
		if l.change != nil {
			return encode.Field{}
		}
		return cell(l)
	})
	if !slices.ContainsFunc(c.cells, func(f encode.Field) bool { return !f.Absent() }) {
		return nil
	}
	return []column{c}
}

// own returns the first of the planner's columns with one of some roles, or one without a heading.
func (p *plan) own(roles ...schema.Role) Own {
	for _, role := range roles {
		if i := slices.IndexFunc(p.Columns, func(c Own) bool { return c.Role == role.String() }); i >= 0 {
			return p.Columns[i]
		}
	}
	return Own{}
}

func (p *plan) gatherTimes() {
	p.machine = p.column(cmp.Or(p.own(schema.Machine).Heading, "Machine"), func(l *line) encode.Field {
		if l.machine == noMachine {
			return encode.Field{}
		}
		return p.machineField(l.machine)
	})
	run := func(l *line) (start, end encode.Field) {
		if start, end, _ = p.clockFields(l.slot, l.outcome.End); start.Absent() {
			return p.timeField(l.slot.Start), p.timeField(l.outcome.End)
		}
		return start.Dated(dayAndTime), end.Dated(dayAndTime)
	}
	p.start = p.column("Start", func(l *line) encode.Field { start, _ := run(l); return start })
	p.end = p.column("End", func(l *line) encode.Field { _, end := run(l); return end })
	span := func(t problem.Time) encode.Field {
		if t == 0 {
			return encode.Field{}
		}
		return p.timeField(t)
	}
	p.lateness = []column{p.column("Late by", func(l *line) encode.Field { return span(l.outcome.Tardiness).As(encode.Bold) })}
	p.lateness = append(p.lateness, p.ofJobs("Misses its deadline or fixed start by", func(l *line) encode.Field {
		if p.account == nil {
			return encode.Field{}
		}
		return span(p.account.Jobs[l.slot.Job].PastDeadline + p.account.Jobs[l.slot.Job].FromPin).As(encode.Bold)
	})...)
	p.early = p.ofJobs("Early by", func(l *line) encode.Field { return span(l.outcome.Earliness) })
	p.costs = []column{p.column("Cost", func(l *line) encode.Field { return p.costField(l.outcome.Cost) })}
	p.costs = append(p.costs, p.ofJobs("Cost of moving", func(l *line) encode.Field {
		if p.account == nil || p.account.Jobs[l.slot.Job].Move == 0 {
			return encode.Field{}
		}
		return p.costField(p.account.Jobs[l.slot.Job].Move)
	})...)
}

// gatherNames gives a job's name as its cell has it, if the job is called just that.
func (p *plan) gatherNames() {
	named := p.own(schema.Name)
	if len(p.Steps) > 0 {
		named = p.own(schema.Order, schema.Name)
	}
	p.names = []column{p.column(cmp.Or(named.Heading, "Job"), func(l *line) encode.Field {
		j := l.slot.Job
		name := p.Label(j)
		switch {
		case l.change != nil:
			return encode.Words(p.changeoverText(l))
		case len(p.Steps) > 0:
			name = cmp.Or(p.Steps[j].Order, name)
		}
		if named.Cells != nil && named.Cells[j].Text() == name {
			return named.Cells[j]
		}
		return encode.Words(name)
	})}
	if p.names[0].narrowest = 2 * narrowText; len(p.Steps) > 0 {
		step := p.own(schema.Operation, schema.Step)
		p.names = append(p.names, p.ofJobs(cmp.Or(step.Heading, "Step"), func(l *line) encode.Field {
			name := p.Steps[l.slot.Job].Name
			if step.Cells != nil && step.Cells[l.slot.Job].Text() == name {
				return step.Cells[l.slot.Job]
			}
			return optionalWords(name)
		})...)
	}
}

func (p *plan) changeoverText(l *line) string {
	to := p.Rules.Family(l.slot.Job)
	switch from := l.change.From; {
	case to == "":
		return "Changeover"
	case from == "":
		return "Changeover to " + string(to)
	default:
		return fmt.Sprintf("Changeover from %s to %s", from, to)
	}
}

// gatherOwn sorts the planner's columns. It leaves out those that the plan has overtaken, such as the machines to choose from.
func (p *plan) gatherOwn() {
	is := func(c Own, roles ...schema.Role) bool {
		return slices.ContainsFunc(roles, func(role schema.Role) bool { return role.String() == c.Role })
	}
	// A job with a row for each machine stands in its first, whose times may be another machine's.
	alternatives := p.own(schema.Choices).Cells != nil || len(p.Steps) > 0 && p.hasChoice()
	var first []column
	for _, c := range p.Columns {
		due := is(c, schema.Due, schema.DueFrom, schema.DueTo, schema.DueTime)
		shown := slices.ContainsFunc(p.names, func(name column) bool { return name.heading == c.Heading })
		if shown || strings.TrimSpace(c.Heading) == "" || due && !p.DuesUsed || is(c, schema.Machine, schema.Instance, schema.Version, schema.Count) ||
			alternatives && is(c, schema.Length, schema.Piece, schema.Speed, schema.Setup, schema.Cleanup, schema.Load, schema.Group) {
			continue
		}
		if due || is(c, schema.Quantity, schema.Alpha, schema.Beta, schema.Penalty, schema.Priority) {
			c.Cells = p.spread(c.Cells)
		}
		heading := c.Heading
		if slices.ContainsFunc(slices.Concat([]column{p.start, p.end}, p.lateness, p.early, p.costs), func(ours column) bool { return strings.EqualFold(ours.heading, heading) }) {
			heading += " (as given)"
		}
		switch made := p.ofJobs(heading, func(l *line) encode.Field { return c.Cells[l.slot.Job] }); {
		case due:
			p.dues = append(p.dues, made...)
		case is(c, schema.Quantity, schema.QuantityDone, schema.Family):
			first = append(first, made...)
		case is(c, schema.None, schema.Name, schema.ID):
			p.particulars = append(p.particulars, made...)
		default:
			p.rest = append(p.rest, made...)
		}
	}
	if p.features&hasChangeovers != 0 && p.own(schema.Family).Cells == nil {
		first = append(first, p.ofJobs("Family", func(l *line) encode.Field { return optionalWords(string(p.Rules.Family(l.slot.Job))) })...)
	}
	if p.particulars = append(first, p.particulars...); p.dues == nil {
		p.dues = p.ofJobs("Due", p.dueOf)
	}
	if !slices.ContainsFunc(p.Columns, func(c Own) bool { return c.Heading != "" }) {
		p.rest = slices.Concat(
			p.ofJobs("Early cost", func(l *line) encode.Field { return encode.Exact(p.Units.Weight(p.Jobs[l.slot.Job].Alpha)) }),
			p.ofJobs("Late cost", func(l *line) encode.Field { return encode.Exact(p.Units.Weight(p.Jobs[l.slot.Job].Beta)) }))
	}
}

// hasChoice reports whether some job takes different times on two machines.
func (p *plan) hasChoice() bool {
	return slices.ContainsFunc(p.Terms, func(t problem.Terms) bool {
		return len(slices.Compact(slices.DeleteFunc(slices.Clone(t.Lengths), func(length problem.Time) bool { return length == problem.Barred }))) > 1
	})
}

// spread gives each step of an order the cell that only one of them has.
func (p *plan) spread(cells []encode.Field) []encode.Field {
	givers := map[string][]int{}
	for j, step := range p.Steps {
		if !cells[j].Absent() && step.Order != "" {
			givers[step.Order] = append(givers[step.Order], j)
		}
	}
	cells = slices.Clone(cells)
	for j, step := range p.Steps {
		if from := givers[step.Order]; len(from) == 1 {
			cells[j] = cells[from[0]]
		}
	}
	return cells
}

// dueOf gives the end of a job's due window.
func (p *plan) dueOf(l *line) encode.Field {
	if !p.dated(l.slot.Job) {
		return encode.Field{}
	}
	return p.momentField(p.DueOf(l.slot.Job).To, p.line.DueAt).Dated(dayAndTime)
}
