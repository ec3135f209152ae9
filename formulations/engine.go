package formulations

import (
	"fmt"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/highs"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Check returns nil if the engine can be used. For EngineHiGHS it loads the library, or says how to get one.
func (e Engine) Check() error {
	switch e {
	case "", EngineAuto, EngineBuiltin:
		return nil
	case EngineHiGHS:
		_, err := highs.Load()
		return err
	}
	return fmt.Errorf("unknown engine %q: use %s, %s or %s", string(e), EngineAuto, EngineBuiltin, EngineHiGHS)
}

// opener returns the engine's constructor and its name for the log.
func (e Engine) opener() (branchcut.Opener, string, error) {
	if e != EngineHiGHS {
		return simplex.New, "the builtin engine", nil
	}
	library, err := highs.Load()
	if err != nil {
		return nil, "", err
	}
	open := func(columns []lp.Column, _ plugin.Bytes) (lp.Engine, error) { return library.New(columns) }
	return open, "HiGHS " + library.Version(), nil
}
