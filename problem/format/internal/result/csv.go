package result

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
)

// csvResults repeats a result's summary on each of its rows, so that the table can be sorted and filtered. The columns
// of a plain result come first, and keep their places whatever is added.
type csvResults struct{ csv encode.CSV }

func (e *csvResults) encode(r *shown, c *columns) error {
	carried, err := c.admit(r.view)
	if err != nil {
		return err
	}
	slotHead, summaryHead := c.pick(slotKeys[:], 0, firstAddedToSlot), c.pick(summaryKeys[:], 1, firstAddedToSummary)
	// The summary's columns for the due date serve each job's own too.
	slotTail, summaryTail := c.pick(slotKeys[:], firstAddedToSlot, slotDueDate), c.pick(summaryKeys[:], firstAddedToSummary, summaryFields)
	if r.serial == 1 {
		e.csv.MarkEncoding(r.Jobs, c.foreign)
		e.csv.Row(encode.Headings(slices.Concat(
			[]string{summaryKeys[summaryResult].name}, namesOf(slotKeys[:], slotHead), namesOf(summaryKeys[:], summaryHead),
			namesOf(slotKeys[:], slotTail), namesOf(summaryKeys[:], summaryTail), c.carriedHeadings())...))
	}
	summary := r.summary()
	var slot [slotFields]encode.Field
	var row []encode.Field
	var ending []byte
	for k := range max(len(r.Plan.Schedule), 1) {
		job := 0
		if k < len(r.Plan.Schedule) {
			job = r.Plan.Schedule[k].Job
			r.fillSlot(&slot, r.Plan.Schedule[k])
		}
		if r.features&hasOwnDue != 0 {
			summary[summaryDueDate], summary[summaryDueFrom], summary[summaryDueTo] = slot[slotDueDate], slot[slotDueFrom], slot[slotDueTo]
		}
		// In a plain result, all rows end alike.
		if k == 0 || c.features != 0 || len(carried) > 0 {
			row = appendPicked(row[:0], summary[:], summaryHead)
			row = appendCarried(appendPicked(appendPicked(row, slot[:], slotTail), summary[:], summaryTail), carried, job)
			ending = append(encode.AppendCSV(append(ending[:0], ','), row), '\n')
		}
		e.csv.Buffer = append(encode.AppendCSV(e.csv.Buffer, summary[:1]), ',')
		e.csv.Buffer = append(encode.AppendCSV(e.csv.Buffer, slot[:firstAddedToSlot]), ending...)
		e.csv.Spill()
	}
	return e.csv.Flush()
}

func (e *csvResults) close(*columns) error { return e.csv.Flush() }
