// Package problem defines just-in-time scheduling in integers: the plain problem, an [Instance] with a [Schedule], and
// the general ones, a [Shop] or a [Factory] with a [Plan].
//
// In the plain problem, one machine runs jobs one at a time, without preemption, from time 0 on. Job j has a length p
// and unit penalties α and β for ending before or after the due date d that all jobs share. A schedule with end times
// C costs
//
//	Σ α·max(0, d − C) + β·max(0, C − d).
//
// A job of length 0 occupies no time, so it can always sit at the due date at no cost.
package problem

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
)

// Time is a moment or a duration.
type Time int64

// Weight is a penalty for one unit of time.
type Weight int64

// Cost is a Weight times a Time, or a sum of such products.
type Cost int64

// The limits of a valid instance.
const (
	// MaxJobs is the largest number of jobs.
	MaxJobs = 2_000_000
	// CostLimit exceeds (Σ p)·(Σ max(α, β)), and so the cost of every gapless schedule that touches the due date.
	CostLimit Cost = 1 << 62
	// HorizonLimit exceeds both the due date and Σ p, so their sum fits in a Time.
	HorizonLimit Time = 1 << 62
)

// ErrInvalid is wrapped by every error that Validate returns.
var ErrInvalid = errors.New("invalid instance")

// Job is one task for the machine.
type Job struct {
	Name   string // optional
	Length Time   // p
	Alpha  Weight // α, the penalty for each unit of time early
	Beta   Weight // β, the penalty for each unit of time late
}

// Instance is a list of jobs and their common due date.
type Instance struct {
	Jobs    []Job
	DueDate Time
}

// JobError is the error of Validate when one job is to blame. Readers use it to name the job's line.
type JobError struct {
	Job   int // index in Instance.Jobs
	Cause string
}

func (e *JobError) Error() string { return fmt.Sprintf("job %d: %s", e.Job+1, e.Cause) }

// Unwrap returns ErrInvalid.
func (e *JobError) Unwrap() error { return ErrInvalid }

// Validate reports a negative number or a passed limit. The other methods of Instance assume that it returned nil.
func (in *Instance) Validate() error {
	switch {
	case in == nil:
		return fmt.Errorf("%w: it is nil", ErrInvalid)
	case len(in.Jobs) > MaxJobs:
		return fmt.Errorf("%w: %d jobs, and the limit is %d", ErrInvalid, len(in.Jobs), MaxJobs)
	case in.DueDate < 0:
		return fmt.Errorf("%w: the due date is negative", ErrInvalid)
	case in.DueDate >= HorizonLimit:
		return fmt.Errorf("%w: the due date reaches the limit of 2^62", ErrInvalid)
	}
	var length, weight uint64
	for j := range in.Jobs {
		job := &in.Jobs[j]
		if cause := signFault(job.Length, job); cause != "" {
			return &JobError{j, cause}
		}
		length += uint64(job.Length)
		weight += uint64(max(job.Alpha, job.Beta))
		if length >= uint64(HorizonLimit) {
			return &JobError{j, "the total length reaches the limit of 2^62"}
		}
		if high, low := bits.Mul64(max(length, 1), weight); high != 0 || low >= uint64(CostLimit) {
			return &JobError{j, "costs could pass 2^62: total length times total penalty must stay below that limit"}
		}
	}
	return nil
}

func signFault(length Time, job *Job) string {
	switch {
	case length < 0:
		return "the length is negative"
	case job.Alpha < 0:
		return "the earliness penalty is negative"
	case job.Beta < 0:
		return "the tardiness penalty is negative"
	}
	return ""
}

// TotalLength returns P = Σ p.
func (in *Instance) TotalLength() Time {
	var total Time
	for j := range in.Jobs {
		total += in.Jobs[j].Length
	}
	return total
}

// Unrestrictive reports whether d ≥ P, so that any set of jobs fits before the due date.
func (in *Instance) Unrestrictive() bool { return in.DueDate >= in.TotalLength() }

// Label returns the name of job j, or its position from 1 when it has none.
func (in *Instance) Label(j int) string {
	if name := in.Jobs[j].Name; name != "" {
		return name
	}
	return strconv.Itoa(j + 1)
}
