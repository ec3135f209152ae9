package schedule

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// ofFactory reports whether cddsolve wrote the solution, for a factory.
func (s *Solution) ofFactory() bool { return s.version >= own.FactoryVersion }

func (s *Solution) planless() bool { return s.Status == own.Infeasible || s.Status == own.Unknown }

func (g *gatherer) readJSONNearest(s *Solution, rec *intake.Record) error {
	index, err := rec.Nested(own.NearestKey)
	if err != nil || index < 0 {
		return err
	}
	var nearest intake.Record
	if value := rec.Values[index]; value.IsObject() {
		if _, err := nearest.Load(g.Reader, value); err != nil {
			return err
		}
	}
	if index, err = nearest.Nested("schedule"); err != nil || index < 0 || !nearest.Values[index].IsArray() {
		return source.Errorf(rec.Row.Line, "%q should be an object with a \"schedule\"", own.NearestKey)
	}
	return g.readJSONEntries(s, nearest.Values[index].Inside())
}

// A result for a factory has these objects. In a table, their members are columns such as "changeover_time".
const (
	costsKey      = "costs"
	changeoverKey = "changeover"
)

// partClaim is one member of such an object.
type partClaim struct {
	name  string
	value number.Value
}

func (g *gatherer) addPart(parts []partClaim, s *Solution, name string, cell table.Cell, line int) []partClaim {
	if cell.Empty() || !cell.Numeric() || cell.Temporal() {
		return parts
	}
	if value, err := g.solutionNumber(s, cell, line); err == nil {
		parts = append(parts, partClaim{name, value})
	}
	return parts
}

func (g *gatherer) jsonParts(s *Solution, rec *intake.Record, key string) (parts []partClaim) {
	if !s.ofFactory() {
		return nil
	}
	if index := slices.Index(rec.Keys, key); index >= 0 && rec.Values[index].IsObject() {
		members := rec.Values[index].Inside()
		for name, more := members.Next(); more; name, more = members.Next() {
			value, _ := members.Next()
			parts = g.addPart(parts, s, name.Cell().Text, value.Cell(), rec.Row.Line)
		}
	}
	return parts
}

func (g *gatherer) tableParts(s *Solution, row *table.Row, key string) (parts []partClaim) {
	for column := 0; s.ofFactory() && column < len(g.titles); column++ {
		if name, found := strings.CutPrefix(g.titles[column], key+"_"); found {
			parts = g.addPart(parts, s, name, row.At(column), row.Line)
		}
	}
	return parts
}

func (s *Solution) claimOfLast(parts []partClaim) {
	if parts != nil {
		s.entries[len(s.entries)-1].more().parts = parts
	}
}

// placedRow is an entry with the slot that it has become.
type placedRow struct {
	*entry
	problem.Slot
}

// addFactoryRow is addTimed where pauses may stretch a job.
func (p *placer) addFactoryRow(e *entry, j int, start, end problem.Time) {
	m, units := p.Plan.MachineOf(j), p.Shop.Units
	if !e.stated[entryStart] {
		start = p.factory.Start(j, m, end)
	}
	if actual := p.factory.End(j, m, start); e.stated[entryEnd] && actual != end && actual >= start {
		p.fault("job %s runs from %v to %v, but with its length of %v and any pauses it ends at %v",
			message.Quote(p.Shop.Label(j)), units.Time(start), units.Time(end), units.Time(p.Shop.Length(j, m)), units.Time(actual))
	}
	slot := problem.Slot{Job: j, Start: start}
	p.Plan.Schedule, p.rows = append(p.Plan.Schedule, slot), append(p.rows, placedRow{e, slot})
}

// checkAccount holds what a result says of a factory's jobs and costs against what follows from its starts.
func (p *placer) checkAccount() {
	if p.factory == nil {
		return
	}
	account, err := p.factory.Account(p.Plan)
	if err != nil {
		return // package verify reports it
	}
	units := p.Shop.Units
	refute := func(claims []partClaim, actual map[string]number.Value, whose string) {
		for _, claim := range claims {
			if value, known := actual[claim.name]; known && !p.converted && !p.otherDue && !same(claim.value, value, units) {
				p.claims.falseClaim("%s %s is %v, not the claimed %v", whose, claim.name, value, claim.value)
			}
		}
	}
	for _, row := range p.rows {
		job := account.Jobs[row.Job]
		if !scaled.Dated(&p.Shop.Shop, row.Job) {
			job.Earliness, job.Tardiness = 0, 0
		}
		if p.checkOutcome(row.entry, row.Slot, job.Outcome); row.extra != nil && row.extra.parts != nil {
			refute(row.extra.parts, map[string]number.Value{
				"time": units.Time(job.Changeover.Time), "cost": units.Cost(job.Changeover.Cost), "start": units.Time(job.Changeover.Start),
			}, "before job "+message.Quote(p.Shop.Label(row.Job))+", the changeover's")
		}
	}
	costs := account.Costs
	refute(p.claims.costs, map[string]number.Value{
		"earliness": units.Cost(costs.Earliness), "tardiness": units.Cost(costs.Tardiness),
		"changeovers": units.Cost(costs.Changeovers), "moves": units.Cost(costs.Moves),
	}, "the cost of")
}

// findSteps names the entries of another program's schedule, where two of its columns hold an order and its step.
func (p *placer) findSteps() {
	entries := p.claims.entries
	if len(p.Shop.Steps) == 0 || len(entries) == 0 {
		return
	}
	jobs := map[scaled.Step]int{}
	for j, step := range p.Shop.Steps {
		jobs[scaled.Step{Order: essence(step.Order), Name: essence(step.Name)}] = j
	}
	// Column -1 is the one that was taken for the jobs.
	cell := func(e *entry, column int) string {
		if column < 0 {
			return e.job
		}
		return e.other(column)
	}
	find := func(e *entry, columns [2]int) (int, bool) {
		j, found := jobs[scaled.Step{Order: essence(cell(e, columns[0])), Name: essence(cell(e, columns[1]))}]
		return j, found
	}
	const sample = 200
	entries = entries[:min(len(entries), sample)]
	best, most := [2]int{}, max(p.knownAmong(func(e *entry) string { return e.job })*len(entries)/len(p.claims.entries), p.fewKnown(len(entries)))
	for order := -1; order < len(p.claims.others); order++ {
		for step := -1; step < len(p.claims.others); step++ {
			known := map[int]bool{}
			for i := range entries {
				if j, found := find(&entries[i], [2]int{order, step}); found && order != step {
					known[j] = true
				}
			}
			if len(known) > most {
				best, most = [2]int{order, step}, len(known)
			}
		}
	}
	if best == [2]int{} {
		return
	}
	for i := range p.claims.entries {
		e := &p.claims.entries[i]
		if j, found := find(e, best); found {
			e.job, e.position = p.Shop.Label(j), int32(j+1)
		} else {
			e.job = cell(e, best[0]) + " " + cell(e, best[1])
		}
		e.stated[entryRank] = e.stated[entryRank] && (best[1] < 0 || !p.claims.others[best[1]].isRank)
	}
}

// keepSequences leaves a factory's bare order to be timed, which takes a search.
func (p *placer) keepSequences(sequences [][]int, misplaced problem.Schedule, seen []bool) error {
	if p.claims.begin != nil {
		return source.Errorf(0, "a factory's jobs cannot run without gaps from one start; give a start for each job, or none")
	}
	for _, slot := range misplaced {
		if m := p.Plan.MachineOf(slot.Job); int(m) < p.Shop.MachineCount() {
			p.fault("job %s cannot run on machine %s", message.Quote(p.Shop.Label(slot.Job)), message.Quote(p.Shop.MachineLabel(m)))
		}
	}
	for j, listed := range seen {
		if m, implied := p.implied(j); !listed && implied {
			sequences[m] = append(sequences[m], j)
		} else if !listed {
			p.fault("job %s is missing", message.Quote(p.Shop.Label(j)))
		}
	}
	p.Sequences, p.Plan = sequences, problem.Plan{}
	return nil
}

// implied returns a machine for job j if that is a milestone, which another program's schedule need not list.
func (p *placer) implied(j int) (problem.Machine, bool) {
	if _, greatest := p.Shop.LengthRange(j); greatest != 0 || p.claims.own {
		return 0, false
	}
	m, _ := p.machineOf(&entry{}, j) // which never fails for a milestone
	return m, true
}

// addMilestones puts those that a timed schedule leaves out at their earliest, unless being early costs something.
func (p *placer) addMilestones() {
	if p.factory == nil || p.claims.own {
		return
	}
	factory, ends, added := p.Shop.Factory(), map[int]problem.Time{}, 0
	for _, slot := range p.Plan.Schedule {
		if ends[slot.Job] = slot.Start; p.canRun(slot.Job, p.Plan.MachineOf(slot.Job)) {
			ends[slot.Job] = p.factory.End(slot.Job, p.Plan.MachineOf(slot.Job), slot.Start)
		}
	}
	for _, j := range factory.TopologicalOrder() {
		m, implied := p.implied(j)
		if _, listed := ends[j]; listed || !implied || p.Shop.Jobs[j].Alpha > 0 {
			continue
		}
		pin, _ := factory.Pin(j)
		start := max(pin, p.Shop.Release(j))
		for _, before := range factory.Predecessors(j) {
			start = max(start, ends[before.Job]+before.Wait)
		}
		if p.Plan.Schedule = append(p.Plan.Schedule, problem.Slot{Job: j, Start: start}); p.Plan.Machines != nil {
			p.Plan.Machines[j] = m
		}
		ends[j], added = start, added+1
	}
	if added > 0 {
		p.Note(0, "the schedule leaves out %d of the jobs of length 0, which were put as early as they can be", added)
	}
}
