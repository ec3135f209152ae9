package link

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// The tests of package format link whole factories. These look at how a workbook is taken apart.

func tableOf(name, text string) *table.Table {
	t := table.Dialect{Separator: ',', MaxCells: 64}.Table(text)
	t.Sheet = name
	return t
}

func TestWhichSheetHoldsTheJobs(t *testing.T) {
	all := map[string]string{
		"orders":      "Order,Product,Qty,Due\nA,Hub,2,9",
		"undated":     "Order,Product,Qty\nA,Hub,2",
		"routings":    "Product,Step,Machine,Min per piece\nHub,1,Saw,3",
		"machines":    "Machine,Working hours,Pieces per hour\nSaw,Mon-Fri 08:00-16:00,30",
		"changeovers": "From,To,Time (h)\nHub,Rim,1",
		"week9":       "Job,Hours,Due\nA,2,9",
		"week10":      "Job,Hours,Due\nB,3,9",
		"lengths":     "Task,Duration\nC,2",
	}
	for names, want := range map[string]string{
		"routings machines changeovers orders": "orders", "routings undated": "undated", "machines changeovers lengths": "lengths",
		"routings week9": "week9", "lengths orders": "lengths", "week9 week10": "",
	} {
		var sheets []workbook.Sheet
		for name := range strings.FieldsSeq(names) {
			sheets = append(sheets, workbook.Sheet{Table: tableOf(name, all[name])})
		}
		r, _ := intake.New("f", intake.Options{}, claim.Vocabulary)
		fits := Fits(r, sheets, nil)
		_, err := r.PickSheet(sheets, func(t *table.Table, _ []table.Row) intake.SheetFit { return fits[t] })
		if r.Place.Sheet != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q (%v), want %q", names, r.Place.Sheet, err, want)
		}
	}
}

func TestSplit(t *testing.T) {
	for text, want := range map[string]int{
		"Product,Step,Machine\nHub,1,Saw\n\nRim,1,Saw":                      1,
		"Machine,Group\nSaw,Cut\n\nChangeovers\nFrom,To,Time\nRed,Blue,1":   2,
		"Machine,Group,,Date,Reason\nSaw,Cut,,2027-03-01,Fair\nMill,Cut,,,": 2,
		"Product,Step,,Duration,Setup\nHub,1,,4,1":                          1,
	} {
		rows, _ := tableOf("", text).Top()
		if got := len(split(rows)); got != want {
			t.Errorf("%q: got %d tables, want %d", text, got, want)
		}
	}
}
