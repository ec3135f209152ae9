package meter_test

import (
	"runtime"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

func TestAMeterReportsInBatchesAndStaysStopped(t *testing.T) {
	const step, limit = 100, 10_000_000
	var reported plugin.Work
	reports := 0
	m := meter.New(func(work plugin.Work) bool {
		reported, reports = reported+work, reports+1
		return reported < limit
	})
	for m.Spend(step) {
		if m.Stopped() || m.Total() > 2*limit {
			t.Fatalf("it goes on after %d, and Stopped is %v", m.Total(), m.Stopped())
		}
	}
	if reported != m.Total() || reported < limit || reported > limit+limit/10 || reports > limit/step/10 {
		t.Errorf("%d reports of %d in all, and the total is %d", reports, reported, m.Total())
	}
	total := m.Total()
	if reported = 0; m.Spend(limit/2) || !m.Stopped() || m.Total() != total+limit/2 {
		t.Errorf("after the stop, Stopped is %v and the total goes from %d to %d", m.Stopped(), total, m.Total())
	}
}

func TestEachMakesEveryCallOnceAndCanBeStopped(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for threads := range 4 {
		m, calls := meter.Endless(), make([]int, 101)
		m.Pool = pool.New(threads, nil)
		call := func(i, _ int) { calls[i]++ }
		if !m.Each(len(calls), 30_000, call, nil) || slices.Min(calls) != 1 || slices.Max(calls) != 1 || m.Total() != 101*30_000 {
			t.Errorf("%d threads count %d work for the calls %v", threads, m.Total(), calls)
		}
		if m.Each(len(calls), 30_000, call, func() bool { return false }) || calls[0] != 2 || calls[100] != 1 {
			t.Errorf("%d threads were stopped, and made the calls %v", threads, calls)
		}
		m.Pool.Close()
	}
}
