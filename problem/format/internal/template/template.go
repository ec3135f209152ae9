// Package template writes a small factory as a workbook, for a planner to type over. Its headings and their help come from
// package schema.
package template

import (
	"cmp"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// A column has a role, or else is a key that ties two sheets together and has its own heading. Its own help
// takes the place of a role's that speaks of several tables.
type column struct {
	role          schema.Role
	unit          string
	heading, help string
}

func (c column) title() string {
	title := cmp.Or(c.heading, c.role.Field().Label)
	if c.unit != "" {
		title += " (" + c.unit + ")"
	}
	return title
}

type sheet struct {
	name, help string
	kind       schema.Table // whose other fields the sheet may gain, or 0
	above      [][]encode.Field
	columns    []column
	rows       [][]encode.Field
}

// Write writes the workbook of a factory that starts on the given Monday at 00:00.
func Write(w io.Writer, monday clock.Time) error {
	book, sheets := encode.NewBook(w), factory(monday)
	for _, s := range sheets {
		page := &encode.Page{Widths: map[string]float64{}, Above: s.above}
		var header []string
		for i, c := range s.columns {
			width := len(c.title())
			for _, row := range s.rows {
				width = max(width, len(encode.AppendCSV(nil, row[i:i+1])))
			}
			header, page.Widths[c.title()] = append(header, c.title()), float64(width+4)
		}
		out := book.Sheet(s.name, header, page)
		for _, row := range s.rows {
			out.Row(row)
		}
	}
	writeHelp(book, sheets)
	return book.Close()
}

// writeHelp gives a line to each sheet and each of its columns, and then to the columns that it may have as well.
func writeHelp(book *encode.Book, sheets []sheet) {
	header := []string{"Sheet", "Heading", "What it holds"}
	help := book.Sheet(own.HelpSheet, header, &encode.Page{Widths: map[string]float64{header[0]: 26, header[1]: 32, header[2]: 130}})
	shown := map[schema.Role]bool{}
	for _, s := range sheets {
		help.Row(encode.Headings(s.name, "(the sheet)", s.help))
		for _, c := range s.columns {
			help.Row(encode.Headings(s.name, c.title(), cmp.Or(c.help, c.role.Field().Explained())))
			shown[c.role] = true
		}
	}
	for _, s := range sheets {
		for role := range s.kind.Roles() {
			used := slices.ContainsFunc(s.columns, func(c column) bool { return c.role == role }) || s.kind == schema.Jobs && shown[role]
			if !used && !slices.Contains(onlyByFlag, role) {
				help.Row(encode.Headings(s.name+", if you add it", role.Field().Label, role.Field().Explained()))
			}
		}
	}
}

// onlyByFlag are the roles whose label is no heading, since only --columns or the cells give them.
var onlyByFlag = []schema.Role{schema.Order, schema.Choices, schema.ID}
