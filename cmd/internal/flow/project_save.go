package flow

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// A project takes several times as long to save as its result alone, and is for a person to open.
const (
	MaxProjectJobs  = 20_000
	maxProjectBytes = 16 << 20 // of the file of jobs
)

// Draft is a project that lacks only its new plan.
type Draft struct {
	// Original is the file that was read.
	Original *format.Project

	project *format.Project
	result  format.ProjectResult
}

// Draft makes a project of the tasks that Load returned, before any long work. If there can be none, it says why in a
// note and returns nil, and WriteResults serves. That is an error if the project is Replacing the one that was read.
func (f *Solve) Draft(l Listener, tasks []Task) (*Draft, error) {
	draft, err := f.draft(l, tasks)
	switch {
	case err == nil:
		return draft, nil
	case f.Replacing:
		return nil, fmt.Errorf("%s: cannot save over the project, since %w; save under another name", tasks[0].Source.File, err)
	}
	l.notef("the workbook will hold only the results, and be no project to plan on from, since %v", err)
	return nil, nil
}

func (f *Solve) draft(l Listener, tasks []Task) (*Draft, error) {
	original := f.opened
	switch {
	case len(tasks) != 1 || original == nil:
		return nil, errors.New("a project has one list of jobs with one set of due dates")
	case len(tasks[0].Jobs) > MaxProjectJobs || original.Size() > maxProjectBytes:
		return nil, fmt.Errorf("a project takes at most %d jobs, from a file of at most %d MB", MaxProjectJobs, maxProjectBytes>>20)
	}
	from := tasks[0].Source
	plain, err := f.due.tasks(from) // without what the previous plan adds
	if err != nil {
		return nil, err
	}
	options := format.DraftOptions{Reading: f.lastReading, Factory: plain[0].Factory, Settings: f.lasting(plain[0].Units), Whole: f.Replacing}
	options.Tabulate = from.alone && !f.gives(new(Input).Settings().Names()...)
	var cause error
	for project, err := range original.Drafts(options) {
		var reading *format.Reading
		if err == nil {
			reading, err = f.readBack(project, plain[0])
		}
		if err != nil {
			cause = cmp.Or(cause, err)
			continue
		}
		if project.Flattens(original) {
			l.notef("%s: the project will hold the values of its cells, and no formulas, comments or charts", from.File)
		}
		return &Draft{original, project, format.ProjectResult{
			Reading: reading, DuesUsed: !f.due.given() && !f.reading.Makespan, Before: f.before, Edited: f.edited,
		}}, nil
	}
	return nil, fmt.Errorf("its input would not read back from it (%w)", cause)
}

// WriteInput saves a project with the input and the settings and no new plan. It serves after Load has failed too.
func (f *Solve) WriteInput(w io.Writer) (cause error) {
	if f.opened == nil || f.lastReading == nil {
		return errors.New("no file has been read")
	}
	for project, err := range f.opened.Drafts(format.DraftOptions{Reading: f.lastReading, Settings: f.lasting(format.Units{}), Verbatim: true}) {
		if cause = cmp.Or(cause, err); err == nil {
			_, err = io.Copy(w, project.Content())
			return err
		}
	}
	return cause
}

// lasting returns the settings for a project. A start such as "now" becomes the moment that it meant.
func (f *Solve) lasting(units format.Units) (settings []format.Setting) {
	for _, s := range f.given {
		if clock, ok := units.Clock(); ok && clock.Dated() && s.Name == "start" && !strings.Contains(s.Value, strconv.Itoa(clock.Origin().Year())) {
			s.Value = strings.TrimSuffix(clock.Origin().Format("2006-01-02 15:04:05"), ":00")
		}
		if lasts(s.Name) {
			settings = append(settings, s)
		}
	}
	slices.SortStableFunc(settings, func(a, b format.Setting) int { return cmp.Compare(a.Name, b.Name) })
	return settings
}

// readBack opens a draft as a later run would, and fails unless that gives the task's problem.
func (f *Solve) readBack(project *format.Project, t Task) (*format.Reading, error) {
	later := Input{}
	later.reading.Promise = f.reading.Promise
	file, err := later.adopt(Listener{}, File{Name: t.Source.File, project: project}, later.Settings())
	if err != nil {
		return nil, err
	}
	tasks, err := later.Load(Listener{}, file)
	switch {
	case err != nil:
		return nil, err
	case len(tasks) != 1 || tasks[0].Source.Number != t.Source.Number || !tasks[0].Factory.Same(t.Factory):
		return nil, errors.New("it gives another problem")
	}
	return later.lastReading, nil
}

// Write saves the project with the result of its task.
func (d *Draft) Write(w io.Writer, s Solved) error {
	result := d.result
	result.FactoryResult, result.Headline = s.Record(), s.headline()
	const mostReasons = 100
	late, _ := s.LateOrders(mostReasons)
	result.Reasons = map[int]string{}
	for _, order := range late {
		result.Reasons[order.Job] = order.Why
	}
	return d.project.Write(w, result)
}

func (s Solved) headline() string {
	title := "Plan"
	if clock, ok := s.Units.Clock(); ok && clock.Dated() {
		title += clock.Origin().Format(" from Mon 2 Jan 2006 15:04")
	}
	switch s.Status {
	case solver.Infeasible:
		return "NO PLAN keeps every deadline and fixed start. This is the nearest to one"
	case solver.Unknown:
		return "NO PLAN was found in the time allowed. This is the nearest to one"
	case solver.Optimal:
		return fmt.Sprintf("%s: cost %s, proved optimal", title, s.CostText())
	}
	return fmt.Sprintf("%s: cost %s; no plan costs less than %s", title, s.CostText(), s.BoundText())
}
