package format

import (
	"io"
	"strconv"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// field is one value to write, in any format. The zero value is absent.
type field struct {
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

func words(text string) field        { return field{kind: textField, text: text} }
func exact(d Decimal) field          { return field{kind: exactField, value: d.value} }
func inexact(f float64) field        { return field{kind: floatField, float: f} }
func whole[T int | int64](n T) field { return exact(Decimal{number.Value{Units: int64(n)}}) }

func headings(keys ...string) []field {
	row := make([]field, len(keys))
	for i, key := range keys {
		row[i] = words(key)
	}
	return row
}

// append writes the field, leaving text to the format's own quoting.
func (f *field) append(line []byte, appendText func([]byte, string) []byte) []byte {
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

// output is a buffer that rows are appended to in place, which bufio.Writer would copy once more.
type output struct {
	w      io.Writer
	buffer []byte
	err    error
}

// spill passes the buffer on once it is worth a system call.
func (o *output) spill() {
	const worthwhile = 64 << 10
	if len(o.buffer) >= worthwhile {
		_ = o.flush() // the error stays for the last flush
	}
}

func (o *output) flush() error {
	if o.err == nil && len(o.buffer) > 0 {
		_, o.err = o.w.Write(o.buffer)
	}
	o.buffer = o.buffer[:0]
	return o.err
}
