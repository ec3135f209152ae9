// Package project keeps a job list, its settings and its plan in one workbook.
//
// The sheets of a project are the planner's, which are its input, and those that cddsolve writes. A hidden sheet, the
// manifest, lists the latter with a table.Tally of each. A draft is a project that has its input and settings, and not
// yet its new plan. Its caller reads it back before trusting it.
package project

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// Project is a file of jobs in any form, which may be a saved project.
type Project struct {
	Name  string // labels messages
	Raw   string
	Saved bool
	// Settings are those of a saved project, and SettingsSheet is where they stand.
	Settings      []Setting
	SettingsSheet string
	// Before is the file of the plan against which the saved one counts its moves, or "".
	Before string
	// Detached says that the project is Revised.
	Detached bool

	revisions   []Revision
	revisedText *table.Table     // of a text file
	sheets      []workbook.Sheet // nil unless it is a workbook
	entries     []entry
	kept        bool // of a draft: as in way
}

// Setting is a flag without its dashes, and its value.
type Setting struct {
	Name, Value string
	Line        int
}

// Open loads a file. It leaves any fault to Read, but for those of a project's own sheets.
func Open(input io.Reader, name string) (*Project, error) {
	raw, err := source.Load(input)
	p := &Project{Name: name, Raw: raw}
	if err != nil {
		return p, p.locate("", err)
	}
	if workbook.Is(raw) {
		p.sheets, _ = workbook.Open(raw)
	}
	manifest, saved := p.sheet(own.ProjectSheet)
	if p.Saved = saved; !saved {
		return p, nil
	}
	if err := p.readManifest(manifest); err != nil {
		return p, p.locate("", err)
	}
	return p, p.readSettings()
}

func (p *Project) locate(sheet string, err error) error {
	if err == nil {
		return nil
	}
	return (&message.Notebook{Place: message.Location{File: p.Name, Sheet: sheet}}).Locate(err)
}

func (p *Project) sheet(name string) (workbook.Sheet, bool) {
	if i := slices.IndexFunc(p.sheets, func(s workbook.Sheet) bool { return strings.EqualFold(s.Sheet, name) }); i >= 0 {
		return p.sheets[i], true
	}
	return workbook.Sheet{}, false
}

// eachRow passes on the rows of a table, which the next one overwrites.
func eachRow(t *table.Table, use func(*table.Row)) error {
	var row table.Row
	for rows := t.Open(); ; use(&row) {
		if more, err := rows.Next(&row); !more {
			return err
		}
	}
}

// HasPlan reports whether the project holds a result. The planner may have deleted it, to start afresh.
func (p *Project) HasPlan() bool {
	_, schedule := p.sheet(own.ScheduleSheet)
	_, summary := p.sheet(own.SummarySheet)
	return p.Saved && schedule && summary
}

// Input returns the file for a reader.
func (p *Project) Input() io.Reader { return p.inputOf(p.sheets) }

func (p *Project) inputOf(sheets []workbook.Sheet) io.Reader {
	if len(sheets) == 0 && p.revisedText == nil {
		return source.Hold(p.Raw)
	}
	return &intake.Opened{Content: intake.Content{Sheets: sheets, Table: p.revisedText, Size: len(p.Raw)}}
}

// planners returns the sheets that are neither in the manifest nor a copy of one with a plan.
func (p *Project) planners() []workbook.Sheet {
	return slices.DeleteFunc(slices.Clone(p.sheets), func(s workbook.Sheet) bool {
		return p.Saved && (s.Sheet == own.ProjectSheet || p.entryOf(s.Sheet) != nil || isOutput(s))
	})
}

func isOutput(s workbook.Sheet) bool {
	top, _ := s.Top() // the reader meets the error again
	if len(top) == 0 {
		return false
	}
	has := func(start string) bool {
		return slices.ContainsFunc(top[0].Cells, func(c table.Cell) bool { return strings.HasPrefix(c.Text, start) })
	}
	return has(own.Stamp) || has("result") && (has(own.PositionKey) || has("stop_reason"))
}

// Read reads the job lists. A file among the options' tables takes the place of what the project holds of a file of that name.
func (p *Project) Read(options joblist.Options) (joblist.File, error) {
	if !p.Saved {
		return joblist.Read(p.Input(), p.Name, options)
	}
	given := options.Tables
	options.Tables = nil
	var partners []workbook.Sheet
	for _, e := range p.entries {
		sheet, exists := p.sheet(e.name)
		switch {
		case !exists || slices.ContainsFunc(given, func(t joblist.Table) bool { return joblist.BaseName(t.Name) == e.source }):
		case e.role == tableRole:
			options.Tables = append(options.Tables, joblist.Table{Name: p.Name, Input: p.inputOf([]workbook.Sheet{sheet})})
		case e.role == partnerRole:
			partners = append(partners, sheet)
		}
	}
	if partners != nil {
		options.Tables = append(options.Tables, joblist.Table{Name: p.Name, Input: p.inputOf(partners)})
	}
	options.Tables = append(options.Tables, given...)
	sheets := p.planners()
	if e := p.entryFor(textRole); e != nil {
		return p.readText(e.name, sheets, options)
	}
	if len(sheets) == 0 {
		return joblist.File{}, p.locate("", errors.New("the project has no sheet of jobs any more"))
	}
	return joblist.Read(p.inputOf(sheets), p.Name, options)
}

// readText reads a file that the project holds line by line.
func (p *Project) readText(name string, others []workbook.Sheet, options joblist.Options) (joblist.File, error) {
	sheet, exists := p.sheet(name)
	if !exists {
		return joblist.File{}, p.locate("", fmt.Errorf("the project's sheet %s is missing, which held its jobs", message.Quote(name)))
	}
	var text strings.Builder
	line := 1
	err := eachRow(sheet.Table, func(row *table.Row) {
		text.WriteString(strings.Repeat("\n", row.Line-line))
		for _, cell := range row.Cells {
			text.WriteString(cell.Text)
		}
		line = row.Line
	})
	if err != nil {
		return joblist.File{}, p.locate(name, err)
	}
	options.Encoding = ""
	file, err := joblist.Read(source.Hold(text.String()+"\n"), p.Name, options)
	for _, other := range others {
		file.Notes = append(file.Notes, message.Note{Location: message.Location{File: p.Name, Sheet: other.Sheet},
			Text: "did not read this sheet, since the jobs are text on the sheet " + message.Quote(name)})
	}
	return file, err
}

// readSettings takes a name and a value from each row below the header.
func (p *Project) readSettings() error {
	p.SettingsSheet = cmp.Or(p.entryFor(settingsRole), &entry{name: settingsName}).name
	sheet, exists := p.sheet(p.SettingsSheet)
	if !exists {
		return p.locate("", fmt.Errorf("the project's sheet %s is missing; give it that name again, or add an empty one to plan without its settings",
			message.Quote(p.SettingsSheet)))
	}
	return p.locate(p.SettingsSheet, eachRow(sheet.Table, func(row *table.Row) {
		name, value := strings.TrimLeft(strings.TrimSpace(row.At(0).Text), "-"), row.At(1).AsShown()
		if value.Kind == table.Number && value.Unit != nil {
			value.Text = value.Shown()
		} else if value.Format != nil && value.Kind == table.Text {
			value.Text = strings.ToLower(value.Text)
		}
		if name != settingsHeader[0] && !strings.HasPrefix(name, own.Stamp) && (name != "" || !value.Empty()) {
			p.Settings = append(p.Settings, Setting{name, value.Text, row.Line})
		}
	}))
}
