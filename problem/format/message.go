package format

import (
	"fmt"
	"strconv"
	"strings"
)

// Location is a place in a file.
type Location struct {
	File  string
	Sheet string // empty unless the file is a workbook
	Line  int    // the line or row from 1, or 0 for the whole file
}

func (l Location) String() string {
	text := l.File
	if l.Sheet != "" {
		text += ", sheet " + quote(l.Sheet)
	}
	if l.Line > 0 {
		text += ", " + l.lineName()
	}
	return text
}

func (l Location) lineName() string {
	if l.Sheet != "" {
		return fmt.Sprint("row ", l.Line)
	}
	return fmt.Sprint("line ", l.Line)
}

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

// quote makes a file's text safe and short enough for a message.
func quote(text string) string {
	const longest = 80
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}

func quoteAll(texts []string) string {
	const most = 8
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}
