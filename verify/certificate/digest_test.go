package certificate_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/fields"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// headerOf returns the lines of a certificate that say what it is for. The checker must agree with them, so they show
// its digest as well as the solver's.
func headerOf(t *testing.T, shop *problem.Shop, version string) string {
	t.Helper()
	result, err := solver.SolveShop(t.Context(), shop, solver.Options{Certify: true, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := result.Certificate.Write(&text); err != nil {
		t.Fatal(err)
	}
	header, _, _ := strings.Cut(text.String(), "\nbound ")
	if _, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(text.String()), 1<<30); err != nil || !strings.HasPrefix(header, "cddsolve-certificate "+version) {
		t.Fatalf("%q: %v", header, err)
	}
	return header
}

func TestVersion1CoversEveryFieldButNames(t *testing.T) {
	ignored := fields.Ignored(func(original, changed *problem.Instance) bool {
		return headerOf(t, original.Shop(), "1") != headerOf(t, changed.Shop(), "1")
	}, func() *problem.Instance {
		return &problem.Instance{Jobs: []problem.Job{{Length: 3, Alpha: 2, Beta: 5}, {Length: 4, Alpha: 3, Beta: 2}}, DueDate: 5}
	})
	if !slices.Equal(ignored, []string{"Jobs.Name"}) {
		t.Errorf("the digest ignores %q", ignored)
	}
}

func TestVersion2CoversEveryFieldButNames(t *testing.T) {
	example := func(terms ...problem.Terms) *problem.Shop {
		return &problem.Shop{
			Jobs: []problem.Job{{Length: 3, Alpha: 2, Beta: 5}, {Length: 4, Alpha: 3, Beta: 2}}, Terms: terms,
			Due: problem.Window{From: 4, To: 6}, Machines: 2, Breaks: []problem.Break{{From: 7, To: 9}},
		}
	}
	ignored := fields.Ignored(
		func(original, changed *problem.Shop) bool {
			return changed.Validate() == nil && headerOf(t, original, "2") != headerOf(t, changed, "2")
		},
		func() *problem.Shop { return example() },
		func() *problem.Shop {
			return example(problem.Terms{Due: &problem.Window{From: 3, To: 5}, Lengths: []problem.Time{2, 4}}, problem.Terms{})
		},
	)
	if !slices.Equal(ignored, []string{"Jobs.Name", "MachineNames"}) {
		t.Errorf("the digest ignores %q", ignored)
	}
}
