package result

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
)

// csvResults repeats a result's summary on each of its rows, so that the table can be sorted and filtered.
type csvResults struct{ csv encode.CSV }

func (e *csvResults) encode(r *Result, serial int) error {
	if serial == 1 {
		e.csv.MarkEncoding(r.Instance.Jobs)
		e.csv.Row(encode.Headings(slices.Concat(summaryKeys[:1], slotKeys[:], summaryKeys[1:])...))
	}
	summary := r.summary(serial)
	ending := append(encode.AppendCSV([]byte{','}, summary[1:]), '\n')
	row := make([]encode.Field, 1+len(slotKeys))
	row[0] = summary[0]
	if len(r.Schedule) == 0 {
		e.csv.Buffer = append(encode.AppendCSV(e.csv.Buffer, row), ending...)
	}
	for _, slot := range r.Schedule {
		e.csv.Buffer = append(encode.AppendCSV(e.csv.Buffer, r.appendSlot(row[:1], slot)), ending...)
		e.csv.Spill()
	}
	return e.csv.Flush()
}

func (e *csvResults) close() error { return e.csv.Flush() }
