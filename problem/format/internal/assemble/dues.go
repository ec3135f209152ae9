package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// dues are the due dates of a file, before they are scaled.
type dues struct {
	common *span
	own    []*span // for each job, unless all have the common one
	fault  error   // why they are of no use
	// unplain says why they are not the one due date of a plain instance.
	unplain error
	// awaiting are the jobs whose due dates --promise is to find. They are due at 0, and pay nothing.
	awaiting []int
}

func (d *Draft) readDues(t *timeline) (dues, error) {
	if d.dueDoubt != nil {
		return dues{}, d.dueDoubt
	}
	var ds dues
	var first Entry // with a due date
	for _, e := range slices.Concat(d.Settings[Due], d.Settings[Window]) {
		s, negative, err := t.due(e)
		switch {
		case err != nil:
			return ds, e.blame("the due date", err)
		case negative && !d.Own:
			return ds, e.fault("the due date", errors.New("is negative"))
		case ds.common == nil:
			ds.common, first = &s, e
		case s != *ds.common:
			return ds, e.fault("the due date", fmt.Errorf("differs from %s in %s", message.Quote(first.Text), d.At(first.Line).LineName()))
		}
	}
	err := cmp.Or(d.checkSerials(t), d.readOwnDues(t, &ds, first))
	if ds.common != nil && ds.unplain == nil && (ds.common.from != ds.common.to || ds.common.from.Sign() < 0) {
		cause := errors.New("the due date is negative or a window, which is another problem: read it as a shop")
		ds.unplain = &message.Error{Location: d.At(cmp.Or(first.Line, d.due.first.Line)), Err: cause}
	}
	return ds, err
}

const day = 24 * 3600

// ownDue returns the due window of job j, or nil.
func (d *Draft) ownDue(t *timeline, j int) (*span, Entry, error) {
	from, to := d.of(&d.due, j), d.of(&d.dueTo, j)
	if claim.IsNothing(from.Cell) {
		from, to = to, Entry{}
	}
	if claim.IsNothing(from.Cell) {
		return nil, from, nil
	}
	var s span
	var err error
	if claim.IsNothing(to.Cell) {
		if s, _, err = t.due(from); d.dueTo.count > 0 {
			d.NoteOnce(from.Line, "took a window with only one end as a due date")
		}
	} else {
		s, _, err = t.span(from, to)
	}
	if err != nil {
		return nil, from, from.blame(describe(d.jobs, j)+": the due date", err)
	}
	if m, isMoment := t.moments[from.Text]; isMoment && m.Bare() && d.week.Day == day && claim.IsNothing(to.Cell) {
		d.NoteOnce(from.Line, "a due date without a time of day means the end of that day, which is 00:00 of the next; --hours sets a closing time")
	}
	return &s, from, nil
}

// readOwnDues adds the jobs' own due dates to the list's, which stands in the entry shared.
func (d *Draft) readOwnDues(t *timeline, ds *dues, shared Entry) error {
	count := max(d.due.count, d.dueTo.count)
	if d.due.each == nil && d.dueTo.each == nil && (d.dueTo.count == 0 || d.dueTo.count == d.due.count) && ds.common == nil {
		count = min(count, 1) // all are the same
	}
	if ds.common == nil && count > 0 {
		if ds.awaiting = d.awaitingPromise(t); ds.awaiting != nil {
			count = len(d.jobs)
		}
	}
	var own []*span
	reference, first, alike := ds.common, shared, true
	for j := range count {
		s, e, err := d.ownDue(t, j)
		if own = append(own, s); err != nil {
			return err
		}
		switch {
		case s == nil && slices.Contains(ds.awaiting, j):
			own[j], alike = &span{}, false
		case s == nil:
		case reference == nil:
			reference, first = s, e
		case *s != *reference && alike:
			alike, ds.unplain = false, &message.Error{Location: d.At(e.Line), Err: fmt.Errorf("the due date %s differs from %s in %s; "+
				"jobs with different due dates are another problem: read them as a shop", e.Text, first.Text, d.At(first.Line).LineName())}
		}
	}
	lacking := slices.Index(own, nil)
	if last := max(d.due.count, d.dueTo.count); lacking < 0 && last < len(d.jobs) && ds.awaiting == nil {
		lacking = last
	}
	if (d.Stated != nil || d.works != nil && (reference != nil || !slices.ContainsFunc(d.jobs, isPenalised))) && ds.common == nil && lacking >= 0 {
		// In a factory, a job without a penalty needs no due date.
		if own = append(own, make([]*span, len(d.jobs)-len(own))...); count == 1 {
			for j := range max(d.due.count, d.dueTo.count) {
				own[j] = own[0]
			}
		}
		if lacking = d.firstWithoutDue(own); lacking < 0 {
			ds.own = own
			return nil
		}
		if reference != nil {
			missing := Entry{Line: d.Line(lacking), Origin: first.Origin}
			return missing.blame(describe(d.jobs, lacking)+": the due date", errors.New("is missing, and only a job without penalties needs none"))
		}
	}
	switch {
	case alike:
		if ds.common == nil && reference != nil && lacking >= 0 {
			d.Note(first.Line, "took the due date %s also for the jobs that have none", first.Text)
		}
		ds.common = reference
	case lacking >= 0 && ds.common == nil:
		missing := Entry{Line: d.Line(lacking), Origin: first.Origin}
		return missing.blame(describe(d.jobs, lacking)+": the due date", errors.New("is missing, and the other jobs have different ones"))
	case lacking < 0 && ds.common != nil && shared.Label && !slices.ContainsFunc(own, func(s *span) bool { return *s != *own[0] }):
		return shared.fault("the due date", fmt.Errorf("differs from %s, which every job has", message.Quote(d.due.at(0).Text)))
	default:
		ds.own = own
	}
	return nil
}

func isPenalised(job problem.Job) bool { return job.Alpha != 0 || job.Beta != 0 }

// firstWithoutDue returns the first job that has a penalty and no due date, or -1.
func (d *Draft) firstWithoutDue(own []*span) int {
	for j, job := range d.jobs {
		if own[j] == nil && isPenalised(job) {
			return j
		}
	}
	return -1
}

// noDueDate returns ErrNoDueDate, as a question if some spare column holds dates.
func (d *Draft) noDueDate() error {
	if d.dueOffers == nil {
		return ErrNoDueDate
	}
	advice := "; or" + strings.TrimPrefix(message.Worded(message.Ask(0, "", d.dueOffers...)), ";")
	return &message.Doubt{Cause: ErrNoDueDate, Choices: d.dueOffers, Advice: advice}
}

// checkSerials refuses due dates that differ and have lost their format, where no start shows them up.
func (d *Draft) checkSerials(t *timeline) error {
	const year2020, year2040 = 43_831, 51_136
	if !t.known() || d.Own || d.due.each == nil {
		return nil
	}
	for _, e := range d.due.each {
		if e.Empty() {
			continue
		}
		value, err := number.Plain(e.Text)
		if days := value.Float(); err != nil || e.Heading.IsLength() || days < year2020 || days > year2040 || days <= 10*t.total() {
			return nil
		}
	}
	return d.due.each[len(d.due.each)-1].fault("the due date", errSerial)
}
