package problem

import (
	"fmt"
	"math/bits"
	"strings"
)

// The limits of a valid factory, beside those of a shop.
const (
	// MaxPauses is the largest number of pauses and breaks together. One that is for all machines counts once more for each
	// machine that also has one of its own.
	MaxPauses = 2_000_000
	// MaxChangeovers is the largest number of changeover entries.
	MaxChangeovers = 4_000_000
)

// EntryError is the error of Factory.Validate when one pause or changeover is to blame.
type EntryError struct {
	Rule  Rules // Pauses or Changeovers
	Entry int   // index in Factory.Pauses or Factory.Changeovers
	Cause string
}

func (e *EntryError) Error() string {
	return fmt.Sprintf("%s %d: %s", strings.TrimSuffix(e.Rule.String(), "s"), e.Entry+1, e.Cause)
}

// Unwrap returns ErrInvalid.
func (e *EntryError) Unwrap() error { return ErrInvalid }

// Validate reports the first fault of the factory, as a *JobError, *BreakError or *EntryError where one is to blame.
// Rules that cannot all hold are no fault. All that reads a factory assumes that Validate returned nil.
//
// The time from the earliest date or 0 to the Horizon, times all that the jobs pay for a unit of time, plus the dearest
// changeover and the switch of every job, must stay below CostLimit.
func (f *Factory) Validate() error {
	if f == nil {
		return fmt.Errorf("%w: it is nil", ErrInvalid)
	}
	if err := f.shop.Validate(); err != nil {
		return err
	}
	switch {
	case f.misuse != nil:
		return f.misuse
	case len(f.changeovers.entries) > MaxChangeovers:
		return fmt.Errorf("%w: %d changeovers, and the limit is %d", ErrInvalid, len(f.changeovers.entries), MaxChangeovers)
	case f.moveCost < 0 || f.switchCost < 0:
		return fmt.Errorf("%w: the cost of moving or switching a job is negative", ErrInvalid)
	}
	for i, pause := range f.pauses {
		if cause := f.shop.breakFault(Break(pause)); cause != "" {
			return &EntryError{Pauses, i, cause}
		}
	}
	for i, entry := range f.changeovers.entries {
		if cause := f.changeoverFault(entry); cause != "" {
			return &EntryError{Changeovers, i, fmt.Sprintf("from %s to %s: %s", entry.From.quoted(), entry.To.quoted(), cause)}
		}
	}
	for j := range f.jobs {
		if cause := f.rulesFault(&f.jobs[j]); cause != "" {
			return &JobError{j, cause}
		}
	}
	if f.Rules() == 0 {
		return nil
	}
	if count := f.countClosures(); count > MaxPauses {
		return fmt.Errorf("%w: the machines' calendars have %d pauses and breaks in all, and the limit is %d", ErrInvalid, count, MaxPauses)
	}
	if _, circle := f.walkPredecessors(); circle != nil {
		return &JobError{circle[0], f.wordCircle(circle)}
	}
	_, err := f.horizon()
	return err
}

func (f *Factory) countClosures() int {
	counts := map[Machine]int{AllMachines: 0}
	for _, pause := range f.pauses {
		counts[pause.Machine]++
	}
	for _, b := range f.shop.Breaks {
		counts[b.Machine]++
	}
	return len(f.pauses) + len(f.shop.Breaks) + counts[AllMachines]*(len(counts)-1)
}

func (family Family) quoted() string {
	if family == AnyFamily {
		return "any family"
	}
	return fmt.Sprintf("%q", string(family))
}

func (f *Factory) hasMachine(m Machine) bool { return m >= 0 && int(m) < f.shop.MachineCount() }

func (f *Factory) changeoverFault(entry Changeover) string {
	first := f.changeovers.first[entry.key()]
	switch {
	case entry.Machine != AllMachines && !f.hasMachine(entry.Machine):
		return fmt.Sprintf("there is no machine %d", entry.Machine+1)
	case entry.Time < 0:
		return "the time is negative"
	case entry.Cost < 0:
		return "the cost is negative"
	case entry.Time >= DateLimit:
		return "the time reaches the limit of 2^60"
	case entry.Cost >= CostLimit:
		return "the cost reaches the limit of 2^62"
	case entry != f.changeovers.entries[first]:
		return fmt.Sprintf("it disagrees with changeover %d, which is for the same families and machine", first+1)
	}
	return ""
}

func (f *Factory) rulesFault(job *jobRules) string {
	for _, before := range job.predecessors {
		switch {
		case before.Job < 0 || before.Job >= len(f.shop.Jobs):
			return fmt.Sprintf("it comes after job %d, which does not exist", before.Job+1)
		case before.Wait < 0:
			return fmt.Sprintf("the wait after job %q is negative", f.shop.Label(before.Job))
		case before.Wait >= DateLimit:
			return fmt.Sprintf("the wait after job %q reaches the limit of 2^60", f.shop.Label(before.Job))
		}
	}
	switch {
	case job.family == AnyFamily:
		return "its family is AnyFamily"
	case !withinDateLimit(At(job.deadline)):
		return "the hard deadline reaches the limit of 2^60"
	case !withinDateLimit(At(job.pin)):
		return "the fixed start reaches the limit of 2^60"
	case !withinDateLimit(At(job.previous.Start)):
		return "the previous start reaches the limit of 2^60"
	case !f.hasMachine(job.previous.Machine):
		return fmt.Sprintf("its previous machine is %d, which does not exist", job.previous.Machine+1)
	}
	return ""
}

func (f *Factory) wordCircle(circle []int) string {
	const named = 12
	if len(circle) == 1 {
		return fmt.Sprintf("the predecessors form a circle: %q comes after itself", f.shop.Label(circle[0]))
	}
	var names []string
	for _, j := range circle[:min(len(circle), named)] {
		names = append(names, fmt.Sprintf("%q", f.shop.Label(j)))
	}
	if len(circle) > named {
		names = append(names, fmt.Sprintf("%d more jobs", len(circle)-named))
	}
	return "the predecessors form a circle: " + strings.Join(append(names, names[0]), " after ")
}

// Horizon returns a time by which some optimal plan has ended, if there is any plan. It is the latest due date, release,
// pin, previous start, break or pause, plus each job's greatest length, changeover and wait.
func (f *Factory) Horizon() Time {
	if shop, equal := f.Shop(); equal {
		return shop.Horizon()
	}
	horizon, _ := f.horizon()
	return horizon
}

// horizon blames the first job with which a time or a cost could overflow.
func (f *Factory) horizon() (Time, error) {
	// A base that is plain has been held only to the wider limits of an Instance.
	if err := f.shop.validateSizes(); err != nil {
		return 0, err
	}
	var (
		earliest, latest, total = Time(0), f.shop.lastBreakEnd(), Time(0)
		weight, lumps           uint64
		worst                   = f.changeovers.worst()
	)
	for _, pause := range f.pauses {
		latest = max(latest, pause.To)
	}
	for j, job := range f.shop.Jobs {
		rules, due := f.rulesOf(j), f.shop.DueOf(j)
		_, length := f.shop.LengthRange(j)
		var wait Time
		for _, before := range rules.predecessors {
			wait = max(wait, before.Wait)
		}
		if total += length + wait + max(worst[rules.family].Time, worst[AnyFamily].Time); total >= DateLimit {
			return 0, &JobError{j, "the total of lengths, changeovers and waits reaches the limit of 2^60"}
		}
		earliest = min(earliest, due.From, rules.previous.Start)
		latest = max(latest, due.To, f.shop.Release(j), rules.pin, rules.previous.Start)
		weight += uint64(max(job.Alpha, job.Beta))
		lumps += uint64(max(worst[rules.family].Cost, worst[AnyFamily].Cost))
		if rules.hasPrevious {
			weight += uint64(min(Cost(f.moveCost), CostLimit))
			lumps += uint64(min(f.switchCost, CostLimit))
		}
		high, low := bits.Mul64(uint64(max(latest+total-earliest, 1)), weight)
		if high != 0 || low >= uint64(CostLimit) || lumps >= uint64(CostLimit)-low {
			return 0, &JobError{j, "costs could pass 2^62: the time that the plan may span, times the total penalty, " +
				"plus the costs of changeovers and switches, must stay below that limit"}
		}
	}
	return latest + total, nil
}
