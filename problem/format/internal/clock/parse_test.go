package clock

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"
)

func (m Moment) String() string {
	var parts []string
	if m.month != 0 {
		parts = append(parts, strings.TrimPrefix(fmt.Sprintf("%04d-%02d-%02d", m.year, m.month, m.day), "0000-"))
	} else if m.hasWeekday {
		parts = append(parts, m.weekday.String())
	}
	if m.hasTime {
		parts = append(parts, fmt.Sprintf("%02d:%02d:%02d", m.second/hour, m.second/minute%60, m.second%60))
	}
	return strings.TrimSpace(strings.Join(append(parts, string(m.Zone)), " "))
}

var spellings = map[string][]string{
	"2027-03-15": {
		"2027-03-15", "2027/3/15", "2027.03.15", "15.03.2027", "15. 3. 2027", "15.3.27", "15/03/2027", "3/15/2027", "3/15/27", "15-03-2027",
		"15-Mar-2027", "15-Mar-27", "15MAR2027", "March 15, 2027", "Monday, the 15th of March 2027", "Mo, 15. März 2027", "2027 Mar 15",
		"lundi 15 mars 2027", "15 de marzo de 2027", "2027年3月15日", "２０２７/０３/１５", "2027-W11-1", "Mon 3/15/2027", "2027-03-15 (Mon)",
	},
	"2027-03-04": {"04.03.2027", "Thu 03/04/2027", "Thu 04/03/2027"},
	"2027-03-02": {"mar 2 mar 2027", "mar. 02/03/2027"},
	"2027-03-03": {"03/03/2027"},
	"2027-03-15 14:30:00": {
		"2027-03-15T14:30", "2027-03-15 14:30:00.000", "2027-03-15 14:29:59.997", "3/15/2027 2:30 PM", "15.03.2027, 14:30 Uhr", "15/03/2027 14h30",
		"2027-W11-1T14:30", "2027W111T14:30", "2027-03-15T1430", "15.03.2027 14.30", "20270315T143000", "2:30 p.m. on March 15, 2027", "Mon Mar 15 14:30:00 2027", "2027-03-15 1430", "3/15/27 2:30\u202fPM",
	},
	"2027-03-15 14:30:00 UTC":    {"2027-03-15T14:30:00Z", "2027-03-15 14:30 GMT", "2027-03-15T14:30:00+00:00"},
	"2027-03-15 14:30:00 -05:00": {"2027-03-15T14:30-05:00", "2027-03-15 14:30:00 -0500", "2027-03-15 14:30 UTC-5"},
	"03-15":                      {"15 March", "Mar 15", "15-Mar", "15.03.", "15/3", "3月15日"},
	"Friday 14:00:00":            {"Friday 14:00", "Fri 2pm", "Fr. 14 Uhr", "vendredi 14h"},
	"Friday":                     {"Friday", "freitag"},
	"06:00:00":                   {"06:00", "6:00", "6 AM", "6:00:00 am", "6.00 Uhr"},
	"00:15:00":                   {"12:15 AM"},
	"12:00:00":                   {"12 PM", "noon"},
	"24:00:00":                   {"24:00"},
}

func TestParse(t *testing.T) {
	for want, texts := range spellings {
		for _, text := range texts {
			if got, err := Parse(text, AnyOrder); err != nil || got.String() != want {
				t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{
		"", "12", "0600", "20270305", "1.5", "15.03", "1,200", "3-4", "3h", "1h30", "90 min", "1 d 4h", "March", "March 2027", "Mar", "Job 3", "1.2.3.4",
		"1.234.567", "2027-03", "08:00-12:00", "Fri 08:00-12:00", "-1:30", "100:00", "at", "2027-03/15", "soon", "2027-W60-1", "24-26 March", "March 24-26", "24, 26 March", "Week 9", "2027-001",
	} {
		if got, err := Parse(text, AnyOrder); !errors.Is(err, ErrSyntax) {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"2027-02-29": "February 2027 has no day 29", "31.04.2027": "April 2027 has no day 31", "2/30/2027": "February 2027 has no day 30",
		"2027-13-01": "no month 13", "Friday 2027-03-15": "is a Monday", "25:00": "impossible time", "13:00 PM": "impossible time",
		"2027-03-15 10:61": "impossible time", "03/04/2027": "--dates", "3/4": "--dates",
	} {
		if _, err := Parse(text, AnyOrder); err == nil || !strings.Contains(err.Error(), want) || !Is(text) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestOrder(t *testing.T) {
	for order, want := range map[Order]string{DayFirst: "2027-04-03", MonthFirst: "2027-03-04"} {
		if got, err := Parse("03/04/2027", order); err != nil || got.String() != want {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
	if _, err := Parse("15/03/2027", MonthFirst); err == nil {
		t.Error("a date is read against the stated order")
	}
	for text, want := range map[string]Order{"15/03/2027": DayFirst, "3/15/27 2 PM": MonthFirst, "03/04/2027": AnyOrder, "2027-03-15": AnyOrder, "x": AnyOrder} {
		if got := Evidence(text); got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
}

func TestYearFirst(t *testing.T) {
	for _, text := range []string{"27-03-24", "27/3/24", "27-Mar-24", "2027-03-24", "24.03.2027"} {
		if got, err := Parse(text, OrderInHeading("Due (yy-mm-dd)")); err != nil || got.String() != "2027-03-24" {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
	for heading, want := range map[string]Order{"Termin JJ.MM.TT": YearFirst, "Délai (jj/mm/aa)": DayFirst, "Due mm/dd/yy": MonthFirst, "yyyy-mm-dd": AnyOrder} {
		if got := OrderInHeading(heading); got != want {
			t.Errorf("%q: got %d", heading, got)
		}
	}
}

func TestSplitSpan(t *testing.T) {
	for text, want := range map[string]string{
		"30..35": "30|35", "8-12": "8|12", "08:00-12:00": "08:00|12:00", "from 3h to 5h": "3h|5h", "between 8:00 and 9:00": "8:00|9:00",
		"2027-03-01 08:00-12:00": "2027-03-01 08:00|12:00", "Fri 14:00-Mon 06:00": "Fri 14:00|Mon 06:00", "8am-1pm": "8am|1pm",
		"2027-03-01T08:00/2027-03-02T12:00": "2027-03-01T08:00|2027-03-02T12:00", "24-26 March": "24 March|26 March",
		"24.-26.03.2027": "24.03.2027|26.03.2027", "March 24 to 26, 2027": "March 24, 2027|March 26, 2027", "1 March to 2 March 12:00": "1 March|2 March 12:00",
		"2027-03-01": "", "24-03-27": "", "2027-03-01T08:00-05:00": "", "5 March - 14:00": "", "2027-164": "", "-5": "", "4/3": "", "15-Mar-27": "",
	} {
		if from, to, ok := SplitSpan(text); ok != (want != "") || ok && from+"|"+to != want {
			t.Errorf("%q: got %q and %q, %t", text, from, to, ok)
		}
	}
}

func TestCompact(t *testing.T) {
	for text, want := range map[string]string{
		"0600": "06:00:00", "20270305": "2027-03-05", "202703050600": "2027-03-05 06:00:00", "600": "", "0675": "", "20271305": "", "120000": "",
		"20270000": "", "20001700": "",
	} {
		if got, ok := Compact(text); ok != (want != "") || got.String() != want {
			t.Errorf("%q: got %s, %t", text, got, ok)
		}
	}
}

func TestParseStart(t *testing.T) {
	now := time.Date(2027, 12, 29, 9, 41, 30, 0, time.FixedZone("", -5*hour)) // a Wednesday
	for text, want := range map[string]string{
		"now": "2027-12-29 09:41:00", "today": "2027-12-29", "Tomorrow 6:00": "2027-12-30 06:00:00", "Monday 06:00": "2028-01-03 06:00:00",
		"3 Jan": "2028-01-03", "0200": "02:00:00", "2027-03-01": "2027-03-01",
	} {
		if got, err := ParseStart(text, now, AnyOrder); err != nil || got.String() != want {
			t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

// FuzzParse holds that whatever is read exists, and is read the same from its ISO form.
func FuzzParse(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text, uint8(0))
		}
	}
	f.Fuzz(func(t *testing.T, text string, order uint8) {
		m, err := Parse(text, Order(order%3))
		if err != nil {
			m, _ = Compact(text)
		}
		if m == (Moment{}) || m.month != 0 && m.year == 0 {
			return
		}
		if again, err := Parse(m.String(), AnyOrder); err != nil || again.String() != m.String() {
			t.Fatalf("%q is read as %s, and that as %s, %v", text, m, again, err)
		}
	})
}
