package joblist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// The tests of package format read whole sheets. These look at the steps.

func rowsOf(text string) []table.Row {
	rows, _ := table.Dialect{Separator: ',', MaxCells: 64}.Table(text).Top()
	return rows
}

func TestSummaryOf(t *testing.T) {
	for want, labels := range map[summary][]string{
		{}:                                     {"Saw", "Part 12", "Totally new", "Summer dress", "Assumption"},
		{kind: total, bare: true}:              {"Total", "**SUM:**", "Σ", "Gesamt"},
		{kind: total, bare: true, trail: true}: {"Grand total", "Sub-total"},
		{kind: total, trail: true}:             {"Acme Total", "Line 2 (subtotal)"},
		{kind: total}:                          {"Total refit", "Sum-4", "Acme total hours"},
		{kind: weakTotal}:                      {"Grand piano"},
		{kind: average, bare: true}:            {"Average"},
		{kind: statistic}:                      {"Max"},
	} {
		for _, label := range labels {
			if got := summaryOf(label); got != want {
				t.Errorf("%q: got %+v, want %+v", label, got, want)
			}
		}
	}
}

func TestLabelsIn(t *testing.T) {
	for text, want := range map[string]string{
		"Due date,22":                 "due date 22",
		"# d = 22":                    "due date 22",
		"Start:,2027-03-01,06:00":     "start 2027-03-01 06:00",
		"Machines,2,,Break,20,25":     "machines 2; break 20..25",
		"Shift,Mon-Fri 08:00-16:00":   "working hours Mon-Fri 08:00-16:00",
		"Late cost per hour,40 EUR":   "tardiness penalty 40 EUR",
		"D,4":                         "",
		"Start,with the urgent ones":  "",
		"Deadline,to be agreed later": "",
	} {
		var got []string
		for _, l := range labelsIn(rowsOf(text)[0].Cells, 1, 0, true) {
			got = append(got, fmt.Sprint(l.setting, " ", l.Text))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestStackSpreadsAGroupOnlyOverItsKind(t *testing.T) {
	got := stack([]string{"", "Cost per hour"}, []string{"Job", "Early", "Late", "Duration"})
	if want := []string{"Job", "Cost per hour Early", "Cost per hour Late", "Duration"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestGuessRoles(t *testing.T) {
	for text, want := range map[string]string{
		"4,1,2": "[length alpha beta]", "Saw,4": "[name length]", "4,1,2,Saw": "[length alpha beta name]",
		"1,4,1,2\n2,6,3,5\n3,2,1,1": "[name length alpha beta]", "1,4,1,9\n2,6,3,9\n3,2,1,9": "[]", "4,1": "[]",
	} {
		rows := rowsOf(text)
		var roles []string
		for _, role := range guessRoles(rows, 0, len(rows[0].Cells)) {
			roles = append(roles, role.String())
		}
		if got := fmt.Sprint(roles); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestEveryRowIsAccountedFor(t *testing.T) {
	file, err := Read(strings.NewReader("Week 9\nDue date,9\nJob,Duration,alpha,beta\n,min,,\nBreads:\nRye,4,1,2\nBuns,6,3,5\nTotal,10,,\n\nAsk Sam"), "f", Options{})
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := file.Survey.Rows(20)
	var kinds []string
	for _, row := range rows {
		kinds = append(kinds, string(row.Kind))
	}
	if got := strings.Join(kinds, " "); got != "skipped setting heading heading skipped job job skipped skipped" || file.Lists[0].Len() != 2 {
		t.Errorf("got %d jobs from %s", file.Lists[0].Len(), got)
	}
}
