package formulations

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/formulations/internal/modelfile"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// SolutionHead is how many bytes of a file IsSolution needs.
const SolutionHead = modelfile.HeadBytes

// Solution is another solver's solution of an exported model. Nothing in it has been checked.
type Solution struct {
	Solver              string
	Optimal, Infeasible bool     // as the solver claims
	HasPoint            bool     // false if the solver found none
	Objective           *float64 // in the model's units; nil if not stated

	read *modelfile.Solution
}

// IsSolution reports whether a file that begins so is one for ReadSolution.
func IsSolution(head []byte) bool { return modelfile.IsSolution(head) }

// ReadSolution reads the solution file of glpsol, HiGHS, CBC, SCIP, Gurobi or CPLEX.
func ReadSolution(input io.Reader) (*Solution, error) {
	s, err := modelfile.ReadSolution(input)
	if err != nil {
		return nil, err
	}
	return &Solution{s.Solver, s.Optimal, s.Infeasible, s.HasPoint, s.Objective, s}, nil
}

// Plan returns the plan that the solution stands for, and tells by its columns which model of ExportFactory it solves.
// The plan is for package verify to check. An error says that the solution is no integer point of any such model.
//
// Only the binaries count, since solvers round the other columns, and an optimal point of F1 or F3 that is no vertex
// has overlapping jobs. In TI they give each job's time. In the other models they give an order, which gets its best
// times, and so costs no more than a feasible point's objective.
func (s *Solution) Plan(factory *problem.Factory) (problem.Plan, Model, error) {
	if err := factory.Validate(); err != nil {
		return problem.Plan{}, "", err
	}
	if !s.HasPoint {
		return problem.Plan{}, "", errors.New("the solver found no point")
	}
	var fault error
	for _, model := range s.candidates() {
		e, err := newExported(factory, model)
		if err != nil {
			fault = cmp.Or(fault, fmt.Errorf("its columns are those of %s, but %w", model, err))
			continue
		}
		point, err := modelfile.New("", e.built, nil).Point(s.read)
		if err != nil {
			fault = fmt.Errorf("%w in the model %s of these jobs; pass the flags that the export had", err, model)
			continue
		}
		plan, err := e.plan(point)
		return plan, model, err
	}
	if len(s.read.Values) > 0 && s.read.Values[0].Name == "" {
		fault = fmt.Errorf("no model of these jobs has %d rows and %d columns; pass the flags that the export had", s.read.Rows, s.read.Columns)
	}
	return problem.Plan{}, "", fault
}

// candidates returns the model whose columns the solution names, or all if it only numbers them. A file may leave out the
// columns that are 0, and any model that has the rest then gives the same plan.
func (s *Solution) candidates() []Model {
	letters := map[string]bool{}
	for _, v := range s.read.Values {
		letter, _, _ := strings.Cut(v.Name, "_")
		letters[letter] = true
	}
	switch {
	case letters[""]:
		return []Model{TI, F3, F1, F2, LO}
	case letters["z"]:
	case letters["gamma"]:
		return []Model{F3}
	case letters["s"], letters["y"], !letters["delta"] && letters["ahead"], !letters["delta"] && letters["late"] && len(s.read.Values) == 1:
		return []Model{LO}
	case letters["ahead"], letters["late"]:
		return []Model{F1}
	case letters["delta"]:
		return []Model{F2}
	case letters["one"]:
		return []Model{F2, TI}
	}
	return []Model{TI}
}

func (e *exported) plan(point []float64) (problem.Plan, error) {
	const tolerance = 1e-4 // ten times that of most solvers
	for _, binary := range e.built.Binaries {
		value := &point[binary.Column]
		if math.Abs(*value) > tolerance && math.Abs(*value-1) > tolerance {
			return problem.Plan{}, fmt.Errorf("%s is %v, and not 0 or 1, so this is no schedule; was only the relaxation solved?", e.built.ColumnName(binary.Column), *value)
		}
		*value = math.Round(*value)
	}
	shop := e.factory.Base()
	var plan problem.Plan
	switch {
	case e.timed != nil:
		if err := e.settleFlow(point); err != nil {
			return plan, err
		}
		plan = e.timed.Plan(point)
	case len(e.positions) > 0:
		order, err := e.built.Order(point)
		if err != nil {
			return plan, err
		}
		plan, _ = timing.Best(e.built.Instance.Shop(), [][]int{order})
	}
	if e.plain {
		for k, slot := range plan.Schedule {
			plan.Schedule[k] = problem.Slot{Job: e.positions[slot.Job], Start: slot.Start + e.shift}
		}
		plan.Machines = make([]problem.Machine, len(shop.Jobs))
	}
	for j := range shop.Jobs {
		if least, _ := shop.LengthRange(j); least == 0 && e.factory.Rules() == 0 {
			for shop.Length(j, plan.Machines[j]) != 0 {
				plan.Machines[j]++
			}
			plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: max(shop.DueOf(j).From, shop.Release(j))})
		}
	}
	return plan, nil
}

// settleFlow moves a point of TI whose changeovers are fractions to the cheapest vertex with the same binaries. If there
// is none, the point stays, and its plan has a fault.
func (e *exported) settleFlow(point []float64) error {
	if e.factory.Rules()&problem.Changeovers == 0 || !slices.ContainsFunc(point, func(x float64) bool { return math.Abs(x-math.Round(x)) > 0.01 }) {
		return nil
	}
	columns := slices.Clone(e.built.Columns)
	for _, binary := range e.built.Binaries {
		columns[binary.Column].Lower, columns[binary.Column].Upper = point[binary.Column], point[binary.Column]
	}
	engine, err := simplex.New(columns, math.MaxInt64)
	if err != nil {
		return err
	}
	defer engine.Close()
	var rows []lp.Row
	for row := range e.built.Program().Rows {
		row.Terms = slices.Clone(row.Terms)
		rows = append(rows, row)
	}
	if err := engine.AddRows(rows); err != nil {
		return err
	}
	status, err := engine.Solve(math.Inf(1), func(plugin.Work) bool { return true })
	if status == lp.Optimal {
		copy(point, engine.Vertex())
	}
	return err
}
