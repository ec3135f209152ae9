package linear

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

type record struct{ best, bound problem.Cost }

func (r *record) Best() problem.Cost            { return r.best }
func (r *record) RaiseBound(bound problem.Cost) { r.bound = bound }
func (r *record) Spend(plugin.Work) bool        { return true }
func (r *record) CountNodes(int64)              {}

// The tightened models have more columns and rows than the published one, and must have no more integer vertices.
// These objectives are often indifferent to a, which invites a fractional one.
func TestOtherObjectivesAlsoEndAtSchedules(t *testing.T) {
	random, decoded := rand.New(rand.NewPCG(3, 3)), 0
	for range 150 {
		in, seed := randomInstance(random, 9, 5), random.Uint64()
		in.DueDate = problem.Time(random.Int64N(int64(in.DueDate) + 1))
		var optima []problem.Cost
		for _, variant := range []Variant{Paper, Tightened, Projected} {
			m, costs, r := F3(in, variant), rand.New(rand.NewPCG(seed, 0)), &record{best: problem.CostLimit}
			program := m.Program()
			program.Columns = slices.Clone(m.Columns)
			for j, name := range m.names {
				switch program.Columns[j].Cost = 0; name.letter {
				case earliness, tardiness:
					program.Columns[j].Cost = float64(1 + costs.IntN(9))
				case "delta", "gamma":
					program.Columns[j].Cost = float64(costs.IntN(20))
				}
			}
			program.Accept = func(vertex branchcut.Vertex) error {
				decoded++
				r.best = min(r.best, problem.Cost(math.Round(vertex.Objective)))
				_, err := m.Vertex(vertex.Point).Decode()
				return err
			}
			if err := branchcut.Solve(program, simplex.New, r, 1<<30); err != nil || r.bound != r.best {
				t.Fatalf("%+v, variant %d: %+v, %v", in, variant, r, err)
			}
			optima = append(optima, r.best)
		}
		if slices.Min(optima) != slices.Max(optima) {
			t.Fatalf("%+v: the variants have the optima %v", in, optima)
		}
	}
	if decoded < 450 {
		t.Errorf("only %d vertices were decoded", decoded)
	}
}
