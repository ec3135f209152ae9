package assemble

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// StatedJob holds the members of format 3 that are a job's rules. One that is missing is the zero Value.
type StatedJob struct{ Family, Deadline, Pin, After, Previous jsonview.Value }

// Member returns the place for a key's value, or nil.
func (j *StatedJob) Member(key string) *jsonview.Value {
	return memberOf(key, []string{own.FamilyKey, own.DeadlineKey, own.PinKey, own.AfterKey, own.PreviousKey},
		&j.Family, &j.Deadline, &j.Pin, &j.After, &j.Previous)
}

// StateJobRules gives the last job its rules.
func (d *Draft) StateJobRules(job StatedJob) {
	if stated := d.stated3(); len(stated.jobs) < len(d.jobs) {
		stated.jobs = append(stated.jobs, job)
	}
}

func (r *format3) readJobs(rules *Rules) error {
	rules.Jobs = make([]JobRules, len(r.jobs))
	for j, stated := range r.Stated.jobs {
		if err := r.readJob(&rules.Jobs[j], stated); err != nil {
			return Entry{Line: r.Line(j), Origin: nowhere}.blame(describe(r.jobs, j)+":", err)
		}
	}
	return nil
}

func (r *format3) readJob(job *JobRules, stated StatedJob) (err error) {
	if job.Family = familyOr("", stated.Family); stated.Family.Nested() {
		return fmt.Errorf("the family %s should be one name", shown(stated.Family))
	}
	for _, m := range [...]struct {
		role    schema.Role
		value   jsonview.Value
		resolve func(*clock.Calendar, clock.Moment) (int64, error)
	}{{schema.HardDeadline, stated.Deadline, (*clock.Calendar).Due}, {schema.FixedStart, stated.Pin, (*clock.Calendar).Release}} {
		if at, err := r.moment(m.value, "the "+m.role.Field().Meaning, m.resolve); err != nil {
			return err
		} else if at != nil {
			job.Moments = append(job.Moments, Moment{m.role, *at})
		}
	}
	if job.After, err = r.predecessors(stated.After); err != nil {
		return err
	}
	job.Previous, err = r.placement(stated.Previous)
	return err
}

// moment reads a time from the start, or a reading of the clock. Null is nil.
func (r *format3) moment(v jsonview.Value, what string, resolve func(*clock.Calendar, clock.Moment) (int64, error)) (*quantity.Fraction, error) {
	if v.IsNull() {
		return nil, nil
	}
	read := r.times.point
	if isNumber(v) {
		read = r.times.elapsed
	}
	p, err := read(entryOf(v))
	if err != nil {
		return nil, about(what, err)
	}
	at, err := r.times.at(p, resolve)
	return &at, about(what, err)
}

func (r *format3) placement(v jsonview.Value) (*Placement, error) {
	if v.IsNull() {
		return nil, nil
	}
	p, err := parts(v, 2, "machine", "start")
	if err != nil || p[0].IsNull() || p[1].IsNull() {
		return nil, fmt.Errorf("%q should be a machine and a start, like [2, 300], and is %s", own.PreviousKey, shown(v))
	}
	m, err := r.machineOf(p[0], "its previous place")
	if err != nil {
		return nil, err
	}
	start, err := r.moment(p[1], "the previous start", (*clock.Calendar).Release)
	if err != nil {
		return nil, err
	}
	return &Placement{m, *start}, nil
}

func (r *format3) predecessors(v jsonview.Value) (after []Predecessor, err error) {
	items := []jsonview.Value{v}
	if v.IsNull() {
		return nil, nil
	} else if v.IsArray() {
		items = slices.Collect(v.Inside().All)
	}
	for _, item := range items {
		p := []jsonview.Value{item, {}}
		if item.Nested() {
			p, err = parts(item, 1, "job", "wait")
		}
		if err != nil || p[0].IsNull() {
			return nil, fmt.Errorf(`%q should list jobs, each perhaps with a wait, like ["Cut", ["Paint", 120]], and is %s`, own.AfterKey, shown(v))
		}
		var before Predecessor
		if before.Job, err = r.locateJob(p[0]); err != nil {
			return nil, fmt.Errorf("it comes after %s, %w", shown(p[0]), err)
		}
		if before.Wait, err = r.durationOf(entryOf(p[1]), "after "+describe(r.jobs, before.Job)+", the wait"); err != nil {
			return nil, err
		}
		after = append(after, before)
	}
	return after, nil
}

// indexJobs gives each spelling of a name its job, or -1 if several have it.
func (r *format3) indexJobs(spell func(string) string) map[string]int {
	index := map[string]int{}
	for j, job := range r.jobs {
		name := spell(job.Name)
		if _, taken := index[name]; taken {
			j = -1
		}
		index[name] = j
	}
	delete(index, "")
	return index
}

// noteNearFamilies tells of a family that the changeovers miss by a slip, since its changeovers would be free.
func (r *format3) noteNearFamilies(rules *Rules) error {
	named, loosely := map[problem.Family]bool{}, map[string]problem.Family{}
	for _, c := range rules.Changeovers {
		for _, family := range [...]problem.Family{c.From, c.To} {
			if !named[family] {
				named[family], loosely[claim.Loosely(string(family))] = true, family
			}
		}
	}
	for j, job := range rules.Jobs {
		if named[job.Family] {
			continue
		}
		if near, found := loosely[claim.Loosely(string(job.Family))]; found {
			r.Note(r.Line(j), "no changeover names the family %s, which was not taken for %s", message.Quote(string(job.Family)), message.Quote(string(near)))
		}
		named[job.Family] = true
	}
	return nil
}

// locateJob finds a job by its name, or else by its number from 1. As with machines, a JSON number is the position
// wherever there is one.
func (r *format3) locateJob(v jsonview.Value) (int, error) {
	if r.byName == nil {
		r.byName = r.indexJobs(strings.TrimSpace)
	}
	name := strings.TrimSpace(v.Cell().Text)
	named, found := r.byName[name]
	if !found && !isNumber(v) {
		if r.byLooseName == nil {
			r.byLooseName = r.indexJobs(claim.Loosely)
		}
		named, found = r.byLooseName[claim.Loosely(name)]
	}
	position, isPosition := intake.PositionOf(name)
	isPosition = isPosition && position >= 1 && position <= int64(len(r.jobs))
	switch {
	case isPosition && found && isNumber(v) && named != int(position-1):
		r.NoteOnce(v.Line(), fmt.Sprintf("took a number in %q as a job's position, though some job has it as its name; put a name in quotes", own.AfterKey))
		return int(position - 1), nil
	case isPosition && !found:
		return int(position - 1), nil
	case found && named < 0:
		return 0, errors.New("which is the name of several jobs; give its number from 1")
	case found:
		return named, nil
	}
	return 0, fmt.Errorf("which is neither the name of a job nor a number from 1 to %d%s", len(r.jobs), message.DidYouMean(name, slices.Sorted(maps.Keys(r.byName))))
}
