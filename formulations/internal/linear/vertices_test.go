package linear_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

var paperModels = []formulations.Model{formulations.F1, formulations.F2, formulations.F3}

// checkUnrepaired reads a vertex of F1 or F3 without Vertex.Decode, and sees that the jobs which pay for their side
// do not overlap and make up the whole objective.
func checkUnrepaired(v verify.Vertex) error {
	paying := &problem.Instance{DueDate: v.Instance.DueDate}
	var schedule problem.Schedule
	for j, job := range v.Instance.Jobs {
		if free := v.Early[j] && job.Alpha == 0 || !v.Early[j] && job.Beta == 0; free && (v.Marked == nil || !v.Marked[j]) {
			continue
		}
		end := v.Instance.DueDate + problem.Time(math.Round(v.Tardiness[j]-v.Earliness[j]-v.Offset))
		schedule = append(schedule, problem.Slot{Job: len(paying.Jobs), Start: end - job.Length})
		paying.Jobs = append(paying.Jobs, job)
	}
	cost, err := verify.Schedule(paying, schedule)
	if err != nil || math.Abs(float64(cost)-v.Objective) > 0.5+1e-9*v.Objective {
		return errors.Join(fmt.Errorf("the vertex %+v costs %d as it stands", v, cost), err)
	}
	return nil
}

// checkVertices solves with no starting schedule, so that every schedule comes from a vertex. Only numbers too large
// for floating point excuse the method from proving the optimum.
func checkVertices(in *problem.Instance, method formulations.Method, seen proptest.Census) error {
	var faults []error
	method.OnVertex = func(v verify.Vertex) {
		seen["vertices of "+method.Name()]++
		if v.Earliness != nil {
			faults = append(faults, checkUnrepaired(v))
		}
		seen.Count("straddling vertices", v.Offset > 0.5 && v.Offset < float64(v.Instance.Jobs[slices.Index(v.Marked, true)].Length)-0.5)
	}
	result, err := proptest.SolveAlone(in, solver.Options{Method: method, ColdStart: true})
	precise := linear.Precise(in)
	if errors.Is(err, solver.ErrDoesNotFit) && !precise {
		return nil
	}
	optimum := proptest.BruteForce(in)
	if err == nil {
		excused := !precise && (result.StopReason == solver.WorkLimit || result.StopReason == solver.GaveUp)
		if result.Bound > optimum || result.Status != solver.Optimal && !excused {
			err = fmt.Errorf("got %+v; the optimum is %d", result, optimum)
		}
		for _, report := range result.Reports {
			if !errors.Is(report.Err, plugin.ErrGaveUp) {
				faults = append(faults, report.Err)
			}
		}
	}
	if err = errors.Join(append(faults, err)...); err != nil {
		return fmt.Errorf("%s with cuts %s: %w", method.Name(), method.Cuts, err)
	}
	return nil
}

func TestEveryVertexDecodesUnrepaired(t *testing.T) {
	proptest.OnEachEngine(t, func(t *testing.T, engine formulations.Engine, share func(int) int) {
		seen := proptest.Census{}
		proptest.ForAll(t, share(200), fuzz.Instances(fuzz.Ranges{MaxJobs: 6, MaxLength: 300, MaxWeight: 20}), func(in *problem.Instance, _ *rand.Rand) error {
			for _, model := range paperModels {
				for _, cuts := range proptest.CutLevels() {
					if err := checkVertices(proptest.Fitted(in, model), formulations.Method{Model: model, Cuts: cuts, Engine: engine}, seen); err != nil {
						return err
					}
				}
			}
			return nil
		})
		seen.Require(t, proptest.Census{
			"vertices of f1": share(500), "vertices of f2": share(500), "vertices of f3": share(500), "straddling vertices": share(16),
		})
	})
}

// FuzzVertices is TestEveryVertexDecodesUnrepaired on the builtin engine, with numbers of any size.
func FuzzVertices(f *testing.F) {
	for i, data := range proptest.SeedInstances() {
		f.Add(data, byte(i))
		f.Add(data, byte(2+3*i))
	}
	f.Fuzz(func(t *testing.T, data []byte, choice byte) {
		model, cuts := paperModels[choice%3], proptest.CutLevels()[choice/3%3]
		in := proptest.Fitted(proptest.InstanceOf(data, 6), model)
		if err := checkVertices(in, formulations.Method{Model: model, Cuts: cuts, Engine: formulations.EngineBuiltin}, proptest.Census{}); err != nil {
			t.Fatalf("%v\non %+v", err, *in)
		}
	})
}

// randomObjective returns the model's columns under costs that have nothing to do with the instance's weights.
func randomObjective(m *linear.Model, f formulation, random *rand.Rand) []float64 {
	costs := make([]float64, len(m.Columns))
	if random.IntN(2) == 0 {
		for j := range costs {
			costs[j] = float64(1 + random.IntN(30))
		}
		return costs
	}
	// Positive costs alone would keep F3's offset at 0. Those of other weights move it.
	other := proptest.WithDueDate(m.Instance, m.Instance.DueDate)
	for j := range other.Jobs {
		other.Jobs[j].Alpha, other.Jobs[j].Beta = problem.Weight(1+random.IntN(9)), problem.Weight(1+random.IntN(9))
	}
	for j, column := range f.build(other).Columns {
		costs[j] = column.Cost
	}
	for _, binary := range m.Binaries {
		costs[binary.Column] += float64(random.IntN(10))
	}
	return costs
}

func TestRandomObjectivesReachOnlySchedules(t *testing.T) {
	instances := proptest.Adapted(fuzz.Ranges{MaxJobs: 6, MaxLength: 20, MaxWeight: 15}, func(in *problem.Instance) {
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Length, job.Alpha, job.Beta = max(job.Length, 1), max(job.Alpha, 1), max(job.Beta, 1)
		}
		in.DueDate = min(in.DueDate, in.TotalLength())
	})
	proptest.OnEachEngine(t, func(t *testing.T, engine formulations.Engine, share func(int) int) {
		seen := proptest.Census{}
		proptest.ForAll(t, share(120), instances, func(in *problem.Instance, random *rand.Rand) error {
			for _, f := range everyFormulation() {
				m := f.build(proptest.Fitted(in, f.model))
				program, optimum := m.Program(), proptest.BruteForce(m.Instance)
				program.Columns = slices.Clone(m.Columns)
				for j, cost := range randomObjective(m, f, random) {
					program.Columns[j].Cost = cost
				}
				_, err := minimise(program, opener(engine), func(v branchcut.Vertex) error {
					// The vertex still has the instance's own objective, which its schedule must cost.
					vertex := m.Vertex(v.Point)
					seen["vertices of "+string(f.model)]++
					seen.Count("vertices that are not optimal", vertex.Objective > float64(optimum)+0.5)
					_, err := vertex.Decode()
					return err
				})
				if err != nil {
					return fmt.Errorf("%v: %w", f, err)
				}
			}
			return nil
		})
		seen.Require(t, proptest.Census{
			"vertices of f1": share(400), "vertices of f2": share(400), "vertices of f3": share(400), "vertices that are not optimal": share(400),
		})
	})
}

// Halfway between the two orders of two equal jobs lies a point that is integer, optimal and within every row. It is
// no vertex, and its jobs overlap. That is why the search needs the simplex method, and no row for its cutoff.
func TestAnIntegerPointThatIsNoVertexOverlaps(t *testing.T) {
	job := problem.Job{Length: 2, Alpha: 1, Beta: 9}
	in := &problem.Instance{Jobs: []problem.Job{job, job}, DueDate: 4}
	m := linear.F1(in, linear.Triangles)
	middle := make([]float64, len(m.Columns))
	for _, order := range [][]int{{0, 1}, {1, 0}} {
		point, err := m.Encode(in.Sequence(order, 0))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := m.Vertex(point).Decode(); err != nil {
			t.Fatal(err)
		}
		for j, value := range point {
			middle[j] += value / 2
		}
	}
	if err := checkWithinModel(m, middle); err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc(middle, func(value float64) bool { return value != math.Round(value) }) || m.Objective(middle) != float64(proptest.BruteForce(in)) {
		t.Fatalf("%v is not integer and optimal", middle)
	}
	_, err := m.Vertex(middle).Decode()
	if infeasible, ok := errors.AsType[*verify.InfeasibleError](err); !ok || infeasible.Faults[0].Kind != verify.Overlap {
		t.Errorf("decoding %v gave %v, and no overlap", middle, err)
	}
}
