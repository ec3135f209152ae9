package project

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// This file lets an editor change a file's tables without writing the file.

// mostRows and mostCells bound what a Worksheet holds.
const mostRows, mostCells = 100_000, 2 << 20

// Worksheet is one table of a file, in memory.
type Worksheet struct {
	workbook.Sheet
	Rows    []table.Row // by line, from 1 at index 0, with the blank ones
	Partial bool        // Rows are only the first, since the table is large or has a fault
}

// Worksheets returns the planner's tables. A file that is no table has none.
func (p *Project) Worksheets(options intake.Options, ofJobs bool) (all []*Worksheet, err error) {
	sheets := p.inputSheets()
	if p.sheets == nil {
		t, err := joblist.TableOf(p.Input(), p.Name, options, ofJobs)
		if t == nil {
			return nil, err
		}
		sheets = []workbook.Sheet{{Table: t}}
	}
	for _, sheet := range sheets {
		w, cells := &Worksheet{Sheet: sheet}, 0
		var row table.Row
		for rows := sheet.Open(); ; {
			more, err := rows.Next(&row)
			if err != nil && sheet.Sheet != "" {
				return nil, p.locate(sheet.Sheet, err)
			}
			if cells += len(row.Cells); !more || row.Line > mostRows || cells > mostCells {
				w.Partial = more || err != nil
				break
			}
			w.Rows = append(append(w.Rows, make([]table.Row, max(row.Line-1-len(w.Rows), 0))...), row.Clone())
		}
		all = append(all, w)
	}
	return all, nil
}

// inputSheets returns those of a workbook that the planner may change.
func (p *Project) inputSheets() []workbook.Sheet {
	if p.entryFor(textRole) != nil {
		return nil
	}
	sheets := p.planners()
	for _, e := range p.entries {
		if sheet, exists := p.sheet(e.name); exists && e.role.isInput() {
			sheets = append(sheets, sheet)
		}
	}
	return sheets
}

// HasFormulas reports whether a table of an xlsx workbook has any.
func (p *Project) HasFormulas() bool {
	archive := workbook.OpenArchive(p.Raw)
	return archive != nil && slices.ContainsFunc(p.inputSheets(), func(sheet workbook.Sheet) bool {
		extras, _, _ := archive.Extras(sheet) // the reader meets the error again
		return slices.Contains(extras, "formulas")
	})
}

// Revision is a Worksheet as a person has changed it.
type Revision struct {
	*Worksheet
	// Lines has, for each row in turn, its line in the file, or 0 for a new row. The lines rise. Nil keeps every row.
	Lines []int
	Cells []table.Edit // each of one cell, where it stands after the rows have moved; from the top down
}

func (r Revision) changes() bool { return r.Lines != nil || r.Cells != nil }

func (r Revision) rows() []table.Row {
	rows := slices.Clone(r.Rows)
	if r.Lines != nil {
		rows = make([]table.Row, len(r.Lines))
		for i, line := range r.Lines {
			if 0 < line && line <= len(r.Rows) {
				rows[i] = r.Rows[line-1]
			}
		}
	}
	owned := map[int]bool{}
	put := func(i, column int, cell table.Cell) {
		if !owned[i] {
			rows[i].Cells, owned[i] = slices.Clone(rows[i].Cells), true
		}
		rows[i].Cells = append(rows[i].Cells, make([]table.Cell, max(column+1-len(rows[i].Cells), 0))...)
		rows[i].Cells[column] = cell
	}
	for _, e := range r.Cells {
		rows = append(rows, make([]table.Row, max(e.Top-len(rows), 0))...)
		i, old := e.Top-1, rows[e.Top-1].At(e.Left)
		cell := likeCell(rows, i, e.Left).Retyped(e.Text)
		put(i, e.Left, cell)
		// The rest of a merged range repeats its first cell.
		for cell.Merged = true; !old.Merged && i+1 < len(rows) && rows[i+1].At(e.Left).Merged && rows[i+1].At(e.Left).Text == old.Text; i++ {
			put(i+1, e.Left, cell)
		}
		cell.Across = true
		for at := e.Top - 1; !old.Merged && at <= i; at++ {
			for column := e.Left + 1; rows[at].At(column).Across; column++ {
				put(at, column, cell)
			}
		}
	}
	for i := range rows {
		rows[i].Line = i + 1
	}
	return rows
}

// likeCell returns the cell whose format holds at a place: its own, or if that is empty, the nearest above it.
func likeCell(rows []table.Row, i, column int) table.Cell {
	for at := i; at >= max(i-table.TopRows, 0); at-- {
		if cell := rows[at].At(column); !cell.Empty() {
			return cell
		}
	}
	return table.Cell{}
}

func (r Revision) table() *table.Table {
	rows := slices.DeleteFunc(r.rows(), func(row table.Row) bool { return row.Filled() == 0 })
	t := r.Holding(rows)
	t.Separator, t.MaxRows = r.Separator, min(r.MaxRows, 1)*len(rows)
	return t
}

// Revised returns the file with its tables changed. It has no settings and no plan of its own, since an editor holds those.
func (p *Project) Revised(revisions []Revision) *Project {
	revised := *p
	revised.sheets, revised.Settings, revised.Detached = slices.Clone(p.sheets), nil, true
	for _, r := range revisions {
		at := slices.IndexFunc(p.sheets, func(s workbook.Sheet) bool { return s.Table == r.Table })
		switch {
		case r.Partial:
			continue
		case at >= 0: // also unchanged, which spares reading its XML again
			revised.sheets[at].Table = r.table()
		case r.changes():
			revised.revisedText = r.table()
		}
		if r.changes() {
			revised.revisions = append(revised.revisions, r)
		}
	}
	return &revised
}

// revise makes the same changes in the workbook itself, whose formulas follow the rows that move.
func (d *drafter) revise(r Revision) error {
	const mostMoves = 500 // each takes a pass over the sheet
	name, moves, next := r.Sheet.Sheet, 0, 1
	for i, line := range append(slices.Clip(r.Lines), len(r.Rows)+1) {
		if r.Lines == nil || next > len(r.Rows) {
			break
		}
		if moves += max(line-next, 0); line == 0 {
			moves++
		}
		if moves > mostMoves {
			return errors.New("too many of its rows have moved")
		}
		if line == 0 {
			d.book.InsertRow(name, i+1)
			continue
		}
		for ; next < line; next++ {
			d.book.RemoveRow(name, i+1)
		}
		next++
	}
	y, rows := d.typist, r.rows()
	y.mark, y.formats = ".", map[string]*numfmt.Format{}
	for _, e := range r.Cells {
		d.book.Set(name, e.Top, e.Left, y.field(rows[e.Top-1].At(e.Left)))
	}
	return nil
}

// JobsAmong returns which of several files has the jobs.
func JobsAmong(files []*Project) int {
	var sheets [][]workbook.Sheet
	for i, p := range files {
		own := p.sheets
		if own == nil {
			t, _ := joblist.TableOf(p.Input(), p.Name, intake.Options{}, true) // the reader meets the error again
			if t == nil {
				return i
			}
			own = []workbook.Sheet{{Table: t}}
		}
		if p.Saved {
			return i
		}
		sheets = append(sheets, own)
	}
	return joblist.Fittest(sheets)
}
