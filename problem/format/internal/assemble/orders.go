package assemble

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file gives what an order says once, or in every row, to the step that it is about.

// alike reports whether the steps of an order that fill some columns all say the same, and returns one such row or -1.
func (d *Draft) alike(o *order, columns ...*entries) (row int, same bool) {
	row, same = -1, true
	for _, s := range o.steps {
		for _, column := range columns {
			if _, at := d.cell(s, column); at >= 0 {
				same = same && (row < 0 || !slices.ContainsFunc(columns, func(c *entries) bool { return c.at(at).Text != c.at(row).Text }))
				row = at
			}
		}
	}
	return row, same
}

// settleDues gives the order's due date and penalties to its end, unless its steps have their own.
func (d *Draft) settleDues(o *order) error {
	row, oneDate := d.alike(o, &d.due, &d.dueTo)
	var most [beta + 1]problem.Weight
	onePrice := true
	for f := alpha; f <= beta; f++ {
		column, given := d.penalties(f), false
		for _, s := range o.steps {
			if _, at := d.cell(s, column); at >= 0 {
				weight := problem.Weight(*f.of(&d.jobs[at]))
				onePrice = onePrice && (weight == 0 || most[f] == 0 || weight == most[f])
				most[f], given = max(most[f], weight), true
			}
		}
		if setting := EarlyCost + Setting(f-alpha); !given {
			if most[f] = problem.Weight(*f.of(&d.jobs[o.end.rows[0]])); column.count > 0 && d.works.column(schema.Priority).count == 0 && !d.gives(setting) && !d.gives(Makespan) {
				return Entry{Line: d.Line(o.steps[0].rows[0]), Origin: column.at(column.count - 1).Origin}.blame(describe(d.jobs, o.end.rows[0])+": the "+f.String(), askForPenalty(setting))
			}
		}
	}
	for _, s := range o.steps {
		own := func(f field, otherwise problem.Weight) problem.Weight {
			if _, at := d.cell(s, d.penalties(f)); at >= 0 {
				return problem.Weight(*f.of(&d.jobs[at]))
			}
			return otherwise
		}
		_, from := d.cell(s, &d.due)
		_, to := d.cell(s, &d.dueTo)
		switch s.dueRow = -1; {
		case !oneDate && max(from, to) >= 0:
			s.dueRow, s.alpha, s.beta = max(from, to), own(alpha, most[alpha]), own(beta, most[beta])
		case oneDate && !onePrice:
			s.dueRow, s.alpha, s.beta = row, own(alpha, 0), own(beta, 0)
		case oneDate && s == o.end:
			s.dueRow, s.alpha, s.beta = row, most[alpha], most[beta]
		}
	}
	if o.end.alpha > 0 && o.end.milestone {
		// A milestone could simply wait for its date.
		for _, s := range o.stages[len(o.stages)-1] {
			s.dueRow, s.alpha = row, o.end.alpha
		}
		o.end.alpha = 0
		d.NoteOnce(d.Line(o.end.rows[0]), "where an order ends in steps side by side, each of them pays for ending early")
	} else if o.end.alpha > 0 && o.end.outside {
		d.NoteOnce(d.Line(o.end.rows[0]), "an order whose last step is done outside waits there, and pays nothing for being early")
	}
	return nil
}

func (d *Draft) penalties(f field) *entries {
	if priorities := d.works.column(schema.Priority); f == beta && priorities.count > 0 {
		return priorities
	}
	return d.works.column([...]schema.Role{alpha: schema.Alpha, beta: schema.Beta}[f])
}

// settleMoments gives an order's one deadline to its end, and a start that all its rows repeat to its first steps.
func (d *Draft) settleMoments(o *order) {
	for role := range schema.Jobs.Roles() {
		column := d.works.cells[role]
		if role.Field().Set == nil || column == nil || column.count == 0 {
			continue
		}
		row, same := d.alike(o, column)
		taken := false
		for _, s := range o.steps {
			e, at := d.cell(s, column)
			switch kind := role.Field().Kind; {
			case same && row >= 0 && kind == schema.Ending:
				if e, at = d.of(column, row), row; s != o.end {
					continue
				}
			case same && taken && !slices.Contains(o.stages[0], s), at < 0:
				continue
			}
			if role == schema.FixedStart && d.works.cells[schema.Locked] != nil && !claim.IsTick(d.works.column(schema.Locked).at(at).Text) {
				continue
			}
			if taken = true; role == schema.HardDeadline && claim.IsYesOrNo(e.Text) && (!e.Numeric() || d.onlyTicks(column)) {
				s.hard = claim.IsHard(e.Text) != d.works.lenient
				continue
			}
			if s.moments == nil {
				s.moments = map[schema.Role]Entry{}
			}
			s.moments[role] = e
		}
	}
}

func (d *Draft) onlyTicks(column *entries) bool {
	return !slices.ContainsFunc(column.distinct(), func(e Entry) bool { return !e.Empty() && !claim.IsYesOrNo(e.Text) })
}
