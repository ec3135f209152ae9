// Package encode writes rows of values as CSV, JSON or a workbook.
package encode

import (
	"io"
	"strconv"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Field is one value to write, in any format. The zero value is absent.
type Field struct {
	kind  fieldKind
	text  string
	value number.Value
	float float64
}

type fieldKind uint8

const (
	absentField fieldKind = iota
	textField
	exactField
	floatField
	trueField
)

// Words is a text.
func Words(text string) Field { return Field{kind: textField, text: text} }

// Exact is a decimal.
func Exact(d number.Value) Field { return Field{kind: exactField, value: d} }

// Inexact is a float.
func Inexact(f float64) Field { return Field{kind: floatField, float: f} }

// True is the truth value.
func True() Field { return Field{kind: trueField} }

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
