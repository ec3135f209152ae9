package certificate_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

var methods = []plugin.Method{nil, convex.Method{}, dp.Method{}}

// certify solves the instance and returns the result with its certificate's text.
func certify(t testing.TB, in *problem.Instance, options solver.Options) (solver.Result, string) {
	t.Helper()
	options.Certify, options.Threads = true, max(options.Threads, 1)
	result, err := solver.Solve(t.Context(), in, options)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := result.Certificate.Write(&text); err != nil {
		t.Fatal(err)
	}
	return result, text.String()
}

// mustProve certifies a solve, sees that the checker proves the result's bound, and returns both.
func mustProve(t *testing.T, in *problem.Instance, options solver.Options) (solver.Result, string) {
	t.Helper()
	result, text := certify(t, in, options)
	if bound, err := certificate.Check(t.Context(), in, strings.NewReader(text)); err != nil || bound != result.Bound {
		t.Fatalf("checked %d, %v; the solver claims %d with\n%.3000s", bound, err, result.Bound, text)
	}
	return result, text
}

func TestSmallOptimaAreCertified(t *testing.T) {
	steps := map[string]int{}
	for seed := range uint64(1500) {
		in := testinstance.Draw(seed, 16)
		result, text := mustProve(t, in, solver.Options{Method: methods[seed%3], ColdStart: seed%2 == 0})
		if result.Status != solver.Optimal {
			t.Fatalf("seed %d: %+v", seed, result)
		}
		for line := range strings.Lines(text) {
			words := strings.Fields(line)
			if steps[words[0]]++; words[0] == "sweep" {
				steps[words[1]]++
			}
		}
	}
	for _, step := range strings.Fields("unrestricted point screen fix branch straddle split close empty inward outward positions") {
		if steps[step] < 5 {
			t.Errorf("only %d certificates use %q", steps[step], step)
		}
	}
}

func TestTheORLibraryIsCertified(t *testing.T) {
	for _, n := range []int{10, 20, 50, 100, 200, 500, 1000} {
		for k := 1; k <= 10; k++ {
			in := &problem.Instance{Jobs: generate.ORLibrary(n, k)}
			for tenths := problem.Time(2); tenths <= 8; tenths += 2 {
				in.DueDate = in.TotalLength() * tenths / 10
				if result, text := mustProve(t, in, solver.Options{}); result.Status != solver.Optimal || len(text) > 1e6 {
					t.Errorf("n = %d, k = %d, h = 0.%d: %s with %d bytes", n, k, tenths, result.Status, len(text))
				}
			}
		}
	}
}

func TestEveryFamilyIsCertifiedOnSeveralThreads(t *testing.T) {
	for _, family := range generate.Families() {
		jobs, err := family.Jobs(70, 7)
		if err != nil {
			t.Fatal(err)
		}
		in := &problem.Instance{Jobs: jobs}
		for _, tenths := range []problem.Time{2, 4, 10} {
			in.DueDate = in.TotalLength() * tenths / 10
			if result, _ := mustProve(t, in, solver.Options{Threads: 3}); result.Status != solver.Optimal {
				t.Errorf("%s at %d tenths: %s", family, tenths, result.Status)
			}
		}
	}
}

// Long jobs with nearly equal penalties need the cost-to-go, which the checker must rebuild at least as finely.
func TestSweepsWithACostToGoAreCertified(t *testing.T) {
	tabulated := regexp.MustCompile(`(?m)^sweep \w+ \d+ [1-9]`)
	found := 0
	for seed := range uint64(12) {
		jobs, err := generate.Family("wide").Jobs(50, seed)
		if err != nil {
			t.Fatal(err)
		}
		for j := range jobs {
			jobs[j].Beta = jobs[j].Alpha + problem.Weight(j%2)*problem.Weight(seed%3*20)
		}
		in := &problem.Instance{Jobs: jobs}
		in.DueDate = in.TotalLength() * problem.Time(4+seed%2*6) / 10
		_, text := mustProve(t, in, solver.Options{Method: dp.Method{}})
		found += len(tabulated.FindAllString(text, -1))
	}
	if found < 5 {
		t.Errorf("only %d sweeps have a cost-to-go", found)
	}
}

func TestAStoppedSolveCertifiesItsBound(t *testing.T) {
	jobs, err := generate.Family("wide").Jobs(400, 1)
	if err != nil {
		t.Fatal(err)
	}
	in := &problem.Instance{Jobs: jobs}
	in.DueDate = in.TotalLength() / 4
	bounds := map[problem.Cost]bool{}
	for limit := plugin.Work(1); limit < 1e8; limit = limit*3/2 + 1000 {
		result, _ := mustProve(t, in, solver.Options{WorkLimit: limit})
		if bounds[result.Bound] = true; result.Status == solver.Optimal {
			break
		}
	}
	if len(bounds) < 4 {
		t.Errorf("the limits stopped the solve at only %d bounds", len(bounds))
	}
}

// frozen returns the instance of testdata/version1.cert. Every release must accept that file unchanged.
func frozen(t *testing.T) (*problem.Instance, string) {
	t.Helper()
	text, err := os.ReadFile("testdata/version1.cert")
	if err != nil {
		t.Fatal(err)
	}
	in := &problem.Instance{DueDate: frozenDue}
	for _, job := range frozenJobs {
		in.Jobs = append(in.Jobs, problem.Job{Length: problem.Time(job[0]), Alpha: problem.Weight(job[1]), Beta: problem.Weight(job[2])})
	}
	return in, string(text)
}

func TestAReleasedCertificateStillChecks(t *testing.T) {
	in, text := frozen(t)
	for name, text := range map[string]string{"LF": text, "CR LF": strings.ReplaceAll(text, "\n", "\r\n")} {
		if bound, err := certificate.Check(t.Context(), in, iotest.OneByteReader(strings.NewReader(text))); err != nil || bound != frozenOptimum {
			t.Errorf("%s: got %d, %v", name, bound, err)
		}
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestFaultsNameTheirStep(t *testing.T) {
	in, text := frozen(t)
	header := strings.Join(strings.SplitAfter(text, "\n")[:4], "")
	later, reordered := *in, *in
	later.DueDate++
	reordered.Jobs = append([]problem.Job{in.Jobs[1], in.Jobs[0]}, in.Jobs[2:]...)
	for _, test := range []struct {
		in   *problem.Instance
		text io.Reader
		want string
	}{
		{&later, strings.NewReader(text), `line 3, step "due": it was made for another due date`},
		{&reordered, strings.NewReader(text), `line 2, step "jobs": it was made for other jobs`},
		{in, strings.NewReader(withBound(text, frozenOptimum+1)), `, step "`},
		{in, strings.NewReader(strings.Replace(text, "certificate 1", "certificate 4", 1)), "reads versions 1 to 3 only"},
		{in, strings.NewReader(""), "not a cddsolve certificate"},
		{in, strings.NewReader(header + "end\n"), `line 5, step "end": 1 cases are still open`},
		{in, strings.NewReader(header + "close\nend\n"), "no point is stated"},
		{in, strings.NewReader(header + "point 0\nclose\nend\n"), `line 6, step "close": the point proves only`},
		{in, strings.NewReader(header + "point -1\n"), "negative only with a straddler"},
		{in, strings.NewReader(header + "empty\nend\n"), "the case is not empty"},
		{in, strings.NewReader(header + "positions 0\nend\n"), "the same weights"},
		{in, strings.NewReader(header + "straddle 1\nunrestricted\n"), "only be the first step"},
		{in, strings.NewReader(header + "branch 1 1\n"), "may still straddle"},
		{in, strings.NewReader(header + "point 0\nsweep inward 100 0\n"), "may still straddle"},
		{in, strings.NewReader(header + "unrestricted\npoint 0\nsweep outward 1 0\n"), "more than the stated 1 states"},
		{in, strings.NewReader(header + "unrestricted\npoint 0\nsweep outward 99 60000000\n"), "tables are too large"},
		{in, strings.NewReader(header + "unrestricted\npoint 0\nsweep outward 99999999999\n"), "not a whole number from 1 to"},
		{in, strings.NewReader(text + "close\n"), "text follows the end"},
		{in, endless("x"), "not a cddsolve certificate"},
		{in, io.MultiReader(strings.NewReader(header+"point "), endless("9")), "a word is longer"},
		{in, io.MultiReader(strings.NewReader(header+"point 0 "), endless("1 ")), "listed twice"},
		{in, io.MultiReader(strings.NewReader(header), endless("point 0\n")), "has a point already"},
	} {
		_, err := certificate.Check(t.Context(), test.in, test.text)
		if stepError := new(certificate.StepError); !errors.As(err, &stepError) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want a StepError with %q", err, test.want)
		}
	}
}

// Opposite orders would make each state as long as the instance.
func TestPendingKindsAreLimited(t *testing.T) {
	in := &problem.Instance{}
	for j := range problem.Weight(1000) {
		in.Jobs = append(in.Jobs, problem.Job{Length: 1, Alpha: 1 + j, Beta: 1000 - j})
	}
	_, err := certificate.Check(t.Context(), in, forge(t, in, 1<<50, []string{"point 0\n", "sweep outward 1 0\n"}))
	if err == nil || !strings.Contains(err.Error(), "more than 64 kinds are pending") {
		t.Errorf("got %v", err)
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	in, text := frozen(t)
	for length := len("cddsolve-certificate "); length < len(text); length += 1 + length/200 {
		if _, err := certificate.Check(t.Context(), in, strings.NewReader(text[:length])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("the first %d bytes gave %v", length, err)
		}
	}
}

func TestOutsideFailuresAreNotVerdicts(t *testing.T) {
	in, text := frozen(t)
	broken := errors.New("the disk is gone")
	if _, err := certificate.Check(t.Context(), in, io.MultiReader(strings.NewReader(text[:200]), iotest.ErrReader(broken))); !errors.Is(err, broken) {
		t.Errorf("a failed read gave %v", err)
	}
	if _, err := certificate.CheckWithin(t.Context(), in, strings.NewReader(text), 100); !errors.Is(err, certificate.ErrMemory) {
		t.Errorf("a check without memory gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := certificate.Check(ctx, in, bytes.NewBufferString(text)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled check gave %v", err)
	}
}
