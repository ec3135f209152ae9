package solver_test

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// family returns a generated instance whose due date is the given tenths of its total length.
func family(t testing.TB, name generate.Family, n int, tenths problem.Time) *problem.Instance {
	t.Helper()
	jobs, err := name.Jobs(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	in := &problem.Instance{Jobs: jobs}
	in.DueDate = in.TotalLength() * tenths / 10
	return in
}

// solve fails the test unless Solve returns a consistent result.
func solve(ctx context.Context, t testing.TB, in *problem.Instance, options solver.Options) solver.Result {
	t.Helper()
	result, err := solver.Solve(ctx, in, options)
	if err != nil {
		t.Fatal(err)
	}
	cost, err := verify.Schedule(in, result.Schedule)
	if err != nil || cost != result.Objective || result.Bound > cost || (result.Status == solver.Optimal) != (result.Bound == cost) {
		t.Fatalf("%s with cost %d and bound %d verifies as %d, %v", result.Status, result.Objective, result.Bound, cost, err)
	}
	return result
}

func TestFastMethodsEqualBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		in := testinstance.Draw(1e6+seed, 10)
		if seed%5 == 0 {
			in.Jobs = append([]problem.Job{{Length: 0, Alpha: 1, Beta: 1}}, in.Jobs...)
		}
		optimum, err := verify.BruteForce(in)
		if errors.Is(err, problem.ErrInvalid) {
			continue
		}
		for _, method := range []plugin.Method{nil, convex.Method{}, dp.Method{}} {
			if result := solve(t.Context(), t, in, solver.Options{Method: method}); result.Bound != optimum || result.Objective != optimum {
				t.Fatalf("seed %d, %T: got %+v, but the optimum is %d", seed, method, result, optimum)
			}
		}
	}
}

func TestOrdinaryEdges(t *testing.T) {
	two := []problem.Job{{Length: 3, Alpha: 3, Beta: 4}, {Length: 4, Alpha: 2, Beta: 3}}
	for name, test := range map[string]struct {
		in   problem.Instance
		want problem.Cost
	}{
		"no jobs":          {problem.Instance{DueDate: 5}, 0},
		"only instant":     {problem.Instance{Jobs: []problem.Job{{Alpha: 2, Beta: 2}}, DueDate: 5}, 0},
		"one job fits":     {problem.Instance{Jobs: two[:1], DueDate: 9}, 0},
		"one job is late":  {problem.Instance{Jobs: two[:1], DueDate: 1}, 8},
		"due at 0":         {problem.Instance{Jobs: two}, 4*3 + 3*7},
		"due at P":         {problem.Instance{Jobs: two, DueDate: 7}, 6},
		"due at the limit": {problem.Instance{Jobs: two, DueDate: problem.HorizonLimit - 1}, 6},
		"zero weights":     {problem.Instance{Jobs: []problem.Job{{Length: 2}, {Length: 5}}, DueDate: 3}, 0},
	} {
		if result := solve(t.Context(), t, &test.in, solver.Options{}); result.Objective != test.want || result.StopReason != solver.Proved || result.Method == "" {
			t.Errorf("%s: got %+v, want cost %d", name, result, test.want)
		}
	}
}

func TestInvalidInstancesAreErrors(t *testing.T) {
	for _, in := range []*problem.Instance{nil, {DueDate: -1}, {Jobs: []problem.Job{{Length: 1 << 31, Alpha: 1 << 31}}}} {
		if _, err := solver.Solve(t.Context(), in, solver.Options{}); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("%+v gave %v", in, err)
		}
	}
}

func TestWhatIsAbsentIsAnError(t *testing.T) {
	if err := solve(t.Context(), t, family(t, "bf", 5, 2), solver.Options{}).Certificate.Write(io.Discard); err == nil {
		t.Error("a certificate that was not asked for is written")
	}
	if _, err := verify.Schedule(nil, nil); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("no instance gives %v", err)
	}
}

func TestEveryStopLeavesAGoodSchedule(t *testing.T) {
	in := family(t, "wide", 3000, 3)
	optimum := solve(t.Context(), t, in, solver.Options{}).Objective
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, result := range map[solver.StopReason]solver.Result{
		solver.Interrupted: solve(cancelled, t, in, solver.Options{}),
		solver.TimeLimit:   solve(t.Context(), t, in, solver.Options{TimeLimit: time.Nanosecond}),
		solver.WorkLimit:   solve(t.Context(), t, in, solver.Options{WorkLimit: 1}),
		solver.Relaxed:     solve(t.Context(), t, in, solver.Options{Relax: true}),
	} {
		if result.StopReason != want || result.Bound > optimum || result.Objective > optimum+optimum/10 {
			t.Errorf("want %s near %d, got %s with %d and bound %d", want, optimum, result.StopReason, result.Objective, result.Bound)
		}
	}
}

func TestRelaxationIsNotRounded(t *testing.T) {
	// With a share x of the job early it costs αp·x(x − 1)/2 + βp·(1 − x)(2 − x)/2, and the due date allows x ≤ 1/2.
	in := &problem.Instance{Jobs: []problem.Job{{Length: 2, Alpha: 3, Beta: 4}}, DueDate: 1}
	result := solve(t.Context(), t, in, solver.Options{Relax: true})
	if want := 3*0.5*-0.5 + 4*0.5*1.5; result.Relaxation < want-1e-6 || result.Relaxation > want || result.Bound != 3 {
		t.Errorf("got %v and bound %d, want %v and 3", result.Relaxation, result.Bound, want)
	}
	if _, err := solver.Solve(t.Context(), in, solver.Options{Relax: true, Method: dp.Method{}}); !errors.Is(err, solver.ErrDoesNotFit) {
		t.Errorf("dp has no relaxation, but gave %v", err)
	}
}

func TestAHugeRelaxationStaysBelowTheOptimum(t *testing.T) {
	in := &problem.Instance{Jobs: []problem.Job{{Length: 1_000_000_007, Alpha: 1, Beta: 1_000_000_054}}}
	result := solve(t.Context(), t, in, solver.Options{Relax: true})
	if printed, err := strconv.ParseInt(strconv.FormatFloat(result.Relaxation, 'f', -1, 64), 10, 64); err != nil || problem.Cost(printed) > result.Objective {
		t.Errorf("the relaxation prints as %d (%v), and the optimum is %d", printed, err, result.Objective)
	}
}

func TestOneThreadIsDeterministic(t *testing.T) {
	// Long enough for the turns to go round, and stopped early so that their order shows.
	in := family(t, "proportional", 1000, 2)
	run := func() (events []solver.Event, schedule problem.Schedule) {
		result := solve(t.Context(), t, in, solver.Options{Threads: 1, WorkLimit: 6e7, Observe: func(event solver.Event) {
			event.Elapsed = 0
			events = append(events, event)
		}})
		return append(events, solver.Event{Message: fmt.Sprint(result.Nodes)}), result.Schedule
	}
	firstEvents, first := run()
	for range 3 {
		if events, schedule := run(); !reflect.DeepEqual(events, firstEvents) || !reflect.DeepEqual(schedule, first) {
			t.Fatalf("two runs differ:\n%v\n%v", firstEvents, events)
		}
	}
}

func TestThreadsAgreeOnHardInstances(t *testing.T) {
	for _, in := range []*problem.Instance{family(t, "wide", 10000, 4), family(t, "proportional", 300, 4), family(t, "symmetric", 2000, 4)} {
		one := solve(t.Context(), t, in, solver.Options{Threads: 1})
		many := solve(t.Context(), t, in, solver.Options{Threads: 4})
		if one.Status != solver.Optimal || many.Status != solver.Optimal || one.Objective != many.Objective {
			t.Errorf("one thread gives %s %d, and four %s %d", one.Status, one.Objective, many.Status, many.Objective)
		}
	}
}

func TestProgrammeGivesUpAtTheMemoryLimit(t *testing.T) {
	in := family(t, "unitwide", 60, 10)
	var warnings []string
	options := solver.Options{Method: dp.Method{}, MemoryLimit: 4 << 20, Observe: func(event solver.Event) {
		if event.Kind == solver.Warning {
			warnings = append(warnings, event.Message)
		}
	}}
	alone := solve(t.Context(), t, in, options)
	if alone.StopReason != solver.GaveUp || !errors.Is(alone.Reports[0].Err, plugin.ErrGaveUp) || alone.Bound == 0 ||
		len(warnings) != 1 || !strings.Contains(warnings[0], "memory limit") {
		t.Errorf("got %s with bound %d, %+v and warnings %q", alone.StopReason, alone.Bound, alone.Reports, warnings)
	}

	in = family(t, "unitwide", 60, 3)
	options.Method, options.Race = nil, []plugin.Method{dp.Method{}, convex.Method{}}
	if raced := solve(t.Context(), t, in, options); raced.Status != solver.Optimal || raced.Method != "convex" {
		t.Errorf("the race did not go on: %s, %+v", raced.Status, raced.Reports)
	}
}

// nested runs each fork at once and inside its parent, so that many are at work together in every run.
type nested struct {
	plugin.Task
	errs *error
}

func (n nested) Limits() plugin.Limits {
	return plugin.Limits{Memory: n.Task.Limits().Memory, Threads: 64}
}
func (n nested) Join() error { return *n.errs }

func (n nested) Fork(work func(plugin.Task) error) bool {
	*n.errs = errors.Join(work(n), *n.errs)
	return true
}

func TestMoreThreadsLoseNoProofToTheMemoryLimit(t *testing.T) {
	in := family(t, "symmetric", 600, 3)
	for _, inner := range []plugin.Method{convex.Method{}, dp.Method{}} {
		options := solver.Options{Method: inner, Threads: 1, MemoryLimit: 1 << 18}
		alone := solve(t.Context(), t, in, options)
		for ; alone.Status != solver.Optimal; alone = solve(t.Context(), t, in, options) {
			options.MemoryLimit *= 2
		}
		thinned := false
		options.Observe = func(event solver.Event) { thinned = thinned || strings.Contains(event.Message, "fewer threads") }
		options.Method = method{name: "crowded", run: func(ctx context.Context, task plugin.Task) error {
			return inner.Run(ctx, nested{task, new(error)})
		}}
		if crowded := solve(t.Context(), t, in, options); !thinned || crowded.Status != solver.Optimal || crowded.Objective != alone.Objective {
			t.Errorf("%s: got %s %d, %+v, and one thread proves %d; thinned: %v", inner.Name(), crowded.Status, crowded.Objective, crowded.Reports, alone.Objective, thinned)
		}
	}
}

func TestIdleThreadsTakeNoMemory(t *testing.T) {
	result := solve(t.Context(), t, family(t, "symmetric", 2000, 10), solver.Options{Method: dp.Method{}, Threads: 256, MemoryLimit: 64 << 20})
	if result.Status != solver.Optimal {
		t.Errorf("got %s, %+v", result.Status, result.Reports)
	}
}

func TestCoreFamiliesAreProvedAndCertified(t *testing.T) {
	folder := os.Getenv("CDD_FAMILIES")
	if folder == "" {
		t.Skip("CDD_FAMILIES does not name the folder of family instances")
	}
	table, err := os.ReadFile(filepath.Join(folder, "core", "optima.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(len(rows), err)
	}
	for _, row := range rows[1:] {
		name := row[0] + "-" + row[1] + ".txt"
		text, err := os.ReadFile(filepath.Join(folder, "core", name))
		if err != nil {
			t.Fatal(err)
		}
		lists, _, err := format.ReadJobs(strings.NewReader(string(text)), name, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		due, _ := strconv.ParseInt(row[3], 10, 64)
		in := &problem.Instance{Jobs: lists[0].Jobs, DueDate: problem.Time(due)}
		result := solve(t.Context(), t, in, solver.Options{Certify: true})
		var proof strings.Builder
		if err := result.Certificate.Write(&proof); err != nil {
			t.Fatal(err)
		}
		bound, err := certificate.Check(t.Context(), in, strings.NewReader(proof.String()))
		if err != nil || bound != result.Objective || fmt.Sprint(bound) != row[4] {
			t.Errorf("%s at %d: cost %d, certified %d, %v; the table has %s", name, due, result.Objective, bound, err, row[4])
		}
	}
}

func BenchmarkORLibrary(b *testing.B) {
	for _, n := range []int{10, 100, 1000} {
		var instances []*problem.Instance
		for k := range 40 {
			in := &problem.Instance{Jobs: generate.ORLibrary(n, 1+k/4)}
			in.DueDate = in.TotalLength() * problem.Time(1+k%4) / 5
			instances = append(instances, in)
		}
		b.Run(fmt.Sprintf("40x%d", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				for _, in := range instances {
					if _, err := solver.Solve(b.Context(), in, solver.Options{Threads: 1}); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
