package flow

import (
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// maxThreads is far beyond any machine, and keeps a slip of the finger from starting millions of goroutines.
const maxThreads = 4096

const limitsTopic = "Limits"

const methodTopic = "Methods (for research; docs/theory explains them, and the linear models f1, f2 and f3)"

// Limits bound a solve.
type Limits struct {
	solver.Options

	gap   float64
	timed bool // the time limit was given, if only as 0
}

// FactoryTimeLimit holds for a problem with the rules of a factory unless one is given, since its proof may never come.
const FactoryTimeLimit = 60 * time.Second

// Options steer the solves of a batch.
type Options struct {
	solver.FactoryOptions
	timed, asking bool
}

// For returns the options for a problem that uses some rules.
func (o Options) For(rules problem.Rules) solver.FactoryOptions {
	if o.limitsByDefault(rules) {
		if o.TimeLimit = FactoryTimeLimit; o.asking {
			o.TimeLimit = QuestionTimeLimit
		}
	}
	return o.FactoryOptions
}

func (o Options) limitsByDefault(rules problem.Rules) bool {
	return (rules != 0 || o.asking) && !o.timed && o.TimeLimit == 0
}

func (f *Limits) options(methods catalog.Settings, method catalog.Name) (Options, error) {
	options, err := methods.Apply(method, f.Options)
	return Options{FactoryOptions: solver.FactoryOptions{Options: options, Gap: f.gap}, timed: f.timed}, err
}

// searchSettings are Settings with the gap, for a command that may stop short of a proof.
func (f *Limits) searchSettings() setting.List {
	return slices.Insert(f.Settings(), 1, setting.Setting{
		Name: "gap", Value: setting.One(&f.gap, "SHARE", setting.Share).Numeric(), Topic: limitsTopic,
		Usage: "stop once the bound is within this share of the cost, such as 1% (default 0)",
	})
}

// Settings returns the settings that fill f. The time limit that f has now is the default.
func (f *Limits) Settings() setting.List {
	timeLimit := "none; 60 s for a factory, and 4 s with a question"
	if f.TimeLimit > 0 {
		timeLimit = f.TimeLimit.String()
	}
	parseLimit := func(text string) (time.Duration, error) {
		f.timed = true
		return setting.Duration(text)
	}
	return setting.Under(limitsTopic, setting.List{
		{Name: "time-limit", Value: setting.One(&f.TimeLimit, "TIME", parseLimit),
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
