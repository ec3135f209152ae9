package main

import (
	"cmp"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/solver"
)

// confine holds the whole process to --threads, the garbage collector included.
func confine(limits flow.Limits) {
	if limits.Threads > 0 && limits.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(limits.Threads)
	}
}

// confineGarbage tells the collector of --memory-limit, since it would otherwise let garbage grow as large as the
// tables. Call it once the input is read, and stop once the work is done.
func confineGarbage(limits flow.Limits) (stop func()) {
	var stopped atomic.Bool
	stopped.Store(os.Getenv("GOMEMLIMIT") != "")
	var held runtime.MemStats
	runtime.ReadMemStats(&held)
	// The search does not count the input, nor the results, which are as large again.
	limit := int64(cmp.Or(limits.MemoryLimit, solver.DefaultMemoryLimit))
	limit += min(2*int64(held.HeapInuse), math.MaxInt64-limit)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var adjust func(struct{})
	adjust = func(struct{}) {
		if stopped.Load() {
			return
		}
		metrics.Read(live)
		debug.SetMemoryLimit(collectorLimit(limit, int64(live[0].Value.Uint64())))
		runtime.AddCleanup(new([64]byte), adjust, struct{}{}) // which runs after the next collection
	}
	adjust(struct{}{})
	return func() { stopped.Store(true) }
}

// collectorLimit keeps the whole process within a limit, while so many bytes are in use. It leaves room for the program's
// code, and for a large table that is made before the garbage is gone. But a collector that cannot meet its limit runs
// without a pause, so it always gets a little more than is in use.
func collectorLimit(limit, live int64) int64 {
	const code, leastGarbage = 24 << 20, 32 << 20
	return max(limit-limit/8-code, live+live/8+leastGarbage)
}
