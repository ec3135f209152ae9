package scaled

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// List is the jobs of one instance in a file, scaled to integers by the least powers of ten that do it.
type List struct {
	Jobs    []problem.Job
	Scale   Scale
	DueDate *number.Value // nil unless the file gives one due date for all jobs

	// DueDateFault says why the file's due dates are of no use. It matters only if the caller brings none.
	DueDateFault error
}

// Instance is a valid problem.Instance and the way back to the user's units. It may share its jobs with the List
// that made it.
type Instance struct {
	problem.Instance
	Scale Scale
}

// WithDueDate returns the instance with a due date in the user's units. A due date with more decimal places than the
// lengths gives the instance a finer Scale than the list's.
func (l *List) WithDueDate(due number.Value) (*Instance, error) {
	in, err := (&Instance{problem.Instance{Jobs: l.Jobs}, l.Scale}).refined(due.Places)
	if err != nil {
		return nil, fmt.Errorf("due date %v: %w", due, err)
	}
	units, fits := due.At(int(in.Scale.TimePlaces))
	if !fits {
		units = int64(problem.HorizonLimit)
	}
	return in.due(problem.Time(units))
}

// WithDueFactor returns the instance with the due date floor(factor·Σp), computed exactly in the scaled units.
func (l *List) WithDueFactor(factor number.Value) (*Instance, error) {
	if factor.Units < 0 {
		return nil, fmt.Errorf("%w: the due factor %v is negative", problem.ErrInvalid, factor)
	}
	in := &Instance{problem.Instance{Jobs: l.Jobs}, l.Scale}
	h := factor.Rat()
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
	if factor, _ := number.Shift(1, extra); places <= MaxPlaces {
		if finer, err := (&Shop{Shop: *in.Shop()}).Refined(factor); err == nil {
			return &Instance{problem.Instance{Jobs: finer.Jobs, DueDate: finer.Due.To}, Scale{uint8(places), in.Scale.WeightPlaces}}, nil
		}
	}
	return nil, fmt.Errorf("%w: with %d decimal places of time, costs could pass 2^62; round to fewer places", problem.ErrInvalid, places)
}

// AnyNamed reports whether some job has a name.
func AnyNamed(jobs []problem.Job) bool {
	return slices.ContainsFunc(jobs, func(job problem.Job) bool { return job.Name != "" })
}
