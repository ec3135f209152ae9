package format_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format"
)

func instanceOf(t testing.TB, file, due string) *format.Instance {
	t.Helper()
	lists, _, err := format.ReadJobs(strings.NewReader(file), "jobs", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	in, err := lists[0].WithDueDate(decimal(t, due))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// With the due date 10, the order Saw, Drill, "Big, red lathe" costs 6 + 0 + 8 = 14 from time 0, which is its best
// start, and 5 + 5 + 12 = 22 from time 1.
const threeJobs = head + twoRows + "\"Big, red lathe\",2,1,4\n"

func TestSolutions(t *testing.T) {
	const starts = "job,start\nSaw,1\nDrill,5\n\"Big, red lathe\",11\n"
	const digits = head + "3,4,1,2\n1,6,3,5\n2,2,1,4\n"
	const letters = head + "C,4,1,2\nD,6,3,5\nS,2,1,4\n"
	const twins = head + "Saw,4,1,2\nSaw,6,3,5\nLathe,2,1,4\n"
	for _, c := range []struct {
		name, jobs, file string
		options          format.Options
		want, note       string // a cost, or the start of a verdict and a part of it after "…"
	}{
		{name: "starts", file: starts, want: "22"},
		{name: "ends", file: "Completion time;Task\n13;Big, red lathe\n5;Saw\n11;Drill", want: "22"},
		{name: "finer times", file: "job;start\n1;0,5\n2;4,5\n3;10,5", want: "18", note: "positions"},
		{name: "float noise", file: "job,start\n0,0.30000000000000004\n1,4.3\n2,10.3", want: "16.4", note: "noise"},
		{name: "no header", file: "Saw 1\nDrill 5\nBig, red lathe 11", want: "22", note: "name, start"},
		{name: "no header, with ends", file: "22\n1,1,5\n2,5,11\n3,11,13", want: "22", note: "claimed cost"},
		{name: "colons", file: "Saw: 1\nDrill: 5\nBig, red lathe: 11", want: "22"},
		{name: "times only", file: "start\n1\n5\n11", want: "22", note: "order of the job list"},
		{name: "listed columns", file: "x,1,Saw\nx,5,Drill\nx,11,\"Big, red lathe\"", options: columns("-,start,name"), want: "22"},
		{name: "paired columns", file: strings.Replace(starts, "start", "t0", 1), options: columns("start=t0"), want: "22"},
		{name: "unknown heading", file: strings.Replace(starts, "start", "t0", 1), want: "error: …--schedule-columns"},
		{name: "the job list itself", file: threeJobs, want: "error: …--schedule-columns"},
		{name: "cost above", file: "Objective,23\n" + starts, want: "fault: …claimed cost is 23, but the schedule costs 22"},
		{name: "cost below", file: starts + "Total cost,23\n", want: "fault: …claimed cost is 23"},
		{name: "total of a cost column", file: "job,start,cost\n1,1,5\n2,5,5\n3,11,12\nTotal,,22", want: "22", note: "claimed objective"},
		{name: "total of the starts", file: starts + "Total,17", want: "22", note: "skipped"},
		{name: "units", file: "job,start\n,min\n1,1\n2,5\n3,11", want: "22", note: "skipped"},
		{name: "wrong end", file: "job,start,end\n1,1,5\n2,5,10\n3,11,13", want: `fault: …"Drill" runs from 5 to 10`},
		{name: "missing start", file: "job,start\n1,1\n2,\n3,11", want: "error: …line 3"},
		{name: "unknown job", file: starts + "Mill,20", want: `fault: …no job "Mill"`},
		{name: "loose names", file: "job,start\n saw ,1\nDRILL,5\n\"Big,\u00a0red lathe\",11", want: "22", note: `as job "Saw"`},

		{name: "names", file: "Saw\nDrill\nBig, red lathe\n", want: "14", note: "best start"},
		{name: "names like headings", jobs: letters, file: "C D S", want: "14"},
		{name: "names like headings, with a cost", jobs: letters, file: "C,D,S\ncost: 15", want: "fault: …claimed cost is 15"},
		{name: "names under a heading", file: "Job order\nSaw\nDrill\nBig, red lathe\n", want: "14"},
		{name: "names on a line", file: `Saw, Drill, "Big, red lathe"`, want: "14"},
		{name: "arrows", file: "Saw -> Drill -> Big, red lathe", want: "14"},
		{name: "from 0", file: "0 1 2", want: "14", note: "from 0"},
		{name: "from 1", file: "1;2;3;", want: "14", note: "from 1"},
		{name: "Go's print", file: "[0 1 2]\n", want: "14"},
		{name: "ranks", file: "job,position\n3,30\n1,10\n2,20", want: "14"},
		{name: "labels", file: "# run 7\ntime: 0.2 s\ncost = 14\norder: [0, 1, 2]", want: "14", note: "time: 0.2 s"},
		{name: "cost first", file: "14\n1\n2\n3", want: "14", note: "claimed cost"},
		{name: "small false cost", file: "2\n1\n2\n3", want: "fault: …claimed cost is 2"},
		{name: "cost last", file: "1 2 3\n15", want: "fault: …claimed cost is 15"},
		{name: "cost with a word", file: "cost 15\n1 2 3", want: "fault: …claimed cost is 15"},
		{name: "cost with a comma", file: "14,5\n1 2 3", want: "fault: …claimed cost is 14.5"},
		{name: "repeat", file: "1 2 2 3", want: `fault: …"Drill" is scheduled more than once`},
		{name: "both bases", file: "0 1 3", want: `fault: …no job "0"`},
		{name: "out of range", file: "1\n2\n4", want: "fault: …missing"},
		{name: "empty", file: "\n", want: "error: …empty"},

		{name: "JSON order", file: `[0,1,2]`, want: "14"},
		{name: "JSON order and cost", file: `{"cost":15,"order":["Saw","Drill","Big, red lathe"]}`, want: "fault: …15"},
		{name: "JSON order and start", file: `{"sequence":[1,2,3],"start":1}`, want: "22"},
		{name: "JSON objects", file: `{"objective":22.0,"schedule":[{"id":2,"start":5},{"id":1,"end":5},{"id":3,"start":11}]}`, want: "22"},
		{name: "JSON lines", file: `{"job":1,"start":1}` + "\n" + `{"job":2,"start":5}` + "\n" + `{"job":3,"start":11}`, want: "22"},
		{name: "JSON pairs", file: `[[1,1],[2,5],[3,11]]`, want: "22"},
		{name: "JSON times", file: `{"start_times":[1,5,11]}`, want: "22"},
		{name: "JSON map", file: `{"Saw":1,"Drill":5,"Big, red lathe":11}`, want: "22"},
		{name: "JSON map inside", file: `{"schedule":{"Saw":{"start":1},"Drill":{"start":5},"Big, red lathe":{"start":11}}}`, want: "22"},
		{name: "JSON times along an order", file: `{"order":[1,0,2],"starts":[0,6,10]}`, want: "20"},
		{name: "JSON times by job", file: `{"order":[1,0,2],"starts":[6,0,10]}`, want: "20", note: "ignored the order"},
		{name: "JSON bound", file: `{"bound":15,"order":[1,2,3]}`, want: "fault: …bound 15"},
		{name: "JSON optimal with a gap", file: `{"status":"optimal","objective":14,"bound":9,"order":[1,2,3]}`, want: "fault: …status is optimal"},
		{name: "JSON due date", file: `{"due_date":9,"order":[1,2,3]}`, want: "fault: …due date 9, not 10"},
		{name: "JSON without a schedule", file: `{"objective":14}`, want: `error: …no "schedule"`},

		{name: "names like positions", jobs: digits, file: "3 1 2", want: "14", note: "--job-ids from1"},
		{name: "the same, settled", jobs: digits, file: "1 2 3", options: format.Options{JobIDs: format.FromOne}, want: "14"},
		{name: "the same from 0", jobs: digits, file: "0 1 2", want: "14", note: "from 0"},
		{name: "twins", jobs: twins, file: "Saw\nSaw\nLathe", want: `error: …2 different jobs are called "Saw"`},
		{name: "twins by position", jobs: twins, file: "1 2 3", want: "14"},
		{name: "identical twins", jobs: head + "Saw,4,1,2\nSaw,4,1,2", file: "Saw\nSaw", want: "4"},
		{name: "jobs named like labels", jobs: head + "Start,4,1,2\ncost,6,3,5\nEnd,2,1,4", file: "Start\ncost\nEnd", want: "14"},
		{name: "no length", jobs: threeJobs + "Sign,0,9,9", file: "4 1 2 3", want: "14"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, notes := judge(instanceOf(t, cmp.Or(c.jobs, threeJobs), "10"), c.file, c.options)
			start, part, open := strings.Cut(c.want, "…")
			if !strings.HasPrefix(got, start) || !strings.Contains(got, part) || !open && got != c.want || !strings.Contains(notes, c.note) {
				t.Errorf("got %s with the notes %s, want %s with %q", got, notes, c.want, c.note)
			}
		})
	}
}

func TestRefutedBy(t *testing.T) {
	solutions, _, err := format.ReadSolutions(strings.NewReader(`{"status":"OPTIMAL","bound":14,"order":[1,2,3]}`), "f", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	placed, err := solutions[0].Place(instanceOf(t, threeJobs, "10"))
	if err != nil {
		t.Fatal(err)
	}
	for best, want := range map[string]int{"14": 0, "13.5": 2} {
		if got := placed.RefutedBy(decimal(t, "14"), decimal(t, best)); len(got) != want {
			t.Errorf("a schedule of cost %s refutes %q, want %d claims", best, got, want)
		}
	}
}
