// Package joblist is the reader of job lists. It leads a file through the stages, each of which has its own package:
//
//	intake    bytes to named tables, or JSON
//	layout    where a table's header, settings and rows are
//	link      which other tables go with the jobs, and how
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
	"slices"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/link"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// Options are those of format.ShopOptions, which documents them.
type Options struct {
	intake.Options
	Flags  assemble.Flags
	Tables []Table
	// DueDatesGiven says that the caller brings due dates, so that the file's raise no doubt.
	DueDatesGiven bool

	others  []link.Named // the Tables, opened
	literal bool         // as in assemble.File
}

// File is all that was made of a file.
type File struct {
	Lists  []*assemble.List
	Notes  []message.Note
	Survey *survey.Survey
	Tables []link.Named // those of Options.Tables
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
	if isProject(content) {
		return file, r.Locate(errors.New("this is a saved project, whose settings belong to its problem; read it with OpenProject"))
	}
	if options.others, err = openTables(r, options.Tables); err != nil {
		return file, err
	}
	file.Tables = options.others
	opened := *r
	lists, err := read(r, content, options, file.Survey)
	if file.Survey.Sheet = r.Place.Sheet; err == nil {
		file.Lists, file.Notes = lists, r.All()
		if len(lists) == 1 && !options.DueDatesGiven {
			addNextDoubts(opened, content, options, lists[0].DueDoubt())
		}
		return file, nil
	}
	err = locate(r, err)
	addNextDoubts(opened, content, options, err)
	return file, err
}

func isProject(content intake.Content) bool {
	return slices.ContainsFunc(content.Sheets, func(s workbook.Sheet) bool { return s.Sheet == own.ProjectSheet })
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
	t, partners := &table.Table{Bare: true}, []link.Named(nil)
	collect := func(c *collector) error { return c.readTable(t) }
	switch {
	case content.JSON != nil && len(edits) > 0:
		return nil, errors.New("--cell edits a table, and this file is none")
	case content.JSON != nil && options.others != nil:
		return nil, errors.New("--table goes with jobs in a table, and this file is none")
	case content.JSON != nil:
		collect = func(c *collector) error { return c.readJSON(content.JSON) }
	default:
		if t, err = chooseTable(r, content, options, seen); err != nil {
			return nil, err
		}
		for _, sheet := range content.Sheets {
			if sheet.Table != t {
				partners = append(partners, link.Named{Table: sheet.Table, File: r.Place.File, Name: sheet.Sheet})
			}
		}
		partners = append(partners, options.others...)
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
		c.partners = partners
		err := collect(c)
		if err == nil {
			lists, err = c.finish()
		}
		return err
	})
	return lists, err
}

func chooseTable(r *intake.Reader, content intake.Content, options Options, seen *survey.Survey) (*table.Table, error) {
	if content.Sheets == nil {
		return cut(r, content, true), nil
	}
	for _, sheet := range content.Sheets {
		seen.Sheets = append(seen.Sheets, sheet.Sheet)
	}
	var sheets []workbook.Sheet
	for _, sheet := range content.Sheets {
		sheet.Hidden = sheet.Hidden || slices.ContainsFunc(options.Flags["--ignore-table"], func(name string) bool { return strings.EqualFold(name, sheet.Sheet) })
		sheets = append(sheets, sheet)
	}
	fits := sync.OnceValue(func() map[*table.Table]intake.SheetFit { return link.Fits(r, sheets, options.others) })
	return r.PickSheet(sheets, func(t *table.Table, _ []table.Row) intake.SheetFit { return fits()[t] })
}
