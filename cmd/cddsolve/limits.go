package main

import (
	"cmp"
	"math"
	"os"
	"runtime"
	"runtime/debug"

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
// tables. Call it once the input is read.
func confineGarbage(limits flow.Limits) {
	// A collector that cannot meet its limit runs without a pause, so there must be room for all that the search does not
	// count: the runtime, the input, and results as large again.
	const runtimeRoom = 64 << 20
	if os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	var held runtime.MemStats
	runtime.ReadMemStats(&held)
	room := runtimeRoom + 2*int64(held.HeapInuse)
	debug.SetMemoryLimit(min(int64(cmp.Or(limits.MemoryLimit, solver.DefaultMemoryLimit)), math.MaxInt64-room) + room)
}
