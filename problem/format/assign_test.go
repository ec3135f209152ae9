package format_test

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format"
)

func TestAssignChangesOneColumn(t *testing.T) {
	const headed = "job,hours,early cost,late cost,due,spare\nA,1,2,3,4,5\n"
	for _, c := range []struct {
		name, table, earlier string
		column               int
		role, want           string
	}{
		{"columns that an open question left unread", "job,pj,wj,dj\nA,1,2,3\n", "", 2, "penalty", "name length penalty due"},
		{"the role moves", headed, "", 5, "due", "name length alpha beta - due"},
		{"one penalty for two", headed, "alpha=early cost", 5, "penalty", "name length - - due penalty"},
		{"earlier words stay", headed, "release=spare", 0, "-", "- length alpha beta due release"},
		{"no headings", "A,1,2,3\nB,4,5,6\n", "", 0, "-", "- length alpha beta"},
		{"headings that are numbers", "job,hours,4,3\nA,1,2,3\n", "penalty=4", 3, "due", "name length penalty due"},
	} {
		read := func(columns string) (format.Sheet, error) {
			reading, err := format.ReadShops(strings.NewReader(c.table), "jobs.csv", format.ShopOptions{Options: format.Options{Columns: columns}})
			return reading.Sheet(1), err
		}
		before, _ := read(c.earlier) // it may end in a question
		columns, err := before.Assign(c.earlier, c.column, c.role)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		after, err := read(columns)
		var roles []string
		for _, column := range after.Columns {
			roles = append(roles, column.Role)
		}
		if got := strings.Join(roles, " "); err != nil || got != c.want {
			t.Errorf("%s: %q gives %q (%v), want %q", c.name, columns, got, err, c.want)
		}
	}
}
