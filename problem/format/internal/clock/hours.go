package clock

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
