package project

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/result"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Outcome is what completes a draft.
type Outcome struct {
	result.Result
	Read     joblist.File // what was made of the draft
	DuesUsed bool         // the due dates are those of the file
	Headline string
	Reasons  map[int]string
	Before   *Project // the plan against which this one counts its moves, or nil
	Edited   bool     // the project takes the place of one that is
}

// Write adds a result to a draft.
func (p *Project) Write(w io.Writer, o Outcome) error {
	comment := untouched
	if o.Edited {
		comment = ""
	}
	book, err := encode.OpenBook(w, p.base(), comment)
	if err != nil {
		return err
	}
	taken := p.sheetNames()
	entries := slices.DeleteFunc(slices.Clone(p.entries), func(e entry) bool { return !e.role.isInput() && e.role != settingsRole })
	nameFor := func(r role, usual string) string {
		name := ""
		if e := p.entryFor(r); e != nil {
			if sheet, exists := p.sheet(e.name); exists {
				name = sheet.Sheet
			}
		}
		if name == "" {
			name = taken.take(usual)
		}
		entries = append(entries, entry{role: r, name: name})
		return name
	}
	entries = append(entries, entry{role: resultRole, name: own.ScheduleSheet}, entry{role: resultRole, name: own.SummarySheet})
	people := result.People{Plan: nameFor(planRole, "Plan"), Lists: nameFor(listsRole, "By machine"), Headline: o.Headline, Reasons: o.Reasons, DuesUsed: o.DuesUsed}
	people.JobsSheet = cmp.Or(p.entryFor(textRole), &entry{name: o.Read.Survey.Sheet}).name
	if people.Columns, err = columnsOf(o.Read.Survey, o.Read.Lists[max(o.Number, 1)-1].Lines(), len(o.Shop.Jobs)); err != nil {
		return err
	}
	before, err := o.Before.planAlone()
	if err = cmp.Or(err, result.WriteForPeople(book, o.Result, people)); err != nil {
		return err
	}
	writeManifest(book, entries, before)
	// Programs that take the first sheet still find the schedule. Once the planner has the workbook, its order is theirs.
	var front []string
	if !p.HasPlan() {
		front = []string{own.ScheduleSheet, own.SummarySheet, people.Plan, people.Lists}
	}
	book.Arrange(front, people.Plan)
	return book.Close()
}

// columnsOf returns the columns of the table of jobs, with the cell of each job's row.
func columnsOf(seen *survey.Survey, lines []int32, jobs int) ([]result.Own, error) {
	if seen.Table == nil || len(lines) != jobs {
		return nil, nil
	}
	jobsAt := map[int][]int{}
	for j, line := range lines {
		jobsAt[int(line)] = append(jobsAt[int(line)], j)
	}
	columns := make([]result.Own, len(seen.Columns))
	for i, c := range seen.Columns {
		columns[i] = result.Own{Heading: c.Heading, Role: c.Role, Cells: make([]encode.Field, jobs)}
	}
	return columns, eachRow(seen.Table, func(row *table.Row) {
		for _, j := range jobsAt[row.Line] {
			for i, cell := range row.Cells[:min(len(row.Cells), len(columns))] {
				columns[i].Cells[j] = encode.Cell(cell.Shown(), cell.Stored())
			}
		}
	})
}

// planAlone returns a file of schedules. Of a project, that is only its result, so that none holds all those before it.
func (p *Project) planAlone() (string, error) {
	if p == nil {
		return "", nil
	}
	if !p.HasPlan() {
		return p.Raw, nil
	}
	var file bytes.Buffer
	var err error
	book := encode.NewBook(&file)
	for _, name := range []string{own.ScheduleSheet, own.SummarySheet} {
		sheet, _ := p.sheet(name)
		err = cmp.Or(err, copyTable(book, name, sheet.Table, typist{}))
	}
	err = cmp.Or(book.Close(), err)
	return file.String(), err
}
