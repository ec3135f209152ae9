// Package lbfgs minimises a smooth convex function with limited-memory BFGS. Nothing that it returns is trusted.
//
// A Minimiser keeps what it has learnt of the curvature from one call to the next, since the searches for
// multipliers each solve a long series of similar problems.
package lbfgs

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
)

// Function returns its value at x and fills in the gradient.
type Function func(x, gradient []float64) float64

// Goal says when a minimisation ends, and where it may go.
type Goal struct {
	Steps     int     // at most this many
	Tolerance float64 // done once the gradient's root mean square is below it
	Stride    float64 // the most that one step moves a variable
	Reach     float64 // if positive, stop once a variable is larger in size
	Positive  bool    // keep every variable at 0 or above,
	Free      int     // but for this many at the front
}

// pair is one step, and the change of the gradient over it.
type pair struct {
	step, change []float64
	curvature    float64 // their product
}

// Minimiser holds the last steps. The zero value is not usable; call New.
type Minimiser struct {
	memory int
	pairs  []pair
}

// New returns a Minimiser that remembers that many steps.
func New(memory int) *Minimiser { return &Minimiser{memory: memory} }

// Clone returns a Minimiser that goes on from the same steps.
func (m *Minimiser) Clone() *Minimiser { return &Minimiser{m.memory, slices.Clone(m.pairs)} }

// Remap goes on with other variables: those at some old indexes, and then new ones up to a count.
func (m *Minimiser) Remap(kept []int, count int) {
	old := m.pairs
	m.pairs = nil
	for _, p := range old {
		both := make([]float64, 2*count)
		for i, from := range kept {
			both[i], both[count+i] = p.step[from], p.change[from]
		}
		m.add(pair{step: both[:count], change: both[count:]})
	}
}

// Minimise moves x downhill, and returns the root mean square of the gradient there. The last call of f is at x,
// unless the work was stopped.
func (m *Minimiser) Minimise(f Function, x []float64, goal Goal, work *meter.Meter) float64 {
	n := len(x)
	buffer := make([]float64, 5*n)
	gradient, free, direction, trial, next := buffer[:n], buffer[n:2*n], buffer[2*n:3*n], buffer[3*n:4*n], buffer[4*n:]
	value := f(x, gradient)
	for steps := 0; ; steps++ {
		for i, g := range gradient {
			if free[i] = g; goal.Positive && i >= goal.Free && x[i] <= 0 && g > 0 {
				free[i] = 0
			}
		}
		size := math.Sqrt(dot(free, free) / float64(n))
		if !(size > goal.Tolerance) || steps == goal.Steps || goal.Reach > 0 && largest(x) > goal.Reach ||
			!work.Spend(n*(10+2*len(m.pairs))) {
			return size
		}
		m.direction(direction, free)
		for i := range direction {
			if free[i] != gradient[i] {
				direction[i] = 0
			}
		}
		found, ok := search(f, x, value, gradient, direction, trial, next, goal)
		if !ok {
			if value = f(x, gradient); len(m.pairs) == 0 {
				return size
			}
			m.pairs = nil
			continue
		}
		m.remember(x, trial, gradient, next)
		copy(x, trial)
		value, gradient, next = found, next, gradient
	}
}

// search backs off along the direction until the value has fallen enough. It leaves that point in trial.
func search(f Function, x []float64, value float64, gradient, direction, trial, next []float64, goal Goal) (float64, bool) {
	const tries, enough = 8, 1e-4
	length := min(1, goal.Stride/largest(direction))
	for range tries {
		promised := 0.0
		for i := range x {
			if trial[i] = x[i] + length*direction[i]; goal.Positive && i >= goal.Free {
				trial[i] = max(trial[i], 0)
			}
			promised += gradient[i] * (trial[i] - x[i])
		}
		shrink := 0.25
		if promised < 0 {
			found := f(trial, next)
			if found <= value+enough*promised {
				return found, true
			}
			if least := -promised / (2 * (found - value - promised)); least > 0 {
				shrink = min(max(least, 0.1), 0.5)
			}
		}
		length *= shrink
	}
	return 0, false
}

// direction applies the remembered inverse curvature to the negated gradient.
func (m *Minimiser) direction(direction, gradient []float64) {
	for i, g := range gradient {
		direction[i] = -g
	}
	if len(m.pairs) == 0 {
		return
	}
	weights := make([]float64, len(m.pairs))
	for k, p := range slices.Backward(m.pairs) {
		weights[k] = dot(p.step, direction) / p.curvature
		add(direction, -weights[k], p.change)
	}
	last := m.pairs[len(m.pairs)-1]
	scale := last.curvature / dot(last.change, last.change)
	for i := range direction {
		direction[i] *= scale
	}
	for k, p := range m.pairs {
		add(direction, weights[k]-dot(p.change, direction)/p.curvature, p.step)
	}
}

// remember never writes to an old pair, which a clone may share.
func (m *Minimiser) remember(from, to, gradientFrom, gradientTo []float64) {
	both := append(append(make([]float64, 0, 2*len(to)), to...), gradientTo...)
	p := pair{step: both[:len(to)], change: both[len(to):]}
	add(p.step, -1, from)
	add(p.change, -1, gradientFrom)
	m.add(p)
}

func (m *Minimiser) add(p pair) {
	if p.curvature = dot(p.step, p.change); !(p.curvature > 1e-10*dot(p.step, p.step)) {
		return
	}
	if len(m.pairs) == m.memory {
		m.pairs = slices.Delete(m.pairs, 0, 1)
	}
	m.pairs = append(m.pairs, p)
}

func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for len(a) >= 4 && len(b) >= 4 {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
		a, b = a[4:], b[4:]
	}
	for i := range a {
		s0 += a[i] * b[i]
	}
	return s0 + s1 + s2 + s3
}

func add(to []float64, factor float64, from []float64) {
	from = from[:len(to)]
	for i := range to {
		to[i] += factor * from[i]
	}
}

func largest(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }
