package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	defaultCount                 = 500
	defaultWorkLimit plugin.Work = 100_000_000
	// maxShrinkTrials ends the shrinking of a fault that needs many jobs or large numbers.
	maxShrinkTrials = 20_000
)

// Options steer CrossCheck. The zero value checks 500 generated instances, the same in every run.
type Options struct {
	// Instances, if there are any, are checked in place of generated ones.
	Instances []*problem.Instance

	Count  int // how many instances to generate
	Seed   int64
	Ranges Ranges

	// WorkLimit ends each solve, and its claims so far are checked. Zero means 10^8, about a tenth of a second.
	WorkLimit plugin.Work
	// Threads is how many goroutines a method may use. Zero means one, which makes every run repeatable.
	Threads int

	// Progress receives the report so far after each instance.
	Progress func(Report)
}

// ShopOptions steer CrossCheckShops. The zero value checks 500 generated shops, the same in every run.
type ShopOptions struct {
	Options
	// Shops, if there are any, are checked in place of generated ones, and after any Instances.
	Shops []*problem.Shop

	_ struct{}
}

// FactoryOptions steer CrossCheckFactories. The zero value checks 500 generated factories, the same in every run.
type FactoryOptions struct {
	Options
	// Factories, if there are any, are checked in place of generated ones, and after any Instances.
	Factories []*problem.Factory

	_ struct{}
}

// Report says how much was checked.
type Report struct {
	Instances   int     // on which all methods agreed
	BruteForced int     // those of them that brute force solved too
	Tallies     []Tally // for the portfolio, and then for each method in order
}

// Tally counts the instances of a Report by what one method made of them.
type Tally struct {
	Method    string
	Proved    int // it proved the optimum or that there is no plan, both with and without a starting schedule
	Open      int // it stopped short of that, and claimed nothing false
	DidNotFit int
}

// ErrNothingChecked says that no method fitted any instance, so their agreement means nothing.
var ErrNothingChecked = errors.New("nothing was checked: no method fits any of the instances")

// CrossCheck holds the methods against each other, the portfolio and, up to 20 jobs, brute force.
//
// Each method runs alone on each instance that it fits: without a starting schedule, with one, stopped at once, stopped
// halfway, and as a relaxation if it is a plugin.Relaxer. It is wrong if it ever claims a bound above the cost of any
// schedule, offers an infeasible schedule, changes the instance, returns a fault or panics. That holds even where
// solver.Solve would have reported an optimum.
//
// The error is then a *Disagreement, with the instance shrunk for as long as the same method stays wrong. Otherwise it
// is nil, ErrNothingChecked, a fault in the arguments, or the error of ctx if that ended first. The Report always
// covers the instances that were finished.
func CrossCheck(ctx context.Context, options Options, methods ...plugin.Method) (Report, error) {
	report, err := crossCheck(ctx, options, nil, func(number int, parameters *gopter.GenParameters) *problem.Factory {
		in := Instances(options.Ranges)(parameters).Result.(*problem.Instance)
		if number%10 == 1 {
			// Even a short run then has something for the methods that need an unrestrictive due date.
			in.DueDate = max(in.DueDate, in.TotalLength())
		}
		return problem.NewFactory(in.Shop())
	}, methods)
	if found, ok := errors.AsType[*FactoryDisagreement](err); ok {
		err = &Disagreement{instanceOf(found.Factory.Base()), found.Method, found.Cause}
	}
	return report, err
}

// CrossCheckShops is CrossCheck for shops, and its error for a wrong method is a *ShopDisagreement. Brute force reaches
// 12 jobs, or fewer with large times. A method that is no plugin.ShopMethod fits only the shops that are plain.
func CrossCheckShops(ctx context.Context, options ShopOptions, methods ...plugin.Method) (Report, error) {
	var given []*problem.Factory
	for i, shop := range options.Shops {
		if err := shop.Validate(); err != nil {
			return Report{}, fmt.Errorf("shop %d: %w", i+1, err)
		}
		given = append(given, problem.NewFactory(shop))
	}
	report, err := crossCheck(ctx, options.Options, given, func(_ int, parameters *gopter.GenParameters) *problem.Factory {
		return problem.NewFactory(Shops(options.Ranges)(parameters).Result.(*problem.Shop))
	}, methods)
	if found, ok := errors.AsType[*FactoryDisagreement](err); ok {
		err = &ShopDisagreement{found.Factory.Base(), found.Method, found.Cause}
	}
	return report, err
}

// CrossCheckFactories is CrossCheck for factories, and its error for a wrong method is a *FactoryDisagreement. Brute force
// reaches 8 jobs with small times. Only a plugin.FactoryMethod that knows its rules fits a factory that has any.
//
// A method is also wrong if it calls a factory infeasible that has a plan. Proving one infeasible counts as a proof. The
// nearest plan and the conflict of a result are checked too.
func CrossCheckFactories(ctx context.Context, options FactoryOptions, methods ...plugin.Method) (Report, error) {
	for i, factory := range options.Factories {
		if err := factory.Validate(); err != nil {
			return Report{}, fmt.Errorf("factory %d: %w", i+1, err)
		}
	}
	return crossCheck(ctx, options.Options, options.Factories, func(_ int, parameters *gopter.GenParameters) *problem.Factory {
		return Factories(options.Ranges)(parameters).Result.(*problem.Factory)
	}, methods)
}

// generator draws the case with a number.
type generator func(number int, parameters *gopter.GenParameters) *problem.Factory

// crossCheck takes every kind of problem as a factory, which may have no rule.
func crossCheck(ctx context.Context, options Options, given []*problem.Factory, generate generator, methods []plugin.Method) (Report, error) {
	if slices.Contains(methods, nil) {
		return Report{}, errors.New("a method is nil")
	}
	cases, err := options.cases(given, generate)
	if err != nil {
		return Report{}, err
	}
	options.WorkLimit, options.Threads = cmp.Or(max(options.WorkLimit, 0), defaultWorkLimit), max(options.Threads, 1)
	entrants := append([]plugin.Method{nil}, methods...)
	var report Report
	for _, method := range entrants {
		report.Tallies = append(report.Tallies, Tally{Method: nameOf(method)})
	}
	ran := len(methods) == 0
	for factory := range cases {
		v := newTrial(factory, options).judge(ctx, entrants)
		if v.disagreement != nil {
			return report, shrink(ctx, options, v.disagreement, entrants[v.accused], entrants[v.finder])
		}
		if ctx.Err() != nil {
			return report, ctx.Err()
		}
		// Without a rule, methods never see an instance that has no job of positive length.
		seen := factory.Base().TotalLength() > 0 || factory.Rules() != 0
		ran = ran || seen && slices.ContainsFunc(v.testimonies[1:], func(said testimony) bool { return said.fits })
		if report = report.plus(v); options.Progress != nil {
			options.Progress(report)
		}
	}
	if !ran {
		return report, ErrNothingChecked
	}
	return report, nil
}

// cases returns what to check, or the fault of a given instance.
func (o Options) cases(given []*problem.Factory, generate generator) (iter.Seq[*problem.Factory], error) {
	var all []*problem.Factory
	for i, in := range o.Instances {
		if err := in.Validate(); err != nil {
			return nil, fmt.Errorf("instance %d: %w", i+1, err)
		}
		all = append(all, problem.NewFactory(in.Shop()))
	}
	if all = append(all, given...); len(all) > 0 {
		return slices.Values(all), nil
	}
	return func(yield func(*problem.Factory) bool) {
		parameters := &gopter.GenParameters{Rng: rand.New(rand.NewSource(o.Seed))}
		for i := range cmp.Or(max(o.Count, 0), defaultCount) {
			if !yield(generate(i, parameters)) {
				return
			}
		}
	}, nil
}

// plus leaves r's tallies alone, since Options.Progress may have kept them.
func (r Report) plus(v verdict) Report {
	r.Instances++
	if v.bruteForced {
		r.BruteForced++
	}
	r.Tallies = slices.Clone(r.Tallies)
	for i, said := range v.testimonies {
		switch tally := &r.Tallies[i]; {
		case !said.fits:
			tally.DidNotFit++
		case said.proved:
			tally.Proved++
		default:
			tally.Open++
		}
	}
	return r
}

// shrink moves to ever smaller instances on which the accused is wrong. Past brute force it takes a better schedule
// to show that, so the finder of the last one runs too.
func shrink(ctx context.Context, options Options, found *FactoryDisagreement, accused, finder plugin.Method) *FactoryDisagreement {
	methods := []plugin.Method{accused, finder}
	edits := editsOf(found.Factory)
	// Trials are dear, so unlike gopter it does not go back to the first edit after each success.
	for at, failures, trials := 0, 0, 0; failures < len(edits) && trials < maxShrinkTrials && ctx.Err() == nil; at %= len(edits) {
		if smaller, ok := edits[at].apply(found.Factory); ok {
			trials++
			if v := newTrial(smaller, options).judge(ctx, methods); v.disagreement != nil && v.accused == 0 {
				found, edits, failures = v.disagreement, editsOf(smaller), 0
				continue
			}
		}
		at, failures = at+1, failures+1
	}
	return found
}
