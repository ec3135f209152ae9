package encode

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// CSV writes comma-separated rows.
type CSV struct{ Output }

// MarkEncoding writes the byte-order mark without which Excel garbles names outside ASCII. Other programs can trip
// over it, so it is left out where it changes nothing. The caller says whether other texts need it.
func (w *CSV) MarkEncoding(jobs []problem.Job, others ...bool) {
	if slices.Contains(others, true) || slices.ContainsFunc(jobs, func(job problem.Job) bool { return OutsideASCII(job.Name) }) {
		w.Buffer = append(w.Buffer, "\ufeff"...)
	}
}

// OutsideASCII reports whether some text has a character of several bytes.
func OutsideASCII(texts ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return utf8.RuneCountInString(text) != len(text) })
}

// Row adds a line.
func (w *CSV) Row(fields []Field) {
	w.Buffer = append(AppendCSV(w.Buffer, fields), '\n')
	w.Spill()
}

// AppendCSV writes fields without a line end.
func AppendCSV(line []byte, fields []Field) []byte {
	for i := range fields {
		if i > 0 {
			line = append(line, ',')
		}
		if f := &fields[i]; f.format != nil && number.Is(f.text) && !strings.ContainsAny(f.text, ",; ") {
			line = append(line, f.text...) // a negative number is no formula
		} else {
			line = f.append(line, appendCSVText)
		}
	}
	return line
}

// appendCSVText also quotes other separators, since a spreadsheet that splits there could expose a formula.
func appendCSVText(line []byte, text string) []byte {
	text = table.Guard(strings.ToValidUTF8(text, "\ufffd"))
	plain := !strings.ContainsFunc(text, func(r rune) bool {
		return r == ',' || r == ';' || r == '"' || r != ' ' && !unicode.IsPrint(r)
	})
	if plain && strings.TrimSpace(text) == text {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}
