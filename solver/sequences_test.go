package solver_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// drawSequences keeps the predecessors. It also returns the factory that allows no other sequences.
func drawSequences(f *problem.Factory, seed uint64) ([][]int, *problem.Factory) {
	random, shop, only := rand.New(rand.NewPCG(seed, 3)), f.Base(), sketch.Of(f)
	sequences, last := make([][]int, shop.MachineCount()), map[problem.Machine]int{}
	only.Terms = append(only.Terms, make([]problem.Terms, len(shop.Jobs)-len(only.Terms))...)
	for _, j := range f.TopologicalOrder() {
		m := problem.Machine(random.IntN(len(sequences)))
		for shop.Length(j, m) == problem.Barred {
			m = problem.Machine(random.IntN(len(sequences)))
		}
		only.Terms[j].Lengths = make([]problem.Time, len(sequences))
		for other := range sequences {
			only.Terms[j].Lengths[other] = problem.Barred
		}
		sequences[m], only.Terms[j].Lengths[m] = append(sequences[m], j), shop.Length(j, m)
		if shop.Length(j, m) > 0 {
			if prior, has := last[m]; has {
				only.Rules[j].After = append(only.Rules[j].After, problem.Predecessor{Job: prior})
			}
			last[m] = j
		}
	}
	return sequences, only.Build()
}

func TestTimeSequencesAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(4000) {
		f := testinstance.DrawFactory(seed, 7)
		sequences, only := drawSequences(f, seed)
		want, feasible, err := verify.BruteForceFactory(only)
		if err != nil {
			t.Fatal(err)
		}
		timing, err := solver.TimeSequences(t.Context(), f, sequences, solver.TimingOptions{})
		if feasible && (err != nil || timing.Cost != want || !timing.Exact) || !feasible && !errors.Is(err, solver.ErrCannotRun) {
			t.Fatalf("seed %d: got %d, %v; want %d, %v", seed, timing.Cost, err, want, feasible)
		}
	}
}

func TestTimeSequencesOnALargeFactory(t *testing.T) {
	for family, wantExact := range map[generate.Family]bool{"flowshop": true, "moulder": true, "flowshop+shifts": false} {
		f, err := family.Factory(600, 1)
		if err != nil {
			t.Fatal(err)
		}
		for j := range f.Base().Jobs {
			f.Base().Jobs[j].Alpha = problem.Weight(1 + j%5)
		}
		solved, err := solver.SolveFactory(t.Context(), f, solver.FactoryOptions{Options: solver.Options{Threads: 1, WorkLimit: 2e7}})
		if err != nil {
			t.Fatal(err)
		}
		sequences := make([][]int, f.Base().MachineCount())
		for _, slot := range solved.Schedule {
			m := solved.Machines[slot.Job]
			sequences[m] = append(sequences[m], slot.Job)
		}
		timing, err := solver.TimeSequences(t.Context(), f, sequences, solver.TimingOptions{WorkLimit: 3e8})
		if err != nil || timing.Exact != wantExact || wantExact && timing.Cost > solved.Objective {
			t.Errorf("%s: got %d, exact %v, for a plan of %d: %v", family, timing.Cost, timing.Exact, solved.Objective, err)
		}
	}
}

func TestTimeSequencesSaysWhatIsWrong(t *testing.T) {
	f := problem.NewFactory(&problem.Shop{
		Machines: 2,
		Jobs:     []problem.Job{{Name: "cut", Length: 4}, {Name: "weld", Length: 3}, {Name: "drill"}},
		Terms:    []problem.Terms{{}, {}, {Lengths: []problem.Time{2, problem.Barred}}},
	})
	f.AddPredecessor(1, problem.Predecessor{Job: 0})
	f.SetDeadline(1, 8)
	f.SetPin(2, 0)
	for _, test := range []struct {
		sequences [][]int
		kind      error
		words     string
	}{
		{[][]int{{2}, {1, 0}}, solver.ErrCannotRun, `circle: "cut" after "weld" after "cut"`},
		{[][]int{{2, 0, 1}}, solver.ErrCannotRun, `"weld" has the hard deadline 8, but cannot end before 9`},
		{[][]int{{0, 2}, {1}}, solver.ErrCannotRun, `"drill" has the fixed start 0`},
		{[][]int{{0, 1}, {2}}, problem.ErrInvalid, `machine "2" cannot run job "drill"`},
		{[][]int{{2, 0}}, problem.ErrInvalid, `"weld" is in no sequence`},
		{[][]int{{2, 0, 1}, {0}}, problem.ErrInvalid, `"cut" is in the sequences twice`},
		{[][]int{{2, 0, 3}}, problem.ErrInvalid, "the index 3"},
		{[][]int{{2}, {0}, {1}}, problem.ErrInvalid, "sequences for 3 machines"},
	} {
		_, err := solver.TimeSequences(t.Context(), f, test.sequences, solver.TimingOptions{})
		if !errors.Is(err, test.kind) || !strings.Contains(err.Error(), test.words) {
			t.Errorf("%v: got %v, want %s", test.sequences, err, test.words)
		}
	}
}
