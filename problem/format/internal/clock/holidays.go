package clock

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Holidays are days on which no shift begins.
type Holidays struct {
	spans  []dateSpan // in order, and apart
	listed []holiday
}

// A dateSpan holds the dates from from, up to and without to.
type dateSpan struct{ from, to date }

type holiday struct {
	dateSpan
	text string
}

// ParseHolidays reads lists of dates and spans, such as "2027-03-26..2027-03-29,2027-05-01". A date without a year is the
// one nearest to the start. Errors quote their date.
func ParseHolidays(texts []string, order Order, start Moment) (Holidays, error) {
	var h Holidays
	for _, text := range texts {
		for _, item := range listItems(text) {
			span, err := parseDateSpan(item, order, start)
			if err != nil {
				return Holidays{}, fmt.Errorf("%.80q %w", item, err)
			}
			h.listed = append(h.listed, holiday{span, item})
		}
	}
	h.merge()
	return h, nil
}

func (h *Holidays) merge() {
	h.spans = nil
	for _, off := range slices.SortedFunc(slices.Values(h.listed), func(a, b holiday) int { return cmp.Compare(a.from, b.from) }) {
		if last := len(h.spans) - 1; last >= 0 && off.from <= h.spans[last].to {
			h.spans[last].to = max(h.spans[last].to, off.to)
		} else {
			h.spans = append(h.spans, off.dateSpan)
		}
	}
}

// listItems splits at commas, but not at those in "Mon, March 8, 2027".
func listItems(text string) (items []string) {
	for item := range strings.SplitSeq(strings.NewReplacer(";", ",", "\n", ",").Replace(text), ",") {
		item = strings.TrimSpace(item)
		if year := spanSigns.Split(item, 2)[0]; len(items) > 0 && (len(year) == 4 && whole(year) > 0 || isWeekday(items[len(items)-1])) {
			items[len(items)-1] += " " + item
		} else {
			items = append(items, item)
		}
	}
	return items
}

// BeginsWithDay reports whether a text is a list whose first item has the form of a date, a week or a span of them.
func BeginsWithDay(text string) bool {
	first := listItems(text)[0]
	if from, _, isSpan := SplitSpan(first); isSpan {
		first = from
	}
	return names(first, nil)
}

func parseDateSpan(text string, order Order, start Moment) (dateSpan, error) {
	first, last, isSpan := SplitSpan(text)
	if !isSpan {
		first, last = text, text
	}
	near, dated := start.Time()
	var dates [2]date
	for side, end := range []string{first, last} {
		m, err := parseAny(strings.TrimSpace(end), cmp.Or(order, Evidence(first), Evidence(last)))
		switch {
		case err != nil:
			return dateSpan{}, err
		case m.hasTime && !m.AtMidnight() || m.month == 0 && m.week == 0 || m.year == 0 && !dated:
			return dateSpan{}, errors.New("is not a whole day with its year" + start.example(", such as "))
		case !dated:
			near, _ = m.Time()
		}
		if dates[side], err = m.dateFrom(near); err != nil {
			return dateSpan{}, err
		}
		near, dates[side] = dates[side].at(0), dates[side]+date(side)*m.days()
	}
	if dates[1] <= dates[0] {
		return dateSpan{}, errors.New("ends before it begins")
	}
	return dateSpan{dates[0], dates[1]}, nil
}

// First returns the first day off.
func (h Holidays) First() Moment {
	if len(h.spans) == 0 {
		return Moment{}
	}
	return momentAt(h.spans[0].from.at(0)).Day()
}

// example returns the moment's date after some words, and nothing if it has none.
func (m Moment) example(words string) string {
	if t, dated := m.Time(); dated {
		return words + t.date().String()
	}
	return ""
}

// Remarks tells of the first holiday that may be in the wrong year, and of the first into which a night shift runs.
func (c *Calendar) Remarks(h Holidays) (remarks []string) {
	var astray, worked bool
	for _, off := range h.listed {
		if why := c.astray(off.from.at(0), off.to.at(0)); why != "" && !astray {
			astray, remarks = true, append(remarks, fmt.Sprintf("the holiday %.80q %s", off.text, why))
		}
		if shifts := c.shiftsOn(off.from - 1); !worked && off.from.at(0) >= c.start && len(shifts) > 0 && shifts[len(shifts)-1].to > day {
			worked, remarks = true, append(remarks, fmt.Sprintf("a shift belongs to the day on which it begins, so the night shift "+
				"works into the holiday on %s until %s", off.from, Time(shifts[len(shifts)-1].to).UTC().Format("15:04")))
		}
	}
	return remarks
}
