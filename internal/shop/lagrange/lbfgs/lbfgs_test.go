package lbfgs_test

import (
	"math"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

var bottom = []float64{3, -2, 0.5, 7, -4}

// bowl is least at bottom, and 256 times as steep one way as another. It notes where it was last called.
type bowl struct {
	calls int
	last  []float64
}

func (b *bowl) at(x, gradient []float64) (value float64) {
	b.calls, b.last = b.calls+1, slices.Clone(x)
	for i := range x {
		steep, away := math.Ldexp(1, 2*i), x[i]-bottom[i]
		value, gradient[i] = value+steep*away*away/2, steep*away
	}
	return value
}

var exact = lbfgs.Goal{Steps: 200, Tolerance: 1e-6, Stride: 100}

func near(x, y []float64) bool {
	return slices.EqualFunc(x, y, func(a, b float64) bool { return math.Abs(a-b) < 1e-4 })
}

func TestMinimiseReachesTheBottom(t *testing.T) {
	positive := exact
	positive.Positive = true
	for goal, want := range map[lbfgs.Goal][]float64{exact: bottom, positive: {3, 0, 0.5, 7, 0}} {
		b, x := &bowl{}, []float64{1, 1, 1, 1, 1}
		if left := lbfgs.New(8).Minimise(b.at, x, goal, meter.Endless()); left > goal.Tolerance || !near(x, want) || !slices.Equal(b.last, x) {
			t.Errorf("%+v: ended at %v with the gradient %g, and the last call at %v", goal, x, left, b.last)
		}
	}
}

func TestMinimiseKeepsToItsGoal(t *testing.T) {
	for goal, farthest := range map[lbfgs.Goal]float64{{Steps: 3, Stride: 0.1}: 0.3, {Steps: 200, Stride: 0.5, Reach: 2}: 2.5} {
		b, x := &bowl{}, make([]float64, len(bottom))
		lbfgs.New(8).Minimise(b.at, x, goal, meter.Endless())
		if moved := max(slices.Max(x), -slices.Min(x)); moved == 0 || moved > farthest+1e-9 || !slices.Equal(b.last, x) {
			t.Errorf("%+v: ended at %v, with the last call at %v", goal, x, b.last)
		}
	}
}

func TestACloneKnowsTheCurvatureAndLeavesItsSourceAlone(t *testing.T) {
	calls := func(m *lbfgs.Minimiser) int {
		b := &bowl{}
		m.Minimise(b.at, make([]float64, len(bottom)), lbfgs.Goal{Steps: 200, Tolerance: 0.01, Stride: 100}, meter.Endless())
		return b.calls
	}
	source := lbfgs.New(16)
	fresh := calls(source)
	if first, second := calls(source.Clone()), calls(source.Clone()); first >= fresh || second != first {
		t.Errorf("a fresh minimisation takes %d calls, and two clones take %d and %d", fresh, first, second)
	}
}

func TestMinimiseStaysPutWhenItCannotGoOn(t *testing.T) {
	stopped := meter.New(func(plugin.Work) bool { return false })
	stopped.Spend(1 << 30)
	x := make([]float64, len(bottom))
	lbfgs.New(8).Minimise((&bowl{}).at, x, exact, stopped)
	lbfgs.New(8).Minimise(func(_, gradient []float64) float64 {
		gradient[0] = 1
		return math.NaN()
	}, x, exact, meter.Endless())
	if !slices.Equal(x, make([]float64, len(x))) {
		t.Errorf("it moved to %v", x)
	}
}
