package problem

import (
	"fmt"
	"math/bits"
	"slices"
)

// The limits of a valid shop, beside MaxJobs.
const (
	// MaxMachines is the largest number of machines.
	MaxMachines = 1_000
	// MaxBreaks is the largest number of breaks.
	MaxBreaks = 100_000
	// DateLimit exceeds the size of every date, and the total length, in a shop that is not plain.
	DateLimit Time = 1 << 60
)

// BreakError is the error of Shop.Validate when one break is to blame.
type BreakError struct {
	Break int // index in Shop.Breaks
	Cause string
}

func (e *BreakError) Error() string { return fmt.Sprintf("break %d: %s", e.Break+1, e.Cause) }

// Unwrap returns ErrInvalid.
func (e *BreakError) Unwrap() error { return ErrInvalid }

// Validate reports the first fault of the shop, as a *JobError or *BreakError where one is to blame. The other methods
// of Shop assume that it returned nil.
//
// A plain shop has the limits of its Instance. In any other, the time from the earliest due date or 0 to the Horizon,
// times Σ max(α, β), must stay below CostLimit.
func (s *Shop) Validate() error {
	if s == nil {
		return fmt.Errorf("%w: it is nil", ErrInvalid)
	}
	if cause := s.shapeFault(); cause != "" {
		return fmt.Errorf("%w: %s", ErrInvalid, cause)
	}
	for i, b := range s.Breaks {
		if cause := s.breakFault(b); cause != "" {
			return &BreakError{i, cause}
		}
	}
	for j := range s.Terms {
		if cause := s.termsFault(&s.Terms[j]); cause != "" {
			return &JobError{j, cause}
		}
	}
	if in, plain := s.Plain(); plain {
		return in.Validate()
	}
	return s.validateSizes()
}

func (s *Shop) shapeFault() string {
	switch {
	case len(s.Jobs) > MaxJobs:
		return fmt.Sprintf("%d jobs, and the limit is %d", len(s.Jobs), MaxJobs)
	case s.Machines < 0 || s.Machines > MaxMachines:
		return fmt.Sprintf("%d machines, and a shop has from 1 to %d", s.Machines, MaxMachines)
	case len(s.Breaks) > MaxBreaks:
		return fmt.Sprintf("%d breaks, and the limit is %d", len(s.Breaks), MaxBreaks)
	case len(s.Terms) > 0 && len(s.Terms) != len(s.Jobs):
		return fmt.Sprintf("there are terms for %d jobs, and %d jobs", len(s.Terms), len(s.Jobs))
	case len(s.MachineNames) > 0 && len(s.MachineNames) != s.MachineCount():
		return fmt.Sprintf("there are names for %d machines, and %d machines", len(s.MachineNames), s.MachineCount())
	case s.Due.From > s.Due.To:
		return "the due window ends before it begins"
	}
	labels := map[string]bool{}
	for m := range s.MachineNames {
		label := s.MachineLabel(Machine(m))
		if labels[label] {
			return fmt.Sprintf("two machines are called %q", label)
		}
		labels[label] = true
	}
	return ""
}

func (s *Shop) breakFault(b Break) string {
	switch {
	case b.From > b.To:
		return "it ends before it begins"
	case b.Machine < AllMachines || int(b.Machine) >= s.MachineCount():
		return fmt.Sprintf("there is no machine %d", b.Machine+1)
	case !withinDateLimit(Window{b.From, b.To}):
		return "it reaches the limit of 2^60"
	}
	return ""
}

func (s *Shop) termsFault(t *Terms) string {
	switch {
	case t.Release < 0:
		return "the release time is negative"
	case t.Due != nil && t.Due.From > t.Due.To:
		return "the due window ends before it begins"
	case len(t.Lengths) == 0:
	case len(t.Lengths) != s.MachineCount():
		return fmt.Sprintf("the list of lengths has %d entries, and the number of machines is %d", len(t.Lengths), s.MachineCount())
	case slices.Min(t.Lengths) < Barred:
		return "the length is negative"
	case slices.Max(t.Lengths) == Barred:
		return "it is barred from every machine"
	}
	return ""
}

func withinDateLimit(w Window) bool { return -DateLimit < w.From && w.To < DateLimit }

// validateSizes blames the first job with which a cost could overflow.
func (s *Shop) validateSizes() error {
	if !withinDateLimit(s.Due) {
		return fmt.Errorf("%w: the due date reaches the limit of 2^60", ErrInvalid)
	}
	var (
		earliest, latest, total = Time(0), s.lastBreakEnd(), Time(0)
		weight                  uint64
	)
	for j := range s.Jobs {
		job, due := &s.Jobs[j], s.DueOf(j)
		_, length := s.LengthRange(j)
		if cause := signFault(length, job); cause != "" {
			return &JobError{j, cause}
		}
		switch {
		case !withinDateLimit(due):
			return &JobError{j, "the due date reaches the limit of 2^60"}
		case s.Release(j) >= DateLimit:
			return &JobError{j, "the release time reaches the limit of 2^60"}
		case length >= DateLimit-total:
			return &JobError{j, "the total length reaches the limit of 2^60"}
		}
		earliest, latest, total = min(earliest, due.From), max(latest, due.To, s.Release(j)), total+length
		weight += uint64(max(job.Alpha, job.Beta))
		if high, low := bits.Mul64(uint64(max(latest+total-earliest, 1)), weight); high != 0 || low >= uint64(CostLimit) {
			return &JobError{j, "costs could pass 2^62: the time that the plan may span, times the total penalty, must stay below that limit"}
		}
	}
	return nil
}

func (s *Shop) lastBreakEnd() Time {
	var last Time
	for _, b := range s.Breaks {
		last = max(last, b.To)
	}
	return last
}

// Horizon returns a time by which some optimal plan has ended: the latest due date, release or break, plus the
// greatest length of every job.
func (s *Shop) Horizon() Time {
	latest, total := s.lastBreakEnd(), Time(0)
	for j := range s.Jobs {
		_, length := s.LengthRange(j)
		latest, total = max(latest, s.DueOf(j).To, s.Release(j)), total+length
	}
	return latest + total
}
