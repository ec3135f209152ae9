package clock

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

const timeInHours = `(\d\d?)(?:[:.h]?(\d\d)(?::00)?)?h?(?: ?([ap])m)?`

var (
	shiftForm = lazyregexp.New(`^` + timeInHours + ` *- *` + timeInHours)
	daysForm  = lazyregexp.New(`^(\pL+)\.?(?: *- *(\pL+)\.?)?:?`)
	// plainWords rewrites the ways in which people say "from", "to" and "always", in folded text.
	plainWords = []struct {
		pattern lazyregexp.Regexp
		with    string
	}{
		{lazyregexp.New(`(\d) ?([ap])\.?m\b\.?`), "${1}${2}m"},
		{lazyregexp.New(`24 ?[/x] ?5`), "mon-fri 0-24"},
		{lazyregexp.New(`24 ?[/x] ?7|^24 ?(?:h|hrs|hours|std)\.?$|^always$|(?:a?round the clock|all day|ganztags)`), "0-24"},
		{lazyregexp.New(`–|—|\.\.|\s(?:to|until|till|through|thru|bis|a|au|al|alle|hasta|as|tot|t/m)\s`), "-"},
		{lazyregexp.New(`\s(?:and|und|et|y|e|en)\s|[\n/|]`), ","},
		{lazyregexp.New(`\b(?:from|von|du|de|dal|dalle|das|van|uhr|uur|hrs|feira)\b|[()]`), ""},
		{lazyregexp.New(`^\s*(\d[^a-z]*(?:[ap]m[^a-z]*)*) (\pL{2,}[^\d]*)$`), "$2 $1"}, // the days come last
	}
	lunchWords = lazyregexp.New(`\b(?:except|excl|excluding|lunch break|lunch|break|mittagspause|pause|ohne|sauf)\b[.:]?`)
	dayGroups  = map[string][]weekday{
		"daily": {0, 1, 2, 3, 4, 5, 6}, "weekdays": {0, 1, 2, 3, 4}, "weekends": {5, 6}, "weekend": {5, 6},
		"everyday": {0, 1, 2, 3, 4, 5, 6}, "taglich": {0, 1, 2, 3, 4, 5, 6}, "wochenende": {5, 6},
		// From Monday to Friday, in letters that alone could be other days.
		"mf": {0, 1, 2, 3, 4}, "lv": {0, 1, 2, 3, 4}, "luvi": {0, 1, 2, 3, 4}, "luve": {0, 1, 2, 3, 4}, "mavr": {0, 1, 2, 3, 4},
		"manfre": {0, 1, 2, 3, 4}, "pnpt": {0, 1, 2, 3, 4}, "ponpt": {0, 1, 2, 3, 4}, "mape": {0, 1, 2, 3, 4}, "popa": {0, 1, 2, 3, 4},
	}
)

// ParseHours reads texts such as "Mon-Fri 08:00-12:00,13:00-17:00" and "Sat 8-12". Shifts without days are for every
// day. A shift may pass midnight, and a span that continues it belongs to the same day. Errors quote their text.
func ParseHours(texts []string) (Hours, error) {
	var h Hours
	for _, text := range texts {
		if err := h.addWithLunch(text); err != nil {
			return Hours{}, fmt.Errorf("%.80q %w", text, err)
		}
	}
	return h, nil
}

var errHoursSyntax = errors.New(`are not working hours; write them like "Mon-Fri 08:00-12:00,13:00-17:00"`)

// addWithLunch takes "8-17 except 12-13" too.
func (h *Hours) addWithLunch(text string) error {
	parts := lunchWords.Split(quantity.Fold(text), -1)
	before := *h
	for w := range h.shifts {
		h.shifts[w] = slices.Clone(h.shifts[w])
	}
	err := h.add(parts[0])
	for _, part := range parts[1:] {
		var lunch Hours
		err = cmp.Or(err, lunch.add(part))
		for w, gaps := range lunch.shifts {
			added := slices.DeleteFunc(h.shifts[w], func(s shift) bool { return slices.Contains(before.shifts[w], s) })
			for _, gap := range gaps {
				added = without(without(added, gap), gap.later(1))
			}
			h.shifts[w] = slices.SortedFunc(slices.Values(append(added, before.shifts[w]...)), func(a, b shift) int { return cmp.Compare(a.from, b.from) })
		}
	}
	if err == nil && h.Always() {
		return errors.New("leave no time for work")
	}
	return err
}

// Without returns the hours less some days of the week, such as "Sat, Sun", and whether any are left.
func (h Hours) Without(days string) (Hours, bool) {
	var off Hours
	_ = off.add(days + " 0-24") // a text that names no days takes none away
	h = h.filled()
	for w := range h.shifts {
		if off.shifts[w] != nil {
			h.shifts[w] = nil
		}
	}
	return h, !h.Always()
}

func (h *Hours) add(text string) error {
	text = quantity.Fold(text)
	for _, words := range plainWords {
		text = words.pattern.ReplaceAllString(text, words.with)
	}
	var days []weekday
	var previous shift // of these days
	for {
		if text = strings.TrimLeft(text, " ,;&+"); text == "" {
			break
		}
		if parts := daysForm.FindStringSubmatch(text); parts != nil {
			if previous != (shift{}) {
				days, previous = nil, shift{}
			}
			more := daysOf(parts[1], parts[2])
			if more == nil {
				return errHoursSyntax
			}
			days, text = append(days, more...), text[len(parts[0]):]
			continue
		}
		parts := shiftForm.FindStringSubmatch(text)
		if parts == nil {
			return errHoursSyntax
		}
		s, err := shiftOf(parts, previous)
		if err != nil {
			return err
		}
		if days == nil {
			days = dayGroups["daily"]
		}
		for _, w := range days {
			h.shifts[w] = append(h.shifts[w], s)
			slices.SortFunc(h.shifts[w], func(a, b shift) int { return cmp.Compare(a.from, b.from) })
		}
		if err := h.checkOverlap(); err != nil {
			return err
		}
		previous, text = s, text[len(parts[0]):]
	}
	if previous == (shift{}) {
		return errors.New(`give no working hours; write them like "Mon-Fri 08:00-17:00"`)
	}
	return nil
}

func daysOf(first, last string) []weekday {
	from, knownFrom := weekdays[first]
	to, knownTo := weekdays[cmp.Or(last, first)]
	if !knownFrom || !knownTo {
		return dayGroups[first+last]
	}
	var days []weekday
	for i := range (to-from+7)%7 + 1 {
		days = append(days, weekday((from+i)%7))
	}
	return days
}

func shiftOf(parts []string, previous shift) (shift, error) {
	var from, to Moment
	if cmp.Or(from.setTime(parts[1], parts[2], "", parts[3]), to.setTime(parts[4], parts[5], "", parts[6])) != nil || from.second == day {
		return shift{}, fmt.Errorf("hold an impossible time of day in %s", parts[0])
	}
	s, plain := shift{from.second, to.second}, parts[3]+parts[6] == ""
	const noon = 12 * hour
	afterMorning := plain && previous != shift{} && previous.to <= noon+hour && previous.from >= 5*hour
	switch {
	case afterMorning && from.eitherHalf && to.eitherHalf && s.from < min(s.to, previous.from) && s.from+noon-previous.to <= 3*hour:
		s = shift{s.from + noon, s.to + noon} // 8:00-12:00,1:00-5:00
	case to.eitherHalf && plain && s.from >= noon && s.from < noon+hour:
		s.to += noon // 12:30-4:30
	case s.from == s.to && s.from == 0:
		return s, fmt.Errorf("hold the empty shift %s; a whole day is 00:00-24:00", s)
	case parts[3] == "" && parts[6] == "p" && s.from+noon < s.to,
		plain && s.to <= s.from && s.from <= noon && to.eitherHalf,
		plain && s.to < s.from && s.from >= 8*hour && s.from < noon+hour && s.to >= 4*hour,
		plain && s.from < s.to && s.to < noon && from.eitherHalf && (s.from < 4*hour && previous.to < day || afterMorning && s.from < previous.from),
		afterMorning && s.from >= hour && s.from < s.to && s.from+noon-previous.to <= 3*hour:
		return s, fmt.Errorf("leave open whether %s is by day or by night; use the 24-hour clock, as in %s, or add am and pm", parts[0], s.byDay())
	case s.to <= s.from:
		s.to += day
	}
	// What follows a night shift after a short pause continues it, unless it is the morning's shift.
	if pause := s.from + day - previous.to; previous.to >= day-hour && s.from < previous.from && pause >= 0 && pause <= 4*hour &&
		(s.to <= 9*hour || pause > 0 && s.from < 5*hour) {
		s = shift{s.from + day, s.to + day}
	}
	if s.to > 2*day {
		return s, fmt.Errorf("pass midnight twice, at %s", s)
	}
	return s, nil
}
