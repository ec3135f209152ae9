package layout

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func rowsOf(text string) []table.Row {
	rows, _ := table.Dialect{Separator: ',', MaxCells: 64}.Table(text).Top()
	return rows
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
		for _, l := range LabelsIn(rowsOf(text)[0].Cells, 1, 0, true) {
			got = append(got, fmt.Sprint(l.Setting, " ", l.Text))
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
