package clock

import (
	"strings"
	"time"
)

// ParseStart reads when the machines are free: a date, a time of day or both, or "now". The date may be "today",
// "tomorrow" or a day of the week, and may lack its year; now completes it.
func ParseStart(text string, now time.Time, order Order) (Moment, error) {
	present := TimeOf(now.Truncate(time.Minute))
	text = strings.ToLower(strings.TrimSpace(text))
	if text == "now" {
		return momentAt(present), nil
	}
	for offset, word := range []string{"today", "tomorrow"} {
		text = strings.Replace(text, word, (present + Time(offset)*day).UTC().Format(time.DateOnly), 1)
	}
	m, err := parseAny(text, order)
	if err != nil || !m.HasDate() || m.year != 0 {
		return m, err
	}
	d, err := m.dateFrom(present.date().at(0))
	dated := momentAt(d.at(0))
	m.year, m.month, m.day = dated.year, dated.month, dated.day
	return m, err
}

// parseAny is for places where no number can stand.
func parseAny(text string, order Order) (Moment, error) {
	if m, ok := Compact(text); ok {
		return m, nil
	}
	return ParseKnown(text, order)
}

// ExampleOfStart returns flags for a start from which the moment can be planned: the Monday before it, if it has a year.
func (m Moment) ExampleOfStart() string {
	t, dated := m.Time()
	switch eve := t.date() - 1; {
	case dated:
		return `--start "` + (eve - date(eve.weekday())).String() + ` 06:00" or --start now`
	case m.HasDate():
		return ExampleOfDatedStart
	}
	return "--start 06:00 or --start now"
}

// ExampleOfDatedStart is ExampleOfStart where no date is at hand.
const ExampleOfDatedStart = `--start "Monday 06:00" or --start now`
