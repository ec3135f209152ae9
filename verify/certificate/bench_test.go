package certificate_test

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// BenchmarkLargeLists checks one certificate, for a due date at 0.4 of the total length.
func BenchmarkLargeLists(b *testing.B) {
	for family, count := range map[generate.Family]int{"wide": 10_000, "long300": 100_000} {
		b.Run(string(family), func(b *testing.B) {
			jobs, err := family.Jobs(count, 1)
			if err != nil {
				b.Fatal(err)
			}
			in := &problem.Instance{Jobs: jobs}
			in.DueDate = in.TotalLength() * 2 / 5
			_, text := certify(b, in, solver.Options{})
			for b.Loop() {
				if _, err := certificate.Check(b.Context(), in, strings.NewReader(text)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
