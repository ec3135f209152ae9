package survey

import (
	"fmt"
	"testing"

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
