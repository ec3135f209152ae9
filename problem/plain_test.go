package problem_test

import (
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/fields"
	"github.com/cddsolve/cddsolve/problem"
)

// A field that Plain ignored would be dropped on the way to the plain problem's methods, which would call the rest optimal.
func TestPlainHeedsEveryFieldButMachineNames(t *testing.T) {
	jobs := func() []problem.Job { return []problem.Job{{Length: 3, Alpha: 2, Beta: 5}} }
	ignored := fields.Ignored(
		func(original, changed *problem.Shop) bool {
			before, plain := original.Plain()
			if !plain {
				t.Fatalf("%+v is not plain", original)
			}
			after, _ := changed.Plain()
			return !reflect.DeepEqual(before, after)
		},
		func() *problem.Shop { return &problem.Shop{Jobs: jobs(), Due: problem.At(5), Machines: 1} },
		func() *problem.Shop {
			return &problem.Shop{
				Jobs: jobs(), Terms: []problem.Terms{{Due: new(problem.At(4)), Lengths: []problem.Time{2}}},
				Breaks: []problem.Break{{From: 7, To: 7}, {From: 7, To: 9, Machine: 1}}, // neither stops the one machine
			}
		},
	)
	if !slices.Equal(ignored, []string{"MachineNames"}) {
		t.Errorf("Plain ignores %q", ignored)
	}
}

func TestShopOfAnInstanceKeepsEveryField(t *testing.T) {
	ignored := fields.Ignored(
		func(original, changed *problem.Instance) bool {
			return !reflect.DeepEqual(original.Shop(), changed.Shop())
		},
		func() *problem.Instance { return &problem.Instance{Jobs: make([]problem.Job, 1)} },
	)
	if len(ignored) > 0 {
		t.Errorf("Shop ignores %q", ignored)
	}
}

// A field that Shop ignored would be dropped on the way to the methods for shops.
func TestAFactoryIsNoShopOnceAFieldMatters(t *testing.T) {
	ignored := fields.Ignored(
		func(_, changed *problem.Factory) bool {
			_, equal := changed.Shop()
			return !equal
		},
		func() *problem.Factory {
			f := problem.NewFactory(&problem.Shop{Jobs: make([]problem.Job, 1)})
			f.SetFamily(0, "A")
			f.AddPause(problem.Pause{From: 3, To: 3})
			return f
		},
	)
	// Shop returns the base. Any entry in the lists is a rule, and the other fields count only with a rule.
	known := regexp.MustCompile(`^(shop\..*|changeovers\..*|jobs\.predecessors\..*|jobs\.(family|deadline|pin|previous\..*)|pauses\.Machine|mounted|moveCost|switchCost|misuse)$`)
	if ignored = slices.DeleteFunc(ignored, known.MatchString); len(ignored) > 0 {
		t.Errorf("Shop ignores %q", ignored)
	}
}
