package assemble

import (
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Entry is a cell or a flag's value, and where it stands.
type Entry struct {
	table.Cell
	Line int
	*Origin
}

// Origin is the column, label or flag of an Entry.
type Origin struct {
	Title   string        // of a column
	Heading quantity.Unit // the unit that it states
	Column  int           // from 1, or 0
	Flag    string
	Clock   bool // its numbers are times of day
	Object  bool // it is a key of JSON
	// Place is the table of a cell that is not the jobs' own, and Table is what --ignore-table calls that.
	Place *message.Location
	Table string
	line  int  // the column that holds such a cell's line
	Label bool // it is a labelled cell of a table
}

// FlagError is a fault in a flag's value, for which no file is to blame.
type FlagError struct {
	Flag string
	Err  error
}

func (e *FlagError) Error() string { return e.Flag + ": " + e.Err.Error() }

func (e *FlagError) Unwrap() error { return e.Err }

// fault blames an entry. The cause completes a sentence that begins with the entry's text.
func (e Entry) fault(what string, cause error) error {
	return e.blame(what, fmt.Errorf("%s %w", message.Quote(e.Text), cause))
}

// blame is fault for a cause that quotes the text itself.
func (e Entry) blame(what string, cause error) error {
	if e.Flag != "" {
		return &FlagError{e.Flag, cause}
	}
	if what != "" {
		cause = about(what, cause)
	}
	doubt := message.Retold(cause)
	if doubt.Column = e.Column; e.Place != nil {
		return &message.Error{Location: message.Location{File: e.Place.File, Sheet: e.Place.Sheet, Line: e.Line}, Err: doubt}
	}
	return &source.Error{Line: e.Line, Err: doubt}
}

// with returns the entry with another cell, such as a part of its own.
func (e Entry) with(cell table.Cell) Entry {
	e.Cell = cell
	return e
}

// items returns the elements of an entry that is a JSON array, or the values of an object with their keys.
func (e Entry) items() (items []Entry, keys []string, ok bool) {
	if !strings.HasPrefix(e.Text, "[") && !strings.HasPrefix(e.Text, "{") {
		return nil, nil, false
	}
	document, err := jsonview.Parse(e.Text)
	if err != nil {
		return nil, nil, false
	}
	values := document.Values()
	whole, _ := values.Next()
	if intake.HasMore(values) {
		return nil, nil, false
	}
	items = make([]Entry, 0, min(strings.Count(e.Text, ",")+1, problem.MaxMachines)) // a length for each machine is the usual long list
	for value := range whole.Inside().All {
		if whole.IsObject() && len(keys) == len(items) {
			keys = append(keys, value.Cell().Text)
			continue
		}
		items = append(items, Entry{value.Cell(), e.Line + value.Line() - 1, e.Origin})
	}
	return items, keys, true
}

// texts returns the text of each entry, or of each element if it is an array.
func texts(entries []Entry) (all []string) {
	for _, e := range entries {
		items, _, isList := e.items()
		if !isList {
			items = []Entry{e}
		}
		for _, item := range items {
			all = append(all, item.Text)
		}
	}
	return all
}
