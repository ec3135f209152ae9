package format

import (
	"io"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// ReadJobs reads the job lists of an OR-Library file, a count followed by rows, a delimited table, JSON, JSON Lines or
// an xlsx workbook. The name only labels messages. On success there is at least one list, and each is within the
// limits of package problem. A fault of the input is an *Error.
func ReadJobs(input io.Reader, name string, options Options) ([]JobList, []Note, error) {
	r, err := newReader(name, options, heading.OfJobs)
	if err != nil {
		return nil, nil, err
	}
	lists, err := r.readJobs(input)
	if err != nil {
		return nil, nil, r.locate(err)
	}
	return lists, r.all(), nil
}

func (r *reader) readJobs(input io.Reader) ([]JobList, error) {
	file, err := r.open(input)
	if err != nil {
		return nil, err
	}
	t := &table.Table{Bare: true}
	read := func(c *collector) error { return c.readTable(t) }
	switch {
	case file.json != nil:
		read = func(c *collector) error { return c.readJSON(file.json) }
	case file.sheets != nil:
		if t, err = r.pickSheet(file.sheets, r.jobSheetFit); err != nil {
			return nil, err
		}
	default:
		score := func(row *table.Row) int { return r.headerScore(row, headsJobs) }
		t = table.Sniff(file.text, table.Hints{Separator: r.separator, Header: score, Width: r.choice.Width()})
	}
	var lists []JobList
	err = r.settled(t, func() error {
		c := &collector{reader: r}
		err := read(c)
		if err == nil {
			lists, err = c.finish()
		}
		return err
	})
	return lists, err
}

func (r *reader) jobSheetFit(t *table.Table, top []table.Row) sheetFit {
	if r.findHeader(top, headsJobs) >= 0 {
		return headedSheet
	}
	trial := *r
	trial.notebook = notebook{}
	if _, err := (&collector{reader: &trial}).planJobs(t, top); err == nil {
		return headerlessSheet
	}
	return otherSheet
}
