package project

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// untouched is the comment of a project's archive as long as all that it holds came from other files. A spreadsheet
// drops the comment when it saves.
const untouched = "as cddsolve wrote it"

// Edited reports whether the file is a project that a person has worked on.
func (p *Project) Edited() bool {
	archive := workbook.OpenArchive(p.Raw)
	return p.Detached || p.Saved && (archive == nil || archive.Comment != untouched)
}

// Additions names what the planner has put on the sheets that saving writes anew. Among those are the project's copies of
// the given files of tables.
func (p *Project) Additions(tables []string) (additions []string, err error) {
	if p.Detached { // its editor has asked the file itself
		return nil, nil
	}
	archive := workbook.OpenArchive(p.Raw)
	for _, e := range p.entries {
		sheet, exists := p.sheet(e.name)
		replaced := slices.ContainsFunc(tables, func(file string) bool { return joblist.BaseName(file) == e.source })
		if !exists || !replaced && e.role.isInput() {
			continue
		}
		found, err := e.changedColumns(sheet)
		if err == nil && archive != nil {
			var extras []string
			var stressed int
			if extras, stressed, err = archive.Extras(sheet); stressed > e.tally.Stressed && found == nil && e.role != settingsRole {
				extras = append(extras, "bold or italic type")
			}
			found = append(found, extras...)
		}
		if err != nil {
			return nil, p.locate(e.name, err)
		}
		if found != nil {
			additions = append(additions, fmt.Sprintf("on the sheet %s, %s", message.Quote(e.name), strings.Join(found, " and ")))
		}
	}
	return additions, nil
}

// changedColumns names the columns that are like none that was written.
func (e entry) changedColumns(sheet workbook.Sheet) ([]string, error) {
	var tally table.Tally
	headings := map[int]string{}
	err := eachRow(sheet.Table, func(row *table.Row) {
		tally.AddRow(row)
		for column := len(row.Cells) - 1; column >= 0 && len(row.Cells) > 1 && row.Line <= table.TopRows; column-- {
			if cell := row.Cells[column]; headings[column] == "" && !cell.Empty() {
				headings[column] = " (" + message.Quote(cell.Shown()) + ")"
			}
		}
	})
	var changed []string
	for column, sum := range tally.Columns {
		if sum != 0 && !slices.Contains(e.tally.Columns, sum) && (e.role != settingsRole || column >= len(settingsHeader)) {
			changed = append(changed, table.Letters(column)+headings[column])
		}
	}
	const mostNamed = 3
	switch {
	case len(changed) > mostNamed:
		return []string{fmt.Sprintf("what was typed or changed in %d columns", len(changed))}, err
	case changed != nil:
		return []string{"what was typed in column " + strings.Join(changed, " and column ")}, err
	}
	return nil, err
}
