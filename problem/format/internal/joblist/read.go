// Package joblist is the reader of job lists. It leads a file through the stages, each of which has its own package:
//
//	intake    bytes to named tables, or JSON
//	layout    where a table's header, settings and rows are
//	claim     what each column or key means, by the fields of package schema
//	rows      which rows are jobs
//	assemble  cells to numbers, and those to one problem in integers
//
// The objects of JSON are bound and assembled in the same way, as rows.
package joblist

import (
	"errors"
	"fmt"
	"io"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Options are those of format.ShopOptions, which documents them.
type Options struct {
	intake.Options
	Flags assemble.Flags
	// DueDatesGiven says that the caller brings due dates, so that the file's raise no doubt.
	DueDatesGiven bool

	literal bool // as in assemble.File
}

// File is all that was made of a file.
type File struct {
	Lists  []*assemble.List
	Notes  []message.Note
	Survey *survey.Survey
	// Further are the doubts that would come up once the error of Read is settled.
	Further []error
}

// Read reads the job lists of a file. The name only labels messages. On success there is at least one list. A fault of
// the input is a *message.Error.
func Read(input io.Reader, name string, options Options) (File, error) {
	file := File{Survey: &survey.Survey{}}
	r, err := intake.New(name, options.Options, claim.Vocabulary)
	if err != nil {
		return file, err
	}
	content, err := r.Open(input)
	if err != nil {
		return file, r.Locate(err)
	}
	opened := *r
	lists, err := read(r, content, options, file.Survey)
	if file.Survey.Sheet = r.Place.Sheet; err == nil {
		file.Lists, file.Notes = lists, r.All()
		return file, nil
	}
	err = locate(r, err)
	file.Further = furtherDoubts(opened, content, options, err)
	return file, err
}

func locate(r *intake.Reader, err error) error {
	if ofFlag, ok := errors.AsType[*assemble.FlagError](err); ok {
		return ofFlag
	}
	return r.Locate(err)
}

// ReadPlain is Read for the plain problem in decimals.
func ReadPlain(input io.Reader, name string, options intake.Options) ([]scaled.List, []message.Note, error) {
	file, err := Read(input, name, Options{Options: options, Flags: assemble.Flags{}, DueDatesGiven: true, literal: true})
	if err != nil {
		return nil, nil, err
	}
	lists := make([]scaled.List, len(file.Lists))
	for i, list := range file.Lists {
		if err := list.Fault(); err != nil {
			return nil, nil, err
		}
		if lists[i], err = list.Plain(); err != nil {
			return nil, nil, &message.Error{Location: message.Location{File: name, Sheet: file.Survey.Sheet}, Err: err}
		}
	}
	return lists, file.Notes, nil
}

func read(r *intake.Reader, content intake.Content, options Options, seen *survey.Survey) (lists []*assemble.List, err error) {
	edits := make([]table.Edit, len(options.Flags["--cell"]))
	for i, text := range options.Flags["--cell"] {
		if edits[i], err = table.ParseEdit(text); err != nil {
			return nil, &assemble.FlagError{Flag: "--cell", Err: fmt.Errorf("%s %w", message.Quote(text), err)}
		}
	}
	t := &table.Table{Bare: true}
	collect := func(c *collector) error { return c.readTable(t) }
	switch {
	case content.JSON != nil && len(edits) > 0:
		return nil, errors.New("--cell edits a table, and this file is none")
	case content.JSON != nil:
		collect = func(c *collector) error { return c.readJSON(content.JSON) }
	default:
		if t, err = chooseTable(r, content, seen); err != nil {
			return nil, err
		}
		t = t.Edited(edits)
		if turned := layout.Turn(t, r.Choice); turned != nil {
			r.Note(0, "the jobs stand in columns, so the table was read from left to right")
			t, r.Turned, seen.Turned = turned, true, true
		}
		seen.Table = t
	}
	err = r.Settled(t, func() error {
		seen.Restart()
		c := newCollector(r, options, seen)
		err := collect(c)
		if err == nil {
			lists, err = c.finish()
		}
		return err
	})
	return lists, err
}

func chooseTable(r *intake.Reader, content intake.Content, seen *survey.Survey) (*table.Table, error) {
	score := func(row *table.Row) int { return claim.Score(row, r.Choice) }
	if content.Sheets == nil {
		return table.Sniff(content.Text, table.Hints{Separator: r.Separator, Header: score, Width: r.Choice.Width()}), nil
	}
	for _, sheet := range content.Sheets {
		seen.Sheets = append(seen.Sheets, sheet.Sheet)
	}
	return r.PickSheet(content.Sheets, func(t *table.Table, _ []table.Row) intake.SheetFit {
		trial := *r
		trial.Notebook = message.Notebook{}
		found, err := layout.Find(&trial, &survey.Survey{}, t, nil, assemble.Settings{})
		switch {
		case claim.Times(found.Titles, r.Choice), layout.Turn(t, r.Choice) != nil:
			return intake.HeadedSheet
		case err == nil:
			return intake.HeaderlessSheet
		}
		return intake.OtherSheet
	})
}
