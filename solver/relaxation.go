package solver

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/internal/race"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// relaxation is the method that bounds a factory by solving its Relaxation, on its own turns in the race.
type relaxation struct{ factoriesOnly }

func (relaxation) Name() string { return "relaxation" }

// Knows returns all rules, present and to come, since Relaxation answers for them.
func (relaxation) Knows() problem.Rules { return ^problem.Rules(0) }

func (relaxation) RunFactory(ctx context.Context, task plugin.FactoryTask) error {
	_, err := solveRelaxation(ctx, task, false)
	return err
}

func (relaxation) RelaxFactory(ctx context.Context, task plugin.FactoryTask) (float64, error) {
	return solveRelaxation(ctx, task, true)
}

// The relaxation's share of the race fades soon, unless the rules bind so little that it may prove the factory.
const quickFade, promisingFade plugin.Work = 20_000_000, 1_000_000_000

func solveRelaxation(ctx context.Context, task plugin.FactoryTask, rootOnly bool) (float64, error) {
	if !task.Spend(0) {
		return 0, nil
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	options := FactoryOptions{parent: task.Spend, Options: Options{Threads: 1, MemoryLimit: task.Limits().Memory, Relax: rootOnly}}
	if prover := steps.ProverOf(task); prover != nil {
		// Only the proofs of paths can stand in a factory's certificate.
		options.Certify, options.Method = true, paths.Method{}
		options.proved = func(bound problem.Cost, proof io.WriterTo) { prover.Prove(bound, shopSteps{proof}) }
	}
	if !rootOnly {
		options.Observe = func(event Event) {
			task.RaiseBound(event.Bound)
			best := task.Best()
			// The bound can rise no higher than the shop's best plan. Stop where that would hardly narrow the factory's gap.
			if best < problem.CostLimit && event.Objective-event.Bound < (best-event.Bound)/1000 {
				stop()
			}
			if event.Bound >= best-best/10 && event.Objective >= best-best/100 {
				race.SetFade(task, promisingFade)
			} else {
				race.SetFade(task, quickFade)
			}
		}
	}
	if !task.Factory().Rules().Has(problem.Pauses | problem.Changeovers | problem.Precedence) {
		// The shop's plans may well keep the other rules. Offer refuses those that do not.
		options.ObservePlan = func(plan problem.Plan) { _, _ = task.Offer(plan) }
	}
	shop := task.Factory().Relaxation()
	in, _ := shop.Plain()
	way := chooseRoad(shop, in, options.Options)
	if options.Certify {
		options.proved(way.reduced().offset, nil)
	}
	result, err := solve(ctx, time.Now(), way, options)
	if errors.Is(err, ErrDoesNotFit) {
		return 0, errors.Join(plugin.ErrGaveUp, err)
	}
	task.RaiseBound(result.Bound)
	return result.Relaxation, err
}
