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

// Question is the cause of an error that belongs to one column, or that a setting would answer. Its text says all that
// its fields do, which are there for a front end that offers controls. Find it with errors.As.
type Question struct {
	Err error
	// Column is the one in question, from 1, or 0. With the Line of the *Error around it, it names a cell.
	Column int
	// Setting is a flag that needs a value from the user, such as "--start", or "".
	Setting string
	Choices []Choice
}

// Choice is one complete answer to a Question.
type Choice struct {
	Label string // in a planner's words
	// Flags holds each flag followed by its value. A value replaces that flag's earlier one, except for --cell.
	Flags []string
}

func (q *Question) Error() string { return q.Err.Error() }

func (q *Question) Unwrap() error { return q.Err }

func notesOf(inner []message.Note) []Note {
	var notes []Note
	for _, note := range inner {
		notes = append(notes, Note{Location(note.Location), note.Text})
	}
	return notes
}

// public gives an error the types that callers test for.
func public(err error) error {
	if placed, ok := errors.AsType[*message.Error](err); ok {
		return &Error{Location(placed.Location), public(placed.Err)}
	}
	if asked, ok := errors.AsType[*message.Question](err); ok {
		question := &Question{Err: err, Column: asked.Column, Setting: asked.Setting}
		for _, choice := range asked.Choices {
			question.Choices = append(question.Choices, Choice(choice))
		}
		return question
	}
	return err
}
