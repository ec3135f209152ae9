package fuzz_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// onFactories is ti on shops, and does something else on factories.
type onFactories struct {
	formulations.Method
	does func(context.Context, plugin.FactoryTask) error
}

func (m onFactories) RunFactory(ctx context.Context, task plugin.FactoryTask) error {
	return m.does(ctx, task)
}

// misruled shows a method other rules than the solver's.
type misruled struct {
	plugin.FactoryTask
	factory *problem.Factory
}

func (t misruled) Factory() *problem.Factory { return t.factory }

func misruling(change func(*sketch.Factory)) func(context.Context, plugin.FactoryTask) error {
	return func(ctx context.Context, task plugin.FactoryTask) error {
		s := sketch.Of(task.Factory())
		change(s)
		return ti.RunFactory(ctx, misruled{task, s.Build()})
	}
}

func TestCrossCheckFactoriesCatchesAndShrinks(t *testing.T) {
	for name, test := range map[string]struct {
		does  func(context.Context, plugin.FactoryTask) error
		cause string
		rule  problem.Rules // the only one that the shrunk factory has
	}{
		"a deadline comes a unit too soon": {misruling(func(s *sketch.Factory) {
			if deadline := s.Rules[0].Deadline; deadline != nil {
				*deadline--
			}
		}), "claims that", problem.Deadlines},
		"changeovers cost double": {misruling(func(s *sketch.Factory) {
			for i := range s.Changeovers {
				s.Changeovers[i].Cost *= 2
			}
		}), "claims that no schedule costs less", problem.Changeovers},
		"a pin means no plan": {func(_ context.Context, task plugin.FactoryTask) error {
			if task.Factory().Rules().Has(problem.Pins) {
				task.ProveInfeasible()
			}
			return nil
		}, "claims that there is no plan", problem.Pins},
		"a changed rule": {func(_ context.Context, task plugin.FactoryTask) error {
			if pauses := task.Factory().Pauses(); task.Factory().Rules().Has(problem.Pauses) {
				pauses[0].To = pauses[0].From
			}
			return nil
		}, "changed the instance", problem.Pauses},
	} {
		t.Run(name, func(t *testing.T) {
			options := fuzz.Options{Ranges: fuzz.Ranges{MinJobs: 3, MaxJobs: 4, MaxLength: 4, MaxWeight: 9}, WorkLimit: 1e7}
			_, err := fuzz.CrossCheckFactories(t.Context(), fuzz.FactoryOptions{Options: options}, onFactories{ti, test.does})
			found, ok := errors.AsType[*fuzz.FactoryDisagreement](err)
			if !ok || found.Method != "ti" || !strings.Contains(found.Cause, test.cause) || len(found.Factory.Base().Jobs) > 2 || found.Factory.Rules() != test.rule {
				t.Errorf("got %v; want %q with at most two jobs, and only %v", err, test.cause, test.rule)
			}
		})
	}
}

func TestCrossCheckFactoriesTellsWhatItChecked(t *testing.T) {
	factory := problem.NewFactory(&problem.Shop{Jobs: []problem.Job{{Length: 3, Beta: 2}}})
	factory.SetDeadline(0, 2)
	options := fuzz.FactoryOptions{Factories: []*problem.Factory{factory}}
	if _, err := fuzz.CrossCheckFactories(t.Context(), options, proptest.Tree); !errors.Is(err, fuzz.ErrNothingChecked) {
		t.Errorf("with a method that takes no factory: got %v", err)
	}
	if got, err := fuzz.CrossCheckFactories(t.Context(), options, ti); err != nil || got.BruteForced != 1 || got.Tallies[1].Proved != 1 {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := fuzz.CrossCheckFactories(t.Context(), fuzz.FactoryOptions{Factories: []*problem.Factory{nil}}, ti); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("with a nil factory: got %v", err)
	}
}
