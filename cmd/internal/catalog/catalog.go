// Package catalog maps the names that users type to the solver's methods.
package catalog

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/dp/arcflow"
	"github.com/cddsolve/cddsolve/dp/branch"
	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/internal/suggest"
	"github.com/cddsolve/cddsolve/localsearch"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Name is what a user calls a method, or the portfolio.
type Name string

// Portfolio is the solver's own choice of methods. It is no plugin.Method.
const Portfolio Name = "portfolio"

// Settings shape the methods. The zero value gives the defaults.
type Settings struct {
	Engine formulations.Engine
	Cuts   formulations.Cuts
	Race   []Name // empty means convex, dp and f3, or paths for a shop
}

// All returns every method. A new one needs only a place here.
func (s Settings) All() []plugin.Method {
	methods := []plugin.Method{convex.Method{}, dp.Method{}, paths.Method{}, branch.Method{}, arcflow.Method{}, localsearch.Method{}}
	for _, model := range []formulations.Model{
		formulations.F1, formulations.F2, formulations.F3, formulations.F2F3, formulations.LO, formulations.TI,
	} {
		methods = append(methods, formulations.Method{Model: model, Cuts: s.Cuts, Engine: s.Engine})
	}
	return methods
}

// Methods returns the names of All.
func Methods() []Name {
	var names []Name
	for _, method := range (Settings{}).All() {
		names = append(names, Name(method.Name()))
	}
	return names
}

// Names returns Portfolio and then Methods.
func Names() []Name { return append([]Name{Portfolio}, Methods()...) }

// Engines returns the LP engines.
func Engines() []formulations.Engine {
	return []formulations.Engine{formulations.EngineAuto, formulations.EngineBuiltin, formulations.EngineHiGHS}
}

// CutLevels returns the choices of cuts, weakest first.
func CutLevels() []formulations.Cuts {
	return []formulations.Cuts{formulations.CutsPaper, formulations.CutsTriangles, formulations.CutsAll}
}

// Method returns the named method, or an error that suggests the nearest name.
func (s Settings) Method(name Name) (plugin.Method, error) {
	names := Methods()
	name, err := suggest.Choose("method", string(name), names)
	if err != nil {
		return nil, err
	}
	return s.All()[slices.Index(names, name)], nil
}

// Apply returns the options with Method or Race set, so that they run the named method or the portfolio.
// It fails if the engine that was asked for is missing.
func (s Settings) Apply(name Name, options solver.Options) (solver.Options, error) {
	if s.Engine == formulations.EngineHiGHS {
		if err := s.Engine.Check(); err != nil {
			return options, err
		}
	}
	options.Method, options.Race = nil, nil
	if name != Portfolio {
		method, err := s.Method(name)
		options.Method = method
		return options, err
	}
	race := s.Race
	if len(race) == 0 && s.Engine == "" && s.Cuts == "" {
		return options, nil
	} else if len(race) == 0 {
		// The solver's own race has f3 with its defaults. On a shop it lets paths stand in for these.
		race = []Name{"convex", "dp", "f3"}
	}
	for i, runner := range race {
		if slices.Contains(race[:i], runner) {
			return options, fmt.Errorf("%s is in the race twice", runner)
		}
		method, err := s.Method(runner)
		if err != nil {
			return options, err
		}
		options.Race = append(options.Race, method)
	}
	return options, nil
}
