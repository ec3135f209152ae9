package assemble

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

const sawAndMill = "Job,Machine,Hours,alpha,Late cost per day,Due\nPost,Saw,4,0,24,2027-03-02\nRail,Mill,4,0,24,2027-03-02"

func cellOf(title, text string) Entry {
	return Entry{Cell: table.Cell{Text: text}, Origin: &Origin{Title: title}}
}

// timesOf spells the first job's penalty and due date, any deadlines, and the pauses and breaks that begin within 30 hours.
func timesOf(t *testing.T, flags Flags, prepare func(*Draft)) string {
	t.Helper()
	flags["--start"] = []string{"2027-03-01 06:00"}
	list, err := listOf(t, sawAndMill, flags, prepare)
	if placed, ok := errors.AsType[*source.Error](err); ok {
		err = placed.Err
	}
	if err != nil {
		return message.Worded(err)
	}
	shop, err := list.WithOwnDueDates()
	if err != nil {
		return err.Error()
	}
	f, hours := shop.Factory(), shop.Units.Time
	text := fmt.Sprintf("%v/h due %v", shop.Units.Weight(shop.Jobs[0].Beta), hours(shop.DueOf(0).To))
	spell := func(sign string, from, to problem.Time, m problem.Machine) {
		if hours(from).Float() < 30 {
			text += fmt.Sprintf(" %s%s%v-%v", shop.MachineLabel(m), sign, hours(from), hours(to))
		}
	}
	for _, p := range f.Pauses() {
		spell("~", p.From, p.To, p.Machine)
	}
	for _, b := range shop.Breaks {
		spell("!", b.From, b.To, b.Machine)
	}
	for j := range shop.Jobs {
		if deadline, has := f.Deadline(j); has {
			text += fmt.Sprintf(" %s by %v", shop.Label(j), hours(deadline))
		}
	}
	return text
}

func TestEachMachinesOwnHours(t *testing.T) {
	for _, c := range []struct {
		flags                   Flags
		hours, extra, off, want string
	}{
		{Flags{}, "Mon-Fri 06:00-14:00", "", "", "3/h due 16"},
		{Flags{}, "Mon-Fri 06:00-22:00", "", "", "3/h due 32 Saw~8-16 Saw~24-32"},
		{Flags{}, "Mon-Fri 06:00-14:00", "2027-03-01 14:00-15:30", "2 March", "3/h due 17.5 Saw~8-9.5 Mill~9.5-17.5"},
		{Flags{"--break": {"2027-03-01 16:00-17:00"}}, "Mon-Fri 06:00-22:00", "", "", "3/h due 32 Saw~8-16 Saw~24-32 Mill!10-11"},
		{Flags{"--lateness": {"calendar"}}, "Mon-Fri 08:00-16:00", "", "", "1/h due 34 Saw~8-24 Mill~0-2 Mill~10-26"},
		{Flags{"--hours": {"06:00-18:00"}}, "", "", "", "2/h due 24 Saw~8-12 Saw~20-24"},
		{Flags{}, "", "2027-03-06 06:00-14:00", "", "Mill has extra hours but no working hours; give it some, or pass --hours"},
		{Flags{}, "6-14", "2027-03-06", "", `the shift "2027-03-06" needs its hours, as in 2027-03-06 06:00-14:00`},
	} {
		got := timesOf(t, c.flags, func(d *Draft) {
			d.Rotas = []Rota{
				{Machine: cellOf("", "Saw"), Hours: cellOf("", "Mon-Fri 06:00-14:00")},
				{cellOf("", "Mill"), cellOf("", c.hours), cellOf("", c.extra), cellOf("", c.off)},
			}
		})
		if got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestCalendarTable(t *testing.T) {
	// A cell is its role, its heading and its text.
	for row, want := range map[string]string{
		"|from:From:2027-03-01 10:00|to:To:2027-03-01 12:00|kind:Reason:New blade":           "Saw!4-6",
		"Downtime|date:Day:01.03.2027|from:Start:12:30|to:Stop:1:30":                         "Saw!6.5-7.5",
		"Wartung|date:Datum:2027-03-01|fromtime:Beginn:08:00|length:Dauer:90 min":            "Saw!2-3.5",
		"|from:From:2027-03-01|fromtime::22:00|to:To:2027-03-02|totime::06:00|kind::Service": "Saw!16-24",
		"|date:Date:2027-03-02|kind:Type:Maintenance":                                        "Saw!18-42",
		"|date:Date:2027-03-02|kind:Type:Feiertag":                                           "Saw~18-42",
		"|date:Date:2027-03-02 00:00:00|kind:Working day:no":                                 "Saw~18-42",
		"Holidays|from:From:2027-03-01 12:00|to:To:2027-03-01 18:00":                         "Saw~6-12",
		"|date:Date:2027-03-01|from:Shift start:08:00:00|to:Shift end:14:00:00":              "Saw~0-2 Saw~8-",
		"Shifts|from:From:2027-03-01|to:To:2027-03-02|hours:Hours:06:00-10:00":               "Saw~4-24 Saw~28-",
		"|date:Day:Mon-Fri|from:Opens:6|to:Closes:22":                                        "Saw~16-24",
		"|from:From:2027-03-01 10:00|to:To:2027-03-01 12:00":                                 "could be a shift, a holiday or a stop",
		"Stops|date:Date:2027-03-01|length:Duration:2 h":                                     "does not say when in the day",
		"Overtime|date:Date:2027-03-01|from:From:8|to:To:9":                                  "Post by 3",
	} {
		parts := strings.Split(row, "|")
		r := CalendarRow{Table: parts[0], Machine: cellOf("", "Saw")}
		for _, part := range parts[1:] {
			cell := strings.SplitN(part, ":", 3)
			*map[string]*Entry{
				"date": &r.Date, "from": &r.From, "to": &r.To, "fromtime": &r.FromTime, "totime": &r.ToTime, "hours": &r.Hours, "length": &r.Length, "kind": &r.Kind,
			}[cell[0]] = cellOf(cell[1], cell[2])
		}
		if got := timesOf(t, Flags{}, func(d *Draft) { d.Calendar = []CalendarRow{r} }); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", row, got, want)
		}
	}
}

func TestWaitsAndPenaltiesShareOneClock(t *testing.T) {
	const byTheClock, byWork = "1/h due 32 Saw~8-24 Mill~8-24", "3/h due 16"
	for _, c := range []struct{ title, flag, value, want string }{
		{"Wait", "", "", "pass --waits clock if"},
		{"Wait", "--waits", "clock", byTheClock},
		{"Wait", "--waits", "working", byWork},
		{"Wait", "--lateness", "calendar", byTheClock},
		{"Curing (calendar days)", "", "", byTheClock},
		{"Liegezeit in Arbeitstagen", "", "", byWork},
		{"Curing (calendar days)", "--lateness", "working", "share one clock"},
		{"Wait", "--waits", "wall", "is neither working nor clock"},
	} {
		flags := Flags{"--hours": {"Mon-Fri 06:00-14:00"}}
		if c.flag != "" {
			flags[c.flag] = []string{c.value}
		}
		if got := timesOf(t, flags, func(d *Draft) { d.Wait = cellOf(c.title, "2") }); !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
