package verify

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
)

func workshop() *problem.Shop {
	return &problem.Shop{
		Machines: 2, MachineNames: []string{"Saw", "Mill"}, Due: problem.Window{From: 8, To: 9},
		Jobs: []problem.Job{{Name: "a", Length: 3, Alpha: 2, Beta: 5}, {Name: "b", Alpha: 1, Beta: 3}, {Name: "c", Alpha: 1, Beta: 7}},
		Terms: []problem.Terms{
			{Release: 2},
			{Lengths: []problem.Time{4, problem.Barred}, Due: new(problem.At(-2))},
			{},
		},
		Breaks: []problem.Break{{From: 20, To: 40, Machine: problem.AllMachines}, {From: 10, To: 12, Machine: 1}, {From: 22, To: 23, Machine: problem.AllMachines}, {From: 2, To: 2}},
	}
}

// planOf takes a start and a machine for each job.
func planOf(startsAndMachines ...int64) (plan problem.Plan) {
	for pair := range slices.Chunk(startsAndMachines, 2) {
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: len(plan.Schedule), Start: problem.Time(pair[0])})
		plan.Machines = append(plan.Machines, problem.Machine(pair[1]))
	}
	return plan
}

func TestPlanCosts(t *testing.T) {
	for name, test := range map[string]struct {
		plan problem.Plan
		want problem.Cost
	}{
		"side by side, over an empty break": {planOf(2, 1, 0, 0, 8, 0), 2*3 + 3*6},
		"up to a break":                     {planOf(7, 1, 16, 0, 9, 0), 5 + 3*22},
		"from a break":                      {planOf(12, 1, 40, 0, 9, 0), 5*6 + 3*46},
		"during another machine's break":    {planOf(9, 0, 0, 0, 9, 0), 5*3 + 3*6},
		"an instant job within a break":     {planOf(5, 0, 0, 0, 11, 1), 3*6 + 7*2},
	} {
		if cost, err := Plan(workshop(), test.plan); cost != test.want || err != nil {
			t.Errorf("%s: got %d, %v, want %d", name, cost, err, test.want)
		}
	}
}

func TestPlanFaults(t *testing.T) {
	for _, test := range []struct {
		plan    problem.Plan
		kind    FaultKind
		message string
	}{
		{planOf(3, 0, 0, 0, 8, 0), Overlap, `job "a" starts before job "b" ends on machine "Saw"`},
		{planOf(1, 1, 0, 0, 8, 0), BeforeRelease, `job "a" starts before its release time`},
		{planOf(2, 0, 0, 1, 8, 0), BarredMachine, `job "b" cannot run on machine "Mill"`},
		{planOf(2, 2, 0, 0, 8, 0), UnknownMachine, `job "a" is on machine 3, which the shop does not have`},
		{planOf(2, -1, 0, 0, 8, 0), UnknownMachine, `job "a" is on machine 0, which the shop does not have`},
		{planOf(2, 1, 0, 0), UnknownMachine, "the plan has machines for 2 jobs, and there are 3 jobs"},
		{planOf(8, 1, 0, 0, 8, 0), InBreak, `job "a" runs during break 2 on machine "Mill"`},
		{planOf(11, 1, 0, 0, 8, 0), InBreak, `job "a" runs during break 2 on machine "Mill"`},
		{planOf(30, 0, 0, 0, 8, 0), InBreak, `job "a" runs during break 1 on machine "Saw"`},
		{planOf(2, 1, math.MaxInt64-4, 0, 8, 0), OutOfRange, `job "b" takes the cost to 2^62 or beyond`},
	} {
		_, err := Plan(workshop(), test.plan)
		if report, ok := errors.AsType[*InfeasibleError](err); !ok || report.Faults[0].Kind != test.kind || err.Error() != test.message {
			t.Errorf("%v: got %v, want %s: %s", test.plan, err, test.kind, test.message)
		}
	}
}

func TestBruteForceShop(t *testing.T) {
	if cost, err := BruteForceShop(workshop()); cost != 3*6 || err != nil {
		t.Errorf("got %d, %v, and only the overdue job need cost anything", cost, err)
	}
	large := workshop()
	large.Jobs, large.Terms = slices.Repeat(large.Jobs, 5), slices.Repeat(large.Terms, 5)
	if _, err := BruteForceShop(large); err == nil || !strings.Contains(err.Error(), "at most 12 jobs") {
		t.Errorf("15 jobs give %v", err)
	}
}

// The end times for long jobs rest on an argument about where a best timing lies. Listing every time needs none.
func TestTheShopOraclesAgree(t *testing.T) {
	compared := 0
	for seed := range uint64(3000) {
		if e := newEnumeration(testinstance.DrawShop(seed, 5)); e.horizon < 300 {
			compared++
			if a, b := e.optimum(true), e.optimum(false); a != b {
				t.Fatalf("seed %d: %d at every time, %d at the anchored times", seed, a, b)
			}
		}
		in := testinstance.Draw(seed, 5)
		want, _ := BruteForce(in)
		if got, err := BruteForceShop(in.Shop()); got != want || err != nil {
			t.Fatalf("seed %d: %d, %v as a shop, and %d as the plain problem", seed, got, err, want)
		}
	}
	if compared < 1000 {
		t.Errorf("only %d shops were small enough", compared)
	}
}

// Plan judges each plan alone, so the least cost that it grants is a third opinion on the optimum.
func TestBruteForceIsTheCheapestPlanThatVerifies(t *testing.T) {
	compared := 0
	for seed := range uint64(400) {
		shop := testinstance.DrawShop(seed, 3)
		if seed%4 == 0 {
			shop.Jobs[0].Length = 0
		}
		choices := int64(shop.Horizon()+1) * int64(shop.MachineCount())
		plans := math.Pow(float64(choices), float64(len(shop.Jobs)))
		if plans > 2e4 {
			continue
		}
		compared++
		least := problem.CostLimit
		for code := range int64(plans) {
			var pairs []int64
			for range shop.Jobs {
				pairs = append(pairs, code%choices/int64(shop.MachineCount()), code%choices%int64(shop.MachineCount()))
				code /= choices
			}
			if cost, err := Plan(shop, planOf(pairs...)); err == nil {
				least = min(least, cost)
			}
		}
		if got, err := BruteForceShop(shop); got != least || err != nil {
			t.Fatalf("seed %d: got %d, %v, and the cheapest plan costs %d", seed, got, err, least)
		}
	}
	if compared < 100 {
		t.Errorf("only %d shops were small enough", compared)
	}
}
