package format_test

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

func readFactory(file string, options format.ShopOptions) (*format.Factory, error) {
	reading, err := format.ReadFactories(strings.NewReader(file), "f", format.FactoryOptions{ShopOptions: options})
	if err != nil {
		return nil, err
	}
	return reading.Factories[0].WithOwnDueDates()
}

func writtenFactory(t *testing.T, f *format.Factory) string {
	t.Helper()
	var file strings.Builder
	if err := format.WriteFactories(&file, format.JSON, []*format.Factory{f}); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestDecimalsScaleEveryRule(t *testing.T) {
	const file = `{"cddsolve_format":3,"machines":["Saw","Mill"],"pauses":[[4.5,6,2]],` +
		`"changeovers":[["Red",null,0.25,0.001,1],["","Red",2]],"mounted":["Red",null],"move_cost":0.5,"switch_cost":1.5,"jobs":[` +
		`{"name":"a","p":[4,null],"alpha":0,"beta":0,"family":"Red","fixed_start":0.1},` +
		`{"name":"b","p":3,"alpha":1,"beta":5,"due_date":9.125,"hard_deadline":20.5,"after":[[1,1.2]],"previous":[2,3.3]}]}` + "\n"
	f, err := readFactory(file, format.ShopOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got := writtenFactory(t, f); got != file {
		t.Errorf("it is written as %s", got)
	}
	plan := problem.Plan{Schedule: problem.Schedule{{Job: 0, Start: 100}, {Job: 1, Start: 5300}}, Machines: []problem.Machine{0, 0}}
	if cost, err := verify.FactoryPlan(f.Factory, plan); err != nil || f.Units.Cost(cost).String() != "3.326" {
		t.Errorf("the plan costs %v, %v, and not 0.825 early + 1 moved + 1.5 switched + 0.001 changed", f.Units.Cost(cost), err)
	}
}

func TestFormsOfFormat3(t *testing.T) {
	const want = `{"cddsolve_format":3,"time_unit":"min","machines":["Saw","Mill"],"pauses":[[60,120,2]],"changeovers":[["7","Red",90,2,1]],"jobs":[` +
		`{"name":"a","p":4,"alpha":0,"beta":0,"family":"7"},{"name":"b","p":3,"alpha":1,"beta":5,"due_date":9,"hard_deadline":240,"after":[[1,120]]}]}` + "\n"
	for name, file := range map[string]string{
		"names, units and objects": `{"cddsolve_format":3,"time_unit":"min","machines":["Saw","Mill"],"pauses":[{"from":"1h","to":"2h","machine":"Mill"}],
			"changeovers":[{"from":7,"to":"Red","time":"1.5 h","cost":2,"machine":"saw"}],"mounted":null,"comment":"x","_machines":1,"jobs":[
			{"name":"a","p":4,"family":7,"after":[],"previous":null,"customer":"ACME","_deadline":2,"_step":1},
			{"name":"b","p":3,"alpha":1,"beta":5,"due_date":9,"hardDeadline":"4h","after":[{"job":"a","wait":"2h"}]}]}`,
		"lines, and no format number": `{"time_unit":"min","machines":["Saw","Mill"],"pauses":[[60,120,2]],"changeovers":[["7","Red",90,2,1]]}
			{"name":"a","p":4,"family":"7"}
			{"name":"b","p":3,"alpha":1,"beta":5,"due_date":9,"hard_deadline":240,"after":[["a",120]]}`,
	} {
		if f, err := readFactory(file, format.ShopOptions{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := writtenFactory(t, f); got != want {
			t.Errorf("%s: read as %s", name, got)
		}
	}
}

func TestBadFactories(t *testing.T) {
	for _, c := range []struct{ list, job, want string }{
		{``, `"after":["b"]`, `line 3: job "b": the predecessors form a circle: "b" after "a" after "b"`},
		{``, `"after":["c"]`, `line 4: job "a": it comes after "c", which is neither the name of a job nor a number from 1 to 2`},
		{``, `"after":[0]`, `it comes after "0", which is neither`},
		{``, `"after":[[1,2,3]]`, `"after" should list jobs`},
		{``, `"after":[["b",-1]]`, `line 4: job "a": after job "b", the wait "-1" is negative`},
		{``, `"previous":[3,0]`, `line 4: job "a": its previous place names the unknown machine "3"`},
		{``, `"previous":5`, `"previous" should be a machine and a start`},
		{``, `"family":["x","y"]`, `the family ["x","y"] should be one name`},
		{``, `"hard_deadline":"soon"`, `line 4: job "a": the hard deadline "soon" is not a number`},
		{``, `"hard_deadline":1,"hard_deadline":2`, `the key "hard_deadline" is given twice`},
		{``, `"fixed_start":2e18`, `line 4: job "a": the fixed start reaches the limit`},
		{``, `"max_wait":5`, `line 4: job 2: the key "max_wait" could be a rule`},
		{``, `"hard_dedline":5`, `the key "hard_dedline" could be a rule`},
		{``, `"status":"done"`, `the key "status" could be a rule`},
		{``, `"operator":"Kim"`, `"operator" names tools or people`},
		{``, `"pauses":[[1,2]]`, `the key "pauses" could be a rule`},
		{`"changeovers":[["x","y",1]],`, `"colour":"x"`, `the key "colour" could be a rule`},
		{`"resources":[1],`, ``, `line 2: the key "resources" could be a rule`},
		{`"after":[[1,2]],`, ``, `line 2: the key "after" could be a rule`},
		{`"changeovers":[["x","y",1],["x","y",2]],`, ``, `line 2: changeover 2, from "x" to "y": it disagrees with changeover 1`},
		{`"changeovers":[["x","y",-1]],`, ``, `line 2: changeover 1: in ["x","y",-1], the time "-1" is negative`},
		{`"changeovers":[["x","y",1,-1]],`, ``, `the cost "-1" is negative`},
		{`"changeovers":[["x","y",1,0,"Lathe"]],`, ``, `line 2: changeover 1: in ["x","y",1,0,"Lathe"], it names the unknown machine "Lathe"`},
		{`"changeovers":[["x","y",1,5e18]],`, ``, `line 2: changeover 1, from "x" to "y": the cost reaches the limit`},
		{`"changeovers":[[null,null,1,3e18]],`, ``, `line 4: job "a": costs could pass 2^62`},
		{`"changeovers":[["x","y"]],`, ``, `line 2: changeover 1: ["x","y"] should be like`},
		{`"changeovers":["x","y",1],`, ``, `changeover 1: "x" should be like`},
		{`"changeovers":{"x":1},`, ``, `the changeovers should be an array`},
		{`"pauses":[[5,4]],`, ``, `line 2: pause 1: "5..4" ends before it begins`},
		{`"pauses":[[4,5,3]],`, ``, `pause 1: it names the unknown machine "3"`},
		{`"mounted":["x"],`, ``, `line 2: "mounted" should be an array with a family or null for each machine, which makes 2`},
		{`"move_cost":-1,`, ``, `line 2: move_cost "-1" is negative`},
		{`"switch_cost":"3 h",`, ``, `line 2: switch_cost "3 h" is in h, and not a cost`},
	} {
		file := `{"cddsolve_format":3,"machines":2,"due_date":5,` + "\n" + c.list + `"jobs":[` + "\n" +
			`{"name":"b","p":1,"after":["a"]},` + "\n" + strings.TrimSuffix(`{"name":"a","p":1,`+c.job, ",") + `}]}`
		_, err := readFactory(file, format.ShopOptions{})
		if err == nil || !strings.HasPrefix(err.Error(), "f, line ") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s%s: got %v, want %s", c.list, c.job, err, c.want)
		}
	}
}

func TestOnlyAJobWithoutPenaltyNeedsNoDueDate(t *testing.T) {
	const file = `{"cddsolve_format":3,"jobs":[{"p":1,"alpha":0,"beta":1,"due_date":4},{"p":1,"alpha":0,"beta":1,"due_date":4},{"p":1,"after":[1],"alpha":0,"beta":2}]}`
	_, err := readFactory(file, format.ShopOptions{})
	wantError(t, err, "job 3: the due date is missing")
	f, err := readFactory(strings.Replace(file, `"beta":2`, `"beta":0`, 1), format.ShopOptions{})
	if err != nil || !f.Dated(0) || f.Dated(2) {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestAJobThatStatesNoPenaltyAndNoDueDateIsFree(t *testing.T) {
	const file = `{"cddsolve_format":3.0,"jobs":[{"p":1,"due_date":null},{"p":1,"due_date":4},{"p":1,"after":[1]}]}`
	for late, options := range map[problem.Weight]format.ShopOptions{1: {}, 7: {EarlyCost: "0", LateCost: "7"}} {
		f, err := readFactory(file, options)
		if err != nil || f.Dated(0) || f.Dated(2) || f.Base().Jobs[1].Beta != late || f.Rules() != problem.Precedence {
			t.Errorf("%+v: got %+v, %v", options, f, err)
		}
	}
}

func TestSlipsInTheNamesOfFormat3(t *testing.T) {
	const file = `{"due_date":4,"changeovers":[["Red","Blue",1]],"jobs":[{"name":"Big saw","p":1,"family":"red "},{"p":1,"after":["big\u00a0saw"]}]}`
	reading, err := format.ReadFactories(strings.NewReader(file), "f", format.FactoryOptions{})
	if err != nil || !strings.Contains(fmt.Sprint(reading.Notes), `no changeover names the family "red ", which was not taken for "Red"`) {
		t.Fatalf("got %v, %v", reading.Notes, err)
	}
	if f, err := reading.Factories[0].WithOwnDueDates(); err != nil || len(f.Predecessors(1)) != 1 {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestOnlyReadFactoriesReadsAFactory(t *testing.T) {
	const file = `{"cddsolve_format":3,"due_date":4,"jobs":[{"p":1},{"p":2,"after":[1]}]}`
	_, err := format.ReadShops(strings.NewReader(file), "f", format.ShopOptions{})
	wantError(t, err, "a factory with predecessors, which a shop cannot hold; read it with ReadFactories")
	_, _, err = format.ReadJobs(strings.NewReader(file), "f", format.Options{})
	wantError(t, err, "ReadFactories")

	// A family alone is no rule, so the file keeps its format.
	f, err := readFactory(strings.Replace(file, `"after":[1]`, `"family":"x"`, 1), format.ShopOptions{})
	if err != nil || !strings.HasPrefix(writtenFactory(t, f), `{"cddsolve_format":1,`) {
		t.Errorf("got %v, %v", f, err)
	}
}

// meaning is a factory without the choices that its forms leave open.
func meaning(f *problem.Factory) *sketch.Factory {
	s := sketch.Of(f)
	shop := &problem.Shop{Machines: s.MachineCount(), Breaks: append([]problem.Break{}, s.Breaks...)}
	for j, job := range s.Jobs {
		terms := problem.Terms{Due: new(s.DueOf(j)), Release: s.Release(j)}
		for m := range problem.Machine(s.MachineCount()) {
			terms.Lengths = append(terms.Lengths, s.Length(j, m))
		}
		shop.Jobs, shop.Terms = append(shop.Jobs, problem.Job{Name: job.Name, Alpha: job.Alpha, Beta: job.Beta}), append(shop.Terms, terms)
	}
	for _, stops := range [][]problem.Break{shop.Breaks, s.Pauses} {
		for i := range stops {
			stops[i].From, stops[i].To = max(stops[i].From, 0), max(stops[i].To, 0)
		}
	}
	s.Shop = shop
	return s
}

func TestFactoriesAndTheirResultsComeBack(t *testing.T) {
	planless := 0
	for seed := range uint64(300) {
		drawn := &format.Factory{Factory: testinstance.DrawFactory(seed, 5)}
		file := writtenFactory(t, drawn)
		f, err := readFactory(file, format.ShopOptions{})
		if err != nil || !reflect.DeepEqual(meaning(f.Factory), meaning(drawn.Factory)) {
			t.Fatalf("seed %d: %s comes back otherwise: %v", seed, file, err)
		}
		solved, err := solver.SolveFactory(t.Context(), f.Factory, solver.FactoryOptions{Options: solver.Options{Threads: 1}})
		if err != nil {
			t.Fatal(err)
		}
		result := format.FactoryResult{Factory: f, ShopResult: format.ShopResult{
			Status: format.Status(solved.Status), Plan: solved.Plan(), Objective: solved.Objective, Bound: solved.Bound,
		}}
		if !solved.HasPlan() {
			result.Plan, result.Conflict, planless = solved.Nearest, solved.Conflict.Jobs, planless+1
		}
		holdSavedResult(t, format.JSON, result)
		holdSavedResult(t, format.CSV, result)
		if seed%5 == 0 {
			holdSavedResult(t, format.XLSX, result)
		}
	}
	if planless < 10 {
		t.Errorf("only %d factories have no plan", planless)
	}
}

func holdSavedResult(t *testing.T, kind format.Kind, result format.FactoryResult) {
	t.Helper()
	var saved bytes.Buffer
	writer, err := format.NewFactoryResultWriter(&saved, kind, nil)
	if err != nil || writer.WriteFactory(result) != nil || writer.Close() != nil {
		t.Fatalf("cannot write %+v as %s", result, kind)
	}
	solutions, notes, err := format.ReadSolutions(bytes.NewReader(saved.Bytes()), "r", format.Options{})
	if err != nil || len(notes) > 0 || solutions[0].Status != result.Status {
		t.Fatalf("%s: %v, %v in %s", kind, err, notes, &saved)
	}
	placed, err := solutions[0].PlaceFactory(result.Factory)
	if err != nil {
		t.Fatal(err)
	}
	checker := verify.NewFactoryChecker(result.Factory.Factory)
	want, _ := checker.Account(result.Plan)
	got, err := checker.Account(placed.Plan)
	if err != nil || !reflect.DeepEqual(got, want) || len(placed.Faults)+len(placed.FalseClaims(want.Costs.Total())) > 0 {
		t.Fatalf("%s: %v, %v, %v in %s", kind, err, placed.Faults, placed.FalseClaims(want.Costs.Total()), &saved)
	}
}
