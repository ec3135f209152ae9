package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem/format"
)

// standardStream is the file name of standard input or output.
const standardStream = "-"

// inputFlags say how to read job lists, which of them to take, and with which due dates.
type inputFlags struct {
	dueFlags
	instance int // from 1; 0 for all
	reading  format.Options
}

func (f *inputFlags) define(flags *pflag.FlagSet) {
	f.dueFlags.define(flags)
	flags.Var(one(&f.instance, "K", between(1, math.MaxInt32)), "instance", "take only job list K of a file, from 1 (default all)")
	defineReading(flags, &f.reading, "", "")
}

// defineReading declares the flags that settle what a file leaves open. A second file gets them under a prefix.
func defineReading(flags *pflag.FlagSet, options *format.Options, prefix, of string) {
	example := "name,length,-,alpha,beta or length=Hours,alpha=4"
	if prefix != "" {
		example = "name,-,start or start=Begin"
	}
	flags.StringVar(&options.Columns, prefix+"columns", "", "the `LIST` of columns"+of+", such as "+example)
	flags.StringVar(&options.Sheet, prefix+"sheet", "", "the `SHEET`"+of+" in a workbook, by name or by number from 1")
	flags.StringVar(&options.Encoding, prefix+"encoding", "", "the character `SET`"+of+", such as windows-1251")
	flags.StringVar(&options.Separator, prefix+"separator", "", "the `CHAR` between cells"+of+", or comma, semicolon, tab or space")
	flags.StringVar((*string)(&options.Decimal), prefix+"decimal", "", "the decimal `MARK`"+of+": point or comma")
}

// dueFlags override the due date of a file.
type dueFlags struct {
	dates, factors []format.Decimal
}

func (f *dueFlags) define(flags *pflag.FlagSet) {
	flags.Var(many(&f.dates, "D", parseNonNegative), "due-date", "the due date, in place of any that the jobs come with")
	flags.Var(many(&f.factors, "H", parseNonNegative), "due-factor", "the due date as a fraction of the total length, rounded down")
}

func (f *dueFlags) given() bool { return len(f.dates)+len(f.factors) > 0 }

func (f *dueFlags) check(c *console) error {
	if len(f.dates) > 0 && len(f.factors) > 0 {
		return errors.New("pass either --due-date or --due-factor, not both")
	}
	// 0,2 and 22,5 are more likely a fraction with a decimal comma than two values.
	if pair := slices.Concat(f.dates, f.factors); len(pair) == 2 && !strings.Contains(fmt.Sprint(pair), ".") &&
		(pair[0] == format.Decimal{} && len(f.factors) > 0 || pair[0].Cmp(pair[1]) >= 0) {
		c.note("taking %v and %v as two values; a fraction needs a decimal point", pair[0], pair[1])
	}
	return nil
}

// source is one job list of one file.
type source struct {
	format.JobList
	file   string
	number int  // in the file, from 1
	alone  bool // the file holds no other
}

func (s *source) title() string {
	if s.alone {
		return s.file
	}
	return fmt.Sprintf("%s, instance %d", s.file, s.number)
}

// task is one job list with one due date.
type task struct {
	*format.Instance
	source *source
	factor *format.Decimal // if the due date came from one
}

func (t task) dueDate() format.Decimal { return t.Scale.Time(t.DueDate) }

func (t task) title() string { return fmt.Sprintf("%s, due date %v", t.source.title(), t.dueDate()) }

// load returns a task for each chosen job list and due date, job lists outermost.
func (f *inputFlags) load(c *console, paths []string) ([]task, error) {
	if err := f.check(c); err != nil {
		return nil, err
	}
	var tasks []task
	for _, path := range paths {
		sources, err := f.read(c, path)
		if err != nil {
			return nil, err
		}
		for _, from := range sources {
			more, err := f.tasks(from)
			if err != nil {
				return nil, err
			}
			tasks = append(tasks, more...)
		}
	}
	return tasks, nil
}

// read returns the chosen job lists of a file.
func (f *inputFlags) read(c *console, path string) ([]*source, error) {
	lists, err := readFile(c, path, f.reading, format.ReadJobs)
	if err != nil {
		return nil, err
	}
	if f.instance > len(lists) {
		return nil, fmt.Errorf("--instance %d: %s holds %s", f.instance, inputName(path), termtext.Count(len(lists), "job list"))
	}
	var sources []*source
	for i, list := range lists {
		if f.instance == 0 || f.instance == i+1 {
			sources = append(sources, &source{list, inputName(path), i + 1, len(lists) == 1})
		}
	}
	if f.given() {
		noteUnusableDueDate(c, sources)
	}
	return sources, nil
}

// noteUnusableDueDate tells of the first job list whose own due dates would be an error without the flags.
func noteUnusableDueDate(c *console, sources []*source) {
	for _, from := range sources {
		if from.DueDate != nil {
			continue
		}
		_, err := from.WithOwnDueDate()
		if fault, ok := errors.AsType[*format.Error](err); ok {
			c.note("%v: the file's due date is not used: %v", fault.Location, fault.Err)
			return
		}
	}
}

// tasks pairs a job list with each due date. No task's scale depends on another's, so a certificate can be
// checked on its own.
func (f *dueFlags) tasks(from *source) (tasks []task, err error) {
	defer func() {
		if _, located := errors.AsType[*format.Error](err); err != nil && !located {
			err = fmt.Errorf("%s: %w", from.title(), err)
		}
	}()
	if !f.given() {
		in, err := from.WithOwnDueDate()
		if _, located := errors.AsType[*format.Error](err); located {
			err = fmt.Errorf("%w (--due-date or --due-factor overrides the file)", err)
		}
		return []task{{in, from, nil}}, err
	}
	for _, factor := range f.factors {
		in, err := from.WithDueFactor(factor)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, task{in, from, &factor})
	}
	for _, date := range f.dates {
		in, err := from.WithDueDate(date)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, task{in, from, nil})
	}
	return tasks, nil
}

type reader[T any] func(r io.Reader, name string, options format.Options) (T, []format.Note, error)

// readFile opens a file or standard input for a reader of package format, and prints the reader's notes.
func readFile[T any](c *console, path string, options format.Options, read reader[T]) (content T, err error) {
	file := os.Stdin
	if path != standardStream {
		if file, err = os.Open(path); err != nil {
			if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
				err = pathErr.Err
			}
			return content, fmt.Errorf("cannot read %s: %w", path, err)
		}
		defer file.Close()
	} else if isTerminal(file) {
		c.note("reading from the keyboard until the end of input")
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return content, fmt.Errorf("cannot read %s: it is a folder", path)
	}
	content, notes, err := read(file, inputName(path), options)
	for _, note := range notes {
		c.note("%v", note)
	}
	return content, err
}

func inputName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return path
}

func checkInputs(paths []string) error {
	if len(paths) == 0 {
		return errors.New("name a file of jobs, or - for standard input (see cddsolve help)")
	}
	if first := slices.Index(paths, standardStream); first >= 0 && slices.Contains(paths[first+1:], standardStream) {
		return errors.New("standard input can be read only once")
	}
	return nil
}

// mayBlock reports whether reading the path could wait for ever, as on a pipe.
func mayBlock(path string) bool {
	info, err := os.Stat(path)
	return path == standardStream || err == nil && !info.Mode().IsRegular()
}
