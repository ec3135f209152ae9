package format

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// WriteJobs writes job lists so that ReadJobs returns them again. ORLibrary has no place for names and due dates, and
// leaves them out. XLSX replaces control characters other than tabs and line ends by U+FFFD.
func WriteJobs(w io.Writer, kind Kind, lists []JobList) error {
	if len(lists) == 0 {
		return errors.New("there is no job list to write")
	}
	for i := range lists {
		if err := (&problem.Instance{Jobs: lists[i].Jobs}).Validate(); err != nil {
			return fmt.Errorf("job list %d: %w", i+1, err)
		}
	}
	switch kind {
	case ORLibrary:
		return writeCounted(&output{w: w}, lists)
	case JSON:
		return writeJSONLists(&output{w: w}, lists)
	case CSV:
		csv := csvWriter{output{w: w}}
		csv.markEncoding(lists[0].Jobs)
		columns := jobColumnsOf(lists)
		csv.row(headings(columns.keys()...))
		columns.write(lists, csv.row)
		return csv.flush()
	case XLSX:
		book, columns := newBookWriter(w), jobColumnsOf(lists)
		columns.write(lists, book.sheet(jobsSheet, columns.keys()).row)
		return book.close()
	}
	return fmt.Errorf("unknown format %q; the formats are orlib, csv, json and xlsx", string(kind))
}

func (l *JobList) appendNumbers(row []field, job *problem.Job) []field {
	return append(row, exact(l.Scale.Time(job.Length)), exact(l.Scale.Weight(job.Alpha)), exact(l.Scale.Weight(job.Beta)))
}

func (l *JobList) dueField() field {
	if l.DueDate == nil {
		return field{}
	}
	return exact(*l.DueDate)
}

func writeCounted(out *output, lists []JobList) error {
	out.buffer = fmt.Appendln(out.buffer, len(lists))
	var row []field
	for _, list := range lists {
		out.buffer = fmt.Appendln(out.buffer, len(list.Jobs))
		for j := range list.Jobs {
			row = list.appendNumbers(row[:0], &list.Jobs[j])
			for i := range row {
				out.buffer = append(row[i].value.Append(out.buffer), "  \n"[i])
			}
			out.spill()
		}
	}
	return out.flush()
}

func writeJSONLists(out *output, lists []JobList) error {
	keys := []string{"name", "p", "alpha", "beta"}
	row := make([]field, len(keys))
	for _, list := range lists {
		out.buffer = appendMembers(append(out.buffer, '{'), []string{versionKey, "due_date"}, []field{whole(version), list.dueField()})
		out.buffer = append(out.buffer, `,"jobs":[`...)
		for j := range list.Jobs {
			if j > 0 {
				out.buffer = append(out.buffer, ',')
			}
			row[0] = field{}
			if name := list.Jobs[j].Name; name != "" {
				row[0] = words(name)
			}
			out.buffer = append(appendMembers(append(out.buffer, '{'), keys, list.appendNumbers(row[:1], &list.Jobs[j])), '}')
			out.spill()
		}
		out.buffer = append(out.buffer, "]}\n"...)
	}
	return out.flush()
}

// jobColumns says which of the optional columns a table of jobs needs.
type jobColumns struct{ instance, name, due bool }

func jobColumnsOf(lists []JobList) jobColumns {
	return jobColumns{
		instance: len(lists) > 1 || len(lists[0].Jobs) == 0,
		name:     slices.ContainsFunc(lists, func(l JobList) bool { return anyNamed(l.Jobs) }),
		due:      slices.ContainsFunc(lists, func(l JobList) bool { return l.DueDate != nil }),
	}
}

func (c jobColumns) keys() []string {
	var keys []string
	if c.instance {
		keys = append(keys, "instance")
	}
	if c.name {
		// The position shows that a job named Total is a job.
		keys = append(keys, positionKey, "job")
	}
	keys = append(keys, "duration", "earliness_cost", "tardiness_cost")
	if c.due {
		keys = append(keys, "due_date")
	}
	return keys
}

// write gives an empty list one row that holds only its number and due date.
func (c jobColumns) write(lists []JobList, writeRow func([]field)) {
	width := len(c.keys())
	row := make([]field, width)
	for i, list := range lists {
		clear(row)
		shared := 0
		if c.instance {
			row[0], shared = whole(i+1), 1
		}
		if c.due {
			row[width-1] = list.dueField()
		}
		if len(list.Jobs) == 0 {
			writeRow(row)
		}
		for j := range list.Jobs {
			own := row[:shared]
			if c.name {
				own = append(own, whole(j+1), words(list.Jobs[j].Name))
			}
			list.appendNumbers(own, &list.Jobs[j])
			writeRow(row)
		}
	}
}
