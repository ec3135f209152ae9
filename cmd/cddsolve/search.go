package main

import (
	"runtime"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/solver"
)

// maxThreads is far beyond any machine, and keeps a slip of the finger from starting millions of goroutines.
const maxThreads = 4096

// limitFlags bound a solve.
type limitFlags struct{ solver.Options }

// define takes the default time limit from the options.
func (f *limitFlags) define(flags *pflag.FlagSet) {
	timeLimit := "none"
	if f.TimeLimit > 0 {
		timeLimit = f.TimeLimit.String()
	}
	flags.Var(one(&f.TimeLimit, "TIME", parseTimeLimit), "time-limit",
		"the time for each result, such as 10, 500ms or 5m; 0 is none (default "+timeLimit+")")
	flags.Var(one(&f.Threads, "N", between(0, maxThreads)), "threads", "how many threads work at once (default one for each core)")
	flags.Var(one(&f.MemoryLimit, "SIZE", parseMemory), "memory-limit", "the memory for tables and search trees (default 2GiB)")
}

// confine holds the whole process to --threads, the garbage collector included.
func (f *limitFlags) confine() {
	if f.Threads > 0 && f.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(f.Threads)
	}
}

// defineSettings declares the flags that shape the methods.
func defineSettings(flags *pflag.FlagSet, settings *catalog.Settings) {
	flags.Var(many(&settings.Race, "NAME", among("method to race", catalog.Methods()...)), "race",
		"who runs in the portfolio when F2's schedule does not fit (default convex,dp,f3)")
	flags.Var(one(&settings.Engine, "NAME", among("engine", catalog.Engines()...)), "engine",
		"the LP engine of the linear models: "+joinNames(catalog.Engines())+" (default auto)")
	flags.Var(one(&settings.Cuts, "LEVEL", among("level of cuts", catalog.CutLevels()...)), "cuts",
		"the rows of the linear models: "+joinNames(catalog.CutLevels())+" (default all)")
}
