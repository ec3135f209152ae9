package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify"
)

// sample is a line of an expected.tsv.
type sample struct {
	path, want string
	flags      []string
}

func samples(t *testing.T, subfolder string) []sample {
	t.Helper()
	if os.Getenv("CDD_INPUTS") == "" {
		t.Skip("set CDD_INPUTS to a folder of sample files with an expected.tsv")
	}
	folder := filepath.Join(os.Getenv("CDD_INPUTS"), subfolder)
	var all []sample
	for _, line := range strings.Split(strings.TrimRight(contentOf(t, filepath.Join(folder, "expected.tsv")), "\n"), "\n")[1:] {
		cells := strings.Split(line, "\t")
		all = append(all, sample{filepath.Join(folder, cells[0]), cells[2], strings.Fields(cells[1])})
	}
	return all
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func decimal(t testing.TB, text string) format.Decimal {
	t.Helper()
	d, err := format.ParseDecimal(text)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func (s sample) instance(t *testing.T, path string) (*format.Instance, error) {
	lists, _, err := format.ReadJobs(strings.NewReader(contentOf(t, path)), "sample", format.Options{})
	switch {
	case err != nil:
		return nil, err
	case len(s.flags) == 0:
		return lists[0].WithOwnDueDate()
	case s.flags[0] == "--due-factor":
		return lists[0].WithDueFactor(decimal(t, s.flags[1]))
	}
	return lists[0].WithDueDate(decimal(t, s.flags[1]))
}

func TestSampleJobLists(t *testing.T) {
	for _, s := range samples(t, "") {
		t.Run(filepath.Base(s.path), func(t *testing.T) {
			in, err := s.instance(t, s.path)
			if cause, fails := strings.CutPrefix(s.want, "error:"); fails {
				wantError(t, err, strings.TrimSpace(cause))
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			optimum, err := verify.BruteForce(&in.Instance)
			if got := in.Scale.Cost(optimum).String(); err != nil || got != s.want {
				t.Errorf("the optimum is %s (%v), want %s", got, err, s.want)
			}
		})
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func TestSampleSolutions(t *testing.T) {
	for _, s := range samples(t, "solutions") {
		t.Run(filepath.Base(s.path), func(t *testing.T) {
			in, err := s.instance(t, filepath.Join(os.Getenv("CDD_INPUTS"), "clean.csv"))
			if err != nil {
				t.Fatal(err)
			}
			got, _ := judge(in, contentOf(t, s.path), format.Options{})
			if part, fails := strings.CutPrefix(s.want, "fault: "); fails && strings.HasPrefix(got, "fault: ") && strings.Contains(got, part) {
				return
			}
			if got != s.want {
				t.Errorf("got %s, want %s", got, s.want)
			}
		})
	}
}

// judge does what the verify command does with a file's first solution. It returns the cost, or else the faults or the
// error after "fault: " or "error: ", and the notes.
func judge(in *format.Instance, file string, options format.Options) (verdict, notes string) {
	solutions, readNotes, err := format.ReadSolutions(strings.NewReader(file), "solution", options)
	if err != nil {
		return "error: " + err.Error(), ""
	}
	verdict, notes = judgeSolution(in, &solutions[0])
	return verdict, fmt.Sprint(readNotes) + notes
}

func judgeSolution(in *format.Instance, solution *format.Solution) (verdict, notes string) {
	placed, err := solution.Place(in)
	if err != nil {
		return "error: " + err.Error(), ""
	}
	faults := placed.Faults
	cost, err := verify.Schedule(&placed.Instance.Instance, placed.Schedule)
	if err != nil {
		faults = append(faults, err.Error())
	} else {
		faults = append(faults, placed.FalseClaims(cost)...)
	}
	if len(faults) > 0 {
		return "fault: " + strings.Join(faults, "; "), fmt.Sprint(placed.Notes)
	}
	return placed.Instance.Scale.Cost(cost).String(), fmt.Sprint(placed.Notes)
}
