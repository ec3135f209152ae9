// Package encode writes rows of values as CSV, JSON or a workbook.
package encode

import (
	"io"
	"strconv"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Field is one value to write, in any format. The zero value is absent.
type Field struct {
	kind  fieldKind
	text  string
	value number.Value
	float float64
	look  *Look
	// format makes a workbook store float in place of a text.
	format *numfmt.Format
	face   Face
}

type fieldKind uint8

const (
	absentField fieldKind = iota
	textField
	exactField
	floatField
	trueField
	dateField
	timeOfDayField
)

// Words is a text.
func Words(text string) Field { return Field{kind: textField, text: text} }

// Cell is a cell of the user's own, which a workbook stores as theirs did. An empty one is absent.
func Cell(shown string, stored table.Stored) Field {
	if shown == "" {
		return Field{}
	}
	return Field{kind: textField, text: shown, float: stored.Number, format: stored.Format}
}

// Exact is a decimal.
func Exact(d number.Value) Field { return Field{kind: exactField, value: d} }

// Inexact is a float.
func Inexact(f float64) Field { return Field{kind: floatField, float: f} }

// True is the truth value.
func True() Field { return Field{kind: trueField} }

// Look is how a workbook shows a number.
type Look struct {
	Code    string
	builtIn int // as in numfmt.Format
	face    Face
}

// In returns the field with a look, which may be nil.
func (f Field) In(look *Look) Field {
	f.look = look
	return f
}

// Moment is a date with its time, or only the time of day. A workbook gets a real date cell.
func Moment(t clock.Time, dated bool) Field {
	if dated {
		return Field{kind: dateField, value: number.Value{Units: int64(t)}}
	}
	return Field{kind: timeOfDayField, value: number.Value{Units: int64(t)}}
}

func (f *Field) moment() string { return clock.Time(f.value.Units).Format(f.kind == dateField) }

// Whole is an integer.
func Whole[T int | int64](n T) Field { return Exact(number.Value{Units: int64(n)}) }

// Headings is a row of texts.
func Headings(keys ...string) []Field {
	row := make([]Field, len(keys))
	for i, key := range keys {
		row[i] = Words(key)
	}
	return row
}

// append writes the field, leaving text to the format's own quoting.
func (f *Field) append(line []byte, appendText func([]byte, string) []byte) []byte {
	switch f.kind {
	case textField:
		return appendText(line, f.text)
	case exactField:
		return f.value.Append(line)
	case floatField:
		return strconv.AppendFloat(line, f.float, 'f', -1, 64)
	case trueField:
		return append(line, "true"...)
	case dateField, timeOfDayField:
		return appendText(line, f.moment())
	}
	return line
}

// Output is a buffer that rows are appended to in place, which bufio.Writer would copy once more.
type Output struct {
	W      io.Writer
	Buffer []byte
	err    error
}

// Spill passes the buffer on once it is worth a system call.
func (o *Output) Spill() {
	const worthwhile = 64 << 10
	if len(o.Buffer) >= worthwhile {
		_ = o.Flush() // the error stays for the last flush
	}
}

// Flush passes the buffer on, and returns the first error.
func (o *Output) Flush() error {
	if o.err == nil && len(o.Buffer) > 0 {
		_, o.err = o.W.Write(o.Buffer)
	}
	o.Buffer = o.Buffer[:0]
	return o.err
}
