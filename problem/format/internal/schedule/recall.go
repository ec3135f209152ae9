package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/verify"
)

// Recalled is a Solution for an earlier state of a shop, tied to the jobs and machines that are still there.
type Recalled struct {
	// Shop is the one given to Recall, with a finer step of time if the solution's times need it.
	Shop *scaled.Shop
	// Plan has the jobs that were found. If Timed is false, it has them in their order, and no starts.
	Plan  problem.Plan
	Timed bool
	// Stranded are the jobs that were found on a machine that is gone. Plan lacks them.
	Stranded               []int
	GoneJobs, GoneMachines []string
	Notes                  []message.Note
}

// Recall is Place for a solution that was made before the shop changed. It checks no claim.
func (s *Solution) Recall(shop *scaled.Shop) (*Recalled, error) {
	p, err := s.newPlacer(shop)
	if err != nil {
		return nil, err
	}
	p.recalled = &Recalled{}
	if err := p.recall(s); err != nil {
		return nil, p.Locate(err)
	}
	p.recalled.Shop, p.recalled.Plan, p.recalled.Notes = p.Shop, p.Plan, p.All()
	return p.recalled, nil
}

func (p *placer) recall(s *Solution) (err error) {
	if p.recalled.Timed, err = p.readEntries(s); err != nil {
		return err
	}
	jobs, err := p.keepKnown()
	if err != nil {
		return err
	}
	spans, err := p.readTimes()
	if err == nil {
		err = p.followClock(spans)
	}
	if err == nil {
		err = p.refine(spans)
	}
	if err != nil {
		return err
	}
	p.Plan.Machines = make([]problem.Machine, len(p.Shop.Jobs))
	p.spreading = p.Shop.MachineCount() > 1 && p.machines == nil && p.recalled.Timed && areAlike(&p.Shop.Shop) && !p.jobs.ruled
	checker := verify.NewFactoryChecker(p.Shop.Factory())
	for i, j := range jobs {
		e := &p.claims.entries[i]
		m, err := p.machineOf(e, j)
		if err != nil {
			return err
		}
		if m < 0 || int(m) >= p.Shop.MachineCount() {
			p.recalled.Stranded = append(p.recalled.Stranded, j)
			continue
		}
		start, err := p.inSteps(spans[i][entryStart], e.line)
		end, endErr := p.inSteps(spans[i][entryEnd], e.line)
		switch err = cmp.Or(err, endErr); {
		case err != nil:
			return err
		case max(start, -start, end, -end) >= problem.DateLimit:
			return source.Errorf(int(e.line), "job %s: the time is beyond the limit", message.Quote(e.job))
		case p.recalled.Timed && !e.timed():
			return source.Errorf(int(e.line), "job %s: the start is missing", message.Quote(e.job))
		case e.timed() && !e.stated[entryStart]:
			start = checker.Start(j, m, end)
		}
		p.Plan.Schedule, p.Plan.Machines[j] = append(p.Plan.Schedule, problem.Slot{Job: j, Start: start}), m
	}
	if p.spreading {
		p.spread()
	}
	return nil
}

// keepKnown drops the entries whose jobs are gone, and returns the job of each other one.
func (p *placer) keepKnown() (jobs []int, err error) {
	entries, ids := p.claims.entries, intake.ByName
	byName := slices.ContainsFunc(entries, func(e entry) bool { return p.jobs.knows(e.job) })
	if p.Options.JobIDs != "" || !p.jobs.named || !byName && !p.claims.own {
		ids = p.chooseIDs()
	}
	var paired map[*entry]int
	if ids == intake.ByName {
		if paired, err = p.pairNamesakes(); err != nil {
			return nil, err
		}
		p.pairSteps(paired)
	}
	if !p.jobs.named && len(entries) != len(p.Shop.Jobs) {
		p.Note(0, "the jobs have no names, so they were matched by their places in the list, though it had %d and now has %d", len(entries), len(p.Shop.Jobs))
	}
	kept, lines := entries[:0:0], make([]*entry, len(p.Shop.Jobs))
	for i := range entries {
		e := &entries[i]
		j, found := paired[e]
		if !found {
			j, err = p.find(e, ids)
		}
		if e.job == "" && e.position == 0 && i < len(lines) {
			p.NoteOnce(int(e.line), "no jobs are named, so the times were taken in the order of the job list")
			j = i
		}
		switch {
		case err != nil:
			return nil, err
		case j < 0:
			p.recalled.GoneJobs = append(p.recalled.GoneJobs, e.job)
		case lines[j] != nil:
			return nil, p.errTwice(e, lines[j], j)
		default:
			kept, jobs, lines[j] = append(kept, *e), append(jobs, j), e
		}
	}
	if p.claims.entries = kept; len(kept) > 0 {
		return jobs, nil
	}
	if len(entries) == 0 {
		return nil, errors.New("the previous plan has no jobs")
	}
	var names []string
	for j := range min(len(p.Shop.Jobs), 5) {
		names = append(names, p.Shop.Label(j))
	}
	return nil, fmt.Errorf("the previous plan matches no job: it begins with %s, and the job list with %s",
		message.QuoteAll(p.recalled.GoneJobs[:min(len(entries), 5)]), message.QuoteAll(names))
}

// followClock goes by the clock times in a result of cddsolve. Its numbers count from its own start, and in its own
// working hours.
func (p *placer) followClock(spans []span) error {
	r, entries := p.newTimeReader(), p.claims.entries
	if r.line == nil || !p.claims.own || slices.ContainsFunc(entries, func(e entry) bool { return e.extra == nil || e.extra.at[entryStart].Empty() }) {
		return nil
	}
	read := func(e *entry) (quantity.Fraction, *clock.Moment, error) {
		text := e.extra.at[entryStart].AsShown().Text
		start, moment, err := r.moment(text, entryStart, nil)
		if err != nil {
			err = source.Errorf(int(e.line), "job %s: the start %s %w", message.Quote(e.job), message.Quote(text), err)
		}
		return start, moment, err
	}
	first := 0
	for i := range spans {
		if spans[i][entryStart].Cmp(spans[first][entryStart]) < 0 {
			first = i
		}
	}
	start, moment, err := read(&entries[first])
	if err != nil {
		return err
	}
	// Times of day leave the days open, so such a plan moves as a whole: back by less than a day, or not at all.
	steps, _ := p.Shop.Units.Steps()
	workday := quantity.Whole(r.line.Working(r.line.Start() + 24*3600)).Div(r.line.Step).Div(quantity.Whole(steps))
	shift := start.Sub(spans[first][entryStart])
	if !moment.HasDate() && workday.Sign() > 0 {
		if shift = shift.Sub(workday.Mul(quantity.Whole(shift.Div(workday).Round()))); shift.Sign() > 0 {
			shift = shift.Sub(workday)
		}
	}
	for i := range entries {
		if start = spans[i][entryStart].Add(shift); moment.HasDate() {
			if start, _, err = read(&entries[i]); err != nil {
				return err
			}
		}
		spans[i] = span{entryStart: start}
	}
	return nil
}
