package main

import (
	"context"
	"os"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// hasty calls the jobs' own order optimal.
type hasty struct{}

func (hasty) Name() string                                { return "hasty" }
func (hasty) Fits(*problem.Instance, plugin.Limits) error { return nil }

func (hasty) Run(_ context.Context, task plugin.Task) error {
	var order []int
	for j := range task.Instance().Jobs {
		order = append(order, j)
	}
	cost, err := task.Offer(task.Instance().Sequence(order, task.Instance().BestStart(order)))
	task.RaiseBound(cost)
	return err
}

func (hasty) FitsShop(*problem.Shop, plugin.Limits) error { return nil }

// RunShop calls the first plan optimal.
func (hasty) RunShop(_ context.Context, task plugin.ShopTask) error {
	if task.Plan().Schedule != nil {
		task.RaiseBound(task.Best())
	}
	return nil
}

func (hasty) Knows() problem.Rules                              { return problem.Changeovers | problem.Deadlines }
func (hasty) FitsFactory(*problem.Factory, plugin.Limits) error { return nil }

// RunFactory takes any deadline for one that cannot be kept.
func (hasty) RunFactory(_ context.Context, task plugin.FactoryTask) error {
	if task.Factory().Rules().Has(problem.Deadlines) {
		task.ProveInfeasible()
	}
	return nil
}

// crosscheckHasty is the program "cddsolve crosscheck" with a wrong method, as ours give the scripts no disagreement.
func crosscheckHasty() {
	c, flags := newConsole(), pflag.NewFlagSet("crosscheck", pflag.ExitOnError)
	f := newCrosscheckFlags(flags)
	err := parseFlags(flags, os.Args[1:])
	if err == nil {
		err = f.check(c, flags.Args(), []plugin.Method{hasty{}})
	}
	os.Exit(int(c.report(err)))
}
