package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify"
)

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

func sampleInstance(t *testing.T, s samples.Expectation, path string) (*format.Instance, error) {
	lists, _, err := format.ReadJobs(strings.NewReader(contentOf(t, path)), "sample", format.Options{})
	switch {
	case err != nil:
		return nil, err
	case len(s.Flags) == 0:
		return lists[0].WithOwnDueDate()
	case s.Flags[0] == "--due-factor":
		return lists[0].WithDueFactor(decimal(t, s.Flags[1]))
	}
	return lists[0].WithDueDate(decimal(t, s.Flags[1]))
}

func TestSampleJobLists(t *testing.T) {
	folder := samples.Folder(t, "CDD_INPUTS")
	for _, s := range samples.Expected(t, folder) {
		t.Run(s.File, func(t *testing.T) {
			in, err := sampleInstance(t, s, filepath.Join(folder, s.File))
			if s.Refused {
				wantError(t, err, s.Cause)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			optimum, err := verify.BruteForce(&in.Instance)
			if got := in.Scale.Cost(optimum).String(); err != nil || got != s.Result {
				t.Errorf("the optimum is %s (%v), want %s", got, err, s.Result)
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
	folder := samples.Folder(t, "CDD_INPUTS")
	for _, s := range samples.Expected(t, filepath.Join(folder, "solutions")) {
		t.Run(s.File, func(t *testing.T) {
			in, err := sampleInstance(t, s, filepath.Join(folder, "clean.csv"))
			if err != nil {
				t.Fatal(err)
			}
			got, _ := judge(in, contentOf(t, filepath.Join(folder, "solutions", s.File)), format.Options{})
			if s.Fault != "" && strings.HasPrefix(got, "fault: ") && strings.Contains(got, s.Fault) {
				return
			}
			if got != s.Result {
				t.Errorf("got %s, want %s", got, s.Result)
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
