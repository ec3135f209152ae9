package flow

import (
	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/solver"
)

// maxThreads is far beyond any machine, and keeps a slip of the finger from starting millions of goroutines.
const maxThreads = 4096

const methodTopic = "Methods (for research; docs/theory explains them, and the linear models f1, f2 and f3)"

// Limits bound a solve.
type Limits struct{ solver.Options }

// Settings returns the settings that fill f. The time limit that f has now is the default.
func (f *Limits) Settings() setting.List {
	timeLimit := "none"
	if f.TimeLimit > 0 {
		timeLimit = f.TimeLimit.String()
	}
	return setting.Under("Limits", setting.List{
		{Name: "time-limit", Value: setting.One(&f.TimeLimit, "TIME", setting.Duration),
			Usage: "the time for each result, such as 10, 500ms or 5m; 0 is none (default " + timeLimit + ")"},
		{Name: "threads", Value: setting.One(&f.Threads, "N", setting.Between(0, maxThreads)),
			Usage: "how many threads work at once (default one for each core)"},
		{Name: "memory-limit", Value: setting.One(&f.MemoryLimit, "SIZE", setting.Memory).Numeric(),
			Usage: "the memory for tables and search trees (default 2GiB)"},
	})
}

// MethodSettings returns the settings that shape the methods.
func MethodSettings(methods *catalog.Settings) setting.List {
	return setting.Under(methodTopic, setting.List{
		{Name: "race", Value: setting.Many(&methods.Race, "NAME", setting.Among("method to race", catalog.Methods()...)),
			Usage: "who races in the portfolio (default convex,dp,f3, or paths if those do not fit)"},
		{Name: "engine", Value: setting.One(&methods.Engine, "NAME", setting.Among("engine", catalog.Engines()...)),
			Usage: "the LP engine of the linear models: " + setting.Join(catalog.Engines()) + " (default auto)"},
		{Name: "cuts", Value: setting.One(&methods.Cuts, "LEVEL", setting.Among("level of cuts", catalog.CutLevels()...)),
			Usage: "the rows of the linear models: " + setting.Join(catalog.CutLevels()) + " (default all)"},
	})
}
