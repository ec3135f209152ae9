package fuzz_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

var ti = formulations.Method{Model: formulations.TI, Engine: formulations.EngineBuiltin}

// onShops is ti on plain problems, and does something else on other shops.
type onShops struct {
	formulations.Method
	does func(context.Context, plugin.ShopTask) error
}

func (m onShops) RunShop(ctx context.Context, task plugin.ShopTask) error { return m.does(ctx, task) }

// misread shows a method another shop than the solver's.
type misread struct {
	plugin.ShopTask
	shop *problem.Shop
}

func (t misread) Shop() *problem.Shop { return t.shop }

func misreading(change func(*problem.Shop)) func(context.Context, plugin.ShopTask) error {
	return func(ctx context.Context, task plugin.ShopTask) error {
		shop := proptest.SpeltOut(task.Shop())
		change(shop)
		return ti.RunShop(ctx, misread{task, shop})
	}
}

func TestCrossCheckShopsCatchesWhatSolveWouldNot(t *testing.T) {
	for name, test := range map[string]struct {
		does  func(context.Context, plugin.ShopTask) error
		cause string
	}{
		"breaks are ignored": {misreading(func(s *problem.Shop) { s.Breaks = nil }), "break"},
		"a break of one machine stops all": {misreading(func(s *problem.Shop) {
			for i := range s.Breaks {
				s.Breaks[i].Machine = problem.AllMachines
			}
		}), "claims that no schedule costs less"},
		"a window is its beginning": {misreading(func(s *problem.Shop) { s.Terms[0].Due.To = s.Terms[0].Due.From }), "claims that no schedule costs less"},
		"a changed shop": {func(_ context.Context, task plugin.ShopTask) error {
			if terms := task.Shop().Terms; len(terms) > 0 && terms[0].Due != nil {
				terms[0].Due.To++
			}
			return nil
		}, "changed the instance"},
		"wrong only in a fork": {func(_ context.Context, task plugin.ShopTask) error {
			task.Fork(func(forked plugin.ShopTask) error { _, _ = forked.Offer(problem.Plan{}); return nil })
			return task.Join()
		}, "is missing"},
	} {
		t.Run(name, func(t *testing.T) {
			options := fuzz.Options{Threads: 2, Ranges: fuzz.Ranges{MaxJobs: 4, MaxLength: 6, MaxWeight: 9}}
			_, err := fuzz.CrossCheckShops(t.Context(), fuzz.ShopOptions{Options: options}, onShops{ti, test.does})
			found, ok := errors.AsType[*fuzz.ShopDisagreement](err)
			if !ok || found.Method != "ti" || !strings.Contains(found.Cause, test.cause) || len(found.Shop.Jobs) > 2 || len(found.Shop.Breaks) > 2 {
				t.Errorf("got %v; want %q with at most two jobs", err, test.cause)
			}
		})
	}
}

func TestCrossCheckShopsTellsWhatItChecked(t *testing.T) {
	jobs := []problem.Job{{Length: 3, Alpha: 1, Beta: 2}, {Length: 4, Alpha: 2, Beta: 2}, {Beta: 5}}
	options := fuzz.ShopOptions{Shops: []*problem.Shop{{Jobs: jobs, Machines: 2, Due: problem.At(-2)}}}
	if _, err := fuzz.CrossCheckShops(t.Context(), options, proptest.Tree); !errors.Is(err, fuzz.ErrNothingChecked) {
		t.Errorf("with a method that takes no shop: got %v", err)
	}
	options.Instances = []*problem.Instance{{Jobs: jobs, DueDate: 3}}
	got, err := fuzz.CrossCheckShops(t.Context(), options, proptest.Tree, ti)
	want := []fuzz.Tally{{Method: "tree", Proved: 1, DidNotFit: 1}, {Method: "ti", Proved: 2}}
	if err != nil || got.BruteForced != 2 || !reflect.DeepEqual(got.Tallies[1:], want) {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := fuzz.CrossCheckShops(t.Context(), fuzz.ShopOptions{Shops: []*problem.Shop{nil}}, ti); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("with a nil shop: got %v", err)
	}
}
