package clock

import (
	"cmp"
	"errors"
	"maps"
	"slices"
)

// Rota says when one machine works.
type Rota struct {
	Hours Hours
	// OnlyDated says that it has no weekly hours, and works only in Open.
	OnlyDated bool
	DaysOff   Holidays
	// Open adds to the hours, even on a day off unless OnlyDated is set. Closed is taken from all the rest.
	Open, Closed []Period
}

// Close adds closed time. Whole days are days off, so the night shift before them runs to its end.
func (r *Rota) Close(p Period) {
	if p.Whole {
		r.DaysOff.listed = append(slices.Clip(r.DaysOff.listed), holiday{dateSpan: dateSpan{p.From.date(), p.To.date()}})
	} else {
		r.Closed = append(r.Closed, p)
	}
}

// LastClosing returns when the last of Open ends.
func (r *Rota) LastClosing() (last Time) {
	for _, p := range r.Open {
		last = max(last, p.To)
	}
	return last
}

// mostDatedDays bounds the days that differ from their week, each of which a shared calendar holds apart.
const mostDatedDays = 40_000

// diary is a Rota with its periods sorted into days.
type diary struct {
	weekly       Hours
	onlyDated    bool
	off          map[date]bool
	open, closed map[date][]shift
}

func (r *Rota) diary() (d diary, ok bool) {
	d = diary{r.Hours.filled(), r.OnlyDated, map[date]bool{}, map[date][]shift{}, map[date][]shift{}}
	if r.OnlyDated {
		d.weekly = Hours{}
	}
	for _, off := range r.DaysOff.listed {
		for on := off.from; on < off.to && len(d.off) <= mostDatedDays; on++ {
			d.off[on] = true
		}
	}
	enter := func(into map[date][]shift, periods []Period) {
		for _, p := range periods {
			for from := p.From; from < p.To && len(into) <= mostDatedDays; {
				on, to := from.date(), p.To
				if p.To-p.From > day {
					to = min(to, (on + 1).at(0))
				}
				into[on], from = append(into[on], shift{int64(from - on.at(0)), int64(to - on.at(0))}), to
			}
		}
	}
	enter(d.open, r.Open)
	enter(d.closed, r.Closed)
	return d, max(len(d.off), len(d.open), len(d.closed)) <= mostDatedDays
}

// on returns the shifts that begin on a day. They may overlap.
func (d *diary) on(today date) (shifts []shift) {
	if !d.off[today] {
		shifts = slices.Clone(d.weekly.shifts[today.weekday()])
	}
	if !d.off[today] || !d.onlyDated {
		shifts = append(shifts, d.open[today]...)
	}
	for offset := date(-1); offset <= 1; offset++ {
		for _, closed := range d.closed[today+offset] {
			shifts = without(shifts, closed.later(offset))
		}
	}
	return shifts
}

func (s shift) later(days date) shift { return shift{s.from + int64(days)*day, s.to + int64(days)*day} }

func without(shifts []shift, gap shift) (rest []shift) {
	for _, s := range shifts {
		if s.from < gap.from {
			rest = append(rest, shift{s.from, min(s.to, gap.from)})
		}
		if s.to > gap.to {
			rest = append(rest, shift{max(s.from, gap.to), s.to})
		}
	}
	return rest
}

// unite returns the time that a day's shifts cover, in order. The day lasts until its last night shift ends, and takes from
// the next day what that has before then.
func unite(shiftsOn func(date) []shift, today date) (united []shift) {
	end := func(shifts []shift) int64 {
		last := int64(day)
		for _, s := range shifts {
			last = max(last, s.to)
		}
		return last
	}
	shifts := shiftsOn(today)
	from, to := end(shiftsOn(today-1))-day, end(shifts)
	for _, s := range shiftsOn(today + 1) {
		shifts = append(shifts, s.later(1))
	}
	slices.SortFunc(shifts, func(a, b shift) int { return cmp.Compare(a.from, b.from) })
	for _, s := range shifts {
		s = shift{max(s.from, from), min(s.to, to)}
		switch last := len(united) - 1; {
		case s.from >= s.to:
		case last >= 0 && s.from <= united[last].to:
			united[last].to = max(united[last].to, s.to)
		default:
			united = append(united, s)
		}
	}
	return united
}

// ErrTooManyDays is the error of Shared that is not about the start.
var ErrTooManyDays = errors.New("the days off and dated shifts cover more than a hundred years")

// Shared returns the calendar that is open whenever one of the rotas is.
func Shared(start Moment, rotas ...*Rota) (*Calendar, error) {
	diaries, touched := make([]diary, len(rotas)), map[date]bool{}
	for i, r := range rotas {
		d, ok := r.diary()
		for _, on := range slices.Concat(slices.Collect(maps.Keys(d.off)), slices.Collect(maps.Keys(d.open)), slices.Collect(maps.Keys(d.closed))) {
			for near := on - 2; near <= on+2; near++ {
				touched[near] = true
			}
		}
		if diaries[i] = d; !ok || len(touched) > 5*mostDatedDays {
			return nil, ErrTooManyDays
		}
	}
	gather := func(of func(*diary, date) []shift) func(date) []shift {
		return func(on date) (shifts []shift) {
			for i := range diaries {
				shifts = append(shifts, of(&diaries[i], on)...)
			}
			return shifts
		}
	}
	c := &Calendar{}
	usual := gather(func(d *diary, on date) []shift { return d.weekly.shifts[on.weekday()] })
	for w := range c.hours.shifts {
		c.hours.shifts[w] = unite(usual, firstMonday+date(w))
	}
	for _, on := range slices.Sorted(maps.Keys(touched)) {
		c.exceptions = append(c.exceptions, exception{dateSpan{on, on + 1}, unite(gather((*diary).on), on)})
	}
	if c.hours.Always() {
		c.closeBetweenExceptions(start)
	}
	return c, c.begin(start)
}

// closeBetweenExceptions serves a calendar without weekly hours. Working time must go on for ever, so it is open again a
// year beyond its dates.
func (c *Calendar) closeBetweenExceptions(start Moment) {
	const year = 366
	at, _ := start.Time()
	from, last, listed := at.date(), at.date(), c.exceptions
	if len(listed) > 0 {
		from, last = min(from, listed[0].from), max(last, listed[len(listed)-1].to)
	}
	c.hours, c.exceptions, from = Hours{}.filled(), nil, from-year
	for _, e := range append(listed, exception{dateSpan: dateSpan{last + year, last + year + 1}}) {
		if from < e.from {
			c.exceptions = append(c.exceptions, exception{dateSpan: dateSpan{from, e.from}})
		}
		c.exceptions, from = append(c.exceptions, e), e.to
	}
}

// Of returns the calendar of one of the rotas that c is shared by, from the same start.
func (c *Calendar) Of(r *Rota) (*Calendar, error) { return Shared(momentAt(c.open().Begin(0)), r) }

// EveryHour returns the calendar whose working time is all the time since c's start. A date without a time of day still
// means the beginning or the end of that day's work in c.
func (c *Calendar) EveryHour() *Calendar {
	every := &Calendar{hours: Hours{}.filled(), work: c}
	_ = every.begin(momentAt(c.start)) // it has a date
	every.dated, every.zone = c.dated, c.zone
	return every
}

// open returns the calendar of the hours in which work is done.
func (c *Calendar) open() *Calendar { return cmp.Or(c.work, c) }

// Closes reports whether there is any time without work.
func (c *Calendar) Closes() bool {
	return c.open().inWeek[7] < 7*day || c.open().lost[len(c.open().lost)-1] > 0
}

// PausesOf lists the spans of c's working time, up to a limit, in which a machine's own calendar is closed.
func (c *Calendar) PausesOf(own *Calendar, until int64) (pauses [][2]int64) {
	add := func(from, to int64) {
		switch last := len(pauses) - 1; {
		case from >= min(to, until):
		case last >= 0 && pauses[last][1] == from:
			pauses[last][1] = min(to, until)
		default:
			pauses = append(pauses, [2]int64{from, min(to, until)})
		}
	}
	add(0, c.Working(own.Begin(0)))
	for pause := range own.Closed(0, own.Working(c.Begin(until))+1) {
		add(c.Working(pause.From), c.Working(pause.To))
	}
	return pauses
}
