package verify

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

// paintShop has every rule. Job c is a milestone.
func paintShop() *problem.Factory {
	f := problem.NewFactory(&problem.Shop{
		Machines: 2, MachineNames: []string{"Booth", "Line"}, Due: problem.At(20),
		Jobs:   []problem.Job{{Name: "a", Length: 4, Alpha: 1, Beta: 5}, {Name: "b", Length: 3, Beta: 2}, {Name: "c", Beta: 1}},
		Breaks: []problem.Break{{From: 16, To: 18, Machine: 0}, {From: 41, To: 42, Machine: 1}},
	})
	f.AddPause(problem.Pause{From: 5, To: 10, Machine: 0})
	f.AddPause(problem.Pause{From: 8, To: 12, Machine: problem.AllMachines})
	f.AddPause(problem.Pause{From: 40, To: 45, Machine: 1})
	f.SetFamily(0, "red")
	f.SetFamily(1, "white")
	f.Mount(0, "blue")
	f.AddChangeover(problem.Changeover{From: problem.AnyFamily, To: problem.AnyFamily, Machine: problem.AllMachines, Time: 2})
	f.AddChangeover(problem.Changeover{From: "red", To: "white", Machine: problem.AllMachines, Time: 3, Cost: 25})
	f.SetDeadline(1, 60)
	f.SetPin(2, 44)
	f.AddPredecessor(2, problem.Predecessor{Job: 0, Wait: 6})
	f.SetPrevious(0, problem.Placement{Machine: 1, Start: 1})
	f.SetMoveCosts(3, 100)
	return f
}

func TestAccount(t *testing.T) {
	account, err := NewFactoryChecker(paintShop()).Account(planOf(3, 0, 19, 0, 46, 1))
	if err != nil {
		t.Fatal(err)
	}
	want := []JobAccount{
		{Outcome: problem.Outcome{End: 14, Earliness: 6, Cost: 6}, Changeover: Changeover{"blue", 2, 0, 1, 3}, Move: 106},
		{Outcome: problem.Outcome{End: 22, Tardiness: 2, Cost: 4}, Changeover: Changeover{"red", 3, 25, 14, 19}},
		{Outcome: problem.Outcome{End: 46, Tardiness: 26, Cost: 26}, FromPin: 2},
	}
	if !slices.Equal(account.Jobs, want) || account.Costs != (Costs{6, 30, 25, 106}) || account.Overrun != 2 {
		t.Errorf("got %+v", account)
	}
	if cost, err := FactoryPlan(paintShop(), planOf(3, 0, 19, 0, 44, 1)); cost != 165 || err != nil {
		t.Errorf("got %d, %v, want 165", cost, err)
	}
	if overrun, err := FactoryOverrun(paintShop(), planOf(3, 0, 61, 0, 41, 1)); overrun != 4+3 || err != nil {
		t.Errorf("got %d, %v, want 7", overrun, err)
	}
}

func TestFactoryFaults(t *testing.T) {
	for _, test := range []struct {
		plan    problem.Plan
		kind    FaultKind
		message string
	}{
		{planOf(3, 0, 11, 1, 44, 0), InPause, `job "b" starts during a pause on machine "Line"`},
		{planOf(3, 0, 38, 1, 44, 0), InBreak, `job "b" runs during break 2 on machine "Line"`},
		{planOf(2, 0, 12, 0, 44, 0), Overlap, `job "b" starts before job "a" ends on machine "Booth"`},
		{planOf(3, 0, 18, 0, 44, 0), ShortChangeover, `job "b" starts too soon after job "a" for the changeover from "red" to "white" on machine "Booth"`},
		{planOf(1, 0, 0, 1, 44, 0), ShortChangeover, `job "a" starts too soon after time 0 for the changeover from "blue" to "red" on machine "Booth"`},
		{planOf(41, 0, 0, 1, 44, 0), BeforePredecessor, `job "c" starts before its predecessor "a" ends`},
		{planOf(35, 0, 0, 1, 44, 0), BeforePredecessor, `job "c" starts before the wait after its predecessor "a" is over`},
		{planOf(3, 0, 58, 1, 44, 0), AfterDeadline, `job "b" ends after its hard deadline`},
		{planOf(3, 0, 0, 1, 43, 0), OffPin, `job "c" does not start at its fixed start`},
		{planOf(3, 0, math.MaxInt64-1, 1, 44, 0), OutOfRange, `job "b" ends after 2^63`},
	} {
		_, err := FactoryPlan(paintShop(), test.plan)
		if report, ok := errors.AsType[*InfeasibleError](err); !ok || report.Faults[0].Kind != test.kind || err.Error() != test.message {
			t.Errorf("%v: got %v, want %s: %s", test.plan, err, test.kind, test.message)
		}
	}
}

func TestCalendarAgreesWithCountingEveryMoment(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		pauses := make([]problem.Pause, random.IntN(7))
		for i := range pauses {
			from := problem.Time(random.IntN(30) - 5)
			pauses[i] = problem.Pause{From: from, To: from + problem.Time(random.IntN(8)), Machine: problem.Machine(random.IntN(3) - 1)}
		}
		calendar, open := newCalendars(2, pauses, nil)[0], problem.Time(0)
		for now := range problem.Time(40) {
			closed := slices.ContainsFunc(pauses, func(p problem.Pause) bool { return p.Machine != 1 && p.From <= now && now < p.To })
			if calendar.open(now) != open || calendar.isOpen(now) == closed || !closed && calendar.reach(open+1) != now+1 {
				t.Fatalf("%v: wrong at %d", pauses, now)
			}
			if !closed {
				open++
			}
		}
	}
}

func TestChangeoverIndexAgreesWithTheFactory(t *testing.T) {
	random, families := rand.New(rand.NewPCG(3, 4)), []problem.Family{"", "x", "y", "unused", problem.AnyFamily}
	for range 2000 {
		f := problem.NewFactory(&problem.Shop{Machines: 2, Jobs: make([]problem.Job, 2)})
		f.SetFamily(0, families[random.IntN(3)])
		f.SetFamily(1, families[random.IntN(3)])
		for range 1 + random.IntN(30) {
			from, to, m := random.IntN(5), random.IntN(5), random.IntN(3)
			f.AddChangeover(problem.Changeover{From: families[from], To: families[to], Machine: problem.Machine(m - 1), Time: problem.Time(1 + from + 5*to + 25*m)})
		}
		var got problem.Time
		if entry := newChangeoverIndex(f).before(1, 0, &lane{used: true}); entry != nil {
			got = entry.Time
		}
		if want, _ := f.Changeover(0, f.Family(0), f.Family(1)); got != want {
			t.Fatalf("%q to %q by %v: got %d, want %d", f.Family(0), f.Family(1), f.Changeovers(), got, want)
		}
	}
}

func BenchmarkFactoryPlan(b *testing.B) {
	const steps, machines, families = 20_000, 100, 30
	f, plan := problem.NewFactory(&problem.Shop{Machines: machines, Jobs: slices.Repeat([]problem.Job{{Length: 5, Beta: 1}}, steps)}), problem.Plan{}
	family := func(n int) problem.Family { return problem.Family(strconv.Itoa(n % families)) }
	for n := range families * families {
		f.AddChangeover(problem.Changeover{From: family(n), To: family(n / families), Machine: problem.AllMachines, Time: 3})
	}
	for j := range steps {
		start := problem.Time(j / machines * 30)
		f.SetFamily(j, family(j*7))
		f.AddPause(problem.Pause{From: start + 2, To: start + 9, Machine: problem.Machine(j % machines)})
		if j >= machines {
			f.AddPredecessor(j, problem.Predecessor{Job: j - machines})
		}
		plan.Schedule, plan.Machines = append(plan.Schedule, problem.Slot{Job: j, Start: start}), append(plan.Machines, problem.Machine(j%machines))
	}
	checker := NewFactoryChecker(f)
	for name, check := range map[string]func(problem.Plan) (problem.Cost, error){
		"once": func(plan problem.Plan) (problem.Cost, error) { return FactoryPlan(f, plan) }, "again": checker.Plan,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := check(plan); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
