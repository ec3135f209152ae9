package formulations_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func costOfSolution(factory *problem.Factory, text string) (*formulations.Solution, problem.Cost, error) {
	s, err := formulations.ReadSolution(strings.NewReader(text))
	if err != nil {
		return nil, 0, err
	}
	plan, _, err := s.Plan(factory)
	if err != nil {
		return s, 0, err
	}
	cost, err := verify.FactoryPlan(factory, plan)
	return s, cost, err
}

func checkSolutions(t *testing.T, factory *problem.Factory, optimum problem.Cost, files ...string) {
	t.Helper()
	for _, file := range files {
		text, _ := os.ReadFile(file)
		if s, cost, err := costOfSolution(factory, string(text)); err != nil || cost != optimum || !s.Optimal {
			t.Errorf("%s: got %d, %v; want %d", file, cost, err, optimum)
		}
	}
}

// Job 2 runs first, and job 1 ends at 3, which costs 6.
var twoJobs = problem.NewFactory((&problem.Instance{Jobs: []problem.Job{{Length: 2, Alpha: 1, Beta: 3}, {Length: 1, Alpha: 2, Beta: 2}}, DueDate: 1}).Shop())

func TestSolutionsOfEachSolver(t *testing.T) {
	for solver, text := range map[string]string{
		"HiGHS": "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 6\n# Columns -2\nz_1_3 1 1\nz_2_1 0.9999999 3\n",
		"CBC":   "Optimal - objective value 6.00000000\n      0 once_1    1    0\n      1 z_1_3    1    6\n      3 z_2_1    1    0\n",
		"SCIP":  "solution status: optimal solution found\nobjective value:      6\ns_1      1 \t(obj:0)\nlate_1      2 \t(obj:3)\n",
		"CPLEX": `<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>` + "\n" + `<CPLEXSolution version="1.2">
			<header objectiveValue="6" solutionStatusString="integer optimal solution"/>
			<variables><variable name="delta_2" index="1" value="1"/><variable name="gamma_1" index="7" value="1"/></variables></CPLEXSolution>`,
		"Gurobi": "# Solution for model cost\n# Objective value = 6.0e+00\nz_1_2 -0\nz_1_3 1\nz_2_1 1\n",
	} {
		for _, text := range []string{text, strings.ReplaceAll(text, "\n", "\r\n")} {
			s, cost, err := costOfSolution(twoJobs, text)
			if err != nil || cost != 6 || s.Solver != solver || *s.Objective != 6 || s.Optimal != (solver != "Gurobi") {
				t.Errorf("%s: got %+v, %d, %v", solver, s, cost, err)
			}
		}
	}
}

func TestSolutionsWithoutAPoint(t *testing.T) {
	for text, infeasible := range map[string]bool{
		"Model status\nInfeasible\n\n# Primal solution values\nNone\n":                              true,
		"Model status\nTime limit reached\n\n# Primal solution values\nNone\n":                      false,
		"Integer infeasible - objective value 0.5\n      0 z_1_3    0.5    0\n":                     true,
		"Stopped on time (no integer solution - continuous used) - objective value 3\n 0 a 0.5 0\n": false,
		"solution status: infeasible\nno solution available\n":                                      true,
		"c Problem:\nc Rows: 1\nc Status:     INTEGER UNDEFINED\ns mip 1 1 u 0\nj 1 0\ne o f\n":     false,
	} {
		if s, err := formulations.ReadSolution(strings.NewReader(text)); err != nil || s.HasPoint || s.Optimal || s.Infeasible != infeasible {
			t.Errorf("%q: got %+v, %v", text, s, err)
		}
	}
}

func TestBadSolutions(t *testing.T) {
	const gurobi = "# Objective value = 6\n"
	for text, want := range map[string]string{
		gurobi + "z_1_3 0.5\nz_1_2 0.5\n":                          "z_1_2 is 0.5",
		gurobi + "z_1_3 1\nz_3_1 1\n":                              `line 3: there is no column "z_3_1" in the model ti`,
		gurobi + "z_1_3 1\nz_2_1 one\n":                            `line 3: "one" is not a number`,
		gurobi + "z_1_3 1\nz_2_1\n":                                "line 3: expected a column and its value",
		gurobi + "z_1_3 1\n":                                       "job",
		gurobi + "z_1_2 1\nz_2_1 1\n":                              "before",
		gurobi + "delta_1 1\none 1\n":                              "f2 needs an unrestrictive due date",
		"<CPLEXSolution>\n<variables>":                             "line 2",
		"Model status\nOptimal\n":                                  "cut short",
		"Model status\nOptimal\nFeasible\n# Columns 11\nz_1_3 1\n": "lists 1 of its 11",
		"c Problem:\nc Rows: 1\nc Columns: 1\nc Status: OPTIMAL\ns mip 1 1 o 0\nj 1 0\n": "no model of these jobs has 1 rows",
		"job,start\n": "no solution of glpsol",
	} {
		if _, _, err := costOfSolution(twoJobs, text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	three := problem.NewFactory(&problem.Shop{Jobs: []problem.Job{{Length: 1}, {Length: 1}, {Length: 1}}})
	if _, _, err := costOfSolution(three, gurobi+"y_1_2 1\ny_2_3 1\n"); !strings.Contains(fmt.Sprint(err), "circle") {
		t.Errorf("got %v", err)
	}
}

// Two machines end jobs of two families at time 1, and either may go on with either of two more families.
func TestChangeoversThatAreFractions(t *testing.T) {
	job := problem.Job{Length: 1, Beta: 1}
	factory := problem.NewFactory(&problem.Shop{Jobs: []problem.Job{job, job, job, job}, Machines: 2})
	for j, family := range []problem.Family{"a", "b", "c", "d"} {
		factory.SetFamily(j, family)
	}
	factory.AddChangeover(problem.Changeover{Machine: problem.AllMachines, From: "d", To: "a", Time: 1})
	const text = "# Objective value = 6\nz_1_1 1\nz_2_1 1\nz_3_2 1\nz_4_2 1\nchange_0_1_0 1\nchange_0_2_0 1\n" +
		"change_1_3_1 0.5\nchange_1_4_1 0.5\nchange_2_3_1 0.5\nchange_2_4_1 0.5\n"
	if _, cost, err := costOfSolution(factory, text); err != nil || cost != 6 {
		t.Errorf("got %d, %v", cost, err)
	}
}
