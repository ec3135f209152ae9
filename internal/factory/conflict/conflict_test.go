package conflict

import (
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// canHold reports whether some jobs can keep their deadlines and pins when no other has any.
func canHold(t *testing.T, f *problem.Factory, jobs []int) bool {
	t.Helper()
	f = f.Clone()
	for j := range f.Base().Jobs {
		if !slices.Contains(jobs, j) {
			f.Free(j)
		}
	}
	_, feasible, err := verify.BruteForceFactory(f)
	if err != nil {
		t.Fatal(err)
	}
	return feasible
}

// drawTight brings the deadlines forward, so that many factories have no plan.
func drawTight(seed uint64) *problem.Factory {
	s := sketch.Of(testinstance.DrawFactoryWith(seed, 5, ^problem.PreviousPlan))
	for j := range s.Rules {
		if rules := &s.Rules[j]; rules.Deadline != nil {
			*rules.Deadline /= 2
		} else if rules.Pin == nil && (seed>>j)&3 == 0 {
			rules.Deadline = new(s.Release(j) + s.TotalLength())
		}
	}
	return s.Build()
}

func TestEveryConflictIsTrueAndShortensToAMinimalOne(t *testing.T) {
	var infeasible, found int
	for seed := range uint64(3000) {
		f := drawTight(seed)
		finder := NewFinder(f, 1<<24, meter.Endless())
		jobs := finder.Find()
		if jobs != nil && canHold(t, f, jobs) {
			t.Fatalf("seed %d: the jobs %v are no conflict", seed, jobs)
		}
		if jobs != nil {
			found++
		} else if canHold(t, f, finder.strictJobs()) {
			continue
		}
		infeasible++
		conflict := finder.Shorten(jobs)
		if canHold(t, f, conflict.Jobs) || !conflict.Minimal {
			t.Fatalf("seed %d: %+v is no minimal conflict", seed, conflict)
		}
		for i := range conflict.Jobs {
			if rest := slices.Delete(slices.Clone(conflict.Jobs), i, i+1); !canHold(t, f, rest) {
				t.Fatalf("seed %d: the conflict %v holds the conflict %v", seed, conflict.Jobs, rest)
			}
		}
	}
	if infeasible < 500 || found < infeasible*9/10 {
		t.Errorf("%d factories had no plan, and Find saw %d of them", infeasible, found)
	}
}

func TestAnOverloadedGroupIsNamedWithItsShortfall(t *testing.T) {
	shop := &problem.Shop{Machines: 3, Jobs: make([]problem.Job, 200), Terms: make([]problem.Terms, 200)}
	f := problem.NewFactory(shop)
	f.AddPause(problem.Pause{From: 100, To: 115, Machine: 2})
	for j := range shop.Jobs {
		shop.Terms[j].Lengths = []problem.Time{problem.Barred, 10, 12}
		f.SetDeadline(j, problem.Time(500+j/100*5000))
	}
	finder := NewFinder(f, 1<<24, meter.Endless())
	got := finder.Shorten(finder.Find())
	// The two machines have 985 by the first deadline, which 99 jobs exceed by 5.
	if len(got.Jobs) != 99 || !slices.Equal(got.Machines, []problem.Machine{1, 2}) || got.Short != 5 || got.By != 500 || got.Minimal {
		t.Errorf("got %+v", got)
	}
}
