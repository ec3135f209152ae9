package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// threeJobs cost 11 at best, in this order from time 0.
const threeJobs = "Job,Duration,Early cost,Late cost,Due\nRye,4,1,5,9\nRolls,5,3,6,9\nScones,2,4,3,9\n"

// opened returns a desk that has read a sheet, what it says of it, and its order for a solve.
func opened(t *testing.T, content string, settings ...flag) (*desk, description, []byte) {
	t.Helper()
	d := &desk{name: "jobs.csv", content: []byte(content)}
	described, order, err := d.read(readArgs{settings, describeArgs{Rows: 10}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return d, described, order
}

func startingAt(starts ...problem.Time) []byte {
	var plan problem.Plan
	for job, start := range starts {
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: job, Start: start})
	}
	return packPlan(plan)
}

func TestSolveReachesTheDesk(t *testing.T) {
	d, _, order := opened(t, threeJobs)
	told := map[event][]byte{}
	worker := program{tell: func(e event, content []byte) { told[e] = content }}
	reply, _, err := worker.solve(solveArgs{Live: true}, order)
	if err != nil {
		t.Fatal(err)
	}
	got, _, err := d.report(reportArgs{Standing: reply.Standing, End: finished}, told[planEvent])
	if err != nil || got.State != "proved" || got.Head != "Total cost 11" || got.Promises == 0 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestTheRulesOfAFactoryReachTheWorker(t *testing.T) {
	const factory = `{"cddsolve_format":3,"changeovers":[[null,null,5,7]],"pauses":[[1,2]],"jobs":[
		{"name":"Red","p":2,"family":"r","hard_deadline":%d},
		{"name":"Blue","p":2,"family":"b","after":["Red"],"due_date":0,"alpha":0,"beta":1}]}`
	for deadline, want := range map[int][3]string{
		3: {"Total cost 17", "No plan is cheaper.", `"changeover":{"time":5,"cost":7,"start":3}`},
		2: {"No plan exists", "Red cannot be done by 2", `"conflict":["Red"],"nearest":{"overrun":1,`},
	} {
		d, _, order := opened(t, fmt.Sprintf(factory, deadline))
		told := map[event][]byte{}
		worker := program{tell: func(e event, content []byte) { told[e] = content }}
		reply, _, err := worker.solve(solveArgs{Live: true}, order)
		if err != nil {
			t.Fatal(err)
		}
		got, _, err := d.report(reportArgs{Standing: reply.Standing, End: finished}, told[planEvent])
		if err != nil || got.Head != want[0] || !strings.HasPrefix(got.More, want[1]) || !strings.Contains(string(got.Chart), "r to b, 5 from 3") {
			t.Errorf("got %+v, %v", got, err)
		}
		if _, saved, err := d.save(struct{ Kind string }{"json"}, nil); err != nil || !strings.Contains(string(saved), want[2]) {
			t.Errorf("saved %s, %v", saved, err)
		}
	}
}

func TestOnlyAFinishedSolveProves(t *testing.T) {
	claim := standing{Status: solver.Optimal, Objective: 11, Bound: 11}.pack()
	for _, end := range []ending{"", stopped, outOfMemory, crashed} {
		d, _, _ := opened(t, threeJobs)
		got, _, err := d.report(reportArgs{Standing: claim, End: end}, startingAt(0, 4, 9))
		if err != nil || got.State == "proved" || d.solved.Status == solver.Optimal || got.Head != "Total cost 11" {
			t.Errorf("%q: got %+v, %v", end, got, err)
		}
	}
}

func TestDeskRefusesWhatDoesNotFit(t *testing.T) {
	optimal := standing{Status: solver.Optimal, Objective: 11, Bound: 11}
	for name, c := range map[string]struct {
		claim standing
		plan  []byte
		want  error
	}{
		"jobs that overlap":      {optimal, startingAt(0, 3, 9), solver.ErrInternal},
		"a dearer plan":          {optimal, startingAt(0, 4, 10), solver.ErrInternal},
		"a bound above the cost": {standing{Objective: 11, Bound: 12}, startingAt(0, 4, 9), solver.ErrInternal},
		"another sheet's plan":   {optimal, startingAt(0, 4), errDamagedPlan},
	} {
		d, _, _ := opened(t, threeJobs)
		if _, _, err := d.report(reportArgs{Standing: c.claim.pack(), End: finished}, c.plan); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestQuestionsHaveAPlaceAndNoFlags(t *testing.T) {
	for _, c := range []struct {
		content  string
		settings []flag
		want     question
	}{
		{"Job,Duration,Due\nRye,2h,2027-03-01\n", nil, question{Cell: "C2", Column: 3, Setting: "start"}},
		{"Job,Duration,Weight,Due\nRye,4,5,4\n", nil, question{Column: 3}},
		{"Job,Duration\nRye,4\n", nil, question{Setting: "due-date"}},
		{threeJobs + strings.Repeat("Buns,1,1,1,9\n", 50) + "Pie,x,1,1,9\n", nil, question{Cell: "B55", Column: 2}},
		{"Job,Duration,Due\n", nil, question{}},
		{threeJobs, []flag{{"machines", "0"}}, question{Setting: "machines"}},
	} {
		_, described, order := opened(t, c.content, c.settings...)
		got := described.Question
		if got == nil || order != nil || got.Cell != c.want.Cell || got.Column != c.want.Column || got.Setting != c.want.Setting {
			t.Errorf("%.40q: got %+v, want %+v", c.content, got, c.want)
		} else if c.settings == nil && strings.Contains(got.Text, "--") {
			t.Errorf("%.40q: the question names a flag: %s", c.content, got.Text)
		}
	}
}

func TestRewordingSparesQuotations(t *testing.T) {
	for _, c := range [][2]string{
		{advising("taken as minutes; pass --unit h if hours"), "taken as minutes; set --unit to h if hours"},
		{advising(`job "the length": the length "a penalty" is no number`), `job "the length": the duration "a penalty" is no number`},
		{advising(`"A" (see "B" or --unit): "C"`), `"A": "C"`},
		{advising("read this sheet; pass --sheet for another"), "read this sheet; set --sheet for another"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestEmptySettingsSayWhatHolds(t *testing.T) {
	const dated = "Start,2027-03-01 08:00\nJob,Duration,Machine,Due\nRye,2h,Oven,2027-03-01 10:00\nBuns,1h,Hob,2027-03-02 09:00\n"
	for _, c := range []struct {
		content  string
		settings []flag
		want     map[string]string
	}{
		{threeJobs, nil, map[string]string{"due-date": "9", "machines": "1"}},
		{dated, nil, map[string]string{
			"due-date": "Each job has its own", "machines": "Oven, Hob", "start": "2027-03-01 08:00", "hours": "Day and night, every day",
		}},
		{"Working hours,Mon-Fri 00:00-24:00\n" + dated, []flag{{"due-date", "3h"}, {"machines", "Oven,Hob"}}, map[string]string{"start": "2027-03-01 08:00"}},
	} {
		if _, got, _ := opened(t, c.content, c.settings...); !maps.Equal(got.Unset, c.want) {
			t.Errorf("%.40q: got %q, want %q", c.content, got.Unset, c.want)
		}
	}
}

func TestCommandLine(t *testing.T) {
	flags := flagsOf([]flag{{"hours", "Mon 08:00-12:00; ;Tue 09:00-10:00"}, {"cell", "A2=it's $5;"}})
	const want = `cddsolve --hours "Mon 08:00-12:00" --hours "Tue 09:00-10:00" --cell 'A2=it'\''s $5;' ./-x.csv ./verify`
	if got := commandLine("cddsolve", flags, "-x.csv", "verify"); got != want {
		t.Errorf("got %s", got)
	}
}

func TestCommandKeepsTheTimeOfNow(t *testing.T) {
	d, described, _ := opened(t, "Job,Duration,Due\nRye,2h,5h\n", flag{"start", "Now "})
	if d.fault != nil || !strings.Contains(described.Command, `--start "`+d.solved.StartAt(0)+`"`) {
		t.Errorf("got %s, %v", described.Command, d.fault)
	}
}

func TestPromisesAreRoundAndKeepTheWindow(t *testing.T) {
	d, _, _ := opened(t, threeJobs, flag{"due-date", "5..8"})
	var dates []string
	for _, p := range promises(d.solved) {
		dates = append(dates, p.date)
	}
	if want := []string{"1..4", "3..6", "7..10", "9..12"}; !slices.Equal(dates, want) {
		t.Errorf("got %q, want %q", dates, want)
	}
}
