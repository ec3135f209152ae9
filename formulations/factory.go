package formulations

import (
	"context"
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

var _ plugin.FactoryRelaxer = Method{}

// Knows implements plugin.FactoryMethod. Only TI knows any rule.
func (m Method) Knows() problem.Rules {
	if m.Model != TI {
		return 0
	}
	return problem.Pauses | problem.Changeovers | problem.Deadlines | problem.Pins | problem.Precedence | problem.PreviousPlan
}

// FitsFactory implements plugin.FactoryMethod.
func (m Method) FitsFactory(factory *problem.Factory, limits plugin.Limits) error {
	if _, err := m.checkGrid(factory, limits); err != nil {
		return err
	}
	return m.Engine.Check()
}

// RunFactory implements plugin.FactoryMethod. It calls a factory infeasible only when each leaf of its tree has a Farkas
// proof that holds in exact arithmetic.
func (m Method) RunFactory(ctx context.Context, task plugin.FactoryTask) error {
	s, model, err := m.beginGrid(ctx, task)
	if model == nil {
		return err
	}
	program := model.Program()
	program.Accept = func(vertex branchcut.Vertex) error {
		// The rows hold only 0 and ±1, so no size of the costs excuses a plan that is refused.
		_, err := task.Offer(model.Plan(vertex.Point))
		return err
	}
	return concluded(task, branchcut.Solve(program, s.open, s, task.Limits().Memory))
}

// RelaxFactory implements plugin.FactoryRelaxer.
func (m Method) RelaxFactory(ctx context.Context, task plugin.FactoryTask) (float64, error) {
	s, model, err := m.beginGrid(ctx, task)
	if model == nil {
		return 0, err
	}
	value, err := branchcut.Relax(model.Program(), s.open, s, task.Limits().Memory)
	return value, concluded(task, err)
}

// concluded takes a model without a point as a proof, where the rules allow that. Anywhere else it is a fault.
func concluded(task plugin.FactoryTask, err error) error {
	if errors.Is(err, branchcut.ErrNoPoint) && task.Factory().Rules().Has(problem.Deadlines|problem.Pins) {
		task.ProveInfeasible()
		return nil
	}
	return err
}

// beginGrid returns no model if it fails or is stopped.
func (m Method) beginGrid(ctx context.Context, task plugin.FactoryTask) (*session, *linear.TimeIndexed, error) {
	if !task.Spend(0) {
		return nil, nil, nil
	}
	grid, err := m.checkGrid(task.Factory(), task.Limits())
	if err != nil {
		return nil, nil, err
	}
	s, err := m.newSession(ctx, task, task.Logf)
	if size, _ := sizeOf(grid); err != nil || !s.Spend(plugin.Work(buildWork*size.Columns)) {
		return nil, nil, err
	}
	return s, grid.Model(), nil
}

func (m Method) checkGrid(factory *problem.Factory, limits plugin.Limits) (*linear.Grid, error) {
	if err := m.Cuts.check(); err != nil {
		return nil, err
	}
	grid, err := m.Model.checkGrid(factory, limits.Memory)
	switch {
	case err == nil:
		return grid, nil
	case factory.Rules() != 0:
		return nil, fmt.Errorf("%w; use the portfolio, which takes any factory", err)
	}
	return nil, fmt.Errorf("%w; use the portfolio or the method paths, which take any shop", err)
}
