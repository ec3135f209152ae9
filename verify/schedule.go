// Package verify checks the solver's answers with arithmetic of its own.
//
// It imports only the data types of package problem, so a fault in a method cannot cancel out against the same fault
// in its check.
package verify

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
)

// FaultKind says which rule a schedule breaks.
type FaultKind string

// The kinds of Fault.
const (
	UnknownJob  FaultKind = "unknown_job"
	RepeatedJob FaultKind = "repeated_job"
	MissingJob  FaultKind = "missing_job"
	BeforeZero  FaultKind = "before_zero"
	Overlap     FaultKind = "overlap"
	OutOfRange  FaultKind = "out_of_range"
)

// Fault is one broken rule.
type Fault struct {
	Kind    FaultKind
	Jobs    []int // the jobs at fault, as indices in Instance.Jobs
	Message string
}

// maxFaults keeps the report on a wholly wrong schedule readable and small.
const maxFaults = 20

// InfeasibleError lists the first faults of a schedule.
type InfeasibleError struct {
	Faults  []Fault
	Omitted int // faults beyond those listed
}

func (e *InfeasibleError) Error() string {
	messages := make([]string, len(e.Faults))
	for i, fault := range e.Faults {
		messages[i] = fault.Message
	}
	if e.Omitted > 0 {
		messages = append(messages, fmt.Sprintf("and %d more", e.Omitted))
	}
	return strings.Join(messages, "; ")
}

// add records a fault whose message has one %q for each job.
func (e *InfeasibleError) add(in *problem.Instance, kind FaultKind, format string, jobs ...int) {
	if len(e.Faults) == maxFaults {
		e.Omitted++
		return
	}
	labels := make([]any, len(jobs))
	for i, j := range jobs {
		labels[i] = in.Label(j)
	}
	e.Faults = append(e.Faults, Fault{kind, jobs, fmt.Sprintf(format, labels...)})
}

// Schedule returns the exact cost of a feasible schedule for a valid instance, and an *InfeasibleError for any other
// schedule. The slots may come in any order, with idle time between them. A job of length 0 overlaps nothing.
func Schedule(in *problem.Instance, schedule problem.Schedule) (problem.Cost, error) {
	if in == nil {
		return 0, in.Validate()
	}
	byStart := func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) }
	if !slices.IsSortedFunc(schedule, byStart) {
		schedule = slices.Clone(schedule)
		slices.SortStableFunc(schedule, byStart)
	}
	var (
		report    InfeasibleError
		total     problem.Cost
		seen      = make([]bool, len(in.Jobs))
		busyUntil problem.Time
		busyWith  = -1
	)
	for _, slot := range schedule {
		j := slot.Job
		if j < 0 || j >= len(in.Jobs) {
			report.add(in, UnknownJob, fmt.Sprintf("there is no job with index %d", j))
			continue
		}
		if seen[j] {
			report.add(in, RepeatedJob, "job %q is scheduled more than once", j)
			continue
		}
		seen[j] = true
		job := &in.Jobs[j]
		if slot.Start > math.MaxInt64-job.Length {
			report.add(in, OutOfRange, "job %q ends after 2^63", j)
			continue
		}
		end := slot.Start + job.Length
		if slot.Start < 0 {
			report.add(in, BeforeZero, "job %q starts before time 0", j)
		} else if cost, ok := penalty(job, end, in.DueDate); ok && cost < problem.CostLimit-total {
			total += cost
		} else {
			report.add(in, OutOfRange, "job %q takes the cost to 2^62 or beyond", j)
		}
		if job.Length == 0 {
			continue
		}
		if busyWith >= 0 && slot.Start < busyUntil {
			report.add(in, Overlap, "job %q starts before job %q ends", j, busyWith)
		}
		if busyWith < 0 || end > busyUntil {
			busyUntil, busyWith = end, j
		}
	}
	for j, placed := range seen {
		if !placed {
			report.add(in, MissingJob, "job %q is missing", j)
		}
	}
	if len(report.Faults) > 0 {
		return 0, &report
	}
	return total, nil
}

// penalty returns the cost of a job that ends at end ≥ 0, and whether it lies below the cost limit.
func penalty(job *problem.Job, end, due problem.Time) (problem.Cost, bool) {
	weight, distance := job.Beta, end-due
	if distance < 0 {
		weight, distance = job.Alpha, -distance
	}
	high, low := bits.Mul64(uint64(weight), uint64(distance))
	if high != 0 || low >= uint64(problem.CostLimit) {
		return problem.CostLimit, false
	}
	return problem.Cost(low), true
}
