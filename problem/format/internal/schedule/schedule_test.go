package schedule

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/verify"
)

// judge returns the cost of a file's first solution, or else its faults or error, and the notes.
func judge(shop *scaled.Shop, file string) (verdict, notes string) {
	solutions, readNotes, err := Read(strings.NewReader(file), "f", intake.Options{})
	if err != nil {
		return "error: " + err.Error(), ""
	}
	placed, err := solutions[0].Place(shop)
	if err != nil {
		return "error: " + err.Error(), ""
	}
	faults, notes := placed.Faults, fmt.Sprint(len(solutions), " solutions ", readNotes, placed.Notes)
	cost, err := verify.Plan(&placed.Shop.Shop, placed.Plan)
	if err != nil {
		faults = append(faults, err.Error())
	} else {
		faults = append(faults, placed.FalseClaims(cost)...)
	}
	if len(faults) > 0 {
		return "fault: " + strings.Join(faults, "; "), notes
	}
	return placed.Shop.Units.Cost(cost).String(), notes
}

// A verdictCase wants a cost, or the start of a verdict and a part of it after "…".
type verdictCase struct{ file, want, note string }

func runCases(t *testing.T, shop *scaled.Shop, cases []verdictCase) {
	t.Helper()
	for _, c := range cases {
		got, notes := judge(shop, c.file)
		start, part, open := strings.Cut(c.want, "…")
		if !strings.HasPrefix(got, start) || !strings.Contains(got, part) || !open && got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%q:\ngot %s with the notes %s\nwant %s with %q", c.file, got, notes, c.want, c.note)
		}
	}
}

// threeJobs are due at 10. On one machine in order, they cost 14 from time 0, which is best, and 22 from time 1.
func threeJobs() *scaled.Shop {
	return &scaled.Shop{Shop: problem.Shop{Due: problem.At(10), Jobs: []problem.Job{
		{Name: "Saw", Length: 4, Alpha: 1, Beta: 2}, {Name: "Drill", Length: 6, Alpha: 3, Beta: 5}, {Name: "Turn", Length: 2, Alpha: 1, Beta: 4},
	}}}
}

func TestColumnsAreKnownByWhatTheyHold(t *testing.T) {
	runCases(t, threeJobs(), []verdictCase{
		{"Part Code,Start\nTurn,11\nSaw,1\nDrill,5", "22", `took the column "Part Code"`},
		{"No,SKU,Start,End\n1,Turn,11,13\n2,Saw,1,5\n3,Drill,5,11", "22", `"SKU"`},
		{"Order,Start\nTurn,11\nSaw,1\nDrill,5", "22", ""},
		{"Pos,Artikel,Start\n3,Turn,11\n1,Saw,1\n2,Drill,5", "22", `"Artikel"`},
		{`[{"sku":"Turn","start":11},{"sku":"Saw","start":1},{"sku":"Drill","start":5}]`, "22", `"sku"`},
		{"SKU,Start,End\nTurn,11,13\nSaw,1,5\nDrill,5,11\nTotal,17,29", "22", "skipped"},
		{"Code,Start,End\nX3,11,13\nX1,1,5\nX2,5,11", "error: …--schedule-columns name=1", ""},
		{"Idx,Start,End\n3,11,13\n1,1,5\n2,5,11", "error: …--schedule-columns name=1", ""},
		{"Order,Start\n3,11\n1,1\n2,5", "error: …a job or its place", ""},
		{"Idx,Start,End\n0,1,5\n1,5,11\n2,11,13", "22", "order of the job list"},
		{"Job,After,Start\nSaw,,1\nDrill,Saw,5\nTurn,Drill,11", "22", ""},
	})
}

func TestNumbersOfOrdersAreNoPlaces(t *testing.T) {
	shop := threeJobs()
	shop.Jobs[0].Name, shop.Jobs[1].Name, shop.Jobs[2].Name = "1003", "0042", "1001"
	runCases(t, shop, []verdictCase{
		{"Order,Start\n1001,11\n1003,1\n42,5", "22", `took the column "Order" as the jobs`},
		{"Order,Machine\n1003,1\n0042,1\n1001,1", "14", ""},
		{"Week 9\n\nSeq,Order,Customer\n3,1001,Acme\n1,1003,Bolt\n2,0042,Acme", "14", ""},
	})
}

func TestWholeSolutionsOnALine(t *testing.T) {
	runCases(t, threeJobs(), []verdictCase{
		{"22 0.8 1 0 1 2", "22", `"1" as the start`},
		{"14 0.8 1 0 1 2", "fault: …claimed cost is 14", ""},
		{"22 1\n1 2 3", "22", "as the start"},
		{"14 0.8 Saw Drill Turn", "14", "due factor"},
		{"3 14 1 2 3", "14", "claimed cost"},
		{"14 1 2 3", "14", "claimed cost"},
		{"order,cost,seconds\n\"[0, 1, 2]\",14,0.02\n\"[2, 1, 0]\",9,0.01", "14", "2 solutions"},
		{"sequence;objective;start\nSaw > Drill > Turn;22;1", "22", ""},
		{"name,order,cost\nrun 7,1 2 3,15", "fault: …claimed cost is 15", ""},
		{"cost: 14 EUR\n1 2 3", "14", ""},
	})
}

func TestDueColumn(t *testing.T) {
	runCases(t, threeJobs(), []verdictCase{
		{"Job,Due,Start\nSaw,9,1\nDrill,9,5\nTurn,12,11", "22", `1 solutions [f, line 1: ignored the column "Due"`},
		{"Job,Due,Start\nSaw,10,1\nDrill,10,5\nTurn,10,11\nSaw,8,0\nDrill,8,4\nTurn,8,10", "22", "2 solutions"},
		{"Job,Due,Start\nSaw,9,1\nDrill,9,5\nTurn,9,11", "fault: …due date 9, not 10", ""},
	})
}

func TestLikeMachines(t *testing.T) {
	shop := threeJobs()
	shop.Machines = 2
	// Saw before Drill costs 6 at best, and Turn alone costs nothing.
	runCases(t, shop, []verdictCase{
		{"job,machine,start\nSaw,1,0\nDrill,1,4\nTurn,2,8", "6", ""},
		{"job,machine,start\nSaw,0,0\nDrill,0,4\nTurn,1,8", "6", "from 0"},
		{"job,line,start\nSaw,East,0\nDrill,East,4\nTurn,West,8", "6", ""},
		{"job,machine,start\nSaw,M1,0\nDrill,M2,4\nTurn,M2,8", "fault: …Turn", ""},
		{"job,machine,start\nSaw,1,0\nDrill,1,4\nTurn,3,8", `fault: …no machine "3"`, ""},
		{"job,start\nSaw,0\nDrill,4\nTurn,8", "6", "a free one"},
		{"job,start\nSaw,6\nDrill,4\nTurn,8", "fault: …", ""},
		{"Saw M1 0\nDrill M1 4\nTurn M2 8", "6", "name, machine, start"},
		{"Saw 1 0\nDrill 1 4\nTurn 2 8", "error: …name,machine,start", ""},
		{"1 2\n3", "6", "each line"},
		{"3\n1 2", "6", "each line"},
		{"7\n1 2\n3", "fault: …claimed cost is 7", ""},
		{"1: 1 2\n2: 3", "6", "best times"},
		{"Machine 0: [0, 1]\nMachine 1: [2]", "6", ""},
		{"East: Saw -> Drill\nWest: Turn", "6", ""},
		{"M1: Saw Drill Turn\nM2:", "14", ""},
		{"1 2 3", "error: …has no machine", ""},
		{"job,machine\nSaw,1\nTurn,2\nDrill,1", "6", ""},
		{"job,machine,position\nDrill,1,2\nTurn,2,1\nSaw,1,1", "6", ""},
		{"machine,sequence\n1,Saw Drill\n2,Turn", "6", ""},
		{`[[1,2],[3]]`, "6", ""},
		{`{"cost":6,"machines":[[0,1],[2]]}`, "6", ""},
		{`{"machines":2,"order":[[],[1,2,3]]}`, "14", ""},
		{`{"starts":[0,4,8],"machines":[1,1,2]}`, "6", ""},
		{`[{"machine":1,"jobs":["Saw","Drill"]},{"machine":2,"jobs":["Turn"]}]`, "6", ""},
	})
}

func TestUnlikeMachines(t *testing.T) {
	shop := threeJobs()
	shop.Machines, shop.MachineNames = 2, []string{"Lathe", "Mill"}
	shop.Terms = []problem.Terms{{Lengths: []problem.Time{4, problem.Barred}}, {Lengths: []problem.Time{6, 9}, Release: 3}, {Due: &problem.Window{From: 1, To: 3}}}
	shop.Breaks = []problem.Break{{From: 0, To: 2, Machine: 1}}
	runCases(t, shop, []verdictCase{
		{"job,machine,end\nSaw,,10\nDrill,mill,12\nTurn,Lathe,2", "10", ""},
		{"Lathe: Turn, Saw\nMill: Drill", "10", ""},
		{"Lathe,Saw,Drill\nMill,Turn", "10", ""},
		{`{"Mill":["Drill"],"Lathe":["Turn","Saw"]}`, "10", ""},
		{`{"schedule":{"Mill":[{"job":"Drill","start":3}],"Lathe":[{"job":"Turn","start":0},{"job":"Saw","start":6}]}}`, "10", ""},
		{"Lathe: Turn\nMill: Drill, Saw", "fault: …Saw", ""},
		{"job,machine,start,end\nSaw,Lathe,6,10\nDrill,Mill,3,9\nTurn,Lathe,0,2", "fault: …its length is 9", ""},
		{"job,machine,start\nSaw,Lathe,6\nDrill,Press,3\nTurn,Lathe,0", `fault: …no machine "Press"; it has "Lathe", "Mill"`, ""},
		{"job,start\nSaw,6\nDrill,3\nTurn,0", `error: …job "Drill" has no machine`, ""},
	})
}

func TestUnitsAndClocks(t *testing.T) {
	shop := threeJobs()
	shop.Units.TimeUnit = "h"
	runCases(t, shop, []verdictCase{
		{"Job,Start (min)\nSaw,60\nDrill,300\nTurn,660", "22", ""},
		{"Job,Start,End\n,min,h\nSaw,60,5\nDrill,300,11\nTurn,660,13", "22", ""},
		{"Job,Start\nSaw,20 min\nDrill,4h20\nTurn,620 min", "16.666666667", ""},
		{`{"time_unit":"min","due_date":600,"objective":22,"starts":[60,300,660]}`, "22", ""},
		{"Job,Start\nSaw,2 kg\nDrill,5\nTurn,11", "error: …not a unit of time", ""},
		{"Job,Start\nSaw,09:00\nDrill,13:00\nTurn,19:00", "error: …--start", ""},
	})
	start, _ := clock.ParseStart("2027-03-05", time.Time{}, clock.AnyOrder) // a Friday
	hours, _ := clock.ParseHours([]string{"Mon-Fri 08:00-16:00"})
	shop.Units.Clock, _ = clock.New(start, hours, clock.Holidays{})
	runCases(t, shop, []verdictCase{
		{"job,start_at,end_at\nSaw,2027-03-05T09:00,2027-03-05T13:00\nDrill,2027-03-05T13:00,2027-03-08T11:00\nTurn,2027-03-08T11:00,13:00", "22", ""},
		{"Job;Start date;Start time\nSaw;05.03.2027;09:00\nDrill;05.03.2027;13:00\nTurn;08.03.2027;11:00", "22", ""},
		{"Job,Date,Start\nSaw,2027-03-05,09:00\nDrill,2027-03-05,13:00\nTurn,2027-03-08,11:00", "22", ""},
		{"Saw,Fri 09:00\nDrill,Fri 13:00\nTurn,Mon 11:00", "22", ""},
		{"Job,Start\nSaw,3/5/2027 9:00\nDrill,3/5/2027 13:00\nTurn,3/8/2027 11:00", "error: …--dates", ""},
		{"Job,Start\nSaw,3/5/2027 9:00\nDrill,3/5/2027 13:00\nTurn,3/15/2027 8:00", "170", ""},
		{"Job,Start\nSaw,2027-02-30 09:00\nDrill,5\nTurn,11", "error: …line 2: job \"Saw\": the start \"2027-02-30 09:00\" is an impossible date", ""},
	})
}

func TestThirds(t *testing.T) {
	shop := threeJobs()
	shop.Units.TimeSteps = 3
	runCases(t, shop, []verdictCase{
		{"cost,7.333333333\njob,start\nSaw,0.333333333\nDrill,1.666666667\nTurn,3.666666667", "7.333333333", ""},
		{`{"cost":7.333333333333333,"starts":[0.3333333333333333,1.6666666666666667,3.6666666666666665]}`, "7.333333333", ""},
		{"job,start\nSaw,0.334\nDrill,1.667\nTurn,3.667", "fault: …Drill", ""},
	})
}

// FuzzPlace holds that no file makes reading or placing panic, and that a plan is fit for package verify.
func FuzzPlace(f *testing.F) {
	for _, file := range []string{
		"Lathe: Turn, Saw\nMill: Drill", "22 0.8 1 0 1 2", "order,cost\n\"[0, 1, 2]\",14", `{"machines":[[0,1],[2]]}`,
		"Code,machine,start_at,end\nSaw,1,2027-03-05 09:00,4 h", `{"cddsolve_format":2,"due_window":[1,2],"schedule":[{"job":"Saw","start":0,"due_date":3}]}`,
	} {
		f.Add(file, uint8(7))
	}
	f.Fuzz(func(t *testing.T, file string, kind uint8) {
		shop := threeJobs()
		if kind&1 != 0 {
			shop.Machines, shop.MachineNames = 2, []string{"Lathe", "Mill"}
			shop.Terms = []problem.Terms{{Lengths: []problem.Time{4, problem.Barred}}, {}, {}}
		}
		if kind&2 != 0 {
			start, _ := clock.Parse("2027-03-05", clock.AnyOrder)
			shop.Units.TimeUnit, shop.Units.TimeSteps = "h", 3
			shop.Units.Clock, _ = clock.New(start, clock.Hours{}, clock.Holidays{})
		}
		if kind&4 != 0 {
			shop.Machines, shop.Terms, shop.MachineNames = 2, nil, nil
		}
		if verdict, _ := judge(shop, file); verdict == "" {
			t.Error("there is no verdict")
		}
	})
}
