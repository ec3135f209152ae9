package survey

import (
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func TestRowsShowHowFarTheReaderCame(t *testing.T) {
	s := Survey{Table: table.Dialect{Separator: ',', MaxCells: 9}.Table("job,p\n\nSaw,4\nDrill,x\nBend,1"), Reached: 3}
	s.Mark(1, Heading, "")
	rows, more := s.Rows(3)
	if got := fmt.Sprint(rows); got != "[{1 heading  [job p]} {3 job  [Saw 4]} {4 unread  [Drill x]}]" || !more {
		t.Errorf("got %s, %t", got, more)
	}
	s.Restart()
	if rows, more := s.Rows(4); rows[0].Kind != Unread || more {
		t.Errorf("after a restart: %v, %t", rows, more)
	}
}

func TestShown(t *testing.T) {
	row := &table.Row{Cells: []table.Cell{{Text: "42", Width: 4}, {Text: "1.5", Unit: &quantity.Unit{Time: quantity.Hour}}}}
	for column, want := range []string{"0042", "1.5 h", ""} {
		if got := Shown(row, column); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
