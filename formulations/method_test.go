package formulations_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// methods returns every model with every choice of cuts that changes it.
func methods(engine formulations.Engine) []formulations.Method {
	all := []formulations.Method{{Model: formulations.LO, Engine: engine}, {Model: formulations.TI, Engine: engine}}
	for _, model := range []formulations.Model{formulations.F1, formulations.F2, formulations.F3, formulations.F2F3} {
		for _, cuts := range []formulations.Cuts{formulations.CutsPaper, formulations.CutsTriangles, formulations.CutsAll} {
			all = append(all, formulations.Method{Model: model, Cuts: cuts, Engine: engine})
		}
	}
	return all
}

func label(m formulations.Method) string { return fmt.Sprintf("%s-%s", m.Model, m.Cuts) }

// light reports whether to run fewer cases. The race detector makes the simplex ten times slower.
func light() bool {
	build, ok := debug.ReadBuildInfo()
	return testing.Short() || ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// onEachEngine runs a test with the number of cases that suits each engine's speed.
func onEachEngine(t *testing.T, cases int, test func(t *testing.T, engine formulations.Engine, cases int)) {
	if light() {
		cases /= 4
	}
	t.Run("builtin", func(t *testing.T) { test(t, formulations.EngineBuiltin, cases) })
	t.Run("highs", func(t *testing.T) {
		if err := formulations.EngineHiGHS.Check(); err != nil {
			t.Skip(err)
		}
		test(t, formulations.EngineHiGHS, (cases+3)/4)
	})
}

// randomInstance has many ties and zero weights when the ranges are small.
func randomInstance(random *rand.Rand, model formulations.Model, jobs int, length, weight int64) *problem.Instance {
	in := &problem.Instance{Jobs: make([]problem.Job, 1+random.IntN(jobs))}
	for j := range in.Jobs {
		in.Jobs[j] = problem.Job{
			Length: problem.Time(1 + random.Int64N(length)),
			Alpha:  problem.Weight(random.Int64N(weight + 1)), Beta: problem.Weight(random.Int64N(weight + 1)),
		}
	}
	in.DueDate = problem.Time(random.Int64N(int64(in.TotalLength()) + 3))
	if model == formulations.F1 || model == formulations.F2 {
		in.DueDate += in.TotalLength()
	}
	return in
}

// orLibrary returns the first jobs of an OR-Library list, with a due date of tenths/10 of their length.
func orLibrary(size, k, jobs, tenths int) *problem.Instance {
	in := &problem.Instance{Jobs: generate.ORLibrary(size, k)[:jobs]}
	in.DueDate = in.TotalLength() * problem.Time(tenths) / 10
	return in
}

func solve(t testing.TB, in *problem.Instance, options solver.Options) solver.Result {
	t.Helper()
	options.Threads = 1
	result, err := solver.Solve(t.Context(), in, options)
	if err != nil {
		t.Fatalf("%+v: %v", in, err)
	}
	return result
}

func bruteForce(t *testing.T, in *problem.Instance) problem.Cost {
	t.Helper()
	optimum, err := verify.BruteForce(in)
	if err != nil {
		t.Fatal(err)
	}
	return optimum
}

func TestEveryFormulationEqualsBruteForce(t *testing.T) {
	onEachEngine(t, 200, func(t *testing.T, engine formulations.Engine, cases int) {
		for _, method := range methods(engine) {
			t.Run(label(method), func(t *testing.T) {
				random, jobs, vertices := rand.New(rand.NewPCG(1, 2)), 7, 0
				if method.Model == formulations.LO {
					jobs = 5
				}
				method.OnVertex = func(verify.Vertex) { vertices++ }
				for k := range cases {
					in := randomInstance(random, method.Model, jobs, 2+int64(k%3)*5, 1+int64(k%4)*3)
					result := solve(t, in, solver.Options{Method: method, ColdStart: k%5 != 0})
					if want := bruteForce(t, in); result.Status != solver.Optimal || result.Objective != want {
						t.Fatalf("%+v: got %+v, want %d", in, result, want)
					}
				}
				if method.Cuts != "" && vertices < cases/2 {
					t.Errorf("only %d vertices were decoded", vertices)
				}
			})
		}
	})
}

func TestLargeNumbersGiveTheOptimumOrNoClaim(t *testing.T) {
	onEachEngine(t, 60, func(t *testing.T, engine formulations.Engine, cases int) {
		for _, method := range methods(engine) {
			if method.Model == formulations.TI {
				continue
			}
			random, proved := rand.New(rand.NewPCG(3, 4)), 0
			for k := range cases {
				in := randomInstance(random, method.Model, 5, 1<<(10+k%13), 1<<(5+k%17))
				if k%3 == 0 {
					in.Jobs[0] = problem.Job{Length: 1, Alpha: 1, Beta: 2}
				}
				result, want := solve(t, in, solver.Options{Method: method, ColdStart: true}), bruteForce(t, in)
				switch {
				case result.Bound > want:
					t.Fatalf("%s on %+v: bound %d above the optimum %d", label(method), in, result.Bound, want)
				case result.Status == solver.Optimal:
					proved++
				case !errors.Is(result.Reports[0].Err, plugin.ErrGaveUp):
					t.Fatalf("%s on %+v: no proof and no reason: %+v", label(method), in, result)
				}
			}
			t.Logf("%s proves %d of %d", label(method), proved, cases)
			if proved < cases*3/4 {
				t.Errorf("%s proves only %d of %d", label(method), proved, cases)
			}
		}
	})
}
