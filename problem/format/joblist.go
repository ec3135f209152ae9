package format

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// JobList is the jobs of one instance in a file, scaled to integers by the least powers of ten that do it.
type JobList struct {
	Jobs    []problem.Job
	Scale   Scale
	DueDate *Decimal // nil unless the file gives one due date for all jobs

	// dueDateFault says why the file's due dates are of no use. It matters only if the caller brings none.
	dueDateFault error
}

// Instance is a valid problem.Instance and the way back to the user's units. It may share its jobs with the JobList
// that made it.
type Instance struct {
	problem.Instance
	Scale Scale
}

// ErrNoDueDate is the error of WithOwnDueDate for a file that names no due date.
var ErrNoDueDate = errors.New("no due date: the file gives none, so pass --due-date or --due-factor")

// WithOwnDueDate returns the instance with the file's due date. It fails with ErrNoDueDate if there is none, and with
// an *Error if the file's due dates differ or are not numbers.
func (l *JobList) WithOwnDueDate() (*Instance, error) {
	switch {
	case l.DueDate != nil:
		return l.WithDueDate(*l.DueDate)
	case l.dueDateFault != nil:
		return nil, l.dueDateFault
	}
	return nil, ErrNoDueDate
}

// WithDueDate returns the instance with a due date in the user's units. A due date with more decimal places than the
// lengths gives the instance a finer Scale than the list's.
func (l *JobList) WithDueDate(due Decimal) (*Instance, error) {
	in, err := (&Instance{problem.Instance{Jobs: l.Jobs}, l.Scale}).refined(due.value.Places)
	if err != nil {
		return nil, fmt.Errorf("due date %v: %w", due, err)
	}
	units, fits := due.value.At(int(in.Scale.TimePlaces))
	if !fits {
		units = int64(problem.HorizonLimit)
	}
	return in.due(problem.Time(units))
}

// WithDueFactor returns the instance with the due date floor(factor·Σp), computed exactly in the scaled units.
func (l *JobList) WithDueFactor(factor Decimal) (*Instance, error) {
	if factor.value.Units < 0 {
		return nil, fmt.Errorf("%w: the due factor %v is negative", problem.ErrInvalid, factor)
	}
	in := &Instance{problem.Instance{Jobs: l.Jobs}, l.Scale}
	h := factor.value.Rat()
	due := big.NewInt(int64(in.TotalLength()))
	if due.Mul(due, h.Num()).Quo(due, h.Denom()); !due.IsInt64() {
		return in.due(problem.HorizonLimit)
	}
	return in.due(problem.Time(due.Int64()))
}

func (in *Instance) due(date problem.Time) (*Instance, error) {
	in.DueDate = date
	if err := in.Validate(); err != nil {
		return nil, err
	}
	return in, nil
}

// refined returns the same instance with at least the given decimal places of time.
func (in *Instance) refined(places int) (*Instance, error) {
	extra := places - int(in.Scale.TimePlaces)
	if extra <= 0 {
		return in, nil
	}
	finer := &Instance{problem.Instance{Jobs: slices.Clone(in.Jobs)}, Scale{uint8(places), in.Scale.WeightPlaces}}
	due, fits := number.Shift(int64(in.DueDate), extra)
	finer.DueDate = problem.Time(due)
	if !fits || places > maxPlaces || !shiftLengths(finer.Jobs, extra) || finer.Validate() != nil {
		return nil, fmt.Errorf("%w: with %d decimal places of time, costs could pass 2^62; round to fewer places",
			problem.ErrInvalid, places)
	}
	return finer, nil
}

// shiftLengths multiplies every length by 10^places and reports whether all of them fit.
func shiftLengths(jobs []problem.Job, places int) bool {
	for j := range jobs {
		if !shift(&jobs[j].Length, places) {
			return false
		}
	}
	return true
}

func shift[T problem.Time | problem.Weight](value *T, places int) bool {
	units, fits := number.Shift(int64(*value), places)
	*value = T(units)
	return fits
}

func anyNamed(jobs []problem.Job) bool {
	return slices.ContainsFunc(jobs, func(job problem.Job) bool { return job.Name != "" })
}
