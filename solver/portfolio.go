package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/dp/arcflow"
	"github.com/cddsolve/cddsolve/dp/branch"
	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/localsearch"
	"github.com/cddsolve/cddsolve/solver/internal/race"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// portfolioName signs the portfolio's own notes.
const portfolioName = "portfolio"

// DefaultRace returns the methods that race when Options.Race is empty: convex, dp and f3. On a shop that is
// not plain, paths takes their place.
func DefaultRace() []plugin.Method {
	return []plugin.Method{convex.Method{}, dp.Method{}, formulations.Method{Model: formulations.F3}}
}

func isOurs(method plugin.Method) bool {
	switch method.(type) {
	case formulations.Method, branch.Method, arcflow.Method, relaxation, conflictSearch:
		return true
	}
	return onConvexEngine(method) || onShopEngine(method)
}

// run is one solve.
type run struct {
	options    Options
	road       road
	start      *start // may be nil
	empty      bool   // the reduction left no job
	record     *race.Record
	race       *race.Race
	reports    []Report
	relaxation float64
}

// solve leaves at least a schedule in the record, or else a factory's nearest plan.
func (r *run) solve(ctx context.Context) error {
	r.race.Limits = plugin.Limits{Memory: r.options.MemoryLimit, Threads: r.options.Threads}
	alone, err := r.loneEntrant()
	if err != nil {
		return err
	}
	if alone == nil && r.options.Certify {
		racers := r.road.racers(r.options.Race)
		if !slices.ContainsFunc(racers, func(method plugin.Method) bool { return r.road.certifies(method) == nil }) {
			return fmt.Errorf("%w: %s: %w", ErrDoesNotFit, racers[0].Name(), r.road.certifies(racers[0]))
		}
	}
	if r.empty {
		return r.offerStart(ctx)
	}
	if !r.options.ColdStart {
		if err := r.offerStart(ctx); err != nil {
			return err
		}
	}
	if alone != nil {
		r.compete(ctx, *alone)
	} else {
		r.portfolio(ctx)
	}
	if r.options.ColdStart && r.record.State().Plan.Schedule == nil {
		return r.offerStart(ctx)
	}
	return nil
}

func (r *run) offerStart(ctx context.Context) error {
	if r.start != nil && r.start.plan.Schedule != nil {
		// A reduced problem may have no room for the plan, which then waits until the search is over.
		_ = r.record.OfferNearest(repairer, r.road.reduce(race.Clone(r.start.plan)))
	}
	plan := r.road.start(ctx)
	if err := r.record.OfferNearest(starter, plan); err != nil {
		return fmt.Errorf("%w: %w", ErrInternal, err)
	}
	return nil
}

// loneEntrant returns the method that the options put in place of the portfolio, if any.
func (r *run) loneEntrant() (*race.Entrant, error) {
	method := r.options.Method
	if method == nil && r.options.Relax {
		method = r.road.defaultRelaxer()
	}
	if method == nil {
		return nil, nil
	}
	entrant := &race.Entrant{Name: method.Name(), Run: r.road.runner(method)}
	if r.options.Relax && r.road.takes(method) == nil {
		if entrant.Run = r.road.relaxer(method, &r.relaxation); entrant.Run == nil {
			return nil, fmt.Errorf("%w: %s has no relaxation; %s has one", ErrDoesNotFit, entrant.Name, r.road.defaultRelaxer().Name())
		}
	}
	if r.empty {
		return entrant, nil
	}
	switch refusal := r.admit(method); {
	case refusal == nil:
		return entrant, nil
	case refusal.Outcome == Failed:
		return nil, fmt.Errorf("%w: %s: %w", ErrInternal, entrant.Name, refusal.Err)
	case entrant.Name == "" || strings.HasPrefix(refusal.Err.Error(), entrant.Name+" "):
		return nil, fmt.Errorf("%w: %w", ErrDoesNotFit, refusal.Err)
	default:
		return nil, fmt.Errorf("%w: %s: %w", ErrDoesNotFit, entrant.Name, refusal.Err)
	}
}

// admit returns nil if the method can run, and otherwise the report of why not.
func (r *run) admit(method plugin.Method) (refusal *Report) {
	name := "unnamed"
	defer func() {
		if cause := recover(); cause != nil {
			refusal = &Report{name, Failed, fmt.Errorf("panic: %v", cause)}
		}
	}()
	name = method.Name()
	err := r.road.takes(method)
	if err == nil && r.options.Certify {
		err = r.road.certifies(method)
	}
	if err == nil {
		err = r.road.fits(method, r.race.Limits)
	}
	if err != nil {
		return &Report{name, DidNotFit, err}
	}
	return nil
}

// portfolio runs the road's opening and then, if that leaves the solve open, races the methods that fit.
func (r *run) portfolio(ctx context.Context) {
	if opening := r.road.opening(); opening != nil {
		r.compete(ctx, *opening)
		if ctx.Err() != nil {
			return
		}
		// An opening that ran its course leaves no report, since the race may name the same method again.
		r.reports = slices.DeleteFunc(r.reports, func(report Report) bool { return report.Err == nil })
	}
	methods := r.road.racers(r.options.Race)
	candidates := 0
	for _, method := range methods {
		if r.road.takes(method) == nil {
			candidates++
		}
	}
	r.race.Limits.Memory /= plugin.Bytes(max(candidates, 1))
	r.race.Limits.Racing = candidates > 1
	var entrants []race.Entrant
	var names []string
	var portions plugin.Bytes
	for _, method := range methods {
		switch refusal := r.admit(method); {
		case refusal == nil:
			entrant := race.Entrant{Name: method.Name(), Run: r.road.runner(method), Trusted: isOurs(method), Fade: fade(method, r.road.reduced())}
			if method == (arcflow.Method{}) {
				entrant.ExtraMemory = 5 // it can use far more than its rivals
			}
			entrants, names, portions = append(entrants, entrant), append(names, method.Name()), portions+1+entrant.ExtraMemory
		case refusal.Outcome == Failed:
			r.reports = append(r.reports, *refusal)
			r.record.Logf(race.Warning, refusal.Method, "%v", refusal.Err)
		default:
			r.reports = append(r.reports, *refusal)
			r.record.Logf(race.Note, refusal.Method, "stays out of the race: %v", refusal.Err)
		}
	}
	if len(entrants) == 0 {
		r.record.Logf(race.Warning, portfolioName, "no method of the race can run: %s: %v", r.reports[0].Method, r.reports[0].Err)
		return
	}
	r.race.Limits.Memory, r.race.Limits.Racing = r.options.MemoryLimit/portions, len(entrants) > 1
	r.record.Logf(race.Note, portfolioName, "race: %s", strings.Join(names, ", "))
	r.compete(ctx, entrants...)
	r.improveUntilTheLimit(ctx)
}

// improveUntilTheLimit gives the time that is left to the local search, if paths has given up.
func (r *run) improveUntilTheLimit(ctx context.Context) {
	gaveUp := slices.ContainsFunc(r.reports, func(report Report) bool {
		return report.Method == paths.Method{}.Name() && errors.Is(report.Err, plugin.ErrGaveUp)
	})
	r.race.Limits.Memory, r.race.Limits.Racing = r.options.MemoryLimit, false
	if method := (localsearch.Method{}); gaveUp && ctx.Err() == nil && r.race.Limited(ctx) && r.admit(method) == nil {
		r.record.Logf(race.Note, portfolioName, "%s goes on until the limit", method.Name())
		r.compete(ctx, race.Entrant{Name: method.Name(), Run: r.road.runner(method)})
	}
}

// compete runs one race and reports on each entrant.
func (r *run) compete(ctx context.Context, entrants ...race.Entrant) {
	errs := r.race.Run(ctx, entrants...)
	closer := r.record.State().Closer
	for i, err := range errs {
		report := Report{Method: entrants[i].Name, Outcome: Exhausted}
		cancelled := ctx.Err() != nil && (err == nil || errors.Is(err, ctx.Err()))
		switch {
		case cancelled && report.Method == closer:
			report.Outcome = Won
		case cancelled:
			report.Outcome = Stopped
		case err == nil || errors.Is(err, plugin.ErrGaveUp):
			report.Err = err
		default:
			report.Outcome, report.Err = Failed, err
		}
		r.reports = append(r.reports, report)
	}
}
