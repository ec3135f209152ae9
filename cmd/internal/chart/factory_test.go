package chart

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// paintShop has an order of two steps, of which Spray pauses and ends at 12, and a job on its own.
func paintShop(t *testing.T, deadline problem.Time) List {
	t.Helper()
	f := problem.NewFactory(&problem.Shop{
		Machines: 2, MachineNames: []string{"Booth", "Saw"},
		Jobs:  []problem.Job{{Name: "Sign", Length: 2, Beta: 1}, {Name: "Spray", Length: 4, Beta: 3}, {Name: "Cut", Length: 3}},
		Terms: []problem.Terms{{Due: new(problem.At(3))}, {Due: new(problem.At(11))}, {}},
	})
	f.SetFamily(0, "White")
	f.SetFamily(1, "Red")
	f.AddChangeover(problem.Changeover{From: "White", To: "Red", Machine: problem.AllMachines, Time: 2, Cost: 7})
	f.AddPause(problem.Pause{From: 6, To: 9})
	f.AddPredecessor(1, problem.Predecessor{Job: 2})
	f.SetDeadline(0, 3)
	f.SetDeadline(1, deadline)
	plan := problem.Plan{Schedule: problem.Schedule{{Job: 2}, {Job: 0, Start: 1}, {Job: 1, Start: 5}}, Machines: []problem.Machine{0, 0, 1}}
	account, err := verify.NewFactoryChecker(f).Account(plan)
	if err != nil {
		t.Fatal(err)
	}
	result := Result{
		Shop: f.Base(), Machines: plan.Machines, Result: solver.Result{Status: solver.Optimal, Schedule: plan.Schedule, Objective: 10, Bound: 10},
		Factory: &Factory{Rules: &format.Factory{Factory: f}, Account: account, Limits: "the hard deadlines"},
	}
	if account.Overrun > 0 {
		result.Status, result.Factory.Conflict = solver.Infeasible, "Spray cannot be done by 10."
	}
	return List{Title: "paint", Results: []Result{result}}
}

func TestPictureOfAFactory(t *testing.T) {
	unknown := paintShop(t, 20)
	r := &unknown.Results[0]
	r.Status, r.Schedule, r.Factory.Account = solver.Unknown, nil, nil
	for _, c := range []struct {
		list List
		want []string
	}{
		{paintShop(t, 20), []string{
			"Total cost 10", "Changeovers: 1, taking 2, cost 7", "Changeover from White to Red, 2 from 3, cost 7", "Closed from 6 to 9",
			"Job Spray on Booth: 5 to 12, due 11, 1 late, cost 3, family Red, pauses for 3", "Job Cut on Saw: 0 to 3<", `class="link" d="M`,
		}},
		{paintShop(t, 10), []string{"No plan exists", "Spray cannot be done by 10. This nearest schedule misses the hard deadlines by 2", `<rect class="missed"`}},
		{unknown, []string{"No plan was found"}},
	} {
		picture := string(render(t, WriteSVG, c.list))
		for _, want := range c.want {
			if !strings.Contains(picture, want) {
				t.Errorf("the picture lacks %s", want)
			}
		}
		render(t, WriteHTML, c.list)
	}
}
