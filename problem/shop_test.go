package problem_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

func twoMachineShop() *problem.Shop {
	return &problem.Shop{
		Jobs: []problem.Job{{Length: 4, Alpha: 1, Beta: 2}, {Alpha: 5, Beta: 3}},
		Terms: []problem.Terms{
			{Due: &problem.Window{From: 30, To: 35}, Release: 5},
			{Lengths: []problem.Time{problem.Barred, 6}},
		},
		Due: problem.At(-2), Machines: 2, Breaks: []problem.Break{{From: 20, To: 40, Machine: 0}},
	}
}

func TestAPlanCostsWhatItsJobsMissTheirWindowsBy(t *testing.T) {
	shop := twoMachineShop()
	for start, want := range map[problem.Time]problem.Cost{10: 16 + 24, 26: 24, 31: 24, 40: 18 + 24} {
		plan := problem.Plan{Schedule: problem.Schedule{{Job: 0, Start: start}, {Job: 1}}, Machines: []problem.Machine{0, 1}}
		outcomes := shop.Outcome(plan.Schedule[0], 0).Cost + shop.Outcome(plan.Schedule[1], 1).Cost
		if got, err := shop.Cost(plan); got != want || outcomes != want || err != nil {
			t.Errorf("from %d: cost %d (%v) and outcomes %d, want %d", start, got, err, outcomes, want)
		}
	}
	for _, start := range []problem.Time{math.MaxInt64, math.MaxInt64 - 4} {
		if _, err := shop.Cost(problem.Plan{Schedule: problem.Schedule{{Start: start}}}); !errors.Is(err, problem.ErrOverflow) {
			t.Errorf("from %d: %v", start, err)
		}
	}
	if got := shop.Horizon(); got != 50 {
		t.Errorf("the horizon is %d", got)
	}
}

func TestValidateNamesTheFaultOfAShop(t *testing.T) {
	if err := twoMachineShop().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*problem.Shop){
		"job 2: it is barred from every":     func(s *problem.Shop) { s.Terms[1].Lengths[1] = problem.Barred },
		"job 2: the list of lengths has 2":   func(s *problem.Shop) { s.Machines = 3 },
		"job 2: the length is negative":      func(s *problem.Shop) { s.Terms[1].Lengths[0] = -2 },
		"job 1: the length is negative":      func(s *problem.Shop) { s.Jobs[0].Length = -1 },
		"job 1: the due window ends before":  func(s *problem.Shop) { s.Terms[0].Due.To = 29 },
		"job 1: the release time is negativ": func(s *problem.Shop) { s.Terms[0].Release = -1 },
		"job 1: the release time reaches":    func(s *problem.Shop) { s.Terms[0].Release = math.MaxInt64 },
		"job 2: costs could pass":            func(s *problem.Shop) { s.Jobs[1].Beta = 1 << 57 },
		"break 1: it ends before":            func(s *problem.Shop) { s.Breaks[0].To = 19 },
		"break 1: there is no machine 3":     func(s *problem.Shop) { s.Breaks[0].Machine = 2 },
		`two machines are called "2"`:        func(s *problem.Shop) { s.MachineNames = []string{"2", ""} },
		"terms for 1 jobs":                   func(s *problem.Shop) { s.Terms = s.Terms[:1] },
		"1001 machines":                      func(s *problem.Shop) { s.Machines = 1001 },
	} {
		shop := twoMachineShop()
		spoil(shop)
		if err := shop.Validate(); !errors.Is(err, problem.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAShopIsPlainOnlyIfAnInstanceSaysItAll(t *testing.T) {
	nine := problem.At(9)
	plain := func() *problem.Shop {
		return &problem.Shop{
			Jobs:   []problem.Job{{Length: 4}, {}},
			Terms:  []problem.Terms{{Due: &nine}, {Due: &nine, Lengths: []problem.Time{7}}},
			Breaks: []problem.Break{{From: 3, To: 3}},
		}
	}
	if in, ok := plain().Plain(); !ok || in.DueDate != 9 || in.TotalLength() != 11 {
		t.Errorf("got %+v, %v", in, ok)
	}
	for feature, add := range map[string]func(*problem.Shop){
		"machines": func(s *problem.Shop) { s.Machines, s.Terms = 2, nil },
		"window":   func(s *problem.Shop) { s.Due.To, s.Terms = 1, nil },
		"overdue":  func(s *problem.Shop) { s.Due, s.Terms = problem.At(-1), nil },
		"own date": func(s *problem.Shop) { s.Terms[0].Due = nil },
		"release":  func(s *problem.Shop) { s.Terms[1].Release = 1 },
		"break":    func(s *problem.Shop) { s.Breaks[0].To = 4 },
	} {
		shop := plain()
		add(shop)
		if _, ok := shop.Plain(); ok {
			t.Errorf("a shop with %s is plain", feature)
		}
	}
}
