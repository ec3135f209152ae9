// Package formulations solves the common due date problem by branch-and-cut on mixed-integer models: F1, F2 and F3 of
// Falq, Fouilhoux and Kedad-Sidhoum (arXiv 1901.06880), and two classic baselines. One of those, TI, takes shops and
// factories too. The package also writes the models as files for other solvers.
//
// A [Method] shares no search and no bound with the solver's other methods, so it is a second road to each optimum.
// Its schedules are decoded from LP vertices, and its bounds hold in exact arithmetic whatever the LP engine does.
// docs/theory/formulations.md states the models.
package formulations

import (
	"context"
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// Method solves one Model by branch-and-cut, on one thread. It is a plugin.Relaxer, a plugin.ShopRelaxer and a
// plugin.FactoryRelaxer.
type Method struct {
	Model  Model
	Cuts   Cuts
	Engine Engine
	// OnVertex, if set, sees each integer vertex of F1, F2 or F3 that the search accepts.
	OnVertex func(verify.Vertex)
}

var _ plugin.Relaxer = Method{}

// Name returns the model's name.
func (m Method) Name() string { return string(m.Model) }

// Run implements plugin.Method.
func (m Method) Run(ctx context.Context, task plugin.Task) error {
	if m.Model == TI {
		return m.RunShop(ctx, plugin.AsShop(task))
	}
	if !task.Spend(0) {
		return nil
	}
	s, err := m.begin(ctx, task)
	if err != nil {
		return err
	}
	if m.Model != F2F3 {
		return s.solve(m.Model, task.Instance())
	}
	// F2 solves the problem without the wall at time 0, which gives a bound for every due date.
	err = s.solve(F2, &problem.Instance{Jobs: task.Instance().Jobs, DueDate: task.Instance().TotalLength()})
	if err != nil && !errors.Is(err, plugin.ErrGaveUp) || s.bound >= task.Best() || !s.Spend(0) {
		return err
	}
	task.Logf("F2 proves %d, and no schedule of that cost was found to fit: solving F3", s.bound)
	s.unfitted = problem.CostLimit
	return s.solve(F3, task.Instance())
}

// Relax implements plugin.Relaxer. The relaxation has every row that Cuts selects, so with more cuts it is never
// lower; where only CutsAll fits, it is the search's own. That of F2F3 is F3's, or F2's when the due date is
// unrestrictive.
func (m Method) Relax(ctx context.Context, task plugin.Task) (float64, error) {
	if m.Model == TI {
		return m.RelaxShop(ctx, plugin.AsShop(task))
	}
	if !task.Spend(0) {
		return 0, nil
	}
	s, err := m.begin(ctx, task)
	if err != nil {
		return 0, err
	}
	in, model, variant := task.Instance(), m.Model, min(m.Cuts.variant(), linear.Tightened)
	if model == F2F3 {
		if model = F3; in.Unrestrictive() {
			model = F2
		}
	}
	if model.checkSize(in, variant, task.Limits().Memory) != nil {
		// Only CutsAll gets here, as it fits more instances than its form with x does.
		variant = linear.Projected
	}
	return branchcut.Relax(model.build(in, variant).Program(), s.open, s, task.Limits().Memory)
}

// buildWork is what building a model takes for each column.
const buildWork = 300

// session is the search's view of a task, of either kind.
type session struct {
	branchcut.Record
	done <-chan struct{}
	open branchcut.Opener
}

func (m Method) newSession(ctx context.Context, task branchcut.Record, logf func(string, ...any)) (*session, error) {
	open, name, err := m.Engine.opener()
	if err != nil {
		return nil, err
	}
	logf("solving linear programs with %s", name)
	return &session{task, ctx.Done(), open}, nil
}

func (s *session) Spend(work plugin.Work) bool {
	select {
	case <-s.done:
		return false
	default:
		return s.Record.Spend(work)
	}
}

// attempt is one run of a model that takes only the plain problem.
type attempt struct {
	*session
	task   plugin.Task
	method Method

	bound    problem.Cost // the highest that this run has proved
	unfitted problem.Cost // the least cost of a schedule from F2 that would start before time 0
}

func (m Method) begin(ctx context.Context, task plugin.Task) (*attempt, error) {
	if err := m.checkModel(task.Instance(), task.Limits()); err != nil {
		return nil, err
	}
	s, err := m.newSession(ctx, task, task.Logf)
	return &attempt{session: s, task: task, method: m, unfitted: problem.CostLimit}, err
}

func (s *attempt) Best() problem.Cost { return min(s.session.Best(), s.unfitted) }

func (s *attempt) RaiseBound(bound problem.Cost) {
	s.bound = max(s.bound, bound)
	s.session.RaiseBound(bound)
}

// solve searches a model of the task's jobs, whose due date may be later than the task's.
func (s *attempt) solve(model Model, in *problem.Instance) error {
	variant := s.method.Cuts.variant()
	if !s.Spend(plugin.Work(buildWork * model.size(in, variant).Columns)) {
		return nil
	}
	built := model.build(in, variant)
	program := built.Program()
	program.Accept = func(vertex branchcut.Vertex) error {
		// With binaries this close to integers, and small numbers, no rounding error explains a bad vertex.
		const exactSlack = 1e-10
		err := s.accept(built, vertex.Point)
		if err != nil && (vertex.Slack > exactSlack || !linear.Precise(in)) {
			return branchcut.ErrImprecise
		}
		return err
	}
	return branchcut.Solve(program, s.open, s, s.task.Limits().Memory)
}

// accept decodes an integer vertex and offers its schedule.
func (s *attempt) accept(model *linear.Model, point []float64) error {
	schedule, err := s.decode(model, point)
	if err != nil {
		return err
	}
	cost, err := verify.Schedule(model.Instance, schedule)
	if err != nil {
		return fmt.Errorf("%w: %w", verify.ErrBadVertex, err)
	}
	for k := range schedule {
		if schedule[k].Start -= model.Instance.DueDate - s.task.Instance().DueDate; schedule[k].Start < 0 {
			s.unfitted = min(s.unfitted, cost)
			return nil
		}
	}
	_, err = s.task.Offer(schedule)
	return err
}

func (s *attempt) decode(model *linear.Model, point []float64) (problem.Schedule, error) {
	if model.Vertex == nil {
		return model.Schedule(point), nil
	}
	vertex := model.Vertex(point)
	schedule, err := vertex.Decode()
	if err == nil && s.method.OnVertex != nil {
		s.method.OnVertex(vertex)
	}
	return schedule, err
}
