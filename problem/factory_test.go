package problem_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

func threeJobs() *problem.Factory {
	return problem.NewFactory(&problem.Shop{Machines: 2, Due: problem.At(10), Jobs: []problem.Job{
		{Name: "Cut", Length: 3, Beta: 1}, {Name: "Bend", Length: 4, Beta: 1}, {Name: "Paint", Length: 5, Beta: 2},
	}})
}

func TestTheMostSpecificChangeoverWins(t *testing.T) {
	const anyOne, all = problem.AnyFamily, problem.AllMachines
	entry := func(from, to problem.Family, m problem.Machine, time problem.Time) problem.Changeover {
		return problem.Changeover{From: from, To: to, Machine: m, Time: time}
	}
	f := threeJobs()
	for _, given := range []problem.Changeover{
		entry(anyOne, anyOne, all, 1), entry(anyOne, "B", all, 2), entry("A", anyOne, all, 3), entry("A", "C", all, 4),
		entry("C", "C", all, 5), entry(anyOne, anyOne, 1, 6),
	} {
		f.AddChangeover(given)
	}
	for _, want := range []problem.Changeover{
		entry("B", "A", 0, 1), entry("C", "B", 0, 2), entry("A", "B", 0, 3), entry("A", "C", 0, 4), entry("C", "C", 0, 5),
		entry("A", "C", 1, 6), entry("C", "C", 1, 5), entry("A", "A", 1, 0), entry(f.Mounted(0), "B", 0, 0),
	} {
		if got, _ := f.Changeover(want.Machine, want.From, want.To); got != want.Time {
			t.Errorf("from %q to %q on %d takes %d, want %d", want.From, want.To, want.Machine, got, want.Time)
		}
	}
}

func TestFactoryFaultsNameTheirCause(t *testing.T) {
	for want, spoil := range map[string]func(*problem.Factory){
		`"Cut" after "Paint" after "Bend" after "Cut"`: func(f *problem.Factory) {
			for j := range 3 {
				f.AddPredecessor(j, problem.Predecessor{Job: (j + 2) % 3})
			}
		},
		`"Bend" comes after itself`:                func(f *problem.Factory) { f.AddPredecessor(1, problem.Predecessor{Job: 1}) },
		"job 2: it comes after job 8, which":       func(f *problem.Factory) { f.AddPredecessor(1, problem.Predecessor{Job: 7}) },
		`the wait after job "Cut" is negative`:     func(f *problem.Factory) { f.AddPredecessor(1, problem.Predecessor{Wait: -1}) },
		"a rule is set for job 4":                  func(f *problem.Factory) { f.SetDeadline(3, 5) },
		"mounted on machine 3":                     func(f *problem.Factory) { f.Mount(2, "A") },
		"pause 1: it ends before it begins":        func(f *problem.Factory) { f.AddPause(problem.Pause{From: 2, To: 1}) },
		"job 1: its previous machine is 3":         func(f *problem.Factory) { f.SetPrevious(0, problem.Placement{Machine: 2}) },
		`from "A" to "B": the time is negative`:    func(f *problem.Factory) { f.AddChangeover(problem.Changeover{From: "A", To: "B", Time: -1}) },
		"job 2: costs could pass 2^62":             func(f *problem.Factory) { f.AddChangeover(problem.Changeover{Cost: 1 << 61}) },
		"job 2: the total of lengths, changeovers": func(f *problem.Factory) { f.AddChangeover(problem.Changeover{Time: 1 << 59}) },
		"job 1: costs could pass 2^62": func(f *problem.Factory) {
			f.SetPrevious(0, problem.Placement{})
			f.SetMoveCosts(1<<60, 0)
		},
		"it disagrees with changeover 1": func(f *problem.Factory) {
			f.AddChangeover(problem.Changeover{From: "A", To: "B", Time: 1})
			f.AddChangeover(problem.Changeover{From: "A", To: "B", Time: 2})
		},
	} {
		f := threeJobs()
		spoil(f)
		if err := f.Validate(); !errors.Is(err, problem.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFactoryIsAShopOnlyWithoutRules(t *testing.T) {
	for rule, add := range map[problem.Rules]func(*problem.Factory){
		problem.Pauses:       func(f *problem.Factory) { f.AddPause(problem.Pause{To: 1}) },
		problem.Changeovers:  func(f *problem.Factory) { f.AddChangeover(problem.Changeover{Time: 1}) },
		problem.Deadlines:    func(f *problem.Factory) { f.SetDeadline(0, -1) },
		problem.Pins:         func(f *problem.Factory) { f.SetPin(0, 0) },
		problem.Precedence:   func(f *problem.Factory) { f.AddPredecessor(1, problem.Predecessor{}) },
		problem.PreviousPlan: func(f *problem.Factory) { f.SetPrevious(0, problem.Placement{}) },
	} {
		original := threeJobs()
		original.SetFamily(0, "A")
		f := original.Clone()
		add(f)
		if _, equal := f.Shop(); equal || f.Rules() != rule || f.Validate() != nil {
			t.Errorf("%v: the rules are %v, and Validate says %v", rule, f.Rules(), f.Validate())
		}
		if _, equal := original.Shop(); !equal {
			t.Errorf("%v: changing the clone gave the original %v", rule, original.Rules())
		}
	}
}

func TestRelaxationReleasesJobsAfterTheirPredecessors(t *testing.T) {
	f := threeJobs()
	f.SetPin(2, 1)
	f.AddPredecessor(0, problem.Predecessor{Job: 1, Wait: 2})
	f.AddPredecessor(1, problem.Predecessor{Job: 2})
	relaxed := f.Relaxation()
	got := []problem.Time{relaxed.Release(0), relaxed.Release(1), relaxed.Release(2), f.Base().Release(0), f.Horizon()}
	if want := []problem.Time{12, 6, 1, 0, 24}; !slices.Equal(got, want) {
		t.Errorf("the releases and the horizon are %v, want %v", got, want)
	}
}
