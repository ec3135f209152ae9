package message

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// MaxNotes keeps the notes on an untidy file readable and small.
const MaxNotes = 20

// Notebook collects the notes on one file.
type Notebook struct {
	Place   Location
	notes   []Note
	omitted int
	// OfSchedule says that the advice in messages must name the flags for the second file of verify.
	OfSchedule bool
	// ReadAs names the kind of file in errors, where the user may not know how it was taken.
	ReadAs string
	// Turned says that the table was turned, so that what the reader calls a line is a column of the file.
	Turned bool
}

// At returns the location of a line.
func (n *Notebook) At(line int) Location { return Location{n.Place.File, n.Place.Sheet, line} }

// Note adds a note, or counts it if there are too many.
func (n *Notebook) Note(line int, format string, args ...any) {
	if len(n.notes) >= MaxNotes {
		n.omitted++
		return
	}
	if n.Turned && line > 0 {
		line, format = 0, "column "+table.Letters(line-1)+": "+format
	}
	n.notes = append(n.notes, Note{n.At(line), n.withFlags(fmt.Sprintf(format, args...))})
}

// NoteAt adds a note about another table.
func (n *Notebook) NoteAt(place Location, text string) { n.notes = append(n.notes, Note{place, text}) }

func (n *Notebook) withFlags(message string) string {
	if n.OfSchedule {
		for _, flag := range []string{"columns", "sheet", "encoding", "separator", "decimal"} {
			message = strings.ReplaceAll(message, "--"+flag, "--schedule-"+flag)
		}
	}
	return message
}

// Advised keeps an error that gives no advice as it is, since callers may test it with errors.Is.
func (n *Notebook) Advised(err error) error {
	if message := n.withFlags(Worded(err)); message != Worded(err) {
		return errors.New(message)
	}
	return err
}

// NoteOnce is for a remark that may hold for many rows or lists.
func (n *Notebook) NoteOnce(line int, text string) {
	shown := n.withFlags(text)
	if !slices.ContainsFunc(n.notes, func(note Note) bool { return strings.HasSuffix(note.Text, shown) }) {
		n.Note(line, "%s", text)
	}
}

// All returns the notes.
func (n *Notebook) All() []Note {
	if n.omitted == 0 {
		return n.notes
	}
	return append(n.notes, Note{n.At(0), fmt.Sprintf("and %d more notes", n.omitted)})
}

// Locate turns the errors of the inner packages into an *Error.
func (n *Notebook) Locate(err error) error {
	if placed, ok := err.(*Error); ok { //nolint:errorlint // only one that stands alone is complete
		return placed
	}
	line := 0
	if atLine, ok := errors.AsType[*source.Error](err); ok {
		line, err = atLine.Line, atLine.Err
	}
	if n.Turned && line > 0 {
		doubt := Retold(fmt.Errorf("column %s: %w", table.Letters(line-1), err))
		line, doubt.Column, err = doubt.Column, line, doubt
	}
	if n.ReadAs != "" {
		err = fmt.Errorf("in this %s, %w", n.ReadAs, err)
	}
	return &Error{n.At(line), n.Advised(err)}
}
