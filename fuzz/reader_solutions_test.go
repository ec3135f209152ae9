package fuzz_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify"
)

// threeJobsNamed returns an instance for schedules to refer to.
func threeJobsNamed(first, second, third string) *format.Instance {
	return &format.Instance{Instance: problem.Instance{DueDate: 10, Jobs: []problem.Job{
		{Name: first, Length: 4, Alpha: 1, Beta: 2}, {Name: second, Length: 6, Alpha: 3, Beta: 5}, {Name: third, Alpha: 1, Beta: 4},
	}}}
}

// checkSolutionFile wants a refusal, or schedules that are faulty or else can be written and read back unchanged.
func checkSolutionFile(t *testing.T, file []byte, options format.Options, in *format.Instance) {
	t.Helper()
	solutions, _, err := format.ReadSolutions(bytes.NewReader(file), "input", options)
	if err != nil {
		checkRefusal(t, err)
		return
	}
	if len(solutions) == 0 {
		t.Fatal("neither a solution nor an error")
	}
	for i := range solutions {
		placed, err := solutions[i].Place(in)
		if err != nil {
			checkRefusal(t, err)
			continue
		}
		finer := placed.Instance
		if finer.Validate() != nil || finer.Scale.Time(finer.DueDate) != in.Scale.Time(in.DueDate) ||
			finer.Scale.Time(finer.TotalLength()) != in.Scale.Time(in.TotalLength()) {
			t.Fatalf("placing changed the instance to %+v", finer)
		}
		cost, err := verify.Schedule(&finer.Instance, placed.Schedule)
		for _, message := range slices.Concat(placed.Faults, placed.FalseClaims(cost)) {
			checkPrintable(t, message)
		}
		if err == nil {
			checkResultReadsBack(t, format.CSV, finer, placed.Schedule, cost)
		}
	}
}

func checkResultReadsBack(t *testing.T, kind format.Kind, in *format.Instance, schedule problem.Schedule, cost problem.Cost) {
	t.Helper()
	var file bytes.Buffer
	writer, err := format.NewResultWriter(&file, kind)
	if err != nil {
		t.Fatal(err)
	}
	result := format.Result{Number: 1, Instance: in, Status: format.Optimal, Schedule: schedule, Objective: cost, Bound: cost}
	if err := errors.Join(writer.Write(result), writer.Close()); err != nil {
		t.Fatal(err)
	}
	solutions, _, err := format.ReadSolutions(&file, "written", format.Options{})
	if err != nil || len(solutions) != 1 {
		t.Fatalf("%s reads back as %d solutions: %v", kind, len(solutions), err)
	}
	placed, err := solutions[0].Place(in)
	if err != nil {
		t.Fatalf("%s: %v", kind, err)
	}
	faults := slices.Concat(placed.Faults, placed.FalseClaims(cost))
	if len(faults) > 0 || !slices.Equal(placed.Schedule, schedule) || solutions[0].Objective == nil {
		t.Fatalf("%s: wrote %v and read %v, with the faults %q", kind, schedule, placed.Schedule, faults)
	}
}

// FuzzReadSolutions covers schedules in text and JSON, for named, unnamed and confusingly named jobs.
func FuzzReadSolutions(f *testing.F) {
	instances := []*format.Instance{threeJobsNamed("Saw", "Drill, big", "007"), threeJobsNamed("", "", ""), threeJobsNamed("2", "a", "a")}
	for choice, seed := range []string{
		"cost: 10\njob,start,end\nSaw,1,5\n\"Drill, big\",5,11\n007,10,10\nTotal,10,\n",
		"job;finish\n1;4,5\n2;10,5\n3;10\n",
		"6\n0 1 2\n",
		"Saw\nDrill, big\n007\n",
		"# run\norder: [1, 2, 3]\ncost 6\n",
		"x,0,1\nx,4,2\nx,10,3\n",
		"job,rank\n1,2\n2,1\n3,3\n",
		"1 0\n2 4\n3 10\n",
		`{"cddsolve_format":1,"instance":1,"n":3,"due_date":10,"status":"optimal","objective":6,"bound":6,"schedule":[` +
			`{"job":"1","start":0,"cost":6},{"job":"2","start":4,"input_position":2},{"job":"3","end":10}]}`,
		`{"order":[1,0,2],"starts":[6,0,10]}`,
		`{"sequence":[1,2,3],"start":0.5}`,
		`{"schedule":{"1":{"start":0},"2":4,"3":10}}`,
		`[[1,0],[2,4],[3,10]]`,
	} {
		f.Add([]byte(seed), byte(0))
		f.Add([]byte(seed), byte(choice))
	}
	f.Fuzz(func(t *testing.T, file []byte, choice byte) {
		for _, in := range instances {
			checkSolutionFile(t, file, readerOptions(choice), in)
		}
	})
}

// FuzzReadWhatWeWrite sends any names and numbers through every writer and back.
func FuzzReadWhatWeWrite(f *testing.F) {
	f.Add("Saw", "", uint64(4), uint64(1), byte(0), byte(0), byte(1))
	f.Add("=A1", "Total", uint64(1234), uint64(7), byte(3), byte(3), byte(0))
	f.Add("2", "2", uint64(1)<<55, uint64(0), byte(9), byte(0), byte(0))
	f.Add(" a\r\n\"b\";", "_x0041_", uint64(0), uint64(5), byte(18), byte(1), byte(0))
	f.Fuzz(func(t *testing.T, first, second string, length, weight uint64, timePlaces, weightPlaces, kindChoice byte) {
		if names := first + " " + second; !utf8.ValidString(names) || strings.Contains(names, "\x00") || len(names) > 1000 {
			t.Skip("no reader returns such a name, or a workbook cannot hold it")
		}
		in := threeJobsNamed(first, second, "")
		in.Scale = format.Scale{TimePlaces: timePlaces % 19, WeightPlaces: weightPlaces % 19}
		in.Jobs[0].Length, in.Jobs[1].Beta = problem.Time(length>>1), problem.Weight(weight>>1)
		schedule := in.Sequence([]int{1, 0, 2}, 0)
		cost, err := in.Cost(schedule)
		if in.Validate() != nil || err != nil {
			t.Skip("past the limits")
		}
		lists := []format.JobList{{Jobs: in.Jobs, Scale: in.Scale, DueDate: new(in.Scale.Time(in.DueDate))}}
		kinds := []format.Kind{format.JSON, format.CSV}
		if kindChoice%8 == 0 { // a workbook takes far longer than the rest together
			kinds = append(kinds, format.XLSX)
		}
		for _, kind := range kinds {
			checkResultReadsBack(t, kind, in, schedule, cost)
			if kind != format.XLSX || !strings.ContainsFunc(first+second, outsideXML) {
				checkJobsReadBack(t, kind, lists)
			}
		}
		checkJobsReadBack(t, format.ORLibrary, []format.JobList{{Jobs: threeJobsNamed("", "", "").Jobs, Scale: in.Scale}})
	})
}

func outsideXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}
