package clock

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func TestParsePeriods(t *testing.T) {
	start, _ := Parse("2027-03-01", AnyOrder)
	for text, want := range map[string]string{
		"2027-03-06 06:00-14:00":                   "06 06:00/06 14:00",
		"Sat, 6 March 8:00-12:00, 13-15":           "06 08:00/06 12:00 06 13:00/06 15:00",
		"6-7 March 22-6":                           "06 22:00/07 06:00 07 22:00/08 06:00",
		"06.03.2027 06:00:00 - 14:00:00":           "06 06:00/06 14:00",
		"2027-03-05 22:00 to 2027-03-08 06:00":     "05 22:00/08 06:00",
		"2027-03-05 12:00..2027-03-06; 2027-03-09": "05 12:00/07 00:00 09 00:00/10 00:00 whole",
		"2027-03-05..2027-03-06":                   "05 00:00/07 00:00 whole",
		"2027-03-05 00:00..2027-03-06 00:00":       "05 00:00/06 00:00",
		"06:00-14:00":                              "needs a date",
		"Sat 06:00-14:00":                          "needs a date",
		"2027-03-06 9-5":                           "by day or by night",
	} {
		periods, err := ParsePeriods(text, AnyOrder, start)
		var got []string
		for _, p := range periods {
			if got = append(got, p.From.UTC().Format("02 15:04/")+p.To.UTC().Format("02 15:04")); p.Whole {
				got = append(got, "whole")
			}
		}
		if strings.Join(got, " ") != want && !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

// isOpen follows the definition of a Rota.
func isOpen(r *Rota, now Time) bool {
	within := func(periods []Period) (found bool, began date) {
		for _, p := range periods {
			if p.From <= now && now < p.To {
				found, began = true, p.From.date()
			}
		}
		return found, began
	}
	off := func(d date) (is bool) {
		for _, h := range r.DaysOff.listed {
			is = is || h.from <= d && d < h.to
		}
		return is
	}
	open, began := within(r.Open)
	open = open && (!r.OnlyDated || !off(began))
	for d := now.date() - 1; d <= now.date() && !r.OnlyDated; d++ {
		for _, s := range r.Hours.filled().shifts[d.weekday()] {
			open = open || !off(d) && d.at(s.from) <= now && now < d.at(s.to)
		}
	}
	closed, _ := within(r.Closed)
	return open && !closed
}

func TestSharedCalendarAgainstAWalk(t *testing.T) {
	patterns := []string{office, "Mon-Fri 22:00-02:00,03:00-06:00", "Sun-Thu 18:00-10:00", "Sat 00:00-01:00", "24/7", "Tue 06:00-06:00", ""}
	first := TimeOf(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC))
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		period := func(slot int) Period {
			from := first + Time(slot*4*day+random.IntN(72)*hour)
			return Period{From: from, To: from + Time(1+random.IntN(23))*hour}
		}
		var rotas []*Rota
		for range 1 + random.IntN(3) {
			r, pattern := &Rota{Open: []Period{period(0), period(1)}}, patterns[random.IntN(len(patterns))]
			r.Hours, _ = ParseHours([]string{pattern})
			r.OnlyDated = pattern == ""
			off := first.date() + date(random.IntN(9))
			r.Close(Period{off.at(0), (off + 2).at(0), true})
			r.Close(period(random.IntN(3)))
			rotas = append(rotas, r)
		}
		start, everyHour := first+Time(random.IntN(48))*hour, seed%2 == 0
		shared, err := Shared(momentAt(start), rotas...)
		if err != nil {
			t.Fatal(err)
		}
		if everyHour {
			shared = shared.EveryHour()
		}
		own, _ := shared.Of(rotas[0])
		pauses, working := shared.PausesOf(own, shared.Working(start+21*day)), int64(0)
		for now := start; now < start+21*day; now += hour {
			counts, paused := everyHour, false
			for _, r := range rotas {
				counts = counts || isOpen(r, now)
			}
			for _, p := range pauses {
				paused = paused || p[0] <= working && working < p[1]
			}
			if shared.Working(now) != working || counts && (shared.Begin(working) != now || paused == isOpen(rotas[0], now)) {
				t.Fatalf("seed %d: %s is at %d and paused is %t, want %d", seed, shared.Format(now), shared.Working(now), paused, working)
			}
			if counts {
				working += hour
			}
		}
	}
}

func TestHoursInOtherWords(t *testing.T) {
	for _, text := range []string{
		"Monday to Friday 8am to 12pm and 1pm to 5pm", "Mo–Fr 8:00 - 12:00 / 13:00 - 17:00 Uhr", "du lundi au vendredi de 8h à 12h et de 13h à 17h",
		"L-V 8:00 a 12:00 y 13:00 a 17:00", "8-12,13-17 Mon-Fri", "8 am - 12 p.m., 1 pm - 5 pm weekdays", "M-F 8-17 except 12-13", "Mon-Fri 08:00-17:00 (lunch 12:00-13:00)",
	} {
		if hours, err := ParseHours([]string{text}); err != nil || hours.String() != office {
			t.Errorf("%q: got %v, %v", text, hours, err)
		}
	}
}

func TestHoursAreWrittenAsTheyAreRead(t *testing.T) {
	for _, text := range []string{office, "Mon-Thu 22:00-24:00,01:00-06:00, Sat 06:00-06:00", "Sun 00:00-24:00"} {
		if hours, err := ParseHours([]string{text}); err != nil || hours.String() != text {
			t.Errorf("%q: got %v, %v", text, hours, err)
		}
	}
}
