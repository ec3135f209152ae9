package joblist

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
)

// The tests of package format read whole sheets. These look at the steps.

func TestEveryRowIsAccountedFor(t *testing.T) {
	file, err := Read(strings.NewReader("Week 9\nDue date,9\nJob,Duration,alpha,beta\n,min,,\nBreads:\nRye,4,1,2\nBuns,6,3,5\nTotal,10,,\n\nAsk Sam"), "f", Options{Flags: assemble.Flags{}})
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
