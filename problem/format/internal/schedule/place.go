package schedule

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/verify"
)

// placer builds a Placement.
type placer struct {
	*reader
	*Placement
	jobs      *jobIndex
	machines  map[string]problem.Machine // by the solution's labels
	line      *scaled.Timeline
	factory   *verify.FactoryChecker // nil for a shop
	rows      []placedRow            // of a factory, whose claims wait for the whole plan
	spreading bool                   // the solution names no machines, and any will do
	converted bool                   // its times are not in the shop's unit
	recalled  *Recalled              // nil unless the solution is for an earlier state of the shop
	otherDue  bool                   // it is for another due date
}

// Place ties the solution to the jobs and machines of a shop. A bare order gets its best times. A solution that is wrong
// gives a Placement with Faults, or one that verify.Plan rejects; one whose meaning is in doubt gives a *message.Error.
func (s *Solution) Place(shop *scaled.Shop) (*Placement, error) {
	p, err := s.newPlacer(shop)
	if err != nil {
		return nil, err
	}
	if err := p.build(s); err != nil {
		return nil, p.Locate(err)
	}
	if p.unlisted > 0 {
		p.Faults = append(p.Faults, fmt.Sprintf("and %d more", p.unlisted))
	}
	p.Notes, p.claims.entries, p.claims.loose = p.All(), nil, nil
	return p.Placement, nil
}

func (s *Solution) newPlacer(shop *scaled.Shop) (*placer, error) {
	if shop == nil {
		return nil, (*problem.Instance)(nil).Validate()
	}
	if err := shop.Validate(); err != nil {
		return nil, err
	}
	r, err := newScheduleReader(s.File, s.options)
	if err != nil {
		return nil, err
	}
	r.Place.Sheet = s.Sheet
	jobs := &jobIndex{shop: &shop.Shop, named: scaled.AnyNamed(shop.Jobs), ruled: shop.UsedRules() != 0}
	return &placer{reader: r, Placement: &Placement{Shop: shop}, jobs: jobs}, nil
}

// readEntries settles which column names the jobs and what the machines' labels mean, and reports whether there are times.
func (p *placer) readEntries(s *Solution) (timed bool, err error) {
	err = p.Settled(&table.Table{Bare: true}, func() error {
		p.claims = *s
		p.claims.faults = slices.Clip(s.faults)
		return (&looseReader{gatherer: gatherer{reader: p.reader}, solution: &p.claims, jobs: p.jobs}).read(s.loose)
	})
	if err != nil {
		return false, err
	}
	if !s.own {
		p.takeClaimRows()
		p.findSteps()
		if err := p.findNames(); err != nil {
			return false, err
		}
	}
	entries := p.claims.entries
	timed = slices.ContainsFunc(entries, entry.timed)
	p.machines = p.findMachines(timed)
	if !timed && len(entries) > 0 && entries[0].stated[entryRank] {
		err = p.sortByRank()
	}
	return timed, err
}

// fewKnown is how many of some entries a column must outdo in naming jobs to be taken for them. Most jobs of an earlier
// plan may be gone.
func (p *placer) fewKnown(entries int) int {
	if p.recalled != nil {
		return entries / 10
	}
	return entries / 2
}

func (p *placer) build(s *Solution) error {
	timed, err := p.readEntries(s)
	if err != nil {
		return err
	}
	spans, err := p.readTimes()
	if err == nil {
		err = p.refine(spans)
	}
	if err != nil {
		return err
	}
	p.line, p.otherDue = p.Shop.Units.Timeline(), p.claims.forOtherDue(p.Shop)
	if p.jobs.ruled {
		p.factory = verify.NewFactoryChecker(p.Shop.Factory())
	}
	if p.Shop.MachineCount() > 1 || p.machines != nil {
		p.Plan.Machines = make([]problem.Machine, len(p.Shop.Jobs))
		p.spreading = p.machines == nil && timed && areAlike(&p.Shop.Shop) && !p.jobs.ruled
	}
	if err := p.addSlots(spans, timed); err != nil {
		return err
	}
	if p.spreading {
		p.spread()
	}
	if !timed && (len(p.claims.entries) > 0 || !p.claims.planless()) {
		return p.timeOrder()
	}
	p.addMilestones()
	p.checkAccount()
	return nil
}

// addSlots finds the job and the machine of each entry.
func (p *placer) addSlots(spans []span, timed bool) error {
	ids := p.chooseIDs()
	p.Plan.Schedule = make(problem.Schedule, 0, len(spans))
	for i := range p.claims.entries {
		e := &p.claims.entries[i]
		j, err := p.find(e, ids)
		if e.job == "" && e.position == 0 && i < len(p.Shop.Jobs) {
			p.NoteOnce(int(e.line), "no jobs are named, so the times were taken in the order of the job list")
			j = i
		}
		if err == nil && j >= 0 && p.Plan.Machines != nil {
			p.Plan.Machines[j], err = p.machineOf(e, j)
		}
		switch {
		case err != nil:
		case j < 0 && e.job == "":
			p.fault("line %d has a time but no job", e.line)
		case j < 0:
			p.fault("the instance has no job %s", message.Quote(e.job))
		case timed:
			err = p.addTimed(e, spans[i], j)
		default:
			p.Plan.Schedule = append(p.Plan.Schedule, problem.Slot{Job: j})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// takeClaimRows removes rows like "Total cost, 953" from the entries, now that they are known to name no job.
func (p *placer) takeClaimRows() {
	p.claims.entries = slices.DeleteFunc(slices.Clone(p.claims.entries), func(e entry) bool {
		if _, digits := intake.PositionOf(e.job); digits || p.jobs.knows(e.job) {
			return false
		}
		if e.job == "" && !p.jobs.knows(e.other(0)) {
			e.job = e.other(0)
		}
		role := labelRole(e.job)
		if role != schema.Objective && role != schema.Bound && role != schema.Due {
			return false
		}
		index := slices.Index(e.stated[:], true)
		if e.stated[entryCost] {
			index = entryCost
		} else if index < 0 || index <= entryEnd && e.written(index).Text != "" || slices.Contains(e.stated[index+1:], true) || schema.Key(e.job) == "total" {
			// A plain total below the times is their sum.
			p.Note(int(e.line), "skipped the row %s", message.Quote(e.job))
			return true
		}
		p.Note(int(e.line), "read the row %s as the claimed %v", message.Quote(e.job), role)
		p.claims.state(role, e.values[index], int(e.line))
		return true
	})
}

func (p *placer) addTimed(e *entry, times span, j int) error {
	shop, units := p.Shop, p.Shop.Units
	if !e.timed() {
		return source.Errorf(int(e.line), "job %s: the start is missing", message.Quote(shop.Label(j)))
	}
	start, startErr := p.inSteps(times[entryStart], e.line)
	end, endErr := p.inSteps(times[entryEnd], e.line)
	if err := cmp.Or(startErr, endErr); err != nil {
		return err
	}
	m := p.Plan.MachineOf(j)
	if !p.canRun(j, m) {
		p.Plan.Schedule = append(p.Plan.Schedule, problem.Slot{Job: j, Start: start})
		return nil // package verify reports it
	}
	length := shop.Length(j, m)
	if p.factory != nil {
		p.addFactoryRow(e, j, start, end)
		return nil
	}
	if !e.stated[entryStart] {
		start = end - length
	} else if e.stated[entryEnd] && end-length != start {
		p.fault("job %s runs from %v to %v, but its length is %v", message.Quote(shop.Label(j)), units.Time(start), units.Time(end), units.Time(length))
	}
	slot := problem.Slot{Job: j, Start: start}
	p.Plan.Schedule = append(p.Plan.Schedule, slot)
	// Package verify reports a cost that is out of range.
	if _, err := shop.Cost(problem.Plan{Schedule: problem.Schedule{slot}, Machines: p.Plan.Machines}); err == nil && start >= 0 {
		p.checkOutcome(e, slot, shop.Outcome(slot, m))
	}
	return nil
}

// checkOutcome is for rows like those of cddsolve. On its own, a column headed "cost" could mean anything.
func (p *placer) checkOutcome(e *entry, slot problem.Slot, outcome problem.Outcome) {
	shop, units := p.Shop, p.Shop.Units
	if itemised := e.stated[entryEarliness] && e.stated[entryTardiness] && e.stated[entryCost]; !p.claims.own && !itemised || p.otherDue {
		return
	}
	refute := func(what, actual, claim any) {
		p.claims.falseClaim("job %s has the %v %v, not the claimed %v", message.Quote(shop.Label(slot.Job)), what, actual, claim)
	}
	if x := e.extra; x != nil && x.due != nil && !p.converted {
		if actual := windowOf(shop.DueOf(slot.Job), units); *x.due != actual {
			refute("due date", actual, *x.due)
			return // which explains the rest
		}
	}
	for i, actual := range [...]number.Value{units.Time(outcome.Earliness), units.Time(outcome.Tardiness), units.Cost(outcome.Cost)} {
		if index := entryEarliness + i; e.stated[index] && (index == entryCost || !p.converted) && !same(e.values[index], actual, units) {
			refute(entryRoles[index], actual, e.values[index])
		}
	}
	// A planner who moves a job by its clock time must not be told that the old numbers are fine.
	if e.extra == nil || p.line == nil || !p.claims.own {
		return
	}
	from, to, ok := p.line.Run(slot.Start, outcome.End)
	for side, actual := range [...]clock.Time{from, to} {
		if text := e.extra.at[side].Text; ok && text != "" && !shows(text, actual, p.line.Dated()) {
			refute(clockRoles[side], p.line.Format(actual), text)
		}
	}
}

// shows reports whether a text can stand for a time. A spreadsheet that saves a result again may swap day and month,
// and drop the seconds.
func shows(text string, actual clock.Time, dated bool) bool {
	if text == actual.Format(dated) {
		return true
	}
	return slices.ContainsFunc([]clock.Order{clock.DayFirst, clock.MonthFirst}, func(order clock.Order) bool {
		m, err := clock.Parse(text, order)
		return err == nil && m.Shows(actual, dated)
	})
}
