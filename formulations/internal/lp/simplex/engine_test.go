package simplex_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/lptest"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

func TestEngine(t *testing.T) {
	lptest.CheckEngine(t, func(columns []lp.Column) (lp.Engine, error) { return simplex.New(columns, 1<<30) })
}

func TestBuiltinKeepsToItsMemory(t *testing.T) {
	columns, rows, _ := lptest.RandomProgram(rand.New(rand.NewPCG(5, 5)), 150, 150)
	engine, err := simplex.New(columns, 1<<10)
	if err != nil {
		t.Fatal(err)
	}
	defer engine.Close()
	if err := engine.AddRows(rows); err != nil {
		t.Fatal(err)
	}
	if _, err := engine.Solve(math.Inf(1), func(plugin.Work) bool { return true }); !errors.Is(err, lp.ErrMemory) {
		t.Errorf("got %v", err)
	}
}
