package format

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
)

// Location is a place in a file.
type Location struct {
	File  string
	Sheet string // empty unless the file is a workbook
	Line  int    // the line or row from 1, or 0 for the whole file
}

func (l Location) String() string { return message.Location(l).String() }

// Note tells of something that a reader assumed or skipped. The user should see it.
type Note struct {
	Location
	Text string
}

func (n Note) String() string { return n.Location.String() + ": " + n.Text }

// Error says where and why a file cannot be read.
type Error struct {
	Location
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("%v: %v", e.Location, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

func notesOf(inner []message.Note) []Note {
	var notes []Note
	for _, note := range inner {
		notes = append(notes, Note{Location(note.Location), note.Text})
	}
	return notes
}

// public gives an error that has a place the type that callers test for.
func public(err error) error {
	if placed, ok := errors.AsType[*message.Error](err); ok {
		return &Error{Location(placed.Location), placed.Err}
	}
	return err
}
