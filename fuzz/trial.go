package fuzz

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

const (
	// relaxationTolerance is the relative rounding error allowed in a relaxation's value, which proves nothing itself.
	relaxationTolerance = 1e-9
	// A solve may take timePerWork for each unit of its work limit, and spareTime more. Only a method that does not
	// report its work gets there.
	timePerWork, spareTime = 50 * time.Nanosecond, 5 * time.Second
)

// testimony is all that one method claimed in its solves of one instance.
type testimony struct {
	fits, proved bool
	cost         problem.Cost // of its best verified schedule
	bound        problem.Cost // the highest
	relaxation   float64
	fault        error // the first failure or breach of the contract
}

// trial runs methods on one factory, which may be a shop or plain. A nil method stands for the portfolio.
type trial struct {
	factory *problem.Factory
	options Options
	// conflicts has the outcome of checking each conflict so far, as most solves of a factory give the same one.
	conflicts map[string]error
}

func newTrial(factory *problem.Factory, options Options) trial {
	return trial{factory, options, map[string]error{}}
}

// examine solves the instance in each way that may bring out a fault of its own.
func (t trial) examine(ctx context.Context, method plugin.Method) testimony {
	said, limit := testimony{cost: problem.CostLimit}, t.options.WorkLimit
	// A starting schedule hides a method that finds none, and its absence hides faults in pruning.
	coldProof, work := t.solve(ctx, method, solver.Options{ColdStart: true, WorkLimit: limit}, &said)
	if !said.fits {
		return said
	}
	if !coldProof {
		limit = limit/4 + 1 // a method that is too slow here should not take most of the time
	}
	warmProof, _ := t.solve(ctx, method, solver.Options{WorkLimit: limit}, &said)
	said.proved = coldProof && warmProof
	if work > 0 {
		t.solve(ctx, method, solver.Options{WorkLimit: 1}, &said)
		t.solve(ctx, method, solver.Options{ColdStart: true, WorkLimit: min(work/2+1, limit)}, &said)
	}
	if t.relaxes(method) {
		t.solve(ctx, method, solver.Options{ColdStart: true, Relax: true, WorkLimit: limit}, &said)
	}
	return said
}

func (t trial) relaxes(method plugin.Method) (ok bool) {
	if t.factory.Rules() != 0 {
		_, ok = method.(plugin.FactoryRelaxer)
	} else if _, plain := t.factory.Base().Plain(); plain {
		_, ok = method.(plugin.Relaxer)
	} else {
		_, ok = method.(plugin.ShopRelaxer)
	}
	return ok
}

// bruteForce gives problem.CostLimit if there is no plan.
func bruteForce(factory *problem.Factory) (problem.Cost, error) {
	if factory.Rules() != 0 {
		optimum, feasible, err := verify.BruteForceFactory(factory)
		if !feasible {
			optimum = problem.CostLimit
		}
		return optimum, err
	}
	if in, plain := factory.Base().Plain(); plain {
		return verify.BruteForce(in)
	}
	return verify.BruteForceShop(factory.Base())
}

// instantCost is what a shop's jobs of length 0 add to a method's claims, as it does not see them.
func instantCost(shop *problem.Shop) (cost problem.Cost) {
	for j, job := range shop.Jobs {
		if least, _ := shop.LengthRange(j); least == 0 {
			cost += problem.Cost(job.Beta) * problem.Cost(max(shop.Release(j)-shop.DueOf(j).To, 0))
		}
	}
	return cost
}

// solve adds one solve to the testimony, and returns whether it ended in a proof and what work the method reported.
func (t trial) solve(ctx context.Context, method plugin.Method, options solver.Options, said *testimony) (bool, plugin.Work) {
	seen := &witness{Method: method}
	if method != nil {
		options.Method = seen
	}
	options.Threads = t.options.Threads
	options.TimeLimit = spareTime + timePerWork*time.Duration(min(options.WorkLimit, 1<<56))
	result, err := solver.SolveFactory(ctx, sketch.Of(t.factory).Build(), solver.FactoryOptions{Options: options})
	if errors.Is(err, solver.ErrDoesNotFit) && seen.breach() == nil {
		return false, 0
	}
	said.fits = true
	claimed := min(seen.bound, problem.CostLimit)
	if shop, equal := t.factory.Shop(); equal {
		claimed += instantCost(shop)
	}
	said.bound = max(said.bound, claimed, result.Bound)
	said.relaxation = max(said.relaxation, result.Relaxation)
	if err == nil {
		err = t.checkResult(result)
	}
	if err == nil {
		said.cost = min(said.cost, result.Objective)
	} else {
		err = fmt.Errorf("failed: %w", err)
	}
	if breach := seen.breach(); breach != nil {
		err = breach
	}
	if said.fault == nil {
		said.fault = err
	}
	return result.Status == solver.Optimal || result.Status == solver.Infeasible, seen.work
}

// checkResult holds a result against the caller's instance, which no method has had in its hands.
func (t trial) checkResult(result solver.FactoryResult) error {
	// The solver lets a failure pass once the proof is complete.
	for _, report := range result.Reports {
		if report.Outcome == solver.Failed {
			return fmt.Errorf("%s: %w", report.Method, report.Err)
		}
	}
	if !result.HasPlan() {
		return t.checkNoPlan(result)
	}
	cost, err := verify.FactoryPlan(t.factory, result.Plan())
	switch {
	case err != nil:
		return err
	case cost != result.Objective:
		return fmt.Errorf("its schedule costs %d, not %d", cost, result.Objective)
	case (result.Status == solver.Optimal) != (result.Bound == cost):
		return fmt.Errorf("its status is %s, with the cost %d and the bound %d", result.Status, cost, result.Bound)
	}
	return nil
}

// verdict is what a trial found.
type verdict struct {
	testimonies  []testimony
	bruteForced  bool
	disagreement *FactoryDisagreement // nil if all agree
	// accused is the method at fault, and finder the one with the best schedule, as indices in testimonies.
	accused, finder int
}

// judge examines the methods, and holds each claim against the least cost that any of them or brute force reached.
func (t trial) judge(ctx context.Context, methods []plugin.Method) verdict {
	var v verdict
	for i, method := range methods {
		v.testimonies = append(v.testimonies, t.examine(ctx, method))
		if v.testimonies[i].cost < v.testimonies[v.finder].cost {
			v.finder = i
		}
	}
	accuse := func(i int, format string, args ...any) verdict {
		v.accused, v.disagreement = i, &FactoryDisagreement{t.factory, nameOf(methods[i]), fmt.Sprintf(format, args...)}
		return v
	}
	least, evidence := v.testimonies[v.finder].cost, "a verified schedule costs"
	if optimum, err := bruteForce(t.factory); err == nil {
		if v.bruteForced = true; least < optimum && optimum == problem.CostLimit {
			return accuse(v.finder, "found a schedule that costs %d, but brute force finds none", least)
		} else if least < optimum {
			return accuse(v.finder, "found a schedule that costs %d, but brute force gives the optimum %d", least, optimum)
		}
		least, evidence = optimum, "the optimum is"
	}
	for i, said := range v.testimonies {
		switch {
		case said.bound > least && said.bound >= problem.CostLimit && t.factory.Rules() != 0:
			return accuse(i, "claims that there is no plan, but %s %d", evidence, least)
		case said.bound > least:
			return accuse(i, "claims that no schedule costs less than %d, but %s %d", said.bound, evidence, least)
		case said.fault != nil:
			return accuse(i, "%v", said.fault)
		case !(said.relaxation <= float64(least)+relaxationTolerance*float64(least+1)):
			return accuse(i, "has a relaxation of %v, but %s %d", said.relaxation, evidence, least)
		}
	}
	return v
}

func nameOf(method plugin.Method) string {
	if method == nil {
		return "portfolio"
	}
	return method.Name()
}
