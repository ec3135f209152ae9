// Package message holds what readers tell the user: notes and errors, each with its place in a file.
package message

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/internal/suggest"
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
		text += ", sheet " + Quote(l.Sheet)
	}
	if l.Line > 0 {
		text += ", " + l.LineName()
	}
	return text
}

// LineName returns the line alone, as "line 3" or "row 3".
func (l Location) LineName() string {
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

// Quote makes a file's text safe and short enough for a message.
func Quote(text string) string {
	const longest = 80
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}

// QuoteAll lists the first few texts.
func QuoteAll(texts []string) string {
	const most = 8
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, Quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}

// Nearest returns the name that a word may be a slip for, or "".
func Nearest(word string, names []string) string {
	lower := make([]string, len(names))
	for i, name := range names {
		lower[i] = strings.ToLower(name[:min(len(name), 200)])
	}
	if at := slices.Index(lower, suggest.Nearest(word[:min(len(word), 200)], lower)); at >= 0 {
		return names[at]
	}
	return ""
}

// Resembles reports whether one name may be a slip for another: it is near it, or has it with something around it.
func Resembles(word, name string) bool {
	return Nearest(word, []string{name}) != "" || len(name) > 2 && strings.Contains(strings.ToLower(word), strings.ToLower(name))
}

// DidYouMean ends a sentence about an unknown name with the nearest one, if any is near.
func DidYouMean(word string, names []string) string {
	if nearest := Nearest(word, names); nearest != "" {
		return "; did you mean " + Quote(nearest) + "?"
	}
	return ""
}
