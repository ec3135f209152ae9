// Package jobwriter writes job lists.
package jobwriter

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Write writes job lists so that package joblist returns them again. ORLibrary has no place for names and due dates, and
// leaves them out. XLSX replaces control characters other than tabs and line ends by U+FFFD.
func Write(w io.Writer, kind own.Kind, lists []scaled.List) error {
	if len(lists) == 0 {
		return errors.New("there is no job list to write")
	}
	for i := range lists {
		if err := (&problem.Instance{Jobs: lists[i].Jobs}).Validate(); err != nil {
			return fmt.Errorf("job list %d: %w", i+1, err)
		}
	}
	switch kind {
	case own.ORLibrary:
		return writeCounted(&encode.Output{W: w}, lists)
	case own.JSON:
		return writeJSONLists(&encode.Output{W: w}, lists)
	}
	columns := jobColumnsOf(lists)
	return writeTable(w, kind, lists[0].Jobs, columns.keys(), func(writeRow func([]encode.Field)) { columns.write(lists, writeRow) })
}

// writeTable writes rows under a header. The first jobs tell whether a CSV file needs a byte-order mark.
func writeTable(w io.Writer, kind own.Kind, first []problem.Job, keys []string, rows func(writeRow func([]encode.Field))) error {
	switch kind {
	case own.CSV:
		csv := encode.CSV{Output: encode.Output{W: w}}
		csv.MarkEncoding(first)
		csv.Row(encode.Headings(keys...))
		rows(csv.Row)
		return csv.Flush()
	case own.XLSX:
		book := encode.NewBook(w)
		rows(book.Sheet(own.JobsSheet, keys).Row)
		return book.Close()
	}
	return fmt.Errorf("unknown format %q; the formats are orlib, csv, json and xlsx", string(kind))
}

func appendNumbers(l *scaled.List, row []encode.Field, job *problem.Job) []encode.Field {
	return append(row, encode.Exact(l.Scale.Time(job.Length)), encode.Exact(l.Scale.Weight(job.Alpha)), encode.Exact(l.Scale.Weight(job.Beta)))
}

func dueField(l *scaled.List) encode.Field {
	if l.DueDate == nil {
		return encode.Field{}
	}
	return encode.Exact(*l.DueDate)
}

func writeCounted(out *encode.Output, lists []scaled.List) error {
	out.Buffer = fmt.Appendln(out.Buffer, len(lists))
	var row []encode.Field
	for _, list := range lists {
		out.Buffer = fmt.Appendln(out.Buffer, len(list.Jobs))
		for j := range list.Jobs {
			row = appendNumbers(&list, row[:0], &list.Jobs[j])
			for i := range row {
				out.Buffer = append(encode.AppendCSV(out.Buffer, row[i:i+1]), "  \n"[i])
			}
			out.Spill()
		}
	}
	return out.Flush()
}

func writeJSONLists(out *encode.Output, lists []scaled.List) error {
	keys := []string{"name", "p", "alpha", "beta"}
	row := make([]encode.Field, len(keys))
	for _, list := range lists {
		out.Buffer = encode.AppendMembers(append(out.Buffer, '{'), []string{own.VersionKey, "due_date"}, []encode.Field{encode.Whole(own.Version), dueField(&list)})
		out.Buffer = append(out.Buffer, `,"jobs":[`...)
		for j := range list.Jobs {
			if j > 0 {
				out.Buffer = append(out.Buffer, ',')
			}
			row[0] = encode.Field{}
			if name := list.Jobs[j].Name; name != "" {
				row[0] = encode.Words(name)
			}
			out.Buffer = append(encode.AppendMembers(append(out.Buffer, '{'), keys, appendNumbers(&list, row[:1], &list.Jobs[j])), '}')
			out.Spill()
		}
		out.Buffer = append(out.Buffer, "]}\n"...)
	}
	return out.Flush()
}

// jobColumns says which of the optional columns a table of jobs needs.
type jobColumns struct{ instance, name, due bool }

func jobColumnsOf(lists []scaled.List) jobColumns {
	return jobColumns{
		instance: len(lists) > 1 || len(lists[0].Jobs) == 0,
		name:     slices.ContainsFunc(lists, func(l scaled.List) bool { return scaled.AnyNamed(l.Jobs) }),
		due:      slices.ContainsFunc(lists, func(l scaled.List) bool { return l.DueDate != nil }),
	}
}

func (c jobColumns) keys() []string {
	var keys []string
	if c.instance {
		keys = append(keys, "instance")
	}
	if c.name {
		// The position shows that a job named Total is a job.
		keys = append(keys, own.PositionKey, "job")
	}
	keys = append(keys, "duration", "earliness_cost", "tardiness_cost")
	if c.due {
		keys = append(keys, "due_date")
	}
	return keys
}

// write gives an empty list one row that holds only its number and due date.
func (c jobColumns) write(lists []scaled.List, writeRow func([]encode.Field)) {
	width := len(c.keys())
	row := make([]encode.Field, width)
	for i, list := range lists {
		clear(row)
		shared := 0
		if c.instance {
			row[0], shared = encode.Whole(i+1), 1
		}
		if c.due {
			row[width-1] = dueField(&list)
		}
		if len(list.Jobs) == 0 {
			writeRow(row)
		}
		for j := range list.Jobs {
			own := row[:shared]
			if c.name {
				own = append(own, encode.Whole(j+1), encode.Words(list.Jobs[j].Name))
			}
			appendNumbers(&list, own, &list.Jobs[j])
			writeRow(row)
		}
	}
}
