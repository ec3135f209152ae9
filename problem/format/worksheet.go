package format

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/project"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Worksheet is one table of a Project, held in memory for an editor to show. Nothing changes it.
type Worksheet struct {
	Name string // in its workbook, or "" for a text file
	// Label is what FactoryOptions.IgnoreTables calls it.
	Label  string
	Hidden bool
	// Partial says that only its first lines are held, since it is very large or has a fault. It cannot be revised.
	Partial bool

	sheet *project.Worksheet
}

// Worksheets returns the tables of the file that hold its input. A file such as JSON has none. A text file is cut into
// cells as Read does, or with asTable as one of FactoryOptions.Tables is. An error says that the file cannot be opened.
func (p *Project) Worksheets(options Options, asTable bool) ([]*Worksheet, error) {
	inner, err := p.file.Worksheets(options.inner(), !asTable)
	var all []*Worksheet
	for _, w := range inner {
		all = append(all, &Worksheet{w.Sheet.Sheet, cmp.Or(w.Sheet.Sheet, joblist.BaseName(p.file.Name)), w.Hidden, w.Partial, w})
	}
	return all, public(err)
}

// Lines returns the number of the last line that is not blank.
func (w *Worksheet) Lines() int { return len(w.sheet.Rows) }

// Cells returns the texts of a line, which counts from 1. To type one again changes nothing.
func (w *Worksheet) Cells(line int) (texts []string) {
	if line < 1 || line > w.Lines() {
		return nil
	}
	for _, cell := range w.sheet.Rows[line-1].Cells {
		texts = append(texts, cell.Editable())
	}
	return texts
}

// Edit is a text that is typed into one cell.
type Edit struct {
	Line, Column int // from 1 and from 0
	Text         string

	_ struct{}
}

// ParseEdits returns the edits that a value of ShopOptions.Cells stands for, up to so many columns.
func ParseEdits(text string, columns int) (edits []Edit, err error) {
	e, err := table.ParseEdit(text)
	for line := e.Top; err == nil && line <= e.Bottom; line++ {
		for column := e.Left; column <= min(e.Right, max(columns-1, e.Left)); column++ {
			edits = append(edits, Edit{Line: line, Column: column, Text: e.Text})
		}
	}
	return edits, err
}

// Revision is what a person has changed in a Worksheet.
type Revision struct {
	*Worksheet
	// Rows has, for each row in turn, its line in the Worksheet, or 0 for a new row. The lines rise. Nil keeps all rows.
	Rows []int
	// Edits count their lines after the rows have moved. As in a spreadsheet, a number takes on its cell's format.
	Edits []Edit

	_ struct{}
}

// Revised returns the file as if its tables had been changed. The result counts as Edited, and has neither Settings nor a
// Plan: an editor takes those from the original. Its Drafts hold the changes.
func (p *Project) Revised(revisions ...Revision) *Project {
	inner := make([]project.Revision, len(revisions))
	for i, r := range revisions {
		inner[i] = project.Revision{Worksheet: r.sheet, Lines: r.Rows}
		for _, e := range r.Edits {
			inner[i].Cells = append(inner[i].Cells, table.Edit{Top: e.Line, Bottom: e.Line, Left: e.Column, Right: e.Column, Text: e.Text})
		}
		slices.SortStableFunc(inner[i].Cells, func(a, b table.Edit) int { return cmp.Or(a.Top-b.Top, a.Left-b.Left) })
	}
	return &Project{p.file.Revised(inner)}
}

// HasFormulas reports whether a table of an xlsx workbook has any. A revision leaves their values as they were saved.
func (p *Project) HasFormulas() bool { return p.file.HasFormulas() }

// IsRevised reports whether the project comes from Revised.
func (p *Project) IsRevised() bool { return p.file.Detached }

// Table returns the file for FactoryOptions.Tables.
func (p *Project) Table() Table { return Table{Name: p.file.Name, Input: p.file.Input()} }

// JobsAmong returns which of several files is the one with the jobs, while the others hold tables that go with those.
func JobsAmong(files []*Project) int {
	inner := make([]*project.Project, len(files))
	for i, p := range files {
		inner[i] = p.file
	}
	return project.JobsAmong(inner)
}
