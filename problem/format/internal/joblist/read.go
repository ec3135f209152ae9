// Package joblist turns the cells of a file into job lists.
package joblist

import (
	"io"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Read reads the job lists of an OR-Library file, a count followed by rows, a delimited table, JSON, JSON Lines or
// an xlsx workbook. The name only labels messages. On success there is at least one list, and each is within the
// limits of package problem. A fault of the input is a *message.Error.
func Read(input io.Reader, name string, options intake.Options) ([]scaled.List, []message.Note, error) {
	r, err := intake.New(name, options, heading.OfJobs)
	if err != nil {
		return nil, nil, err
	}
	lists, err := readJobs(r, input)
	if err != nil {
		return nil, nil, r.Locate(err)
	}
	return lists, r.All(), nil
}

func readJobs(r *intake.Reader, input io.Reader) ([]scaled.List, error) {
	file, err := r.Open(input)
	if err != nil {
		return nil, err
	}
	t := &table.Table{Bare: true}
	read := func(c *collector) error { return c.readTable(t) }
	switch {
	case file.JSON != nil:
		read = func(c *collector) error { return c.readJSON(file.JSON) }
	case file.Sheets != nil:
		if t, err = r.PickSheet(file.Sheets, func(t *table.Table, top []table.Row) intake.SheetFit { return jobSheetFit(r, t, top) }); err != nil {
			return nil, err
		}
	default:
		score := func(row *table.Row) int { return r.HeaderScore(row, headsJobs) }
		t = table.Sniff(file.Text, table.Hints{Separator: r.Separator, Header: score, Width: r.Choice.Width()})
	}
	var lists []scaled.List
	err = r.Settled(t, func() error {
		c := &collector{Reader: r}
		err := read(c)
		if err == nil {
			lists, err = c.finish()
		}
		return err
	})
	return lists, err
}

func jobSheetFit(r *intake.Reader, t *table.Table, top []table.Row) intake.SheetFit {
	if r.FindHeader(top, headsJobs) >= 0 {
		return intake.HeadedSheet
	}
	trial := *r
	trial.Notebook = message.Notebook{}
	if _, err := (&collector{Reader: &trial}).planJobs(t, top); err == nil {
		return intake.HeaderlessSheet
	}
	return intake.OtherSheet
}
