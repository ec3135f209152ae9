package joblist

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
)

// Settings are those of format.ShopOptions, which documents them.
type Settings struct {
	Machines, EarlyCost, LateCost, Start, Unit, Dates string
	Breaks, Hours, Holidays, Cells                    []string
}

// File is all that was made of a file.
type File struct {
	Lists  []*List
	Notes  []message.Note
	Survey *survey.Survey
}

// List is a job list that waits for its due dates.
type List struct{ plain scaled.List }

// ErrNoDueDate is the error of WithOwnDueDates for a file that names no due date.
var ErrNoDueDate = errors.New("no due date: the file gives none, so pass --due-date or --due-factor")

// ReadShops reads the job lists of a file.
func ReadShops(input io.Reader, name string, options intake.Options, settings Settings) (File, error) {
	file := File{Survey: &survey.Survey{}}
	if !reflect.ValueOf(settings).IsZero() {
		return file, errors.New("the settings of shops and clocks are not supported")
	}
	lists, notes, err := Read(input, name, options)
	file.Notes = notes
	for _, list := range lists {
		file.Lists = append(file.Lists, &List{list})
	}
	return file, err
}

// Len returns the number of jobs.
func (l *List) Len() int { return len(l.plain.Jobs) }

// WithOwnDueDates returns the shop with the file's due dates.
func (l *List) WithOwnDueDates() (*scaled.Shop, error) {
	if l.plain.DueDate == nil {
		return nil, cmp.Or(l.plain.DueDateFault, ErrNoDueDate)
	}
	return shopOf(l.plain.WithDueDate(*l.plain.DueDate))
}

// WithDueDate returns the shop with one due date for all jobs.
func (l *List) WithDueDate(text string) (*scaled.Shop, error) {
	due, err := number.Plain(text)
	if err != nil {
		return nil, fmt.Errorf("--due-date: %s %w", message.Quote(text), err)
	}
	return shopOf(l.plain.WithDueDate(due))
}

// WithDueFactor returns the shop with a share of the total length as the due date of all jobs.
func (l *List) WithDueFactor(text string) (*scaled.Shop, error) {
	factor, err := number.Plain(text)
	if err != nil {
		return nil, fmt.Errorf("--due-factor: %s %w", message.Quote(text), err)
	}
	return shopOf(l.plain.WithDueFactor(factor))
}

func shopOf(in *scaled.Instance, err error) (*scaled.Shop, error) {
	if err != nil {
		return nil, err
	}
	return &scaled.Shop{Shop: *in.Shop(), Units: in.Scale.Units()}, nil
}
