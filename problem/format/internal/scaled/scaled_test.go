package scaled

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

func TestUnitsAreExactOrHaveNinePlaces(t *testing.T) {
	for _, c := range []struct {
		units  Units
		cost   problem.Cost
		want   string
		rounds bool
	}{
		{Units{}, 7, "7", false},
		{Units{TimeSteps: 100, WeightSteps: 10}, 1250, "1.25", false},
		{Units{TimeSteps: 4096}, 1, "0.000244140625", false},
		{Units{TimeSteps: 3, WeightSteps: 2}, 9, "1.5", true},
		{Units{TimeSteps: 3}, 2, "0.666666667", true},
		{Units{TimeSteps: 3}, 1e18, "333333333333333333.3", true},
	} {
		if got := c.units.Cost(c.cost).String(); got != c.want || c.units.Rounds() != c.rounds {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestRefinedLeavesTheOriginal(t *testing.T) {
	s := &Shop{Shop: problem.Shop{
		Machines: 2, Jobs: []problem.Job{{Length: 4, Alpha: 1, Beta: 2}}, Breaks: []problem.Break{{From: 1, To: 2}},
		Terms: []problem.Terms{{Release: 3, Due: &problem.Window{From: -5, To: 6}, Lengths: []problem.Time{4, problem.Barred}}},
	}}
	finer, err := s.Refined(3)
	if err != nil {
		t.Fatal(err)
	}
	for factor, shop := range map[problem.Time]*Shop{1: s, 3: finer} {
		got := []problem.Time{shop.Length(0, 0), shop.Release(0), shop.DueOf(0).From, shop.DueOf(0).To, shop.Breaks[0].To, shop.Length(0, 1)}
		if !slices.Equal(got, []problem.Time{4 * factor, 3 * factor, -5 * factor, 6 * factor, 2 * factor, problem.Barred}) || shop.Units.Time(got[0]).String() != "4" {
			t.Errorf("at %d steps: got %v", factor, got)
		}
	}
	if _, err := s.Refined(math.MaxInt64 / 5); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("an overflow gives %v", err)
	}
}

func TestDueDates(t *testing.T) {
	list := List{Jobs: []problem.Job{{Length: 100, Alpha: 1, Beta: 1}}}
	if in, err := list.WithDueFactor(number.New(29, 2)); err != nil || in.DueDate != 29 { // floats would give 28
		t.Errorf("got %+v, %v", in, err)
	}
	if in, err := list.WithDueDate(number.New(55, 1)); err != nil || in.DueDate != 55 || in.Jobs[0].Length != 1000 || list.Jobs[0].Length != 100 {
		t.Errorf("got %+v, %v", in, err)
	}
}
