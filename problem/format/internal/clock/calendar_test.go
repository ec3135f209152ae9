package clock

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"
)

const office = "Mon-Fri 08:00-12:00,13:00-17:00"

func calendarOf(start, hours, holidays string) (*Calendar, error) {
	list := func(text string) []string { return strings.FieldsFunc(text, func(r rune) bool { return r == '|' }) }
	m, startErr := ParseStart(start, time.Unix(0, 0), AnyOrder)
	h, hoursErr := ParseHours(list(hours))
	off, holidayErr := ParseHolidays(list(holidays), AnyOrder, m)
	if err := cmp.Or(startErr, hoursErr, holidayErr); err != nil {
		return nil, err
	}
	return New(m, h, off)
}

func mustCalendar(t testing.TB, start, hours, holidays string) *Calendar {
	t.Helper()
	c, err := calendarOf(start, hours, holidays)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestDueAndRelease(t *testing.T) {
	// 2027-03-04 is a Thursday.
	for _, c := range []struct {
		start, hours, holidays, moment string
		release, due                   float64 // in hours
	}{
		{"2027-03-04", "", "", "2027-03-05", 24, 48},
		{"2027-03-04 06:00", "", "", "2027-03-02", -54, -30},
		{"2027-03-04 22:30", "", "", "06:00", 7.5, 7.5},
		{"02:00", "", "", "02:00", 0, 0},
		{"07:00", "8-16", "", "06:00", 8, 8},
		{"2027-03-04", office, "", "Friday 14:00", 13, 13},
		{"2027-03-04", office, "", "Thursday", 0, 8},
		{"2027-03-04", office, "", "2027-03-06", 16, 16},
		{"2027-03-04", office, "2027-03-08", "9 March", 16, 24},
		{"2027-03-04 12:30", office, "March 1, 2027..March 2, 2027", "2027-02-26", -20, -12},
		{"2027-03-04", "Mon-Fri 22:00-06:00", "", "2027-03-05", 8, 16},
		{"2027-03-06", "Mon-Fri 22:00-06:00", "", "2027-03-08", 0, 8},
		{"2027-03-04", "Mon-Fri 22:00-02:00,02:30-06:00", "", "2027-03-06 03:00", 12, 12},
		{"2027-03-04", "Mo-Do 7-15; Fr 7-12|Sat 9am-1pm", "", "2027-03-07", 17, 17},
		{"2027-03-04", "8:00-12:00,1:00-5:00", "", "15:00", 6, 6},
		{"2027-03-04", "8-12,12:30-4:30", "", "Thursday", 0, 8},
		{"2027-03-04", "13:00-17:00,8:00-12:00", "", "14:00", 5, 5},
		{"2027-03-04", "Mon-Fri 22:00-24:00,01:00-06:00", "", "2027-03-06 06:00", 14, 14},
		{"2027-03-04", "Mon-Fri 22:00-06:00,06:00-14:00,14:00-22:00", "", "2027-03-06 14:00", 48, 48},
		{"2027-03-04", "Mon-Fri 06:00-06:00", "", "2027-03-08 07:00", 49, 49},
		{"2027-03-04", office, "5-8 March", "9 March", 8, 16},
		{"2027-03-04", office, "March 5-8, 2027; 2027-03-09 to 2027-03-10", "11 March", 8, 16},
		{"2027-03-04", office, "05.03.2027-08.03.2027|KW 11", "22 March", 40, 48},
		{"2027-03-04", office, "", "2027-W10", 16, 56},
		{"2027-03-04", office, "", "KW 10", 16, 56},
		{"2027-03-04", office, "", "week 10/2027", 16, 56},
		{"2027-03-04", office, "", "2027-064", 8, 16},
		{"2027-01-04", office, "", "2037-01-04", 522 * 40, 522 * 40},
	} {
		calendar := mustCalendar(t, c.start, c.hours, c.holidays)
		m, _ := ParseKnown(c.moment, AnyOrder)
		release, _ := calendar.Release(m)
		due, err := calendar.Due(m)
		if err != nil || float64(release) != c.release*hour || float64(due) != c.due*hour {
			t.Errorf("%+v: got %v and %v, %v", c, float64(release)/hour, float64(due)/hour, err)
		}
	}
}

func TestSpanEndsAfterItBegins(t *testing.T) {
	first, _ := Parse("Friday 23:00", AnyOrder)
	last, _ := Parse("01:00", AnyOrder)
	if from, to, err := mustCalendar(t, "2027-03-04", "", "").Span(first, last); from != 47*hour || to != 49*hour || err != nil {
		t.Errorf("got %d..%d, %v", from, to, err)
	}
}

func TestSpanIntoTheAfternoon(t *testing.T) {
	c := mustCalendar(t, "2027-03-04 08:00", "", "")
	for text, want := range map[string]int64{"12:30-1:00": 5, "11:00-2:00": 6, "23:00-1:00": 17, "12:30-01:00": 0} {
		from, to, _ := SplitSpan(text)
		first, _ := Parse(from, AnyOrder)
		last, _ := Parse(to, AnyOrder)
		if _, end, err := c.Span(first, last); end != want*hour || (err != nil) != (want == 0) {
			t.Errorf("%s ends after %d s, %v", text, end, err)
		}
	}
}

func TestRemarksOnHolidays(t *testing.T) {
	for holidays, want := range map[string]string{
		"2026-03-08": "over before the start", "2028-03-08": "is in 2028", "2027-03-09": "into the holiday on 2027-03-09 until 06:00",
		"2027-03-08,2027-12-27": "",
	} {
		off, _ := ParseHolidays([]string{holidays}, AnyOrder, Moment{})
		got := strings.Join(mustCalendar(t, "2027-03-04", "Mon-Fri 22:00-06:00", holidays).Remarks(off), "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q", holidays, got)
		}
	}
}

func TestClosingTime(t *testing.T) {
	c := mustCalendar(t, "2027-03-05", office, "2027-03-08")
	got := []string{c.Format(c.End(0)), c.Format(c.End(8 * hour)), c.Format(c.Begin(8 * hour))}
	if due := c.Format(c.DueAt(0)); due != "2027-03-04T17:00:00" {
		t.Errorf("what is due at the start is due at %s", due)
	}
	for pause := range c.Closed(0, 12*hour) {
		got = append(got, c.Format(pause.From)+"/"+c.Format(pause.To))
	}
	want := []string{
		"2027-03-05T08:00:00", "2027-03-05T17:00:00", "2027-03-09T08:00:00",
		"2027-03-05T12:00:00/2027-03-05T13:00:00", "2027-03-05T17:00:00/2027-03-09T08:00:00",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestWorkweek(t *testing.T) {
	hours, _ := ParseHours([]string{"Mon-Thu 08:00-16:00", "Fri 06:00-16:00"})
	if week, even := hours.Workweek(); week.Day != 8*hour || week.Week != 42*hour || even {
		t.Errorf("got %+v, %t", week, even)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ start, hours, holidays, moment, want string }{
		{"2027-03-04", "Mon 08:00-12:00,11:00-15:00", "", "", "overlap: Monday 08:00-12:00 and Monday 11:00-15:00"},
		{"2027-03-04", "Sun 22:00-07:00|Mon 06:00-14:00", "", "", "overlap: Sunday 22:00-07:00 and Monday"},
		{"2027-03-04", "Mon 00:00-00:00", "", "", "empty shift"},
		{"2027-03-04", "Mon-Fri", "", "", "no working hours"},
		{"2027-03-04", "Mon-Fri 9-5", "", "", "24-hour clock"},
		{"2027-03-04", "Mon-Fri 08:00-25:00", "", "", "impossible time"},
		{"2027-03-04", "Sat 1:00-5:00", "", "", "as in 13:00-17:00"},
		{"2027-03-04", "08:00-12:00,01:00-05:00", "", "", "as in 13:00-17:00"},
		{"2027-03-04", "08:30-05:00", "", "", "as in 08:30-17:00"},
		{"2027-03-04", office, "", "Friday 3:00", "write 15:00"},
		{"2027-03-22", "", "", "27-03-24", "--dates ymd if it is 2027-03-24"},
		{"2027-03-04", "Someday 8-12", "", "", "not working hours"},
		{"2027-03-04", "", "2027-03-09..2027-03-08", "", "ends before"},
		{"2027-03-04", "", "2027-02-30", "", "impossible date"},
		{"2027-03-04", "", "08:00", "", "whole day"},
		{"06:00", office, "", "", "needs a date"},
		{"06:00", "", "", "2027-03-04", "--start needs a date"},
		{"2027-03-04T06:00Z", "", "", "2027-03-05T06:00+01:00", "time zone"},
		{"2027-03-04", "", "", "27-03-05", "four digits"},
	} {
		calendar, err := calendarOf(c.start, c.hours, c.holidays)
		if err == nil {
			m, _ := Parse(c.moment, DayFirst)
			_, err = calendar.Due(m)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// FuzzCalendar holds the mapping against a walk, minute by minute, through the weeks around the start.
func FuzzCalendar(f *testing.F) {
	f.Add("2027-03-04 12:30", office, "2027-03-08,2027-02-25..2027-03-01|2027-03-09")
	f.Add("2027-03-04 03:00", "Fri-Tue 22:00-02:00,02:30-06:00|Wed 06:00-24:00", "2027-03-06")
	f.Add("1969-12-31 00:00", "", "1970-01-02")
	f.Fuzz(func(t *testing.T, start, hours, holidays string) {
		c, err := calendarOf(start, hours, holidays)
		if err != nil {
			return
		}
		first := c.start.date() - 10
		open := map[Time]bool{}
		for d := first - 1; d < first+20; d++ {
			if slices.ContainsFunc(c.exceptions, func(span exception) bool { return span.from <= d && d < span.to }) {
				continue
			}
			for _, s := range c.hours.shifts[d.weekday()] {
				for second := s.from; second < s.to; second += minute {
					open[d.at(second)] = true
				}
			}
		}
		working := c.Working(first.at(0))
		for now := first.at(0); now < (first + 20).at(0); now += minute {
			if got := c.Working(now); got != working {
				t.Fatalf("%s is at %d, want %d", c.Format(now), got, working)
			}
			if !open[now] {
				continue
			}
			if c.Begin(working) != now || working+minute != 0 && c.End(working+minute) != now+minute {
				t.Fatalf("the minute from %s runs from %s to %s", c.Format(now), c.Format(c.Begin(working)), c.Format(c.End(working+minute)))
			}
			working += minute
		}
		if c.Begin(0) < c.start {
			t.Fatalf("work begins at %s, before the start", c.Format(c.Begin(0)))
		}
	})
}

func BenchmarkTenYears(b *testing.B) {
	var holidays []string
	for d := range 120 {
		holidays = append(holidays, time.Date(2027, 1, 1+30*d, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
	}
	for b.Loop() {
		c := mustCalendar(b, "2027-01-04", office, strings.Join(holidays, ","))
		for pause := range c.Closed(0, 520*40*hour) {
			c.Working(pause.To)
		}
	}
}
