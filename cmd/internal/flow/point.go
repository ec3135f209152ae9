package flow

import (
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// This file checks a MIP solver's solution of an exported model, which it calls a point.

// readSchedules is readSolutions for a file that may be a point. That gives one solution, with no more than its status.
func readSchedules(l Listener, file File, options format.Options) ([]format.Solution, *formulations.Solution, error) {
	stream, err := file.Open()
	if err != nil {
		return nil, nil, err
	}
	defer stream.Close()
	head, err := io.ReadAll(io.LimitReader(stream, formulations.SolutionHead))
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	var whole io.Reader = bytes.NewReader(head)
	if len(head) == formulations.SolutionHead {
		whole = io.MultiReader(whole, stream)
	}
	if !formulations.IsSolution(head) {
		file.Open = func() (io.ReadCloser, error) { return io.NopCloser(whole), nil }
		solutions, err := readSolutions(l, file, options)
		return solutions, nil, err
	}
	point, err := formulations.ReadSolution(whole)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	claims := format.Solution{Location: format.Location{File: file.Name}}
	switch {
	case point.Infeasible:
		claims.Status = format.Infeasible
	case !point.HasPoint:
		claims.Status = format.Unknown
	case point.Optimal:
		claims.Status = format.Optimal
	}
	return []format.Solution{claims}, point, nil
}

// place ties the pair's schedule to its jobs.
func (p pair) place(l Listener) (*format.FactoryPlacement, error) {
	switch {
	case p.point == nil:
		return p.solution.PlaceFactory(p.Factory)
	case !p.point.HasPoint:
		return p.solution.WithPlan(p.Factory, problem.Plan{}), nil
	}
	plan, model, err := p.point.Plan(p.Factory.Factory)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.solution.File, measured.In(p.Task, err))
	}
	l.notef("%s: read as a solution of the model %s, in the form of %s", p.solution.File, model, p.point.Solver)
	return p.solution.WithPlan(p.Factory, plan), nil
}

// checkObjective holds a point's objective against the cost of its plan. A point that is not optimal may pay for slack.
func (v *Verdict) checkObjective(l Listener, point *formulations.Solution) {
	const tolerance = 1e-6 // the usual one of a solver
	if point == nil || point.Objective == nil {
		return
	}
	cost := float64(v.cost)
	excess, stated := *point.Objective-cost, v.Money(problem.Cost(math.Round(min(max(*point.Objective, 0), float64(problem.CostLimit)))))
	switch {
	case math.Abs(excess) < max(0.5, tolerance*cost):
	case excess < 0 || point.Optimal:
		v.faults = append(v.faults, fmt.Sprintf("the claimed cost is %s, but the schedule costs %s; was the model exported with the same flags?", stated, v.Money(v.cost)))
	default:
		l.notef("the solver's objective is %s, but its binaries allow a schedule that costs %s", stated, v.Money(v.cost))
	}
}
