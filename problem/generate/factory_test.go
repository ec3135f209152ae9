package generate

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func TestFactoriesHaveTheirRulesAndAPlan(t *testing.T) {
	const routed = problem.Precedence
	for family, rules := range map[Family]problem.Rules{
		"line":      problem.Changeovers,
		"moulder":   problem.Changeovers | problem.Pauses,
		"m4+shifts": problem.Pauses,
		"kitchen":   problem.Deadlines,
		"replan":    problem.PreviousPlan | problem.Pins,
		"jobshop":   routed,
		"flowshop":  routed | problem.Changeovers,
		"works":     routed | problem.Changeovers | problem.Pauses | problem.Deadlines,

		"works+m2":                              routed | problem.Changeovers | problem.Pauses | problem.Deadlines,
		"flowshop+u2+release+deadlines":         routed | problem.Changeovers | problem.Deadlines,
		"replan+u5+f3+shifts+deadlines+release": problem.PreviousPlan | problem.Pins | problem.Changeovers | problem.Pauses | problem.Deadlines,
	} {
		for _, n := range []int{0, 1, 2, 7, 60, 500} {
			for seed := range uint64(4) {
				factory, plan, err := family.factory(n, seed)
				if err != nil {
					t.Fatal(err)
				}
				if _, err := verify.FactoryPlan(factory, plan); err != nil || len(factory.Base().Jobs) != n || n >= 60 && factory.Rules() != rules {
					t.Errorf("%s with %d jobs, seed %d: %d jobs with %v, %v", family, n, seed, len(factory.Base().Jobs), factory.Rules(), err)
				}
			}
		}
	}
}

func TestALargeFactoryHasAPlan(t *testing.T) {
	factory, plan, err := Family("works+m100").factory(20_000, 1)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := verify.FactoryPlan(factory, plan); err != nil || factory.Base().Machines != 100 {
		t.Errorf("%d machines, %v", factory.Base().Machines, err)
	}
}

func TestAFactoryFollowsFromItsNameAndSeed(t *testing.T) {
	first, _ := Family("moulder+m5+early").Factory(50, 3)
	again, _ := Family("early+m5+moulder").Factory(50, 3)
	other, _ := Family("moulder+m5+early").Factory(50, 4)
	if !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, other) {
		t.Error("the seed alone should tell two factories of a family apart")
	}
}

func TestFactoryRefusals(t *testing.T) {
	_, asShop := Family("line").Shop(5, 1)
	_, large := Family("jobshop+m1000").Factory(60_000, 1)
	for want, err := range map[string]error{
		"Family.Factory":               asShop,
		"lengths":                      large,
		"both decide the kind":         Family("line+kitchen").Check(),
		"d5 is for shops":              Family("d5+shifts").Check(),
		"the K of fK must be a number": Family("f0").Check(),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
