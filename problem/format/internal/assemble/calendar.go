package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads the settings of the clock: the start, the working hours, the holidays and the order of dates.

// joinHours puts the labelled cells for the days and for lunch into those for the hours.
func joinHours(all *Settings) []Entry {
	var hours []Entry
	var days Entry
	for _, e := range all[Hours] {
		if e.Label && clock.AreWeekdays(e.Text) {
			days = e
		} else {
			hours = append(hours, e)
		}
	}
	if hours == nil && !days.Empty() {
		hours = []Entry{days.with(table.Cell{Text: "0-24"})}
	}
	for i, e := range hours {
		if e.Label && !days.Empty() && strings.TrimLeft(e.Text, "0123456789") != e.Text {
			hours[i].Text = days.Text + " " + e.Text
		}
		for _, lunch := range all[Lunch] {
			hours[i].Text += " except " + lunch.Text
		}
	}
	return hours
}

// checkUnreadHours stops a plan by the clock at a row that may say when the machines work.
func (d *Draft) checkUnreadHours(all *Settings) error {
	unread := all[UnreadHours]
	if all[Hours] == nil {
		unread = slices.Concat(unread, all[Lunch])
	}
	if unread == nil || d.flags[Hours] != nil {
		return nil
	}
	doubt := message.Ask(0, "may say when the machines work, and is not understood")
	doubt.Example = "24/7"
	return unread[0].fault("the row", doubt.Advising("--hours", `; give the hours, as in --hours "Mon-Fri 06:00-14:00" or --hours 24/7`))
}

func workingHours(entries []Entry) (clock.Hours, error) {
	hours, err := clock.ParseHours(texts(entries))
	if err != nil {
		return hours, entries[len(entries)-1].blame("the working hours", err)
	}
	return hours, nil
}

// newTimeline reads the settings of the clock.
func (d *Draft) newTimeline(all *Settings, u units) (*timeline, error) {
	t := &timeline{units: u, read: d.quantity, note: d.NoteOnce, padded: d.padded, own: d.Own, moments: map[string]clock.Moment{}}
	t.compact, t.days, t.dated = map[*Origin]bool{}, map[*Origin]bool{}, map[*Origin]bool{}
	start, err := all.one(Start)
	if err != nil {
		return nil, err
	}
	if t.order, err = d.orderOfDates(all); err != nil {
		return nil, err
	}
	for _, e := range d.momentCells() {
		if !e.Empty() && !t.compact[e.Origin] && (t.isPaddedTime(e) || e.Title != "" && strings.Contains(strings.ToLower(e.Title), "hhmm")) {
			t.compact[e.Origin] = true
		}
		if !e.Empty() && !t.dated[e.Origin] && !start.Empty() && (e.Kind == table.Date || !e.Numeric() && clock.Is(e.Text)) {
			t.dated[e.Origin] = true
		}
	}
	for _, column := range []*entries{&d.due, &d.dueTo} {
		if d.settleMidnight(t, column); column.each == nil && column.count > 0 {
			t.dated[column.first.Origin] = true // one number for all is as likely a year
		}
	}
	if d.works != nil {
		d.settleMidnight(t, d.works.column(schema.HardDeadline))
	}
	hours, _ := workingHours(joinHours(all)) // begin has reported a fault
	if week, even := hours.Workweek(); !even {
		d.NoteOnce(0, fmt.Sprintf("the working days differ in length, so a day in a length or a rate counts as the most common: %v h",
			quantity.Ratio(week.Day, 3600)))
	}
	moment, startErr := clock.ParseStart(start.Name(), time.Now(), t.order)
	holidays, err := clock.ParseHolidays(texts(all[Holidays]), t.order, moment)
	switch {
	case startErr != nil && !start.Empty():
		return nil, start.fault("the start", asksForOrder(startErr))
	case err != nil:
		return nil, all[Holidays][0].blame("the holiday", asksForOrder(err))
	case start.Empty() && d.flags[Holidays] != nil:
		return nil, all[Holidays][0].fault("the holiday", askForStart(holidays.First()))
	case start.Empty():
		if all[Hours] != nil {
			d.NoteOnce(0, "without --start, the working hours only say how long a day and a week are")
		}
		return t, nil
	}
	if err := d.checkUnreadHours(all); err != nil {
		return nil, err
	}
	t.start, t.hours, t.holidays = moment, hours, holidays
	t.calendar, err = clock.New(moment, hours, holidays)
	if t.zone = moment.Zone; err == nil && u.known() {
		_, err = u.week.Seconds(u.result)
	} else if err == nil && start.Flag != "" && len(d.jobs) > 0 {
		err = askForUnit("needs the unit of the lengths, which state none")
	} else if err == nil {
		d.NoteOnce(start.Line, "the lengths state no unit, so results have no clock times; pass --unit to get them")
	}
	if err != nil {
		return nil, start.fault("the start", asksForOrder(err))
	}
	for _, remark := range t.calendar.Remarks(holidays) {
		d.NoteOnce(all[Holidays][0].Line, remark)
	}
	return t, nil
}

var dayOrMonth = lazyregexp.New(`(^|[^\d:./-])\d\d?([-/]\d\d?|\. ?\d\d?\.)`)

// orderOfDates takes the user's word, or else the only order in which some date of the list can be read.
func (d *Draft) orderOfDates(all *Settings) (clock.Order, error) {
	e, err := all.one(Dates)
	order, unknown := clock.ParseOrder(e.Text)
	if err != nil || order != clock.AnyOrder {
		return order, err
	}
	if unknown != nil {
		return order, e.fault("the order of dates", unknown)
	}
	for _, column := range d.moments() {
		if e := column.at(max(column.count-1, 0)); !e.Empty() {
			order = cmp.Or(order, clock.OrderInHeading(e.Title))
		}
	}
	seen, doubted := map[string]bool{}, false
	weigh := func(text string) {
		if order == clock.AnyOrder && strings.ContainsAny(text, "/-.") && !seen[text] && dayOrMonth.MatchString(text) {
			order, seen[text], doubted = clock.Evidence(text), true, true
		}
	}
	for _, e := range slices.Concat(d.momentCells(), all[Due], all[Window], all[Start], all[Breaks], all[Holidays]) {
		for part := range strings.SplitSeq(e.Text, "..") {
			if e.Origin != nil && e.Flag == "" {
				weigh(part)
			}
		}
		doubted = doubted || strings.Contains(e.Text, "/")
	}
	for _, row := range d.Calendar {
		for _, e := range []Entry{row.Date, row.From, row.To} {
			weigh(e.Text)
		}
	}
	for _, column := range d.carried {
		for j := 0; doubted && order == clock.AnyOrder && j < len(column.Cells); j++ {
			if strings.Count(column.Cells[j], "/") == 2 { // a size like 3/16 is no date
				weigh(column.Cells[j])
			}
		}
	}
	return order, nil
}

// askForStart returns the doubt about a moment in a list without a start.
func askForStart(m clock.Moment) error {
	cause := "is a time of day"
	if m.HasDate() {
		cause = "is a date"
	}
	return needsStart(cause, m.ExampleOfStart())
}

func needsStart(cause, examples string) error {
	doubt := message.Ask(0, cause+", so say when the machines are free").Advising("--start", ", as in "+examples)
	doubt.Example, _, _ = strings.Cut(strings.TrimPrefix(examples, "--start "), " or ")
	doubt.Example = strings.Trim(doubt.Example, `"`)
	return doubt
}

// asksForOrder adds their answers to the errors of package clock that have any.
func asksForOrder(err error) error {
	switch {
	case errors.Is(err, clock.ErrDayOrMonth):
		cause, advice, _ := strings.Cut(err.Error(), "; say which")
		return message.Ask(0, cause, message.Answer("the day comes first", "--dates", "dmy"),
			message.Answer("the month comes first", "--dates", "mdy")).Advising("--dates", "; say which"+advice)
	case errors.Is(err, clock.ErrNoStartDate):
		return &message.Doubt{Cause: err, Setting: "--start"}
	}
	return err
}

// settleMidnight tells a due date at 00:00 from a bare one, which a workbook stores alike. Programs export bare dates
// with 00:00, so it is a time of day unless the whole column is at 00:00.
func (d *Draft) settleMidnight(t *timeline, column *entries) {
	cells := column.distinct()
	first, timed := -1, false
	for j := 0; j < len(cells) && !timed; j++ {
		e := cells[j].AsShown()
		if !strings.Contains(e.Text, ":") {
			timed = e.Kind == table.Text && clock.Is(e.Text) // someone who types a bare date means 00:00 where they type that
			continue
		}
		m, err := clock.Parse(e.Text, cmp.Or(t.order, clock.Evidence(e.Text), clock.DayFirst))
		if timed = err != nil || !m.AtMidnight(); first < 0 {
			first = j
		}
	}
	if first >= 0 && !timed {
		t.days[cells[first].Origin] = true
		d.NoteOnce(cells[first].Line, "no due date has another time than 00:00, so each was taken as the end of that day's work")
		return
	}
	if slices.ContainsFunc(cells, func(e Entry) bool { return !e.Midnight && strings.Contains(e.Text, ":") }) {
		for j := range cells {
			cells[j].Cell = cells[j].AsShown()
		}
	}
}
