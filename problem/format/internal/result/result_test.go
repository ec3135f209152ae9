package result_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/result"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/schedule"
	"github.com/cddsolve/cddsolve/verify"
)

var kinds = []own.Kind{own.JSON, own.CSV, own.XLSX}

func calendar(start string, hours ...string) *clock.Calendar {
	moment, _ := clock.ParseStart(start, time.Time{}, clock.AnyOrder)
	week, _ := clock.ParseHours(hours)
	c, _ := clock.New(moment, week, clock.Holidays{})
	return c
}

// planned deals the jobs out to the machines in turn.
func planned(t *testing.T, shop *scaled.Shop) result.Result {
	t.Helper()
	sequences := make([][]int, shop.MachineCount())
	for j := range shop.Jobs {
		m := j % len(sequences)
		for shop.Length(j, problem.Machine(m)) == problem.Barred {
			m = (m + 1) % len(sequences)
		}
		sequences[m] = append(sequences[m], j)
	}
	plan, _ := timing.Best(&shop.Shop, sequences)
	cost, err := shop.Cost(plan)
	if err != nil {
		t.Fatal(err)
	}
	return result.Result{Shop: shop, Status: own.Feasible, StopReason: "time_limit", Method: "paths", Plan: plan, Objective: cost}
}

func written(t *testing.T, kind own.Kind, shops ...*scaled.Shop) string {
	t.Helper()
	var file strings.Builder
	writer, err := result.NewWriter(&file, kind, shops)
	for _, shop := range shops {
		err = errors.Join(err, writer.Write(planned(t, shop)))
	}
	if err = errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

// faultsOf reads a file back, and returns all that is said against it.
func faultsOf(t *testing.T, file string, shops ...*scaled.Shop) (faults []string) {
	t.Helper()
	solutions, notes, err := schedule.Read(strings.NewReader(file), "f", intake.Options{})
	if err != nil || len(solutions) != len(shops) || len(notes) > 0 {
		t.Fatalf("got %d solutions, the notes %v and the error %v", len(solutions), notes, err)
	}
	for i, shop := range shops {
		placed, err := solutions[i].Place(shop)
		if err != nil {
			t.Fatal(err)
		}
		if _, common := shop.CommonDue(); solutions[i].StatesDue() != common || placed.Shop != shop || len(placed.Notes) > 0 {
			t.Errorf("result %d states a due date: %t; it has the steps %d and the notes %v", i+1, !common, placed.Shop.Units.TimeSteps, placed.Notes)
		}
		cost, err := verify.Plan(&shop.Shop, placed.Plan)
		if err != nil {
			faults = append(faults, err.Error())
		}
		faults = slices.Concat(faults, placed.Faults, placed.FalseClaims(cost))
	}
	return faults
}

func TestEveryResultIsReadBack(t *testing.T) {
	units := []scaled.Units{
		{},
		{TimeSteps: 100, WeightSteps: 60, TimeUnit: "min", Currency: "EUR"},
		{TimeSteps: 3, TimeUnit: "h", Clock: calendar("2027-03-05 06:00", "Mon-Fri 22:00-06:00")},
		{TimeSteps: 7, WeightSteps: 8, TimeUnit: "d", Clock: calendar("07:00", "08:00-12:00")},
		{TimeSteps: 3_000_000_000_000, TimeUnit: "s", Clock: calendar("2027-03-05")},
	}
	var shops []*scaled.Shop
	for seed := range uint64(200) {
		shops = append(shops, &scaled.Shop{Shop: *testinstance.DrawShop(seed, 7), Units: units[seed%5]})
	}
	for _, kind := range kinds {
		if faults := faultsOf(t, written(t, kind, shops...), shops...); len(faults) > 0 {
			t.Errorf("%s: %q", kind, faults)
		}
		for _, shop := range shops[:30] {
			if faults := faultsOf(t, written(t, kind, shop), shop); len(faults) > 0 {
				t.Errorf("%s alone: %q", kind, faults)
			}
		}
	}
}

// workshop has every feature, and a step of 20 minutes.
func workshop() *scaled.Shop {
	return &scaled.Shop{
		Shop: problem.Shop{
			Jobs: []problem.Job{{Name: "Säge", Length: 4, Alpha: 1, Beta: 2}, {Name: "0042", Length: 7, Alpha: 3, Beta: 5000}, {Name: "Turn", Length: 24, Beta: 4}},
			Terms: []problem.Terms{
				{Due: &problem.Window{From: 5, To: 6}}, {Due: new(problem.At(-3)), Lengths: []problem.Time{problem.Barred, 7}}, {Release: 6},
			},
			Due: problem.At(24), Machines: 2, MachineNames: []string{"Lathe", "Mill"}, Breaks: []problem.Break{{From: 0, To: 17, Machine: 1}},
		},
		Units: scaled.Units{TimeSteps: 3, TimeUnit: "h", Currency: "EUR", Clock: calendar("2027-03-05", "Mon-Fri 08:00-16:00")},
		Carried: []scaled.Carried{
			{Heading: "Customer", Cells: []string{"=1+1", "007", ""}}, {Heading: "Status", Cells: []string{"optimal", "open", "open"}},
			{Heading: "Part", Cells: []string{"Turn", "Säge", "0042"}},
		},
	}
}

func windowed() *scaled.Shop {
	return &scaled.Shop{Shop: problem.Shop{Jobs: []problem.Job{{Length: 4, Alpha: 1, Beta: 2}, {Length: 6, Alpha: 3, Beta: 5}}, Due: problem.Window{From: 5, To: 7}}}
}

// The files in testdata/v2 were written by the first release of format 2, and are never written again.
func TestFormat2StaysReadable(t *testing.T) {
	for _, kind := range kinds {
		file, err := os.ReadFile("../../testdata/v2/results." + string(kind))
		if err != nil {
			t.Fatal(err)
		}
		if faults := faultsOf(t, string(file), windowed(), workshop()); len(faults) > 0 {
			t.Errorf("%s: %q", kind, faults)
		}
		if now := written(t, kind, windowed(), workshop()); kind != own.XLSX && now != string(file) {
			t.Errorf("%s is now written as\n%s", kind, now)
		}
	}
}

func TestChangesAreCaught(t *testing.T) {
	for _, c := range []struct {
		kind           own.Kind
		old, new, want string
	}{
		{own.JSON, `"machine":"Mill"`, `"machine":"Lathe"`, "cannot run"},
		{own.JSON, `"machine":"Mill"`, `"machine":"Press"`, `no machine "Press"`},
		{own.JSON, `"due_window":[1.666666667,2]`, `"due_window":[1,2]`, "has the due date 1.666666667..2, not the claimed 1..2"},
		{own.CSV, "2027-03-05T13:40:00", "2027-03-05T14:40:00", "has the start_at 2027-03-05T13:40:00"},
		{own.CSV, "5.666666667", "5.666666668", "its length is"},
	} {
		shop := workshop()
		solutions, _, _ := schedule.Read(strings.NewReader(strings.Replace(written(t, c.kind, shop), c.old, c.new, 1)), "f", intake.Options{})
		placed, err := solutions[0].Place(shop)
		if err != nil {
			t.Fatal(err)
		}
		cost, err := verify.Plan(&placed.Shop.Shop, placed.Plan)
		if said := fmt.Sprint(placed.Faults, err, placed.FalseClaims(cost)); !strings.Contains(said, c.want) {
			t.Errorf("with %s: got %s", c.new, said)
		}
	}
}

func TestFormat2OnlyWhereNeeded(t *testing.T) {
	for _, c := range []struct {
		machines int
		units    scaled.Units
		want     int
	}{
		{1, scaled.Units{}, 1},
		{1, scaled.Units{TimeSteps: 4, TimeUnit: "h", Currency: "$"}, 1},
		{2, scaled.Units{}, 2},
		{1, scaled.Units{WeightSteps: 60}, 2},
		{1, scaled.Units{TimeUnit: "h", Clock: calendar("06:00")}, 2},
	} {
		shop := windowed()
		shop.Due, shop.Machines, shop.Units = problem.At(5), c.machines, c.units
		if file := written(t, own.JSON, shop); !strings.Contains(file, fmt.Sprintf(`"cddsolve_format":%d`, c.want)) {
			t.Errorf("%+v: got %s", c, file)
		}
	}
}

func TestWorkbookShowsDatesUnitsAndText(t *testing.T) {
	book, err := excelize.OpenReader(strings.NewReader(written(t, own.XLSX, workshop())))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows(own.ScheduleSheet)
	row := slices.IndexFunc(rows, func(cells []string) bool { return cells[1] == "0042" })
	for heading, want := range map[string]string{
		"start": "5.67 h", "cost": "45,000.00 €", "end_at": "Fri 2027-03-05 16:00", "Customer": "007", "input_Status": "open", "Part": "Säge",
	} {
		column := slices.Index(rows[0], heading)
		if column < 0 || rows[row][column] != want {
			t.Fatalf("%s should show %q in %q under %q", heading, want, rows[row], rows[0])
		}
		name, _ := excelize.CoordinatesToCellName(column+1, row+1)
		kind, _ := book.GetCellType(own.ScheduleSheet, name)
		if isText := kind == excelize.CellTypeInlineString; isText != (heading[0] < 'a' || heading == "input_Status") {
			t.Errorf("%s has the type %d", heading, kind)
		}
	}
}

func TestWorkbookPrintsAcrossOnePage(t *testing.T) {
	book, err := excelize.OpenReader(strings.NewReader(written(t, own.XLSX, workshop())))
	if err != nil {
		t.Fatal(err)
	}
	props, _ := book.GetSheetProps(own.ScheduleSheet)
	layout, _ := book.GetPageLayout(own.ScheduleSheet)
	if !*props.FitToPage || *layout.Orientation != "landscape" || *layout.FitToHeight != 0 || len(book.GetDefinedName()) != 1 {
		t.Errorf("got %+v and %+v", props, layout)
	}
	rows, _ := book.GetRows(own.ScheduleSheet)
	for heading, want := range map[string]bool{"job": true, "start": false, "start_at": true, "Customer": true} {
		name, _ := excelize.ColumnNumberToName(slices.Index(rows[0], heading) + 1)
		if visible, err := book.GetColVisible(own.ScheduleSheet, name); err != nil || visible != want {
			t.Errorf("%s: visible is %t, %v", heading, visible, err)
		}
	}
}

func TestTableRefusesAnUnannouncedShop(t *testing.T) {
	writer, _ := result.NewWriter(&strings.Builder{}, own.CSV, nil)
	if first, second := writer.Write(planned(t, windowed())), writer.Write(planned(t, workshop())); first != nil || second == nil {
		t.Errorf("got %v and %v", first, second)
	}
}
