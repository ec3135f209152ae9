package schedule

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// placer builds a Placement.
type placer struct {
	*reader
	*Placement
	jobs *jobIndex
}

// Place ties the solution to the jobs of an instance. A bare order runs without gaps from its best start time. A
// solution that is wrong gives a Placement with Faults, or one that verify.Schedule rejects; one whose meaning is in
// doubt gives a *message.Error.
func (s *Solution) Place(in *scaled.Instance) (*Placement, error) {
	if in == nil {
		return nil, (*problem.Instance)(nil).Validate()
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	r, err := newScheduleReader(s.File, s.options)
	if err != nil {
		return nil, err
	}
	r.Place.Sheet = s.Sheet
	p := &placer{r, &Placement{Instance: in}, &jobIndex{instance: in, named: scaled.AnyNamed(in.Jobs)}}
	if err := p.build(s); err != nil {
		return nil, r.Locate(err)
	}
	if p.unlisted > 0 {
		p.Faults = append(p.Faults, fmt.Sprintf("and %d more", p.unlisted))
	}
	p.Notes, p.claims.entries, p.claims.loose = r.All(), nil, nil
	return p.Placement, nil
}

func (p *placer) build(s *Solution) error {
	err := p.Settled(&table.Table{Bare: true}, func() error {
		p.claims = *s
		p.claims.faults = slices.Clip(s.faults)
		return (&looseReader{gatherer: gatherer{reader: p.reader}, solution: &p.claims, jobs: p.jobs}).read(s.loose)
	})
	if err != nil {
		return err
	}
	if !s.own {
		p.takeClaimRows()
	}
	entries := p.claims.entries
	timed := slices.ContainsFunc(entries, entry.timed)
	if !timed && len(entries) > 0 && entries[0].stated[entryRank] {
		if err := p.sortByRank(); err != nil {
			return err
		}
	}
	if err := p.refineScale(); err != nil {
		return err
	}
	ids := p.chooseIDs()
	p.Schedule = make(problem.Schedule, 0, len(entries))
	for i := range entries {
		e := &entries[i]
		j, err := p.find(e, ids)
		if e.job == "" && e.position == 0 && i < len(p.Instance.Jobs) {
			p.NoteOnce(int(e.line), "no jobs are named, so the times were taken in the order of the job list")
			j = i
		}
		switch {
		case err != nil:
		case j < 0 && e.job == "":
			p.fault("line %d has a time but no job", e.line)
		case j < 0:
			p.fault("the instance has no job %s", message.Quote(e.job))
		case timed:
			err = p.addTimed(e, j)
		default:
			p.Schedule = append(p.Schedule, problem.Slot{Job: j})
		}
		if err != nil {
			return err
		}
	}
	if !timed {
		return p.timeOrder()
	}
	return nil
}

func (e entry) timed() bool { return e.stated[entryStart] || e.stated[entryEnd] }

// takeClaimRows removes rows like "Total cost, 953" from the entries, now that they are known to name no job.
func (p *placer) takeClaimRows() {
	p.claims.entries = slices.DeleteFunc(slices.Clone(p.claims.entries), func(e entry) bool {
		if _, digits := intake.PositionOf(e.job); digits || e.job == "" || p.jobs.knows(e.job) {
			return false
		}
		role := labelRole(e.job)
		if role != heading.Objective && role != heading.Bound && role != heading.Due {
			return false
		}
		index := slices.Index(e.stated[:], true)
		if e.stated[entryCost] {
			index = entryCost
		} else if index < 0 || slices.Contains(e.stated[index+1:], true) || heading.Key(e.job) == "total" {
			// A plain total below the times is their sum.
			p.Note(int(e.line), "skipped the row %s", message.Quote(e.job))
			return true
		}
		p.Note(int(e.line), "read the row %s as the claimed %v", message.Quote(e.job), role)
		p.claims.state(role, e.values[index], int(e.line))
		return true
	})
}

func (p *placer) sortByRank() error {
	entries := p.claims.entries
	slices.SortStableFunc(entries, func(a, b entry) int { return a.values[entryRank].Cmp(b.values[entryRank]) })
	for i, e := range entries {
		if !e.stated[entryRank] || i > 0 && e.values[entryRank] == entries[i-1].values[entryRank] {
			return source.Errorf(int(e.line), "job %s has no place in the order, or shares it with another", message.Quote(e.job))
		}
	}
	return nil
}

// refineScale makes every time of the solution a whole number.
func (p *placer) refineScale() error {
	finest, line := number.Value{}, 0
	if p.claims.begin != nil {
		finest = *p.claims.begin
	}
	for i := range p.claims.entries {
		e := &p.claims.entries[i]
		for _, time := range e.values[entryStart : entryEnd+1] {
			if time.Places > finest.Places {
				finest, line = time, int(e.line)
			}
		}
	}
	finer, err := p.Instance.Refined(finest.Places)
	if err != nil {
		return source.Errorf(line, "the time %v: %w", finest, err)
	}
	p.Instance = finer
	return nil
}

// scaledTime keeps a time far enough from the ends of its type that a length can be added or taken away.
func (p *placer) scaledTime(value number.Value, line int32) (problem.Time, error) {
	units, fits := value.At(int(p.Instance.Scale.TimePlaces))
	if !fits || units <= -int64(problem.HorizonLimit) {
		return 0, source.Errorf(int(line), "the time %v is beyond the limit", value)
	}
	return problem.Time(units), nil
}

func (p *placer) addTimed(e *entry, j int) error {
	in := p.Instance
	if !e.timed() {
		return source.Errorf(int(e.line), "job %s: the start is missing", message.Quote(in.Label(j)))
	}
	start, err := p.scaledTime(e.values[entryStart], e.line)
	if err != nil {
		return err
	}
	end, err := p.scaledTime(e.values[entryEnd], e.line)
	if err != nil {
		return err
	}
	duration := in.Jobs[j].Length
	if !e.stated[entryStart] {
		start = end - duration
	} else if e.stated[entryEnd] && end-duration != start {
		p.fault("job %s runs from %v to %v, but its length is %v", message.Quote(in.Label(j)), in.Scale.Time(start), in.Scale.Time(end), in.Scale.Time(duration))
	}
	slot := problem.Slot{Job: j, Start: start}
	p.Schedule = append(p.Schedule, slot)
	itemised := e.stated[entryEarliness] && e.stated[entryTardiness] && e.stated[entryCost]
	if (p.claims.own || itemised) && start >= 0 && !p.otherDueDate() {
		p.checkOutcome(e, slot)
	}
	return nil
}

// checkOutcome is for rows like those of cddsolve. On its own, a column headed "cost" could mean anything.
func (p *placer) checkOutcome(e *entry, slot problem.Slot) {
	in := p.Instance
	if _, err := in.Cost(problem.Schedule{slot}); err != nil {
		return // package verify reports it
	}
	outcome := in.Outcome(slot)
	for i, actual := range [...]number.Value{in.Scale.Time(outcome.Earliness), in.Scale.Time(outcome.Tardiness), in.Scale.Cost(outcome.Cost)} {
		if index := entryEarliness + i; e.stated[index] && e.values[index] != actual && len(p.claims.faults) < message.MaxNotes {
			p.claims.faults = append(p.claims.faults, fmt.Sprintf("job %s has the %v %v, not the claimed %v",
				message.Quote(in.Label(slot.Job)), entryRoles[index], actual, e.values[index]))
		}
	}
}

// timeOrder gives start times to the slots of a bare order.
func (p *placer) timeOrder() error {
	in := p.Instance
	var order []int
	var atDueDate problem.Schedule
	seen := make([]bool, len(in.Jobs))
	for _, slot := range p.Schedule {
		switch {
		case seen[slot.Job]:
			p.fault("job %s is scheduled more than once", message.Quote(in.Label(slot.Job)))
		case in.Jobs[slot.Job].Length == 0:
			atDueDate = append(atDueDate, problem.Slot{Job: slot.Job, Start: in.DueDate})
		default:
			order = append(order, slot.Job)
		}
		seen[slot.Job] = true
	}
	start := in.BestStart(order)
	if p.claims.begin != nil {
		var err error
		if start, err = p.scaledTime(*p.claims.begin, 0); err != nil || start >= problem.HorizonLimit {
			return source.Errorf(0, "the start %v is beyond the limit", *p.claims.begin)
		}
	} else if len(order) > 0 {
		p.Note(0, "there are no times, so the jobs run in order from %v, the best start for that order", in.Scale.Time(start))
	}
	p.Schedule = append(in.Sequence(order, start), atDueDate...)
	return nil
}
