// Package solved draws random instances with their optima. It is apart from testinstance, which the tests of verify use.
package solved

import (
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Factory returns a random factory and its optimum, or problem.CostLimit. It passes over the few that are beyond brute
// force.
func Factory(seed uint64) (*problem.Factory, problem.Cost) {
	for ; ; seed += 1 << 40 {
		f := testinstance.DrawFactory(seed, 6)
		if optimum, feasible, err := verify.BruteForceFactory(f); err == nil && feasible {
			return f, optimum
		} else if err == nil {
			return f, problem.CostLimit
		}
	}
}
