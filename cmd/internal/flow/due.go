package flow

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// due overrides the due dates of a file. Only the reader can tell what a text means, since that rests on the file's
// units and calendar.
type due struct {
	dates   []string
	factors []factor
}

func (d *due) settings() setting.List {
	return setting.List{
		{Name: "due-date", Value: setting.ManyBy(splitDates, &d.dates, "D", parseDue),
			Usage: `one due date for all jobs: 30, 3h, "2027-03-05 14:00", or a window such as 30..35`},
		{Name: "due-factor", Value: setting.Many(&d.factors, "H", parseFactor),
			Usage: "the same as a share of each machine's work, rounded down: 0.4 or 0.3..0.4"},
	}
}

func parseDue(text string) (string, error) {
	if _, err := format.ParseDecimal(text); err == nil {
		_, err = setting.NonNegative(text)
		return text, err
	}
	return setting.NotBlank(text)
}

// factor is a due factor as typed, and its value. Only a window has a to.
type factor struct {
	text     string
	from, to *format.Decimal
}

func parseFactor(text string) (factor, error) {
	first, second, window := strings.Cut(text, "..")
	from, err := setting.NonNegative(first)
	if err != nil || !window {
		return factor{text: text, from: &from}, err
	}
	to, err := setting.NonNegative(second)
	return factor{text, &from, &to}, err
}

// commasInDate finds those after a weekday, between a month's name and its year, and between a date and its time.
var commasInDate = []lazyregexp.Regexp{
	lazyregexp.New(`((?:^|,|\.\.)\s*\pL{2,}\.?),(\s*[\d\pL])`),
	lazyregexp.New(`(\pL{3}\.? \d\d?(?:st|nd|rd|th)?|\d\.? ?(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\pL*),(\s*20\d\d\b)`),
	lazyregexp.New(`(\d[-./]\d\d?[-./]\d+|\s20\d\d),(\s*\d\d?(?::\d\d|\s?(?i:[ap]m)))`),
}

// splitDates parts a list at its commas, but keeps "Fri, March 5, 2027, 14:00" whole.
func splitDates(list string) []string {
	for _, pattern := range commasInDate {
		list = pattern.ReplaceAllString(list, "${1} ${2}")
	}
	values := strings.Split(list, ",")
	for i, value := range values {
		values[i] = strings.Join(strings.Fields(value), " ")
	}
	return values
}

func (d *due) given() bool { return len(d.dates)+len(d.factors) > 0 }

func (d *due) check() error {
	if len(d.dates) > 0 && len(d.factors) > 0 {
		return errors.New("pass either --due-date or --due-factor, not both")
	}
	return nil
}

// tasks pairs a job list with each due date. No task's units depend on another's, so a certificate can be checked on
// its own.
func (d *due) tasks(from *Source) (tasks []Task, err error) {
	defer func() {
		if _, located := errors.AsType[*format.Error](err); err != nil && !located {
			err = fmt.Errorf("%s: %w", from.Title(), err)
		}
	}()
	if !d.given() {
		own, err := from.task(from.list.WithOwnDueDates())
		if _, located := errors.AsType[*format.Error](err); located && from.isReadable() {
			err = fmt.Errorf("%w (--due-date or --due-factor overrides the file)", err)
		}
		return []Task{own}, err
	}
	for _, factor := range d.factors {
		t, err := from.task(from.list.WithDueFactor(factor.text))
		if err != nil {
			return nil, err
		}
		t.factor = factor
		tasks = append(tasks, t)
	}
	for _, date := range d.dates {
		t, err := from.DueAt(date)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, t)
	}
	return tasks, nil
}

// noteOverriddenDueDates tells of the first job list whose own due dates differ, or would be an error.
func noteOverriddenDueDates(l Listener, sources []*Source) {
	for _, from := range sources {
		own, err := from.list.WithOwnDueDates()
		if fault, ok := errors.AsType[*format.Error](err); ok {
			l.notef("%v: the file's due date is not used: %v", fault.Location, fault.Err)
			return
		}
		if err != nil {
			continue
		}
		if jobs := own.Base().Jobs; len(jobs) > 0 && !slices.ContainsFunc(jobs, func(job problem.Job) bool { return job.Alpha > 0 || job.Beta > 0 }) {
			l.notef("%s: no job has a penalty, so a due date changes nothing; --early-cost and --late-cost give one to jobs that state none", from.Title())
			return
		}
		if _, common := own.CommonDue(); !common {
			l.notef("%s: the jobs' own due dates are not used, since a flag sets one for all", from.Title())
			return
		}
	}
}

// isReadable reports whether a job list has no fault outside its due dates.
func (s *Source) isReadable() bool {
	_, err := s.DueAt("0")
	return err == nil
}
