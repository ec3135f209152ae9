// Package survey describes a table as it was read: what each row and column was taken for.
package survey

import (
	"maps"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// RowKind is what a row was taken for.
type RowKind string

// The kinds of rows.
const (
	Heading RowKind = "heading"
	Job     RowKind = "job"
	Setting RowKind = "setting"
	Skipped RowKind = "skipped"
	Unread  RowKind = "unread"
)

// Row is a row of the file that is not blank.
type Row struct {
	Line  int
	Kind  RowKind
	Why   string
	Cells []string
}

// Column is what a column was taken for.
type Column struct {
	Heading string
	Role    string
	Unit    string
}

// Survey is filled in while a file is read, so it also tells how far a failed reading came.
type Survey struct {
	Sheets   []string
	Sheet    string
	Table    *table.Table // nil if the file is none
	Turned   bool         // the jobs stand in columns
	Columns  []Column
	Keys     []int // the Columns by which other tables are joined
	Summary  string
	Finished []string // the names in the rows that were left out as done
	Reached  int      // the last line that was looked at

	marks map[int]Row // by line, of the rows that are no jobs
}

// Restart forgets the rows, for a second reading of the table.
func (s *Survey) Restart() { s.Reached, s.marks, s.Finished = 0, nil, nil }

// Mark records that a row is no job.
func (s *Survey) Mark(line int, kind RowKind, why string) {
	if s.marks == nil {
		s.marks = map[int]Row{}
	}
	s.marks[line] = Row{Kind: kind, Why: why}
}

// Marked returns the rows that are no jobs, in order and without their cells.
func (s *Survey) Marked() (rows []Row) {
	for _, line := range slices.Sorted(maps.Keys(s.marks)) {
		rows = append(rows, Row{Line: line, Kind: s.marks[line].Kind, Why: s.marks[line].Why})
	}
	return rows
}

// Rows returns the first rows of the table, and whether there are more.
func (s *Survey) Rows(most int) (rows []Row, more bool) {
	if s.Table == nil {
		return nil, false
	}
	var row table.Row
	for all := s.Table.Open(); ; {
		// The reading has reported an error of the table, and the rows before it are worth showing.
		if more, _ = all.Next(&row); !more || len(rows) >= most {
			return rows, more
		}
		shown, marked := s.marks[row.Line]
		if !marked {
			shown.Kind = Job
			if row.Line > s.Reached {
				shown.Kind = Unread
			}
		}
		shown.Line = row.Line
		for _, cell := range row.Cells {
			shown.Cells = append(shown.Cells, cell.Shown())
		}
		rows = append(rows, shown)
	}
}
