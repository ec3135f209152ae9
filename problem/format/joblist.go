package format

import (
	"io"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/jobwriter"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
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

// ErrNoDueDate is the error of WithOwnDueDate and WithOwnDueDates for a file that names no due date.
var ErrNoDueDate = assemble.ErrNoDueDate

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
	in, err := l.inner().WithDueDate(due.value)
	return instanceOf(in), err
}

// WithDueFactor returns the instance with the due date floor(factor·Σp), computed exactly in the scaled units.
func (l *JobList) WithDueFactor(factor Decimal) (*Instance, error) {
	in, err := l.inner().WithDueFactor(factor.value)
	return instanceOf(in), err
}

// ReadJobs reads the job lists of an OR-Library file, a count followed by rows, a delimited table, JSON, JSON Lines or
// an xlsx workbook. The name only labels messages. On success there is at least one list, and each is within the
// limits of package problem. A fault of the input is an *Error.
//
// It is ReadShops for the plain problem in decimals. It refuses a file with several machines, release times or breaks,
// and one whose units do not convert to finite decimals.
func ReadJobs(input io.Reader, name string, options Options) ([]JobList, []Note, error) {
	read, notes, err := joblist.ReadPlain(input, name, options.inner())
	var lists []JobList
	for _, l := range read {
		lists = append(lists, JobList{l.Jobs, Scale(l.Scale), decimalOf(l.DueDate), public(l.DueDateFault)})
	}
	return lists, notesOf(notes), public(err)
}

// WriteJobs writes job lists so that ReadJobs returns them again. ORLibrary has no place for names and due dates, and
// leaves them out. XLSX replaces control characters other than tabs and line ends by U+FFFD.
func WriteJobs(w io.Writer, kind Kind, lists []JobList) error {
	inner := make([]scaled.List, len(lists))
	for i := range lists {
		inner[i] = *lists[i].inner()
	}
	return jobwriter.Write(w, own.Kind(kind), inner)
}

func (l *JobList) inner() *scaled.List {
	return &scaled.List{Jobs: l.Jobs, Scale: scaled.Scale(l.Scale), DueDate: l.DueDate.inner()}
}

func instanceOf(in *scaled.Instance) *Instance {
	if in == nil {
		return nil
	}
	return &Instance{in.Instance, Scale(in.Scale)}
}
