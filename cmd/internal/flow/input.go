package flow

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem/format"
)

// Input says how to read job lists, which of them to take, and with which due dates.
type Input struct {
	Due
	instance int // from 1; 0 for all
	reading  format.Options
}

// Settings returns the settings that fill f.
func (f *Input) Settings() setting.List {
	return slices.Concat(f.Due.Settings(), setting.List{
		{Name: "instance", Value: setting.One(&f.instance, "K", setting.Between(1, math.MaxInt32)),
			Usage: "take only job list K of a file, from 1 (default all)"},
	}, readingSettings(&f.reading, "", ""))
}

// IsSet reports whether any setting was given.
func (f *Input) IsSet() bool { return f.Given() || f.instance > 0 || f.reading != (format.Options{}) }

// readingSettings settle what a file leaves open. A second file gets them under a prefix.
func readingSettings(options *format.Options, prefix, of string) setting.List {
	example := "name,length,-,alpha,beta or length=Hours,alpha=4"
	if prefix != "" {
		example = "name,-,start or start=Begin"
	}
	return setting.List{
		{Name: prefix + "columns", Value: setting.Text(&options.Columns, "LIST"), Usage: "the LIST of columns" + of + ", such as " + example},
		{Name: prefix + "sheet", Value: setting.Text(&options.Sheet, "SHEET"), Usage: "the SHEET" + of + " in a workbook, by name or by number from 1"},
		{Name: prefix + "encoding", Value: setting.Text(&options.Encoding, "SET"), Usage: "the character SET" + of + ", such as windows-1251"},
		{Name: prefix + "separator", Value: setting.Text(&options.Separator, "CHAR"),
			Usage: "the CHAR between cells" + of + ", or comma, semicolon, tab or space"},
		{Name: prefix + "decimal", Value: setting.Text(&options.Decimal, "MARK"), Usage: "the decimal MARK" + of + ": point or comma"},
	}
}

// Due overrides the due date of a file.
type Due struct {
	dates, factors []format.Decimal
}

// Settings returns the settings that fill f.
func (f *Due) Settings() setting.List {
	return setting.List{
		{Name: "due-date", Value: setting.Many(&f.dates, "D", setting.NonNegative), Usage: "the due date, in place of any that the jobs come with"},
		{Name: "due-factor", Value: setting.Many(&f.factors, "H", setting.NonNegative),
			Usage: "the due date as a fraction of the total length, rounded down"},
	}
}

// Given reports whether a due date or factor was set.
func (f *Due) Given() bool { return len(f.dates)+len(f.factors) > 0 }

// Check refuses settings that contradict each other.
func (f *Due) Check() error {
	if len(f.dates) > 0 && len(f.factors) > 0 {
		return errors.New("pass either --due-date or --due-factor, not both")
	}
	return nil
}

// Source is one job list of one file.
type Source struct {
	format.JobList
	File   string
	Number int  // in the file, from 1
	Alone  bool // the file holds no other
}

// Title names the job list in a message.
func (s *Source) Title() string {
	if s.Alone {
		return s.File
	}
	return fmt.Sprintf("%s, instance %d", s.File, s.Number)
}

// Task is one job list with one due date.
type Task struct {
	*format.Instance
	Source *Source
	factor *format.Decimal // if the due date came from one
}

// Due returns the due date in the user's units.
func (t Task) Due() format.Decimal { return t.Scale.Time(t.DueDate) }

// Title names the task in a message.
func (t Task) Title() string { return fmt.Sprintf("%s, due date %v", t.Source.Title(), t.Due()) }

// Load returns a task for each chosen job list and due date, job lists outermost.
func (f *Input) Load(l Listener, files ...File) ([]Task, error) {
	if err := f.Check(); err != nil {
		return nil, err
	}
	var tasks []Task
	for _, file := range files {
		sources, err := f.read(l, file)
		if err != nil {
			return nil, err
		}
		for _, from := range sources {
			more, err := f.Tasks(from)
			if err != nil {
				return nil, err
			}
			tasks = append(tasks, more...)
		}
	}
	return tasks, nil
}

// read returns the chosen job lists of a file.
func (f *Input) read(l Listener, file File) ([]*Source, error) {
	lists, err := readFile(l, file, f.reading, format.ReadJobs)
	if err != nil {
		return nil, err
	}
	if f.instance > len(lists) {
		return nil, fmt.Errorf("--instance %d: %s holds %s", f.instance, file.Name, termtext.Count(len(lists), "job list"))
	}
	var sources []*Source
	for i, list := range lists {
		if f.instance == 0 || f.instance == i+1 {
			sources = append(sources, &Source{list, file.Name, i + 1, len(lists) == 1})
		}
	}
	if f.Given() {
		noteUnusableDueDate(l, sources)
	}
	return sources, nil
}

// noteUnusableDueDate tells of the first job list whose own due dates would be an error without the flags.
func noteUnusableDueDate(l Listener, sources []*Source) {
	for _, from := range sources {
		if from.DueDate != nil {
			continue
		}
		_, err := from.WithOwnDueDate()
		if fault, ok := errors.AsType[*format.Error](err); ok {
			l.notef("%v: the file's due date is not used: %v", fault.Location, fault.Err)
			return
		}
	}
}

// Tasks pairs a job list with each due date. No task's scale depends on another's, so a certificate can be
// checked on its own.
func (f *Due) Tasks(from *Source) (tasks []Task, err error) {
	defer func() {
		if _, located := errors.AsType[*format.Error](err); err != nil && !located {
			err = fmt.Errorf("%s: %w", from.Title(), err)
		}
	}()
	if !f.Given() {
		in, err := from.WithOwnDueDate()
		if _, located := errors.AsType[*format.Error](err); located {
			err = fmt.Errorf("%w (--due-date or --due-factor overrides the file)", err)
		}
		return []Task{{in, from, nil}}, err
	}
	for _, factor := range f.factors {
		in, err := from.WithDueFactor(factor)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, Task{in, from, &factor})
	}
	for _, date := range f.dates {
		in, err := from.WithDueDate(date)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, Task{in, from, nil})
	}
	return tasks, nil
}
