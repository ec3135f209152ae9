package main

import (
	"math"
	"runtime/debug"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

func TestCollectorLearnsTheMemoryLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	told := func(limit plugin.Bytes) int64 {
		debug.SetMemoryLimit(1 << 50)
		confineGarbage(flow.Limits{Options: solver.Options{MemoryLimit: limit}})()
		return debug.SetMemoryLimit(-1)
	}
	t.Setenv("GOMEMLIMIT", "")
	for limit, want := range map[plugin.Bytes]int64{0: 1768 << 20, 1: 32 << 20, 8 << 30: 7144 << 20, math.MaxInt64: math.MaxInt64 - 1<<60 - 24<<20} {
		// The test's own memory counts as input.
		if got := told(limit); got < want || got-want > 1<<30 {
			t.Errorf("for the limit %d, the collector has %d", limit, got)
		}
	}
	t.Setenv("GOMEMLIMIT", "1TiB")
	if got := told(1); got != 1<<50 {
		t.Errorf("GOMEMLIMIT was overruled by %d", got)
	}
}

func TestCollectorStaysBelowTheLimitWhileTheTablesAllow(t *testing.T) {
	const limit = 2 << 30
	for _, live := range []int64{0, limit / 2, limit * 4 / 5, limit, 2 * limit} {
		if got := collectorLimit(limit, live); got <= live+live/10 || live <= limit*4/5 && got > limit-limit/16 {
			t.Errorf("with %d bytes in use, the collector has %d", live, got)
		}
	}
}
