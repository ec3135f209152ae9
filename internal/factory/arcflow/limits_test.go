package arcflow

import (
	"errors"
	"math"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// allocated returns all the memory that do takes, even if it drops some on the way.
func allocated(do func()) plugin.Bytes {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return plugin.Bytes(after.TotalAlloc - before.TotalAlloc)
}

// alike returns a factory of equal jobs on one machine.
func alike(jobs int, job problem.Job, due problem.Time) *problem.Factory {
	shop := &problem.Shop{Due: problem.At(due)}
	for range jobs {
		shop.Jobs = append(shop.Jobs, job)
	}
	return problem.NewFactory(shop)
}

func classesOf(t *testing.T, f *problem.Factory) *classes {
	t.Helper()
	c, err := newClasses(modelOf(t, f), 1<<30, 0, false, 1<<28, meter.Endless())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// assembly has a first job that waits for all others, each of which costs less with every later start until its due date.
func assembly(jobs int, due problem.Time) *problem.Factory {
	f := alike(jobs, problem.Job{Length: 10, Alpha: 1, Beta: 1}, due)
	for j := 1; j < jobs; j++ {
		f.AddPredecessor(0, problem.Predecessor{Job: j})
	}
	return f
}

func TestTheBoundOfAnAssemblyKeepsToItsMemory(t *testing.T) {
	const jobs, due, mostStairs = 128, 4000, 1 << 14
	p := classesOf(t, assembly(jobs, due)).newCapacity(6, due)
	// Without prices all parts end on time, and the last job is late by its length.
	if bound := p.bound(1, math.MaxInt, meter.Endless()); bound != 10 {
		t.Errorf("the bound is %d, want 10", bound)
	}
	// Each of the seven rounds of sums takes new lists.
	if bytes := allocated(func() { p.bound(1, mostStairs, meter.Endless()) }); bytes > 8*mostStairs*bytesPerStair {
		t.Errorf("%d stairs took %d bytes", mostStairs, bytes)
	}
}

func TestTheTreesOfAnAssemblyFitTheirEstimate(t *testing.T) {
	const jobs, due = 500, 2000
	f := assembly(jobs, due)
	for j := 1; j < jobs; j++ {
		f.SetDeadline(j, 20)
	}
	p := classesOf(t, f).newCapacity(0, due)
	if bytes := allocated(func() { p.newTrees(nil, meter.Endless()) }); float64(bytes) > 1.2*p.treeBytes(nil) {
		t.Errorf("they took %d bytes, and the estimate is %.0f", bytes, p.treeBytes(nil))
	}
}

func TestCutsKeepToTheirMemory(t *testing.T) {
	const jobs, memory = 300, 1 << 20
	f := alike(jobs, problem.Job{Length: 1, Beta: 1}, 0)
	f.SetFamily(0, "red")
	f.AddChangeover(problem.Changeover{From: "red", Machine: problem.AllMachines, Cost: 1})
	g := classesOf(t, f).newGrid(shape{size: 1, horizon: 10}, meter.Endless())
	p := &part{network: &network{grid: g}, multipliers: multipliers{values: make([]float64, jobs)}, minimiser: lbfgs.New(learntSteps)}
	for range 2 {
		var found []violated
		for j := range jobs {
			found = append(found, violated{cut: &cut{job: j, families: []int16{1}, to: 10}})
		}
		p.exchange(found, memory)
	}
	if entries := len(g.newMatrix(p.cuts).entries); entries < memory/200 || entries > memory/50 {
		t.Errorf("%d cuts have %d entries", len(p.cuts), entries)
	}
}

// With jobs of length 1, a rank holds all labels with so many jobs, and the next has many times as many.
func TestASweepKeepsToItsLimitsWithinARank(t *testing.T) {
	const jobs, mostBytes, mostWork = 50, 1 << 20, 6_000_000
	c := classesOf(t, alike(jobs, problem.Job{Length: 1, Beta: 1}, 0))
	n := c.newGrid(shape{size: 1, horizon: c.model.Horizon}, meter.Endless()).newNetwork(meter.Endless())
	work := meter.Endless()
	l := newLabelling(n, multipliers{values: make([]float64, jobs)}, work)
	if result := l.run(1<<20, 0, 1<<30, mostWork); result.finished || work.Total() > mostWork*1.1 {
		t.Errorf("it did %d units of work, and finished is %t", work.Total(), result.finished)
	}
	if bytes := allocated(func() { l.run(1<<20, 0, mostBytes, math.MaxInt) }); bytes > 2*mostBytes {
		t.Errorf("it took %d bytes", bytes)
	}
}

// Planners forbid a changeover by a huge cost, and the first plan may well have one.
func TestAFarCheaperPlanMakesRoomForTheMultipliers(t *testing.T) {
	f := alike(5, problem.Job{Length: 3, Beta: 1}, 0)
	f.SetFamily(0, "black")
	f.AddChangeover(problem.Changeover{From: "black", Machine: problem.AllMachines, Cost: 1 << 57})
	record, plan := &testRecord{factory: f, best: problem.CostLimit}, problem.Plan{Machines: make([]problem.Machine, 5)}
	for j := range 5 {
		plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: problem.Time(3 * j)})
	}
	_, err := record.Offer(plan)
	if err == nil {
		err = Solve(modelOf(t, f), record, 1<<28, upTo(1e8))
	}
	if err != nil || record.best != 45 || record.bound != 45 {
		t.Errorf("got %d and the bound %d, want 45: %v", record.best, record.bound, err)
	}
}

func TestTooManyFamiliesAreNamedAsTheCause(t *testing.T) {
	f := alike(mostFamilies+1, problem.Job{Length: 1}, 0)
	for j := range mostFamilies + 1 {
		f.SetFamily(j, problem.Family(strconv.Itoa(j)))
	}
	f.AddChangeover(problem.Changeover{From: problem.AnyFamily, To: problem.AnyFamily, Machine: problem.AllMachines, Cost: 1})
	record := &testRecord{factory: f, best: mostFamilies}
	err := Solve(modelOf(t, f), record, 1<<28, upTo(1e9))
	if !errors.Is(err, plugin.ErrGaveUp) || !strings.Contains(err.Error(), "200 families") || record.bound != 0 {
		t.Errorf("got the bound %d: %v", record.bound, err)
	}
}

// Without a plan the ceiling can be low enough for the sums of a guide, but not for those of the unit grid. That is no lack
// of memory.
func TestHugeCostsGetPastTheSplitGuides(t *testing.T) {
	for beta := problem.Weight(4e12); beta < 1e14; beta += beta / 2 {
		f := alike(6, problem.Job{Length: 24, Beta: 1}, 100)
		f.Base().Jobs[1].Beta = beta
		f.SetFamily(0, "black")
		f.AddChangeover(problem.Changeover{From: "black", Machine: problem.AllMachines, Time: 5})
		record := &testRecord{factory: f, best: problem.CostLimit}
		if err := Solve(modelOf(t, f), record, 1<<28, upTo(1e9)); err != nil || record.best != 20+44 || record.bound != record.best {
			t.Errorf("at %d a unit, got %d and the bound %d: %v", beta, record.best, record.bound, err)
		}
	}
}
