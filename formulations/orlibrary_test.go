package formulations_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// The mean gaps of F2's relaxation, in percent, as Falq, Fouilhoux and Kedad-Sidhoum print them.
func TestF2HasThePublishedGaps(t *testing.T) {
	for _, row := range []struct {
		size, jobs       int
		paper, triangles string
	}{{10, 10, "41.1", "3.29"}, {20, 20, "67.9", "13.2"}, {50, 30, "77.0", "19.4"}} {
		if light() && row.jobs > 20 {
			continue
		}
		gaps := map[formulations.Cuts]float64{}
		for k := 1; k <= 10; k++ {
			in := orLibrary(row.size, k, row.jobs, 10)
			method := formulations.Method{Model: formulations.F2, Engine: formulations.EngineBuiltin}
			optimum := float64(solve(t, in, solver.Options{Method: method}).Objective)
			for _, method.Cuts = range []formulations.Cuts{formulations.CutsPaper, formulations.CutsTriangles} {
				gaps[method.Cuts] += 10 * (1 - solve(t, in, solver.Options{Method: method, Relax: true}).Relaxation/optimum)
			}
		}
		for cuts, want := range map[formulations.Cuts]string{formulations.CutsPaper: row.paper, formulations.CutsTriangles: row.triangles} {
			t.Logf("%d jobs, %s: %.3f%%", row.jobs, cuts, gaps[cuts])
			if got := fmt.Sprintf("%#.3g", gaps[cuts]); got != want {
				t.Errorf("%d jobs, %s: the mean gap is %s%%, not %s%%", row.jobs, cuts, got, want)
			}
		}
	}
}

func TestMoreCutsNeverLowerTheRelaxation(t *testing.T) {
	onEachEngine(t, 8, func(t *testing.T, engine formulations.Engine, cases int) {
		for k := 1; k <= cases; k++ {
			for model, tenths := range map[formulations.Model]int{"f1": 10, "f2": 10, "f3": 4, "f2f3": 4 + 6*(k%2), "lo": 4, "ti": 4} {
				in, previous := orLibrary(10, k, 8, tenths), 0.0
				optimum := bruteForce(t, in)
				for _, cuts := range []formulations.Cuts{formulations.CutsPaper, formulations.CutsTriangles, formulations.CutsAll} {
					method := formulations.Method{Model: model, Cuts: cuts, Engine: engine}
					result := solve(t, in, solver.Options{Method: method, Relax: true})
					if result.Relaxation < previous-1e-4 || result.Bound > optimum || result.Bound != problem.Cost(math.Ceil(result.Relaxation)) {
						t.Errorf("%s on list %d: %+v after %v; the optimum is %d", label(method), k, result, previous, optimum)
					}
					previous = result.Relaxation
				}
			}
		}
	})
}

func TestF3EqualsTheKnownOptima(t *testing.T) {
	folder := os.Getenv("CDD_ORLIB")
	file, err := os.Open(filepath.Join(folder, "optima.csv"))
	if folder == "" || err != nil {
		t.Skip("set CDD_ORLIB to a folder with optima.csv")
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, row := range rows[1:] {
		var jobs, k, tenths int
		var want problem.Cost
		if _, err := fmt.Sscanf(row[0]+" "+row[1]+" "+row[2]+" "+row[4], "%d %d 0.%d %d", &jobs, &k, &tenths, &want); err != nil {
			t.Fatal(err)
		}
		if jobs > 50 || jobs == 50 && k > 1 || light() && jobs > 10 {
			continue
		}
		method := formulations.Method{Model: formulations.F3, Engine: formulations.EngineBuiltin}
		result := solve(t, orLibrary(jobs, k, jobs, tenths), solver.Options{Method: method, ColdStart: true})
		if checked++; result.Status != solver.Optimal || result.Objective != want {
			t.Errorf("%v: got %s %d", row, result.Status, result.Objective)
		}
	}
	if checked == 0 {
		t.Error("no optimum was checked")
	}
}

func TestRelaxationWhereThePairsDoNotFit(t *testing.T) {
	method := formulations.Method{Model: formulations.F2, Engine: formulations.EngineBuiltin}
	in := orLibrary(50, 1, 50, 10)
	optimum := float64(solve(t, in, solver.Options{Method: method}).Objective)
	result := solve(t, in, solver.Options{Method: method, Relax: true, MemoryLimit: 1 << 20})
	if result.Relaxation > optimum || result.Relaxation < 0.99*optimum {
		t.Errorf("got %v, and the optimum is %v", result.Relaxation, optimum)
	}
}
