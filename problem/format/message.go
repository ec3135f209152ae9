package format

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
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

// Blamed returns the flag whose value an error is about, such as "--start", and the cause without it. For any other error
// it returns "" and the error.
func Blamed(err error) (flag string, cause error) {
	if ofFlag, ok := errors.AsType[*assemble.FlagError](err); ok {
		return ofFlag.Flag, ofFlag.Err
	}
	return "", err
}

// Blame returns the error that Blamed takes apart.
func Blame(flag string, cause error) error { return &assemble.FlagError{Flag: flag, Err: cause} }

// NeedsEncoding reports whether another Options.Encoding may settle an error.
func NeedsEncoding(err error) bool {
	_, undecoded := errors.AsType[source.EncodingError](err)
	return undecoded
}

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

// Doubt is a fault or a question in a form that each front end can word in its own way.
type Doubt struct {
	Location        // empty if a flag is to blame
	Column   int    // as in a Question, like Setting and Choices
	Text     string // what is wrong or in doubt, without the answers
	Setting  string
	Choices  []Choice

	worded string
}

// String words the doubt for the terminal, with its place and with flags for its answers.
func (d Doubt) String() string { return d.worded }

// Doubts returns the doubt of an error with a Question, and then all that the reader would ask once that is settled.
// Later doubts take the first answer to the earlier ones for granted. It returns nil for any other error.
func Doubts(err error) []Doubt {
	if worded, ok := errors.AsType[*wordedError](err); ok {
		return worded.doubts
	}
	return nil
}

// wordedError is a doubt with its answers in its text.
type wordedError struct {
	cause  error
	doubts []Doubt
}

func (e *wordedError) Error() string { return message.Worded(e.cause) }
func (e *wordedError) Unwrap() error { return e.cause }

// public gives an error the types that callers test for, and the doubts that follow it.
func public(err error) error {
	if _, asks := errors.AsType[*message.Doubt](err); !asks {
		if placed, ok := errors.AsType[*message.Error](err); ok {
			return &Error{Location(placed.Location), placed.Err}
		}
		return err
	}
	worded := &wordedError{cause: err}
	for _, each := range append([]error{err}, message.Retold(err).Next...) {
		worded.doubts = append(worded.doubts, doubtOf(each))
	}
	first := worded.doubts[0]
	question := &Question{worded, first.Column, first.Setting, first.Choices}
	if placed, ok := errors.AsType[*message.Error](err); ok {
		worded.cause = placed.Err
		return &Error{first.Location, question}
	}
	return question
}

func doubtOf(err error) Doubt {
	inner := message.Retold(err)
	d := Doubt{Column: inner.Column, Text: err.Error(), Setting: inner.Setting, worded: message.Worded(err)}
	if placed, ok := errors.AsType[*message.Error](err); ok {
		d.Location, d.Text = Location(placed.Location), placed.Err.Error()
	}
	for _, choice := range inner.Choices {
		d.Choices = append(d.Choices, Choice(choice))
	}
	return d
}
