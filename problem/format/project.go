package format

import (
	"bytes"
	"io"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/project"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// Project is a file of jobs in any form. One that is saved is a workbook with its input, its settings and its plan.
// To save one, take the first of Drafts that reads as the Same problem, and Write a result into that.
type Project struct{ file *project.Project }

// Setting is a flag of cddsolve without its dashes, and its value.
type Setting struct {
	Name, Value string
	Location    // if a project holds it

	_ struct{}
}

// OpenProject loads a file of jobs. The name only labels messages. It refuses a project of a later format.
// After an error, the Project serves only to ask whether it is Saved.
func OpenProject(input io.Reader, name string) (*Project, error) {
	file, err := project.Open(input, name)
	return &Project{file}, public(err)
}

// Saved reports whether the file is a saved project.
func (p *Project) Saved() bool { return p.file.Saved }

// Edited reports whether it is one that a person has worked on, so that it may hold what no other file does.
func (p *Project) Edited() bool { return p.file.Edited() }

// Is reports whether two files have the same bytes.
func (p *Project) Is(other *Project) bool { return p.file.Raw == other.file.Raw }

// Size returns how many bytes the file has.
func (p *Project) Size() int { return len(p.file.Raw) }

// Settings returns those that a saved project holds. They are part of its problem, and it is for the caller to apply them.
func (p *Project) Settings() (settings []Setting) {
	for _, s := range p.file.Settings {
		settings = append(settings, Setting{Name: s.Name, Value: s.Value, Location: Location{File: p.file.Name, Sheet: p.file.SettingsSheet, Line: s.Line}})
	}
	return settings
}

// Read is ReadFactories for the file. The options' tables add to those of a saved project, or replace those that came
// from a file of the same name.
func (p *Project) Read(options FactoryOptions) (*Reading, error) {
	return readingOf(p.file.Read(options.forJobs()))
}

// Content returns the file's bytes.
func (p *Project) Content() io.Reader { return source.Hold(p.file.Raw) }

// Plan returns the saved result for ReadSolutions, or nil if there is none.
func (p *Project) Plan() io.Reader {
	if !p.file.HasPlan() || p.file.Detached {
		return nil
	}
	return p.Content()
}

// PlanBefore returns the plan against which the saved one counts its moves, or nil.
func (p *Project) PlanBefore() io.Reader {
	if p.file.Before == "" {
		return nil
	}
	return source.Hold(p.file.Before)
}

// Additions says in words what the planner has put on the sheets that saving writes anew, if files of these names are
// read as further tables.
func (p *Project) Additions(tables []string) ([]string, error) {
	additions, err := p.file.Additions(tables)
	return additions, public(err)
}

// DraftOptions say what a project is to hold.
type DraftOptions struct {
	Reading  *Reading // of the file
	Factory  *Factory // that was made of it, or nil if the file has a fault
	Settings []Setting
	// Tabulate allows a file that is no table to become one, which holds the Factory and needs no setting to be read.
	Tabulate bool
	// Verbatim leaves all text as text, for a draft that cannot be read back.
	Verbatim bool
	// Whole refuses a draft that would lose anything of the workbook, such as its formulas.
	Whole bool

	_ struct{}
}

// Drafts yields projects with the file's input and the settings, and no new plan. The first serves a planner best, and the
// last is surest to read the same.
func (p *Project) Drafts(options DraftOptions) iter.Seq2[*Project, error] {
	contents := project.Contents{Reading: options.Reading.file, Whole: options.Whole, Verbatim: options.Verbatim}
	if options.Factory != nil {
		contents.Dates = options.Factory.Units.units.Dates
	}
	for _, s := range options.Settings {
		contents.Settings = append(contents.Settings, project.Setting{Name: s.Name, Value: s.Value})
	}
	var table strings.Builder
	if options.Tabulate && !p.file.Saved && contents.Reading.Survey.Table == nil && WriteFactories(&table, CSV, []*Factory{options.Factory}) == nil {
		contents.AsTable = strings.TrimPrefix(table.String(), "\ufeff")
	}
	return func(yield func(*Project, error) bool) {
		for draft, err := range p.file.Drafts(contents) {
			if !yield(&Project{draft}, public(err)) {
				return
			}
		}
	}
}

// Flattens reports whether a draft has only the values of a workbook, without its formulas, comments and charts.
func (p *Project) Flattens(original *Project) bool {
	return original.file.IsWorkbook() && !p.file.Kept()
}

// ProjectResult is what completes a draft.
type ProjectResult struct {
	FactoryResult
	Reading  *Reading       // of the draft
	DuesUsed bool           // the due dates are those of the file
	Reasons  map[int]string // why a job is late
	Headline string         // of the plan for people
	Before   *Project       // what PlanBefore is to return: any file of schedules, or nil
	Edited   bool           // what Edited is to return
}

// Write saves a draft with a result. Beside the sheets of a ResultWriter, it gets a plan for people.
func (p *Project) Write(w io.Writer, r ProjectResult) error {
	outcome := project.Outcome{Result: r.forWriter(), Read: r.Reading.file, DuesUsed: r.DuesUsed, Headline: r.Headline, Reasons: r.Reasons, Edited: r.Edited}
	if r.Before != nil {
		outcome.Before = r.Before.file
	}
	return p.file.Write(w, outcome)
}

// Same reports whether two factories are one problem, with the same names, units and clock.
func (f *Factory) Same(other *Factory) bool {
	var written [2]bytes.Buffer
	var times [2][]time.Time
	for i, factory := range []*Factory{f, other} {
		if WriteFactories(&written[i], JSON, []*Factory{factory}) != nil {
			return false
		}
		if clock, ok := factory.Units.Clock(); ok {
			var work problem.Time
			times[i] = append(times[i], clock.Start(0))
			for j, job := range factory.Base().Jobs {
				work += job.Length
				times[i] = append(times[i], clock.End(work), clock.Due(factory.Base().DueOf(j).To))
			}
		}
	}
	return bytes.Equal(written[0].Bytes(), written[1].Bytes()) && slices.Equal(times[0], times[1]) && slices.Equal(f.steps, other.steps)
}

// Origin returns when the machines are free, which may be outside the working hours.
func (c Clock) Origin() time.Time { return c.line.Start().UTC() }
