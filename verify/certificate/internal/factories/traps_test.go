package factories_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// Random factories seldom spring these traps. The last step of each is false, and only one guard shows that.
func TestTraps(t *testing.T) {
	const (
		exchanged = "search;next 1 1;keep 2 1;closed;closed;next 2 1;next 1 1;like 1"
		cut       = "network 1 1 10 10;waits;class 9 0 2 1 1;state 1;state 2;cut 5 %d 9 2 1 2;closed"
	)
	for name, c := range map[string]struct {
		rules, jobs  string
		bound        problem.Cost
		steps, cause string
	}{
		"a break is no pause": {
			`"machines":2,"breaks":[[2,3,1]],"pauses":[[2,3,2]],`, `"p":4,"beta":1`, 6, "search;next 1 1;closed;closed", "leave room",
		},
		"a job loads its machines with its least length": {
			`"machines":2,`, strings.Repeat(`"p":[1,4],"beta":0,"hard_deadline":4|`, 3), problem.CostLimit, "load 1 2 3", "have time",
		},
		"the last family counts": {
			`"changeovers":[["B","C",1]],`, `"p":1,"beta":0,"family":"A"|"p":1,"beta":0,"family":"B"|"p":1,"beta":1,"family":"C"`, 1, exchanged, "another family",
		},
		"the end of a machine counts": {
			"", `"p":1,"beta":0,"release":5|"p":1,"beta":0|"p":1,"beta":1`, 1, exchanged, "a machine later",
		},
		"the end of a predecessor counts": {
			`"machines":3,`, `"p":[3,1,null],"beta":0|"p":[null,null,1],"beta":1,"after":[1]`, 1, "search;keep 1 1;closed;next 1 2;like 1", "ready later",
		},
		"a placed job may use up its slack": {
			`"machines":2,`, `"p":3,"beta":1,"alpha":1,"due_date":9|"p":3,"beta":2,"alpha":0,"due_date":6,"release":5,"after":[1]|"p":1,"beta":0`, 9,
			"search;next 1 1;next 2 2;prices 1 0 0 0;tolls 2 1 0 0 1;grids 1 0 1 0;closed", "leave room",
		},
		"a short job bridges two families": {
			`"changeovers":[["A","B",0,10],["B","A",0,10]],`, `"p":4,"beta":0,"family":"A","hard_deadline":9|"p":4,"beta":0,"family":"B","hard_deadline":9|"p":1,"beta":0`, 1,
			"search;prices 1 5 5 0;tolls;grids 2 20;closed", "leave room",
		},
		"a job runs into a cut": {
			"", `"p":2,"beta":0,"fixed_start":0|"p":2,"beta":0,"fixed_start":2`, 1, fmt.Sprintf(cut, 1), "prove only 0/1",
		},
		"a lane idles into a cut": {
			"", `"p":2,"beta":0,"fixed_start":0|"p":2,"beta":0,"fixed_start":4`, 1, fmt.Sprintf(cut, 3), "prove only 0/1",
		},
	} {
		t.Run(name, func(t *testing.T) {
			var jobs []string
			for job := range strings.SplitSeq(strings.TrimSuffix(c.jobs, "|"), "|") {
				if !strings.Contains(job, "due_date") {
					job += `,"alpha":0,"due_date":0`
				}
				jobs = append(jobs, "{"+job+"}")
			}
			text := `{"cddsolve_format":3,` + c.rules + `"jobs":[` + strings.Join(jobs, ",") + "]}"
			reading, err := format.ReadFactories(strings.NewReader(text), name, format.FactoryOptions{})
			if err != nil {
				t.Fatal(err)
			}
			f, err := reading.Factories[0].WithOwnDueDates()
			if err != nil {
				t.Fatal(err)
			}
			requireRefusal(t, f.Factory, textOf(f.Factory, c.bound, c.steps), 4+strings.Count(c.steps, ";"), c.cause)
		})
	}
}

func TestLimitsForgetThePricesOfClosedNodes(t *testing.T) {
	const jobs = 30
	f := problem.NewFactory(&problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: 1, Beta: 1}}, jobs)})
	steps := "search;"
	for j := range jobs {
		steps += fmt.Sprintf("next %d 1;", j+1)
		for _, reward := range []string{" 0", " 29"} {
			steps += "prices 1" + strings.Repeat(reward, jobs) + ";tolls;grids 1 999;"
		}
		steps += "closed;"
	}
	if _, err := certificate.CheckFactory(t.Context(), f, strings.NewReader(textOf(f, 400, steps+"closed;end")), 1<<20); err != nil {
		t.Error(err)
	}
}
