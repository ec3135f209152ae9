package clock

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// Period is a stretch of clock time.
type Period struct {
	From, To Time
	Whole    bool // it was given as days, without a time
}

// endsInHours matches the days and the hours of "6-7 March 06:00-14:00".
var endsInHours = lazyregexp.New(`^(?:(.*?)(?:[ :]+|\Bt))??(` + timeInHours + ` ?(?:-|–|—|\.\.|to|bis) ?` + timeInHours + `(?: ?uhr)?(?: except .*)?)$`)

// ParsePeriods reads a list of days, of days with their hours, and of spans between two moments, such as
// "2027-03-06 06:00-10:00, 11:00-14:00; 8-9 March; 2027-03-12 22:00..2027-03-15 06:00". Errors quote their item.
func ParsePeriods(text string, order Order, start Moment) (periods []Period, err error) {
	var days dateSpan // of the item before
	for _, item := range listItems(text) {
		if item == "" {
			continue
		}
		var more []Period
		if more, days, err = parsePeriod(item, days, order, start); err != nil {
			return nil, fmt.Errorf("%.80q %w", item, err)
		}
		periods = append(periods, more...)
	}
	return periods, nil
}

func isWeekday(text string) bool {
	_, found := weekdays[strings.TrimSuffix(quantity.Fold(text), ".")]
	return found
}

func parsePeriod(text string, before dateSpan, order Order, start Moment) (periods []Period, days dateSpan, err error) {
	days, wholeErr := parseDateSpan(text, order, start)
	if wholeErr == nil && !strings.Contains(text, ":") {
		return []Period{{days.from.at(0), days.to.at(0), true}}, days, nil
	}
	if parts := endsInHours.FindStringSubmatch(quantity.Fold(text)); parts != nil {
		if days = before; parts[1] != "" {
			days, err = parseDateSpan(parts[1], order, start)
		}
		if err == nil && days.from < days.to && days.to-days.from <= mostDatedDays {
			var hours Hours
			err = hours.addWithLunch(parts[2])
			for on := days.from; on < days.to; on++ {
				for _, s := range hours.shifts[0] {
					periods = append(periods, Period{From: on.at(s.from), To: on.at(s.to)})
				}
			}
			return periods, days, err
		}
	}
	first, last, isSpan := SplitSpan(text)
	if isSpan && last == "" {
		return nil, days, errors.New("has no end")
	}
	if !isSpan && wholeErr == nil {
		return []Period{{days.from.at(0), days.to.at(0), true}}, days, nil
	}
	if !isSpan {
		return nil, days, wholeErr
	}
	p, err := parseBetween(first, last, cmp.Or(order, Evidence(first), Evidence(last)), start)
	return []Period{p}, dateSpan{}, err
}

func parseBetween(first, last string, order Order, start Moment) (Period, error) {
	from, fromErr := parseAny(first, order)
	to, toErr := parseAny(last, order)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return Period{}, err
	}
	if from.month == 0 {
		return Period{}, errors.New("needs a date" + start.example(", such as "))
	}
	near, _ := start.Time()
	begins, err := from.dateFrom(near)
	if err == nil {
		to, err = to.following(from)
	}
	if err != nil {
		return Period{}, err
	}
	p := Period{From: begins.at(from.second)}
	ends, err := to.dateFrom(p.From)
	if p.To = ends.at(to.second); !to.hasTime {
		p.To = (ends + to.days()).at(0)
	}
	_, fromErr = start.Zone.Meet(from.Zone)
	_, toErr = cmp.Or(start.Zone, from.Zone).Meet(to.Zone)
	if err = cmp.Or(err, fromErr, toErr); err == nil && p.To < p.From {
		err = errors.New("ends before it begins")
	}
	return p, err
}

// Strays is Astray for a period.
func (c *Calendar) Strays(p Period) string { return c.astray(p.From, p.To) }
