package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file chooses the columns of due dates and releases.

func (r *resolver) chooseDue() error {
	r.splitMoment(schema.Due, schema.DueTime)
	if err := r.checkEarliestAndLatest(); err != nil {
		return err
	}
	if !r.Has(schema.Due) || r.Has(schema.DueFrom) || r.Has(schema.DueTo) {
		if err := cmp.Or(r.choose(schema.DueFrom), r.choose(schema.DueTo)); err != nil {
			return err
		}
	}
	from, to := r.Has(schema.DueFrom), r.Has(schema.DueTo)
	if from && to {
		return nil
	}
	if err := r.choose(schema.Due); err != nil || from == to {
		return err
	}
	lone := max(r.Layout[schema.DueFrom], r.Layout[schema.DueTo])
	r.Layout[schema.DueFrom], r.Layout[schema.DueTo] = schema.Absent, schema.Absent
	switch due := r.Layout[schema.Due]; {
	case from && due != schema.Absent:
		r.Layout[schema.DueFrom], r.Layout[schema.DueTo], r.Layout[schema.Due] = lone, due, schema.Absent
	case due != schema.Absent:
		return r.ask(lone, fmt.Sprintf("%s and %s could be a window, or only one of them the due date", r.title(due), r.title(lone)),
			r.option("they are a window", pick(schema.DueFrom, due), pick(schema.DueTo, lone)),
			r.option("the due date is "+r.title(due), pick(schema.Due, due)), r.option("the due date is "+r.title(lone), pick(schema.Due, lone)))
	case to:
		r.take(schema.Due, lone)
	default:
		return r.ask(lone, fmt.Sprintf("%s begins a due window, and no %s ends it", r.title(lone), r.Noun),
			r.option("it is the due date", pick(schema.Due, lone)))
	}
	return nil
}

func (r *resolver) holdsDates(column int) bool {
	e := r.evidence[column]
	return e.moments > 0 && e.numbers+e.hours == 0
}

func (r *resolver) holdsHours(column int) bool {
	return 2*r.evidence[column].hours > r.evidence[column].filled
}

// splitMoment finds a date and its time of day in two columns that both claim a role, such as "Due date" and "Due time".
func (r *resolver) splitMoment(role, timeRole schema.Role) {
	columns := r.candidates(role)
	date, time := slices.IndexFunc(columns, r.holdsDates), slices.IndexFunc(columns, r.holdsHours)
	if !r.Has(role) && !r.Has(timeRole) && len(columns) == 2 && date >= 0 && time >= 0 {
		r.take(role, columns[date])
		r.Set(timeRole, columns[time])
	}
}

// joinTimeOfDay takes a spare column such as "Time", just right of a column of bare dates, as their times of day.
func (r *resolver) joinTimeOfDay(role, timeRole schema.Role) {
	date := r.Layout[role]
	next := date + 1
	if date == schema.Absent || r.Has(timeRole) || next == len(r.claims) || r.settled[next] || r.RoleAt(next) != "-" ||
		!r.holdsDates(date) || !r.holdsHours(next) || r.someCell(date, func(text string) bool { return strings.Contains(text, ":") }) {
		return
	}
	own := " " + strings.Join(schema.Words(r.Table.Titles[date]), " ")
	if (&phrase{words: schema.Words(r.Table.Titles[next])}).only(own + vocab.TimeOfDay) {
		r.Set(timeRole, next)
	}
}

// checkWeeks refuses "Due week" beside shorter lengths, since it may give the week of the year.
func (r *resolver) checkWeeks() error {
	due := r.Layout[schema.Due]
	if due == schema.Absent || !r.evidence[due].numeric() || r.evidence[due].unit.IsLength() {
		return nil
	}
	lead := r.Times()[0]
	unit := cmp.Or(r.Units[lead].Time, r.evidence[lead].unit.Time)
	if unit == quantity.NoTime || unit == quantity.Week || !(&phrase{words: schema.AllWords(r.Table.Titles[due])}).has(" week wk cw kw woche ") {
		return nil
	}
	return r.ask(due, r.title(due)+` could give the week of the year; write dates in it, or head it "Due (weeks)" if it counts from the start`)
}

// offerDue returns the answers to a list without due dates, of which a spare column has dates or times of day.
func (r *resolver) offerDue() []message.Choice {
	return r.options(schema.Due, "the due date", slices.DeleteFunc(r.unused(), func(column int) bool {
		return column >= r.Own && !r.speaks(column, vocab.Due) || r.evidence[column].moments+r.evidence[column].hours == 0 || r.evidence[column].wordy() ||
			slices.Contains([]schema.Role{schema.Start, schema.Setup, schema.Cleanup}, r.claims[column].Role)
	}))
}

// checkEarliestAndLatest asks about a pair of headings that do not say what is earliest.
func (r *resolver) checkEarliestAndLatest() error {
	headed := func(key string) int {
		return slices.IndexFunc(r.Table.Titles, func(title string) bool { return schema.Key(title) == key })
	}
	first, last := headed("earliest"), headed("latest")
	if first < 0 || last < 0 || r.settled[first] || r.settled[last] {
		return nil
	}
	return r.ask(first, fmt.Sprintf("%s could be the first moment to end, or to start", r.title(first)),
		r.option("the job should end between the two", pick(schema.DueFrom, first), pick(schema.DueTo, last)),
		r.option("it cannot start before the first, and is due at the second", pick(schema.Release, first), pick(schema.Due, last)))
}

// noteStarts points out a column of start dates, which are more often an earlier plan than a limit.
func (r *resolver) noteStarts() {
	for _, column := range r.unused() {
		words := schema.Words(r.Table.Titles[column])
		if !r.Has(schema.Release) && !r.settled[column] && r.evidence[column].moments+r.evidence[column].hours > 0 &&
			len(words) > 0 && among(words[0], schema.Start.Headings()+"startdatum starttermin ") {
			r.note("%s", message.Worded(message.Ask(0, "the plan has its own start times", r.option("no job may start before its "+r.title(column), pick(schema.Release, column)))))
			return
		}
	}
}

// obeyClocks takes a time of day that the user names without a date as the due date or the release itself.
func (r *resolver) obeyClocks() {
	for _, pair := range [][2]schema.Role{{schema.Due, schema.DueTime}, {schema.Release, schema.ReleaseTime}} {
		if column := r.Layout[pair[1]]; column != schema.Absent && !r.Has(pair[0]) && r.candidates(pair[0]) == nil {
			r.Layout[pair[0]], r.Layout[pair[1]], r.Clocks = column, schema.Absent, append(r.Clocks, column)
		}
	}
}

var (
	looseClock  = lazyregexp.New(`^(0?[5-9]|1\d|2[0-4])(\.[0-5][05]| ?h ?([0-5]\d)?)$`)
	paddedClock = lazyregexp.New(`^([5-9]|1\d|2[0-3])(00|15|30|45)$`)
)

// checkClocks asks about due dates like 10.30 or 10h30, which beside a start could be times of day.
func (r *resolver) checkClocks() error {
	due := r.Layout[schema.Due]
	if !r.Clocked || due == schema.Absent || r.settled[due] || r.Units[due].IsLength() || r.Has(schema.DueTime) {
		return nil
	}
	all := func(form lazyregexp.Regexp) bool {
		return !r.someCell(due, func(text string) bool { return !form.MatchString(text) })
	}
	hasMinutes := r.someCell(due, func(text string) bool { return !strings.HasSuffix(text, "h") })
	if !hasMinutes || !all(looseClock) && (!all(paddedClock) || !(&phrase{words: schema.Words(r.Table.Titles[due])}).has(vocab.TimeOfDay)) {
		return nil
	}
	clocks := []schema.Pick{pick(schema.DueTime, due)}
	if release := r.Layout[schema.Release]; release != schema.Absent && !r.Units[release].IsLength() && !r.Has(schema.ReleaseTime) {
		clocks = append(clocks, pick(schema.ReleaseTime, release))
	}
	return r.ask(due, r.title(due)+" could hold times of day, or times from the start",
		r.option("they are times of day", clocks...), r.option("they count from the start", pick(schema.Due, due)))
}
