package quantity

import (
	"errors"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

var eightHours = Workweek{Day: 8 * 3600, Week: 40 * 3600}

func show(q Quantity) string { return strings.TrimSpace(q.Value.String() + " " + q.Unit.String()) }

var spellings = map[string]string{
	"12": "12", "1,5": "1.5", "1.3333333333333333": "1.333333333", "1½": "1.5",
	"90 min": "90 min", "90min.": "90 min", "90m": "90 min", "1.5 h": "1.5 h", "1,5 Std.": "1.5 h", "2 Tage": "2 d",
	"3 jours": "3 d", "2 días": "2 d", "45 мин": "45 min", "９０分": "90 min", "1 200 s": "1200 s", "-3h": "-3 h",
	"1 1/2 hours": "1.5 h", "¾ h": "0.75 h", "2 shifts": "2 shift", "2 working days": "2 d",
	"1h30": "90 min", "1h30m": "90 min", "1 h 30 min": "90 min", "1 hour and 5 minutes": "65 min", "2m30s": "2.5 min",
	"1時間30分": "90 min", "1d 2h": "600 min", "0 days 01:30:00": "90 min", "1 day, 0:30:00": "510 min",
	"1:30": "90 min", "0:45:30": "45.5 min", "25:00": "1500 min", "1:30 h": "90 min", "1:30 min": "1.5 min",
	"-0:30": "-30 min", "0:00:01.5": "0.025 min",
	"PT90M": "90 min", "PT1.5H": "90 min", "P1DT30S": "480.5 min", "P0Y0M0DT1H": "60 min",
	"2 EUR": "2 €", "EUR 2": "2 €", "€2": "2 €", "2,50 €": "2.5 €", "$1,200.50": "1200.5 $", "$2/h": "2 $/h",
	"2 €/Std.": "2 €/h", "$5 per day": "5 $/d", "$5 an hour": "5 $/h", "R$ 3": "3 BRL", "12 zł": "12 PLN", "40 SEK": "40 SEK",
	"40 sek": "40 s", "CHF 12.-": "12 CHF", "2/day": "2 per d", "2 k€": "2000 €", "$2k": "2000 $", "50 ct/min": "0.5 per min",
	"$ -": "0 $", " -   € ": "0 €", "(2 EUR)": "-2 €", "EUR -2": "-2 €", "3 € per 15 min": "0.2 €/min",
	"3 min/pc": "3 min/pc", "40 pcs": "40 pcs", "60 Stk/h": "60 pcs/h", "730 mm": "730 mm", "5 %": "5 %", "2 m²": "2 m²", "3 kWh": "3 kWh",
}

func TestParse(t *testing.T) {
	for text, want := range spellings {
		if got, err := Parse(text, number.NoMark, eightHours); err != nil || show(got.Quantity) != want {
			t.Errorf("%q: got %q, %v; want %q", text, show(got.Quantity), err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{
		"", "-", "h", "P", "PT", "P1", "Job 1", "M1", "3/4", "2027-03-01", "03/04/2027", "1-2 h", "1 or 2 h", "30 min 1 h", "1 h 2 h",
		"1h5", "1h75", "2 d 4", "1:5", "1:30 PM", "1:30 kg", "1:2:3:4", "2 bananas", "$2 EUR", "2 € h", "3 k", "5 per", "h 3", "2 h -", "5 1000 h",
	} {
		if got, err := Parse(text, number.NoMark, eightHours); !errors.Is(err, number.ErrSyntax) {
			t.Errorf("%q: got %q, %v", text, show(got.Quantity), err)
		}
	}
	for text, want := range map[string]string{"1:75": "60 or more", "P1M": "no fixed length", "1e30 h": "63 bits"} {
		if _, err := Parse(text, number.NoMark, eightHours); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestParsePassesOnTheDoubtAboutAMark(t *testing.T) {
	if got, _ := Parse("1,250 min", number.NoMark, Workweek{}); got.Doubt != number.Comma || got.Value != Whole(1250) {
		t.Errorf("got %+v", got)
	}
	if got, _ := Parse("1,250 min", number.Comma, Workweek{}); got.Value != Ratio(5, 4) {
		t.Errorf("got %+v", got)
	}
}

var headings = map[string]string{
	"Duration (min)": "Duration|min", "Dauer [Std.]": "Dauer|h", "duration_min": "duration|min", "durationHours": "duration|h",
	"Duration in days": "Duration|d", "duration_d": "duration|d", "Hours": "Hours|h", "Hours needed": "needed|h", "Time, s": "Time|s",
	"Duration (h:mm)": "Duration|h", "Duration mm:ss": "Duration|min", "Duration (planned, min)": "Duration (planned,)|min",
	"Duration (min) Lathe": "Duration Lathe|min", "Run time (min/pc)": "Run time|min/pc", "Minutes per piece": "Minutes per piece|min/pc",
	"Time per unit (s)": "Time|s/pc", "Time (min/100 pcs)": "Time|0.01 min/pc", "加工時間（分）": "加工時間|min",
	"Early cost (€/h)": "Early cost|€/h", "Late cost per day": "Late cost|per d", "Cost per day late ($)": "Cost late|$/d",
	"late_cost_eur_per_h": "late_cost|€/h", "Daily late fee": "late fee|per d", "Late $/hr": "Late|$/h", "Strafe pro Tag": "Strafe|per d",
	"Late (k€/week)": "Late|1000 €/week", "Holding (€/pc/day)": "Holding|€/pc/d", "Cost (€ per unit of time)": "Cost|€",
	"Length (mm)": "Length|mm", "Weight kg": "Weight|kg", "Length (in)": "Length|in", "Price (€/kg)": "Price|€ per kg",
	"Penalty per unit time": "Penalty per unit time|", "Duration (planned)": "Duration (planned)|", "p_j": "p_j|", "d": "d|", "s": "s|",
	"Due day": "Due|d", "Min length": "Min length|", "LATE PEN": "LATE PEN|", "Part": "Part|", "E/T": "E/T|", "Work order": "Work order|",
	"Shift": "Shift|", "Due in": "Due in|",
}

func TestInHeading(t *testing.T) {
	for heading, want := range headings {
		if rest, unit := InHeading(heading); rest+"|"+unit.String() != want {
			t.Errorf("%q: got %s|%s, want %s", heading, rest, unit, want)
		}
	}
	if _, unit := InHeading("Length (m)"); !unit.MayBeMetres {
		t.Error("a lone m is taken for minutes without a doubt")
	}
}

func TestConversion(t *testing.T) {
	for _, c := range []struct{ cell, heading, want string }{
		{"2", "Duration (h)", "120"}, {"30 min", "Duration (h)", "30"}, {"1", "Duration (days)", "480"}, {"7", "Duration", "7"},
		{"1:30", "Duration (h)", "90"}, {"1:30", "Duration (mm:ss)", "1.5"}, {"1:30", "Duration (min)", "(h:mm) or (mm:ss)"},
		{"50", "Duration (min/100 pcs)", "0.5"}, {"2", "Duration (mm)", "not a unit of time"}, {"2 €", "Duration (h)", "not a unit of time"},
		{"2", "Duration (months)", "no fixed length"},
		{"6", "Cost (€/h)", "0.1"}, {"48 €", "Cost per day", "0.1"}, {"6 €/h", "Cost per day", "0.1"}, {"3", "Cost (k€/h)", "50"},
		{"2 USD", "Cost ($)", "2"}, {"2 USD", "Cost (€)", "one currency"}, {"2 h", "Cost", "not a cost"}, {"2", "Cost (kg)", "not a cost"},
		{"3 €", "Cost (k€)", "number alone"},
	} {
		spelling, _ := Parse(c.cell, number.NoMark, eightHours)
		_, column := InHeading(c.heading)
		q, err := spelling.Under(column)
		var value Fraction
		if err == nil && strings.HasPrefix(c.heading, "Cost") {
			value, err = q.Rate(Minute, eightHours)
		} else if err == nil {
			value, err = q.Length(Minute, eightHours)
		}
		if err == nil && value.String() != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q under %q: got %s, %v; want %s", c.cell, c.heading, value, err, c.want)
		}
	}
}

// FuzzParse holds that whatever is read can be written down and read again as the same quantity.
func FuzzParse(f *testing.F) {
	for text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := Parse(text, number.NoMark, eightHours)
		if err != nil {
			return
		}
		if !got.Value.Fits() || got.Unit.Factor() != Whole(1) {
			t.Fatalf("%q is read as %+v", text, got)
		}
		if got.Value.Den() > 1 || got.Unit.Other != "" {
			return
		}
		if again, err := Parse(show(got.Quantity), number.Point, eightHours); err != nil || show(again.Quantity) != show(got.Quantity) {
			t.Fatalf("%q is read as %q, and that as %q, %v", text, show(got.Quantity), show(again.Quantity), err)
		}
	})
}

func FuzzUnits(f *testing.F) {
	for heading := range headings {
		f.Add(heading)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rest, inHeading := InHeading(text)
		if inHeading == (Unit{}) && rest != text {
			t.Errorf("%q has no unit, and became %q", text, rest)
		}
		alone, _ := ParseUnit(text)
		for _, unit := range []Unit{inHeading, alone} {
			if unit.Factor().Sign() <= 0 {
				t.Errorf("%q has the factor %s", text, unit.Factor())
			}
		}
	})
}
