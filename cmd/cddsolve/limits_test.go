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
		confineGarbage(flow.Limits{Options: solver.Options{MemoryLimit: limit}})
		return debug.SetMemoryLimit(-1)
	}
	t.Setenv("GOMEMLIMIT", "")
	for limit, least := range map[plugin.Bytes]int64{0: 2 << 30, 1: 64 << 20, 8 << 30: 8 << 30, math.MaxInt64: math.MaxInt64} {
		if got := told(limit); got < least || got-least > 1<<30 {
			t.Errorf("for the limit %d, the collector has %d", limit, got)
		}
	}
	t.Setenv("GOMEMLIMIT", "1TiB")
	if got := told(1); got != 1<<50 {
		t.Errorf("GOMEMLIMIT was overruled by %d", got)
	}
}
