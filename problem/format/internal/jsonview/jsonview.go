// Package jsonview walks JSON in place, once encoding/json has found it valid.
//
// Decoding into Go values would round numbers, hide repeated keys, lose line numbers and allocate for every job.
package jsonview

import (
	"encoding/json"
	"errors"
	"strings"
	"unsafe"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// MaxDepth is how deep arrays and objects may nest.
const MaxDepth = 64

// Document is a valid sequence of JSON values: one value, or JSON Lines.
type Document struct {
	text  string
	start int
	// The last answer of line, since readers ask in order.
	lastOffset, lastLine int
	// large remembers where the last few large values end, since readers come back to them.
	large [4]span
}

type span struct{ start, end int }

// Is reports whether text is meant as JSON. A table may begin with a bracket too, as in "[draft] Week 51".
func Is(text string) bool {
	text = text[preamble(text):]
	if text == "" || text[0] != '{' && text[0] != '[' {
		return false
	}
	rest := strings.TrimLeft(text[1:], space)
	if text[0] == '{' {
		return rest == "" || strings.ContainsRune(`"'}/`, rune(rest[0])) || strings.Contains(rest[:min(len(rest), 40)], ":")
	}
	if rest != "" && rest[0]-'0' <= 9 {
		// Go and NumPy print an order as [2 0 1].
		after := strings.TrimLeft(strings.TrimLeft(rest, "0123456789"), space)
		return after == "" || after[0]-'0' > 9
	}
	return rest == "" || strings.ContainsRune(`{["]-`, rune(rest[0]))
}

const space = " \t\r\n"

// preamble returns the length of the comment lines and the code fence that may come before pasted JSON.
func preamble(text string) int {
	rest := strings.TrimLeft(text, space)
	for strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "```") {
		end := strings.IndexAny(rest, "\r\n")
		if end < 0 {
			return len(text)
		}
		rest = strings.TrimLeft(rest[end:], space)
	}
	return len(text) - len(rest)
}

// Parse checks the syntax and depth of text, for which Is holds.
func Parse(text string) (*Document, error) {
	d := &Document{text: strings.TrimSuffix(strings.TrimRight(text, space), "```"), start: preamble(text), lastLine: 1}
	for at := d.start; at < len(d.text); {
		end, tooDeep := skip(d.text, at)
		if tooDeep {
			return nil, source.Errorf(d.line(end), "the JSON nests deeper than the limit of %d levels", MaxDepth)
		}
		end = max(end, at+1)
		// The bytes are only read, and a copy would double the memory for a large file.
		if value := unsafe.Slice(unsafe.StringData(d.text[at:]), end-at); !json.Valid(value) {
			var syntax *json.SyntaxError
			err := json.Unmarshal(value, new(json.RawMessage))
			if errors.As(err, &syntax) {
				at += max(int(syntax.Offset)-1, 0)
			}
			return nil, source.Errorf(d.line(at), "the JSON is malformed: %w", err)
		}
		d.large[0] = span{at, end}
		at = skipSpace(d.text, end)
	}
	return d, nil
}

func (d *Document) line(offset int) int {
	if offset >= d.lastOffset {
		d.lastLine += source.CountLineEnds(d.text[d.lastOffset:offset])
	} else {
		d.lastLine -= source.CountLineEnds(d.text[offset:d.lastOffset])
	}
	d.lastOffset = offset
	return d.lastLine
}

// Values returns a cursor over the values at the top.
func (d *Document) Values() Cursor { return Cursor{d, d.start, len(d.text)} }

// Value is one JSON value. The zero value stands for a missing one.
type Value struct {
	document   *Document
	start, end int
}

func (v Value) raw() string {
	if v.document == nil {
		return "null"
	}
	return v.document.text[v.start:v.end]
}

// IsObject reports whether v is an object.
func (v Value) IsObject() bool { return v.raw()[0] == '{' }

// IsArray reports whether v is an array.
func (v Value) IsArray() bool { return v.raw()[0] == '[' }

// IsNull reports whether v is null or missing.
func (v Value) IsNull() bool { return v.raw()[0] == 'n' }

// Nested reports whether v is an object or an array.
func (v Value) Nested() bool { return v.IsObject() || v.IsArray() }

// Line returns the line on which v starts.
func (v Value) Line() int { return v.document.line(v.start) }

// Cell returns a string's text, nothing for null, and any other value as it is written.
func (v Value) Cell() table.Cell {
	switch raw := v.raw(); {
	case raw[0] == '"':
		return table.Cell{Text: unquote(raw)}
	case raw[0] == 'n':
		return table.Cell{}
	case raw[0] <= '9':
		return table.Cell{Text: raw, Kind: table.Number}
	default:
		return table.Cell{Text: raw}
	}
}

func unquote(raw string) string {
	if strings.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(raw), &text) // Parse found it valid
	return text
}

// Inside returns a cursor over the elements of an array, or over the keys and values of an object in turn.
func (v Value) Inside() Cursor { return Cursor{v.document, v.start + 1, v.end - 1} }

// First returns the first element of an array, and the zero Value if it is empty.
func (v Value) First() Value {
	inside := v.Inside()
	first, _ := inside.Next()
	return first
}

// Members is the content of an object.
type Members struct {
	Keys   []string
	Values []Value
}

// Read overwrites m with the members of an object, unless it has more than limit.
func (m *Members) Read(object Value, limit int) error {
	m.Keys, m.Values = m.Keys[:0], m.Values[:0]
	for inside := object.Inside(); ; {
		key, more := inside.Next()
		if !more {
			return nil
		}
		if len(m.Keys) == limit {
			return source.Errorf(object.Line(), "an object has more than the limit of %d keys", limit)
		}
		value, _ := inside.Next()
		m.Keys, m.Values = append(m.Keys, unquote(key.raw())), append(m.Values, value)
	}
}

// Cursor steps through a run of values.
type Cursor struct {
	document *Document
	at, end  int
}

// Next returns the next value, if there is one.
func (c *Cursor) Next() (Value, bool) {
	text, at := c.document.text, c.at
	for at < c.end && (text[at] <= ' ' || text[at] == ',' || text[at] == ':') {
		at++
	}
	if at >= c.end {
		return Value{}, false
	}
	if text[at]|0x20 == '{' { // or [
		c.at = c.document.endOf(at)
	} else {
		c.at, _ = skip(text, at)
	}
	return Value{c.document, at, c.at}, true
}

func (d *Document) endOf(start int) int {
	for i := range d.large {
		if known := &d.large[i]; known.start == start && known.end > 0 {
			return known.end
		}
	}
	end, _ := skip(d.text, start)
	if end-start > 4096 {
		d.large = [...]span{{start, end}, d.large[0], d.large[1], d.large[2]}
	}
	return end
}

// MostObjects returns a quick upper bound on the number of objects with a member that remain.
func (c Cursor) MostObjects() int {
	return min(strings.Count(c.document.text[c.at:c.end], "{"), (c.end-c.at)/len(`{"p":1}`))
}

// All yields the remaining values.
func (c Cursor) All(yield func(Value) bool) {
	for value, more := c.Next(); more && yield(value); value, more = c.Next() {
		continue
	}
}

func skipSpace(text string, at int) int { return len(text) - len(strings.TrimLeft(text[at:], space)) }

var structural = [256]bool{'"': true, '{': true, '}': true, '[': true, ']': true}

// skip returns the end of the value at start by its quotes and brackets alone, so it is safe on invalid text too.
func skip(text string, start int) (end int, tooDeep bool) {
	at := start
	if c := text[at]; c != '"' && c != '{' && c != '[' {
		for at < len(text) && text[at] > '"' && text[at] != ',' && text[at]|0x20 != '}' && text[at]|0x20 != '{' {
			at++
		}
		return at, false
	}
	for depth := 0; at < len(text); at++ {
		for depth > 0 && at < len(text)-1 && !structural[text[at]] {
			at++
		}
		switch c := text[at]; {
		case c == '"':
			for at++; at < len(text) && text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case c|0x20 == '{': // or [
			if depth++; depth > MaxDepth {
				return at, true
			}
		case c|0x20 == '}': // or ]
			depth--
		}
		if depth == 0 {
			return min(at+1, len(text)), false
		}
	}
	return len(text), false
}
