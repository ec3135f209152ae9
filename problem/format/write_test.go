package format_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

var awkwardNames = []string{
	"2", "1", "", "twin", "twin", "0042", "Total", "Due date", "# note", "job", "duration", " padded ", " ", "a,b;c|d\te", `"quoted"`,
	"two\r\nlines", "=1+1", "+x", "-x", "@x", "'=x", " =x", `="7"`, "Säge 🔧", "_x0041_", "_x005F_x0041_x0042_", "bell\a\x1b[0m\u009b", "<b>&", "---", "```",
}

// awkwardLists are three lists that no format finds easy.
func awkwardLists(t *testing.T) []format.JobList {
	due := decimal(t, "20.125")
	first := format.JobList{Scale: format.Scale{TimePlaces: 2, WeightPlaces: 3}, DueDate: &due}
	for j, name := range awkwardNames {
		first.Jobs = append(first.Jobs, problem.Job{Name: name, Length: problem.Time(j * 37), Alpha: problem.Weight(1234 + j), Beta: problem.Weight(j % 3)})
	}
	return []format.JobList{first, {}, {Jobs: []problem.Job{{Length: 9007199254740993, Alpha: 1, Beta: 2}, {Length: 1}}}}
}

// inOrder returns a result that runs the jobs as they are listed.
func inOrder(t testing.TB, number int, in *format.Instance) format.Result {
	order := make([]int, len(in.Jobs))
	for j := range order {
		order[j] = j
	}
	schedule := in.Sequence(order, 0)
	cost, err := in.Cost(schedule)
	if err != nil {
		t.Fatal(err)
	}
	return format.Result{
		Number: number, Instance: in, Status: format.Feasible, StopReason: "time_limit", Method: "dp",
		Schedule: schedule, Objective: cost, Bound: cost / 2, Nodes: 3, Elapsed: 1500 * time.Microsecond,
	}
}

// awkwardResults has each list at two due dates, of which the second is relaxed.
func awkwardResults(t *testing.T) []format.Result {
	var results []format.Result
	for i, list := range awkwardLists(t) {
		for k, due := range []string{"7", "2.5"} {
			in, err := list.WithDueDate(decimal(t, due))
			if err != nil {
				t.Fatal(err)
			}
			result := inOrder(t, i+1, in)
			if k == 1 {
				result.Relaxation = new(float64(result.Objective) / 3)
			}
			results = append(results, result)
		}
	}
	return results
}

func writtenResults(t *testing.T, kind format.Kind, results ...format.Result) string {
	t.Helper()
	var file strings.Builder
	writer, err := format.NewResultWriter(&file, kind)
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range results {
		err = errors.Join(err, writer.Write(result))
	}
	if err = errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func writtenJobs(t testing.TB, kind format.Kind, lists []format.JobList) string {
	t.Helper()
	var file strings.Builder
	if err := format.WriteJobs(&file, kind, lists); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// inWorkbook replaces the control characters that XML cannot hold.
func inWorkbook(name string) string {
	return strings.NewReplacer("\a", "\ufffd", "\x1b", "\ufffd").Replace(name)
}

func checkAwkwardJobs(t *testing.T, kind format.Kind, file string) {
	t.Helper()
	want := awkwardLists(t)
	if kind == format.ORLibrary {
		want[0].DueDate = nil
		for j := range want[0].Jobs {
			want[0].Jobs[j].Name = ""
		}
	}
	for j := 0; kind == format.XLSX && j < len(want[0].Jobs); j++ {
		want[0].Jobs[j].Name = inWorkbook(want[0].Jobs[j].Name)
	}
	got, _, err := format.ReadJobs(strings.NewReader(file), "f", format.Options{})
	if err != nil || show(got) != show(want) {
		t.Errorf("%s reads back with the error %v as\n%q, want\n%q", kind, err, show(got), show(want))
	}
}

func checkAwkwardResults(t *testing.T, kind format.Kind, file string) {
	t.Helper()
	want := awkwardResults(t)
	solutions, notes, err := format.ReadSolutions(strings.NewReader(file), "f", format.Options{})
	if err != nil || len(solutions) != len(want) || len(notes) > 0 {
		t.Fatalf("%s reads back as %d solutions (%v) with the notes %v, want %d", kind, len(solutions), err, notes, len(want))
	}
	for i, s := range solutions {
		r := want[i]
		scale, relaxed := r.Instance.Scale, r.Relaxation != nil
		if s.Number != r.Number || s.Status != r.Status || s.Relaxed != relaxed || *s.DueDate != scale.Time(r.Instance.DueDate) ||
			*s.Objective != scale.Cost(r.Objective) || !relaxed && *s.Bound != scale.Cost(r.Bound) {
			t.Errorf("%s, result %d: the claims read back as %+v", kind, i+1, s)
		}
		if verdict, notes := judgeSolution(r.Instance, &s); verdict != s.Objective.String() || notes != "[]" {
			t.Errorf("%s, result %d: %s, with the notes %s", kind, i+1, verdict, notes)
		} else if placed, _ := s.Place(r.Instance); !slices.Equal(placed.Schedule, r.Schedule) {
			t.Errorf("%s, result %d: the schedule reads back as %v", kind, i+1, placed.Schedule)
		}
	}
}

func TestEverythingWrittenReadsBack(t *testing.T) {
	for _, kind := range []format.Kind{format.JSON, format.CSV, format.XLSX, format.ORLibrary} {
		checkAwkwardJobs(t, kind, writtenJobs(t, kind, awkwardLists(t)))
		if kind != format.ORLibrary {
			checkAwkwardResults(t, kind, writtenResults(t, kind, awkwardResults(t)...))
		}
	}
}

// The files in testdata/v1 were written by version 1 of the formats. They may never be changed or removed, so neither
// may awkwardLists and awkwardResults: a new version gets a folder and data of its own.
func TestFrozenFilesStillOpen(t *testing.T) {
	for extension, kind := range map[string]format.Kind{".json": format.JSON, ".csv": format.CSV, ".xlsx": format.XLSX, ".txt": format.ORLibrary} {
		checkAwkwardJobs(t, kind, contentOf(t, filepath.Join("testdata", "v1", "jobs"+extension)))
		if kind != format.ORLibrary {
			checkAwkwardResults(t, kind, contentOf(t, filepath.Join("testdata", "v1", "results"+extension)))
		}
	}
}

func TestNamesAreNeverFormulas(t *testing.T) {
	result := awkwardResults(t)[0]
	rows, err := csv.NewReader(strings.NewReader(writtenResults(t, format.CSV, result))).ReadAll()
	if err != nil || len(rows) != 1+len(awkwardNames) {
		t.Fatalf("encoding/csv reads %d rows: %v", len(rows), err)
	}
	for _, row := range rows {
		if name := strings.TrimSpace(row[1]); name != "" && strings.ContainsAny(name[:1], "=+-@") {
			t.Errorf("a spreadsheet would run %q", row[1])
		}
	}
	f, err := excelize.OpenReader(strings.NewReader(writtenResults(t, format.XLSX, result)))
	if err != nil {
		t.Fatal(err)
	}
	for j, name := range awkwardNames {
		if strings.HasPrefix(name, "_x005F") {
			continue // excelize joins runs of text before it looks for escapes
		}
		cell := fmt.Sprint("B", j+2)
		formula, _ := f.GetCellFormula("Schedule", cell)
		if value, err := f.GetCellValue("Schedule", cell); err != nil || formula != "" || value != inWorkbook(result.Instance.Label(j)) {
			t.Errorf("%s holds %q with the formula %q (%v), want the text %q", cell, value, formula, err, result.Instance.Label(j))
		}
	}
	if file := writtenResults(t, format.JSON, result); strings.ContainsAny(file, "\a\x1b\u009b") {
		t.Error("the JSON holds a control character that a terminal would obey")
	}
}

func TestEditedResultsAreCaught(t *testing.T) {
	in := instanceOf(t, threeJobs, "10")
	for _, c := range []struct {
		kind           format.Kind
		old, new, want string
	}{
		{format.JSON, `"objective":14`, `"objective":13`, "claimed cost is 13"},
		{format.JSON, `"feasible"`, `"optimal"`, "bound 7 is below"},
		{format.JSON, `"n":3`, `"n":4`, "for 4 jobs"},
		{format.JSON, `"cost":8`, `"cost":7`, "has the cost 8, not the claimed 7"},
		{format.JSON, `"job":"Saw"`, `"job":"Mill"`, `no job "Mill"`},
		{format.JSON, `"job":"Saw"`, `"job":"Drill"`, "more than once"},
		{format.JSON, `"cddsolve_format":1`, `"cddsolve_format":4`, "later release"},
		{format.CSV, "time_limit,14,", "time_limit,13,", "an earlier one as 13"},
		{format.CSV, "Saw,0,4,6", "Saw,0,4,5", "has the earliness 6"},
	} {
		file := strings.Replace(writtenResults(t, c.kind, inOrder(t, 1, in)), c.old, c.new, 1)
		if got, _ := judge(in, file, format.Options{}); !strings.Contains(got, c.want) {
			t.Errorf("with %s: got %s, want %q", c.new, got, c.want)
		}
	}
}

func TestWriterRefusesFalseResults(t *testing.T) {
	for want, spoil := range map[string]func(*format.Result){
		"no instance":     func(r *format.Result) { r.Instance = nil },
		"is neither":      func(r *format.Result) { r.Status = "" },
		"is optimal with": func(r *format.Result) { r.Status = format.Optimal },
		"costs 14, not":   func(r *format.Result) { r.Objective++ },
		"job index 3":     func(r *format.Result) { r.Schedule[0].Job = 3 },
	} {
		result := inOrder(t, 1, instanceOf(t, threeJobs, "10"))
		spoil(&result)
		writer, _ := format.NewResultWriter(io.Discard, format.JSON)
		wantError(t, writer.Write(result), want)
	}
}

func TestWriteErrorsSurface(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	for _, kind := range []format.Kind{format.JSON, format.CSV, format.XLSX} {
		writer, _ := format.NewResultWriter(closed, kind)
		_ = writer.Write(awkwardResults(t)[0]) // Close must report it too
		if err := writer.Close(); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s results: got %v", kind, err)
		}
		if err := format.WriteJobs(closed, kind, awkwardLists(t)); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s jobs: got %v", kind, err)
		}
	}
}

func TestDueDatesAreExact(t *testing.T) {
	list := format.JobList{Jobs: []problem.Job{{Length: 100, Alpha: 1, Beta: 1}}, Scale: format.Scale{TimePlaces: 1}}
	// In floating point, 0.29 × 100 is below 29.
	for factor, want := range map[string]string{"0.29": "2.9", "0.299": "2.9", "0": "0", "1.5": "15"} {
		if in, err := list.WithDueFactor(decimal(t, factor)); err != nil || in.Scale.Time(in.DueDate).String() != want {
			t.Errorf("factor %s gives %+v (%v), want the due date %s", factor, in, err, want)
		}
	}
	in, err := list.WithDueDate(decimal(t, "0.125"))
	if err != nil || in.DueDate != 125 || in.Jobs[0].Length != 10_000 || list.Jobs[0].Length != 100 {
		t.Errorf("a finer due date gives %+v (%v) and leaves %+v", in, err, list)
	}
	for _, bad := range []string{"-1", "1e18", "1e-18", "1e-300"} {
		if _, err := list.WithDueDate(decimal(t, bad)); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("due date %s: got %v", bad, err)
		}
	}
	for _, bad := range []string{"-0.001", "1e18"} {
		if _, err := list.WithDueFactor(decimal(t, bad)); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("factor %s: got %v", bad, err)
		}
	}
}
