package branch

import (
	"errors"
	"flag"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/solved"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

type testRecord struct {
	factory     *problem.Factory
	best, bound problem.Cost
	nodes       int64
}

func (r *testRecord) Best() problem.Cost            { return r.best }
func (r *testRecord) RaiseBound(bound problem.Cost) { r.bound = max(r.bound, bound) }
func (r *testRecord) CountNodes(nodes int64)        { r.nodes += nodes }

func (r *testRecord) Offer(plan problem.Plan) (problem.Cost, error) {
	cost, err := verify.FactoryPlan(r.factory, plan)
	r.best = min(r.best, cost)
	return cost, err
}

func modelOf(t testing.TB, f *problem.Factory) *lanes.Model {
	t.Helper()
	model, err := lanes.New(f, nil)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// efforts make even a tiny search use each kind of bound, on grids so coarse that jobs fall between their cells.
var efforts = map[string]effort{
	"no relaxation":       {plainWork: 1 << 50},
	"tuned at the root":   {plainWork: 1, tuningRatio: 1 << 30, coarseCells: 64, fineCells: 64},
	"tuned at every node": {plainWork: 1, coarseCells: 64, fineCells: 64},
	"on a coarse grid":    {plainWork: 1, coarseCells: 4, fineCells: 4},
	"on a few cells":      {plainWork: 1, tuningRatio: 1 << 30, coarseCells: 1, fineCells: 1},
}

// checkEfforts searches both from nothing and from just above the optimum, where any rule that prunes too much shows.
func checkEfforts(t *testing.T, seed uint64, f *problem.Factory, want problem.Cost) {
	t.Helper()
	for name, effort := range efforts {
		for _, from := range []problem.Cost{problem.CostLimit, min(want+1, problem.CostLimit)} {
			record := &testRecord{factory: f, best: from}
			s := newSearch(modelOf(t, f), record, nil, 1<<30, meter.Endless())
			s.effort = effort
			if err := s.run(); err != nil || record.best != want || record.bound != want {
				t.Fatalf("seed %d, %s, from %d: got %d and the bound %d, want %d: %v", seed, name, from, record.best, record.bound, want, err)
			}
		}
	}
}

var seeds = flag.Uint64("seeds", 400, "how many random factories each test draws")

func TestEveryEffortAgreesWithBruteForce(t *testing.T) {
	for seed := range *seeds {
		f, want := solved.Factory(seed)
		checkEfforts(t, seed, f, want)
	}
}

// TestDominanceKeepsTheOptimum draws many more factories, for the rules that act without any relaxation.
func TestDominanceKeepsTheOptimum(t *testing.T) {
	for seed := range 8 * *seeds {
		f, want := solved.Factory(1<<32 + seed)
		record := &testRecord{factory: f, best: problem.CostLimit}
		if err := Solve(modelOf(t, f), record, 1<<24, meter.Endless()); err != nil || record.best != want || record.bound != want {
			t.Fatalf("seed %d: got %d and the bound %d, want %d: %v", seed, record.best, record.bound, want, err)
		}
	}
}

// scaled returns a factory whose every plan takes factor times as long, and costs factor times as much.
func scaled(f *problem.Factory, factor problem.Time) *problem.Factory {
	s := sketch.Of(f)
	times := append(s.Times(), &s.Due.From, &s.Due.To)
	for j := range s.Jobs {
		times = append(times, &s.Jobs[j].Length)
	}
	for j := range s.Terms {
		terms := &s.Terms[j]
		if times = append(times, &terms.Release); terms.Due != nil {
			times = append(times, &terms.Due.From, &terms.Due.To)
		}
		for m, length := range terms.Lengths {
			if length != problem.Barred {
				times = append(times, &terms.Lengths[m])
			}
		}
	}
	for i := range s.Breaks {
		times = append(times, &s.Breaks[i].From, &s.Breaks[i].To)
	}
	for _, time := range times {
		*time *= factor
	}
	for _, cost := range s.Costs() {
		*cost *= problem.Cost(factor)
	}
	return s.Build()
}

func TestAFinerUnitOfTime(t *testing.T) {
	for seed := range *seeds / 4 {
		f, want := solved.Factory(seed)
		factor := [...]problem.Time{61, 1_000_003, 1 << 47}[seed%3]
		fine := scaled(f, factor)
		if fine.Validate() != nil || want == problem.CostLimit {
			continue
		}
		record := &testRecord{factory: fine, best: want * problem.Cost(factor)}
		if f.Rules().Has(problem.Pauses) { // a finer unit may be cheaper, since a job can start a moment before a pause
			if err := Solve(modelOf(t, fine), record, 1<<24, meter.Endless()); err != nil {
				t.Fatal(err)
			}
		}
		checkEfforts(t, seed, fine, record.best)
	}
}

func TestAStoppedSearchClaimsNoMoreThanItProved(t *testing.T) {
	f, err := generate.Family("works+early").Factory(14, 1)
	if err != nil {
		t.Fatal(err)
	}
	whole, work := &testRecord{factory: f, best: problem.CostLimit}, meter.Endless()
	if err := Solve(modelOf(t, f), whole, 1<<28, work); err != nil {
		t.Fatal(err)
	}
	for limit := work.Total() / 2; limit > 1000; limit /= 2 {
		record, left := &testRecord{factory: f, best: problem.CostLimit}, limit
		err := Solve(modelOf(t, f), record, 1<<28, meter.New(func(work plugin.Work) bool {
			left -= work
			return left > 0
		}))
		if err != nil || record.bound > whole.best {
			t.Errorf("after %d of work the bound is %d, and the optimum %d: %v", limit, record.bound, whole.best, err)
		}
	}
}

// TestTheReach holds the method to a fraction of a second's work on factories of 16 steps.
func TestTheReach(t *testing.T) {
	for _, family := range []generate.Family{"line", "moulder", "kitchen", "replan", "jobshop", "flowshop", "works"} {
		f, err := family.Factory(16, 1)
		if err != nil {
			t.Fatal(err)
		}
		record, left := &testRecord{factory: f, best: problem.CostLimit}, plugin.Work(1e9)
		err = Solve(modelOf(t, f), record, 1<<28, meter.New(func(work plugin.Work) bool {
			left -= work
			return left > 0
		}))
		if err != nil || record.bound != record.best {
			t.Errorf("%s: the bound is %d and the best plan %d: %v", family, record.bound, record.best, err)
		}
	}
}

func TestTheMostJobs(t *testing.T) {
	f := problem.NewFactory(&problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: 1, Beta: 1}}, MostJobs), Machines: mostMachines})
	for j := 1; j < MostJobs; j++ {
		f.AddPredecessor(j, problem.Predecessor{Job: j - 1})
	}
	record := &testRecord{factory: f, best: problem.CostLimit}
	if err := errors.Join(Fits(f), Solve(modelOf(t, f), record, 1<<28, meter.Endless())); err != nil || record.bound != MostJobs*(MostJobs+1)/2 {
		t.Errorf("got %d and the bound %d: %v", record.best, record.bound, err)
	}
}

func TestALongCalendarKeepsToTheLimits(t *testing.T) {
	f := problem.NewFactory(&problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: 3, Beta: 1}}, 40), Machines: 10})
	for day := range problem.Time(2000) {
		f.AddPause(problem.Pause{From: 10*day + 8, To: 10*day + 10, Machine: problem.AllMachines})
	}
	for _, best := range []problem.Cost{problem.CostLimit, 1 << 20} {
		record, work := &testRecord{factory: f, best: best}, meter.New(func(plugin.Work) bool { return false })
		if err := Solve(modelOf(t, f), record, 1<<30, work); err != nil || record.bound != 0 || work.Total() > 1_000_000 {
			t.Errorf("stopped at once, it worked %d for the bound %d: %v", work.Total(), record.bound, err)
		}
		if err := Solve(modelOf(t, f), record, 1<<22, meter.Endless()); !errors.Is(err, plugin.ErrGaveUp) || record.bound != 0 {
			t.Errorf("short of memory, it has the bound %d: %v", record.bound, err)
		}
	}
}
