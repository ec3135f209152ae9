package verify

import (
	"fmt"
	"strings"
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

	// Only the plan of a shop can have these.
	UnknownMachine FaultKind = "unknown_machine"
	BarredMachine  FaultKind = "barred_machine"
	BeforeRelease  FaultKind = "before_release"
	InBreak        FaultKind = "in_break"

	// Only the plan of a factory can have these.
	InPause           FaultKind = "in_pause"
	ShortChangeover   FaultKind = "short_changeover"
	BeforePredecessor FaultKind = "before_predecessor"
	AfterDeadline     FaultKind = "after_deadline"
	OffPin            FaultKind = "off_fixed_start"
)

// Fault is one broken rule.
type Fault struct {
	Kind    FaultKind
	Jobs    []int  // the jobs at fault, as indices in Jobs
	Message string // names the jobs, and the machine or break where one matters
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

// add records a fault, and words it only if it will be listed.
func (e *InfeasibleError) add(kind FaultKind, message func() string, jobs ...int) {
	if len(e.Faults) == maxFaults {
		e.Omitted++
		return
	}
	e.Faults = append(e.Faults, Fault{kind, jobs, message()})
}
