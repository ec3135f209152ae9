package result

import (
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
)

// sheetResults puts the jobs of all results on one sheet and their summaries on another, linked by the first column.
type sheetResults struct {
	book              *encode.Book
	schedule, summary *encode.Sheet
}

func newSheetResults(w io.Writer) *sheetResults {
	book := encode.NewBook(w)
	schedule := book.Sheet(own.ScheduleSheet, slices.Concat(summaryKeys[:1], slotKeys[:]))
	return &sheetResults{book, schedule, book.Sheet(own.SummarySheet, summaryKeys[:])}
}

func (e *sheetResults) encode(r *Result, serial int) error {
	summary := r.summary(serial)
	e.summary.Row(summary[:])
	row := []encode.Field{summary[0]}
	for _, slot := range r.Schedule {
		row = r.appendSlot(row[:1], slot)
		e.schedule.Row(row)
	}
	return e.book.Err()
}

func (e *sheetResults) close() error { return e.book.Close() }
