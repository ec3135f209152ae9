package format

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

type csvWriter struct{ output }

// markEncoding writes the byte-order mark without which Excel garbles names outside ASCII. Other programs can trip
// over it, so it is left out where it changes nothing.
func (w *csvWriter) markEncoding(jobs []problem.Job) {
	if slices.ContainsFunc(jobs, func(job problem.Job) bool { return utf8.RuneCountInString(job.Name) != len(job.Name) }) {
		w.buffer = append(w.buffer, "\ufeff"...)
	}
}

func (w *csvWriter) row(fields []field) {
	w.buffer = append(appendCSV(w.buffer, fields), '\n')
	w.spill()
}

func appendCSV(line []byte, fields []field) []byte {
	for i := range fields {
		if i > 0 {
			line = append(line, ',')
		}
		line = fields[i].append(line, appendCSVText)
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

// csvResults repeats a result's summary on each of its rows, so that the table can be sorted and filtered.
type csvResults struct{ csv csvWriter }

func (e *csvResults) encode(r *Result, serial int) error {
	if serial == 1 {
		e.csv.markEncoding(r.Instance.Jobs)
		e.csv.row(headings(slices.Concat(summaryKeys[:1], slotKeys[:], summaryKeys[1:])...))
	}
	summary := r.summary(serial)
	ending := append(appendCSV([]byte{','}, summary[1:]), '\n')
	row := make([]field, 1+len(slotKeys))
	row[0] = summary[0]
	if len(r.Schedule) == 0 {
		e.csv.buffer = append(appendCSV(e.csv.buffer, row), ending...)
	}
	for _, slot := range r.Schedule {
		e.csv.buffer = append(appendCSV(e.csv.buffer, r.appendSlot(row[:1], slot)), ending...)
		e.csv.spill()
	}
	return e.csv.flush()
}

func (e *csvResults) close() error { return e.csv.flush() }
