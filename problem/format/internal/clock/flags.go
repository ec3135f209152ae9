package clock

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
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
	return Parse(text, order)
}

// Holidays are days on which no shift begins.
type Holidays struct{ spans []dateSpan } // in order, and apart

// A dateSpan holds the dates from from, up to and without to.
type dateSpan struct{ from, to date }

// ParseHolidays reads lists of dates and ranges, such as "2027-03-26..2027-03-29,2027-05-01". Errors quote their date.
func ParseHolidays(texts []string, order Order) (Holidays, error) {
	var spans []dateSpan
	for _, text := range texts {
		for _, item := range listItems(text) {
			span, err := parseDateSpan(item, order)
			if err != nil {
				return Holidays{}, fmt.Errorf("%.80q %w", item, err)
			}
			spans = append(spans, span)
		}
	}
	slices.SortFunc(spans, func(a, b dateSpan) int { return cmp.Compare(a.from, b.from) })
	var h Holidays
	for _, span := range spans {
		if last := len(h.spans) - 1; last >= 0 && span.from <= h.spans[last].to {
			h.spans[last].to = max(h.spans[last].to, span.to)
		} else {
			h.spans = append(h.spans, span)
		}
	}
	return h, nil
}

// listItems splits at commas, but not at the one before the year in "March 8, 2027".
func listItems(text string) (items []string) {
	for item := range strings.SplitSeq(strings.ReplaceAll(text, ";", ","), ",") {
		item = strings.TrimSpace(item)
		if year, _, _ := strings.Cut(item, ".."); len(items) > 0 && len(year) == 4 && whole(year) > 0 {
			items[len(items)-1] += " " + item
		} else {
			items = append(items, item)
		}
	}
	return items
}

func parseDateSpan(text string, order Order) (dateSpan, error) {
	first, last, isRange := strings.Cut(text, "..")
	if !isRange {
		last = first
	}
	var dates [2]date
	for i, end := range []string{first, last} {
		m, err := parseAny(strings.TrimSpace(end), cmp.Or(order, Evidence(first), Evidence(last)))
		if err != nil {
			return dateSpan{}, err
		}
		t, hasYear := m.Time()
		if !hasYear || m.hasTime {
			return dateSpan{}, errors.New("is not a whole day with its year, such as 2027-03-08")
		}
		dates[i] = t.date()
	}
	if dates[1] < dates[0] {
		return dateSpan{}, errors.New("ends before it begins")
	}
	return dateSpan{dates[0], dates[1] + 1}, nil
}
