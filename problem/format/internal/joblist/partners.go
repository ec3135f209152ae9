package joblist

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/link"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// Table is a file with more tables for the jobs.
type Table struct {
	Name  string
	Input io.Reader
}

// openTables returns the tables of some files.
func openTables(r *intake.Reader, files []Table) (tables []link.Named, err error) {
	for _, file := range files {
		other := *r
		other.Notebook, other.Options.Sheet = message.Notebook{Place: message.Location{File: file.Name}}, ""
		content, err := other.Open(file.Input)
		if err == nil && content.JSON != nil {
			err = errors.New("--table takes a workbook or a file of rows, and this is JSON")
		} else if isProject(content) {
			err = errors.New("this is a saved project, with jobs and settings of its own; copy the sheets that you need to another workbook")
		}
		if err != nil {
			return nil, other.Locate(err)
		}
		for _, note := range other.All() {
			r.NoteAt(note.Location, note.Text)
		}
		for _, sheet := range content.Sheets {
			tables = append(tables, link.Named{Table: sheet.Table, File: file.Name, Name: sheet.Sheet, Given: len(content.Sheets) == 1})
		}
		if content.Sheets == nil {
			tables = append(tables, link.Named{Table: cut(r, content, false), File: file.Name, Name: BaseName(file.Name), Given: true})
		}
	}
	return tables, nil
}

// cut returns the table of a text file, which holds the jobs or else goes with them.
func cut(r *intake.Reader, content intake.Content, ofJobs bool) *table.Table {
	switch {
	case content.Table != nil:
		return content.Table
	case ofJobs:
		score := func(row *table.Row) int { return claim.Score(row, r.Choice) }
		return table.Sniff(content.Text, table.Hints{Separator: r.Separator, Header: score, Width: r.Choice.Width()})
	}
	return table.Sniff(content.Text, table.Hints{Separator: cmp.Or(r.Separator, separatorOf(content.Text))})
}

// TableOf returns the table of a text file as Read would cut it, and nil for any other file.
func TableOf(input io.Reader, name string, options intake.Options, ofJobs bool) (*table.Table, error) {
	r, err := intake.New(name, options, claim.Vocabulary)
	if err != nil {
		return nil, err
	}
	content, err := r.Open(input)
	if err != nil {
		return nil, r.Locate(err)
	}
	if content.JSON != nil || content.Sheets != nil {
		return nil, nil
	}
	return cut(r, content, ofJobs), nil
}

// Fittest returns the first of some files with a sheet that suits best as the jobs.
func Fittest(files [][]workbook.Sheet) (best int) {
	r, _ := intake.New("", intake.Options{}, claim.Vocabulary) // only an option can be wrong
	fits, bestFit := link.Fits(r, slices.Concat(files...), nil), intake.BlankSheet
	for i, sheets := range files {
		for _, sheet := range sheets {
			if fit := fits[sheet.Table]; fit > bestFit && !sheet.Hidden {
				best, bestFit = i, fit
			}
		}
	}
	return best
}

// separatorOf returns the sign that most of the first lines have. Such a table may have no number and no known heading.
func separatorOf(text string) table.Separator {
	best, most := table.WholeLine, 0
	lines := strings.FieldsFunc(text[:min(len(text), 16<<10)], func(r rune) bool { return r == '\n' || r == '\r' })
	for _, sign := range []table.Separator{'\t', ';', '|', ','} {
		if count := len(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return strings.IndexByte(line, byte(sign)) < 0 })); count > most {
			best, most = sign, count
		}
	}
	return best
}

// BaseName returns the name of a file without its folder and extension, which is that of its table.
func BaseName(file string) string {
	file = file[strings.LastIndexAny(file, `/\`)+1:]
	return strings.TrimSuffix(file, path.Ext(file))
}

// withoutIgnored leaves out the tables that the user names, by their own name or their file's.
func withoutIgnored(tables []link.Named, ignored []string) ([]link.Named, error) {
	var names []string
	for _, t := range tables {
		names = append(names, t.Name)
	}
	all := tables
	for _, name := range ignored {
		is := func(t link.Named) bool {
			return strings.EqualFold(t.Name, name) || t.Given && strings.EqualFold(BaseName(t.File), BaseName(name))
		}
		if !slices.ContainsFunc(all, is) {
			return nil, &assemble.FlagError{Flag: "--ignore-table", Err: fmt.Errorf("there is no table %s%s", message.Quote(name), message.DidYouMean(name, names))}
		}
		tables = slices.DeleteFunc(slices.Clone(tables), is)
	}
	return tables, nil
}
