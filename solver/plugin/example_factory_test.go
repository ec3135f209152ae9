package plugin_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// campaigns runs the jobs of one machine family by family. It proves nothing.
type campaigns struct{}

func (campaigns) Name() string                                { return "campaigns" }
func (campaigns) Fits(*problem.Instance, plugin.Limits) error { return errors.ErrUnsupported }
func (campaigns) Run(context.Context, plugin.Task) error      { return errors.ErrUnsupported }
func (campaigns) Knows() problem.Rules                        { return problem.Changeovers }

func (campaigns) FitsFactory(factory *problem.Factory, _ plugin.Limits) error {
	if factory.Base().MachineCount() > 1 {
		return errors.New("it takes only one machine")
	}
	return nil
}

func (campaigns) RunFactory(ctx context.Context, task plugin.FactoryTask) error {
	factory := task.Factory()
	jobs := factory.TopologicalOrder()
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(factory.Family(a), factory.Family(b)) })
	timing, err := solver.TimeSequences(ctx, factory, [][]int{jobs}, solver.TimingOptions{})
	if err != nil {
		return err
	}
	_, err = task.Offer(timing.Plan)
	return err
}

func ExampleFactoryMethod() {
	factory := problem.NewFactory(&problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: 2, Beta: 1}}, 4)})
	for j, family := range []problem.Family{"red", "white", "red", "white"} {
		factory.SetFamily(j, family)
	}
	factory.AddChangeover(problem.Changeover{From: problem.AnyFamily, To: problem.AnyFamily, Machine: problem.AllMachines, Time: 5})
	options := solver.FactoryOptions{Options: solver.Options{Method: campaigns{}}}
	result, err := solver.SolveFactory(context.Background(), factory, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)

	factory.SetDeadline(3, 2)
	_, err = solver.SolveFactory(context.Background(), factory, options)
	fmt.Println(err)
	// Output:
	// feasible 30
	// the method does not fit: campaigns: it cannot plan with hard deadlines
}
