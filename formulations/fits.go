package formulations

import (
	"cmp"
	"fmt"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// maxJobs keeps a vertex's subset rows, n²/2 nonzeros or more, within the size of an LP. maxPairJobs does the same
	// for the models with columns for each pair of jobs.
	maxJobs, maxPairJobs = 1000, 200
	// At maxRacingJobs F3 with all cuts needs seconds for an easy instance, and its time grows faster than n².
	// Without them it is slower still at maxRacingPairJobs.
	maxRacingJobs, maxRacingPairJobs = 200, 30
)

// anyInstance names what to use when no model fits.
const anyInstance = "use the portfolio or the method convex, which take any instance"

// Fits implements plugin.Method, in time linear in the number of jobs. Its error names a method that fits.
func (m Method) Fits(in *problem.Instance, limits plugin.Limits) error {
	if err := m.checkModel(in, limits); err != nil {
		return err
	}
	return m.Engine.Check()
}

func (m Method) checkModel(in *problem.Instance, limits plugin.Limits) error {
	if err := m.Cuts.check(); err != nil {
		return err
	}
	variant := m.Cuts.variant()
	if err := m.Model.check(in, variant, limits.Memory); err != nil {
		if F3.check(in, linear.Projected, limits.Memory) == nil {
			return fmt.Errorf("%w; use the portfolio, or the method %s with all cuts", err, F3)
		}
		return fmt.Errorf("%w; %s", err, anyInstance)
	}
	racingJobs := maxRacingPairJobs
	if variant == linear.Projected {
		racingJobs = maxRacingJobs
	}
	if limits.Racing && (m.Model == F3 || m.Model == F2F3) && len(in.Jobs) > racingJobs {
		return fmt.Errorf("%s is too slow to help in a race beyond %d jobs; the method convex fits", m.Model, racingJobs)
	}
	return nil
}

func (c Cuts) check() error {
	switch c {
	case "", CutsPaper, CutsTriangles, CutsAll:
		return nil
	}
	return fmt.Errorf("unknown cuts %q: use %s, %s or %s", string(c), CutsPaper, CutsTriangles, CutsAll)
}

func (c Cuts) variant() linear.Variant {
	switch c {
	case CutsPaper:
		return linear.Paper
	case CutsTriangles:
		return linear.Triangles
	}
	return linear.Projected
}

func (m Model) checkName() error {
	switch m {
	case F1, F2, F3, F2F3, LO, TI:
		return nil
	}
	return fmt.Errorf("unknown model %q", string(m))
}

// check returns why the model cannot be built for a reduced instance, or nil.
func (m Model) check(in *problem.Instance, variant linear.Variant, memory plugin.Bytes) error {
	if m == TI {
		_, err := m.checkGrid(problem.NewFactory(in.Shop()), memory)
		return err
	}
	if (m == F1 || m == F2) && !in.Unrestrictive() {
		return measured.Errorf("%s needs an unrestrictive due date, but %v is less than the total length %v", m, in.DueDate, in.TotalLength())
	}
	if err := cmp.Or(m.checkName(), m.checkSize(in, variant, memory)); err != nil {
		return err
	}
	if err := linear.Exact(in, m == F1 || m == F3 || m == F2F3); err != nil {
		return m.unsafe(err)
	}
	return nil
}

func (m Model) unsafe(cause error) error {
	return fmt.Errorf("%s can give no safe verdict, as %w", m, cause)
}

func (m Model) checkSize(in *problem.Instance, variant linear.Variant, memory plugin.Bytes) error {
	if (m == LO || variant != linear.Projected) && len(in.Jobs) > maxPairJobs {
		return fmt.Errorf("%s with a column for each pair of jobs takes at most %d jobs, not %d", m, maxPairJobs, len(in.Jobs))
	}
	if len(in.Jobs) > maxJobs {
		return m.tooManyJobs(len(in.Jobs))
	}
	return m.checkMemory(m.size(in, variant), memory)
}

func (m Model) tooManyJobs(jobs int) error {
	return fmt.Errorf("%s takes at most %d jobs, not %d", m, maxJobs, jobs)
}

func (m Model) checkMemory(size branchcut.Size, memory plugin.Bytes) error {
	if need := size.Memory(); need > memory {
		return fmt.Errorf("%s needs %d KiB of memory, and has %d KiB", m, (need+1023)>>10, memory>>10)
	}
	return nil
}

// size estimates the LP at an integer vertex, for any model but TI.
func (m Model) size(in *problem.Instance, variant linear.Variant) branchcut.Size {
	n := int64(len(in.Jobs))
	pairs := n * (n - 1) / 2
	switch {
	case m == LO:
		return branchcut.Size{Columns: 3*n + pairs, Rows: 2*n + 2*pairs, Nonzeros: 4*n + 6*pairs}
	case variant == linear.Projected:
		return branchcut.Size{Columns: 5*n + 3, Rows: 5 * n, Nonzeros: 20*n + 2*pairs}
	}
	return branchcut.Size{Columns: 5*n + 3 + pairs, Rows: 5*n + 2*pairs, Nonzeros: 20*n + 8*pairs}
}

// build builds any model but F2F3, which is two, and TI, which is built on a grid.
func (m Model) build(in *problem.Instance, variant linear.Variant) *linear.Model {
	switch m {
	case F1:
		return linear.F1(in, variant)
	case F2:
		return linear.F2(in, variant)
	case LO:
		return linear.LO(in)
	}
	return linear.F3(in, variant)
}
