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

// A shift is a stretch of work, in seconds from the midnight before it. It belongs to that day even if it ends on the next.
type shift struct{ from, to int64 }

func (s shift) String() string {
	return Time(s.from).UTC().Format("15:04") + "-" + Time(s.to).UTC().Format("15:04")
}

// byDay returns the shift with its small hours moved to the afternoon.
func (s shift) byDay() shift {
	if s.from < 6*hour || s.to > s.from {
		s.from = s.from%(12*hour) + 12*hour
	}
	return shift{s.from, s.to%(12*hour) + 12*hour}
}

// Hours are the shifts of each day of the week. The zero value works round the clock.
type Hours struct{ shifts [7][]shift }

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

// checkOverlap walks through a week and into the next, since Sunday's night shift may run into Monday's work.
func (h *Hours) checkOverlap() error {
	var last shift
	var lastDay weekday
	for d := range weekday(8) {
		for _, s := range h.shifts[d%7] {
			if int64(d)*day+s.from < int64(lastDay)*day+last.to {
				return fmt.Errorf("overlap: %s %s and %s %s", lastDay, last, d, s)
			}
			last, lastDay = s, d
		}
	}
	return nil
}

// String returns the hours as ParseHours takes them.
func (h Hours) String() string {
	if h.Always() {
		return "24/7"
	}
	var parts []string
	for first, last := weekday(0), weekday(0); first < 7; first = last + 1 {
		for last = first; last < 6 && slices.Equal(h.shifts[last+1], h.shifts[first]); {
			last++
		}
		text := first.String()[:3]
		if last > first {
			text += "-" + last.String()[:3]
		}
		for i, s := range h.shifts[first] {
			text += string(" ,"[min(i, 1)]) + strings.Replace(s.String(), "-00:00", "-24:00", 1)
		}
		if len(h.shifts[first]) > 0 {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, ", ")
}

// AreWeekdays reports whether a text names days of the week and no date, as "Mon-Fri" does.
func AreWeekdays(text string) bool {
	return text != "" && !strings.ContainsAny(text, "0123456789") && new(Hours).add(text+" 0-24") == nil
}

// EndsEarlier reports whether the hours between two times of day pass midnight.
func EndsEarlier(opens, closes string) bool {
	var h Hours
	return h.add(opens+"-"+closes) == nil && h.shifts[0][0].to > day
}

// WorksOn reports whether a shift begins on the day of the week of t.
func (h Hours) WorksOn(t Time) bool { return len(h.filled().shifts[t.date().weekday()]) > 0 }

// Always reports whether no hours were given.
func (h Hours) Always() bool {
	return !slices.ContainsFunc(h.shifts[:], func(shifts []shift) bool { return len(shifts) > 0 })
}

var wholeDay = []shift{{0, day}}

// filled returns hours in which working round the clock is spelled out.
func (h Hours) filled() Hours {
	if h.Always() {
		for w := range h.shifts {
			h.shifts[w] = wholeDay
		}
	}
	return h
}

// workUntil returns the work that a day's shifts have done by a second of that day or the next.
func workUntil(shifts []shift, second int64) (work int64) {
	for _, s := range shifts {
		work += min(max(second, s.from), s.to) - s.from
	}
	return work
}

// Workweek returns the length of a working day and of a working week. If the working days differ, even is false, and a
// day is the most common of them, or the longest of those.
func (h Hours) Workweek() (week quantity.Workweek, even bool) {
	h = h.filled()
	counts := map[int64]int{}
	for w := range weekday(7) {
		if length := workUntil(h.shifts[w], 2*day); length > 0 {
			week.Week += length
			counts[length]++
			if cmp.Or(cmp.Compare(counts[length], counts[week.Day]), cmp.Compare(length, week.Day)) > 0 {
				week.Day = length
			}
		}
	}
	return week, len(counts) == 1
}
