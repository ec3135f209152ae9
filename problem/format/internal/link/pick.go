package link

import (
	"maps"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// This file tells a list of jobs from its partners by its top rows.

// outline is what the top of a sheet shows.
type outline struct {
	*layout.Layout
	timed, dated, counted bool
}

func outlineOf(r *intake.Reader, t *table.Table) (outline, error) {
	trial := *r
	trial.Notebook = message.Notebook{}
	found, err := layout.Find(&trial, &survey.Survey{}, t, nil, assemble.Settings{})
	return outlineFrom(r, found), err
}

func outlineFrom(r *intake.Reader, found *layout.Layout) outline {
	o := outline{Layout: found, timed: claim.Times(found.Titles, r.Choice), dated: found.Settings[assemble.Due] != nil}
	for _, title := range found.Titles {
		role, named := r.Choice.RoleOf(title)
		if !named {
			role = claim.Of(title).Role
		}
		o.dated = o.dated || slices.Contains([]schema.Role{schema.Due, schema.DueTo, schema.HardDeadline}, role)
		o.counted = o.counted || role == schema.Quantity
	}
	return o
}

// likeList reports whether two tables have the same headings for their names and their times.
func (o outline) likeList(other outline) bool {
	return o.Header != nil && !slices.ContainsFunc(o.Titles, func(title string) bool {
		role := claim.Of(title).Role
		return (role == schema.Name || claim.IsTime(role) || role == schema.Step) && !slices.ContainsFunc(other.Titles, func(t string) bool { return schema.Key(t) == schema.Key(title) })
	}) && o.timed == other.timed && (o.timed || o.dated && other.dated)
}

// ties reports whether two tables have a heading of names, or some name, in common.
func (o outline) ties(other outline) bool {
	texts := map[string]bool{}
	for _, row := range o.Top[o.Start:] {
		for _, cell := range row.Cells {
			texts[claim.Loosely(cell.Name())] = !cell.Empty() && !claim.IsValue(cell)
		}
	}
	return slices.ContainsFunc(other.Titles, func(title string) bool {
		return claim.Of(title).Role == schema.Name && slices.Contains(o.Titles, title)
	}) ||
		slices.ContainsFunc(other.Top[other.Start:], func(row table.Row) bool {
			return slices.ContainsFunc(row.Cells, func(cell table.Cell) bool { return texts[claim.Loosely(cell.Name())] })
		})
}

// isPartner reports whether the headings are those of machines, changeovers or a calendar.
func (o outline) isPartner() bool {
	var from, to, named, machine bool
	for _, title := range o.Titles {
		role := claim.Of(title).Role
		from, to = from || sideOf(title) == schema.From, to || sideOf(title) == schema.To
		machine = machine || role == schema.Machine
		named = named || role == schema.Name && schema.Machines.Of(title).Role != schema.Products && !claim.Speaks(title, vocab.Describing+vocab.Identifier+" id ") || claim.Speaks(title, " job task order ") || role == schema.Step
	}
	return !o.dated && !named && (from && to || machine && (!o.timed || !o.counted && slices.ContainsFunc(o.Titles, func(title string) bool {
		role := schema.Machines.Of(title).Role
		return claim.Of(title).Role == schema.Speed || role == schema.Hours && schema.Key(title) != "hours"
	})))
}

// Fits says how well each of some sheets suits as the list of jobs. Others are the tables of further files.
func Fits(r *intake.Reader, sheets []workbook.Sheet, others []Named) map[*table.Table]intake.SheetFit {
	fits, outlines := map[*table.Table]intake.SheetFit{}, map[*table.Table]outline{}
	for _, sheet := range sheets {
		o, err := outlineOf(r, sheet.Table)
		switch outlines[sheet.Table] = o; {
		case o.isPartner():
			fits[sheet.Table] = intake.OtherSheet
		case o.timed && o.dated:
			fits[sheet.Table] = datedSheet
		case o.timed, layout.Turn(sheet.Table, r.Choice) != nil:
			fits[sheet.Table] = intake.HeadedSheet
		case err == nil && o.dated:
			fits[sheet.Table] = intake.HeaderlessSheet
		case err == nil && o.Header == nil && len(o.Top) > 0 && known(&o.Top[0]) == 0, err == nil && o.counted:
			fits[sheet.Table] = intake.HeaderlessSheet
		default:
			fits[sheet.Table] = intake.OtherSheet
		}
	}
	for _, other := range others {
		outlines[other.Table], _ = outlineOf(r, other.Table)
	}
	raised := maps.Clone(fits)
	for t, fit := range fits {
		for other, timed := range outlines {
			switch o := outlines[t]; {
			case other == t || !timed.timed:
			case fit == intake.HeadedSheet && fits[other] == datedSheet && o.likeList(timed):
				raised[t] = datedSheet
			case fit == intake.HeaderlessSheet && o.dated && o.ties(timed):
				raised[t] = ordersSheet
			case fit == intake.HeaderlessSheet && o.counted && !timed.counted && o.ties(timed) && !slices.ContainsFunc(o.Titles, func(title string) bool { return claim.HazardOf(title) == claim.Stock }) &&
				slices.ContainsFunc(timed.Titles, func(title string) bool {
					role := claim.Of(title).Role
					return role == schema.Piece || role == schema.Speed || role == schema.Step
				}):
				raised[t] = max(raised[t], undatedSheet)
			}
		}
	}
	return raised
}

// The fits above a sheet that only has lengths.
const (
	undatedSheet = intake.HeadedSheet + 1 + iota // quantities, and another table has the times
	ordersSheet                                  // due dates, and another table has the times
	datedSheet                                   // due dates and times
)

// isAnotherList reports whether a table is a second list of jobs, such as last week's.
func isAnotherList(r *intake.Reader, t *table.Table, jobs *layout.Layout) bool {
	o, _ := outlineOf(r, t)
	own := outlineFrom(r, jobs)
	return slices.Contains(jobs.Titles, ownVersion) || slices.Contains(o.Titles, ownVersion) || o.timed && o.dated && own.timed ||
		!o.isPartner() && o.likeList(own) && o.dated == own.dated || o.likeList(own) && own.likeList(o)
}

const ownVersion = own.VersionKey

var vocab = &schema.Vocabulary
