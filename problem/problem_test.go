package problem_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
)

func TestValidate(t *testing.T) {
	const most = math.MaxInt64
	for want, jobs := range map[string][]problem.Job{
		"":                                 {{Length: 1 << 31, Alpha: 1<<31 - 1, Beta: 5}},
		"job 2: the length is negative":    {{}, {Length: -1}},
		"job 1: the earliness penalty":     {{Alpha: -1}},
		"job 1: the tardiness penalty":     {{Beta: -1}},
		"job 1: costs could pass 2^62":     {{Length: 1 << 31, Beta: 1 << 31}},
		"job 2: costs could pass 2^62":     {{Length: 1 << 61, Alpha: 1}, {Alpha: most}},
		"job 2: the total length reaches":  {{Length: 1<<62 - 1}, {Length: most}},
		"2000001 jobs, and the limit is 2": make([]problem.Job, problem.MaxJobs+1),
	} {
		err := (&problem.Instance{Jobs: jobs}).Validate()
		if (err == nil) != (want == "") || err != nil && (!errors.Is(err, problem.ErrInvalid) || !strings.Contains(err.Error(), want)) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCostIsExactOrAnError(t *testing.T) {
	in := &problem.Instance{Jobs: []problem.Job{{Length: 2, Alpha: 3, Beta: 5}, {Length: 4, Alpha: 1, Beta: 7}}, DueDate: 5}
	if cost, err := in.Cost(in.Sequence([]int{0, 1}, 1)); cost != 3*2+7*2 || err != nil {
		t.Errorf("got %d, %v", cost, err)
	}
	for _, start := range []problem.Time{1 << 60, math.MaxInt64} {
		if cost, err := in.Cost(problem.Schedule{{Job: 1, Start: start}}); !errors.Is(err, problem.ErrOverflow) {
			t.Errorf("a start at %d gave %d, %v", start, cost, err)
		}
	}
}

func TestBestStartBeatsEveryOther(t *testing.T) {
	checked := 0
	for seed := range uint64(500) {
		in := testinstance.Draw(seed, 6)
		if in.DueDate > 200 {
			continue
		}
		order := make([]int, len(in.Jobs))
		for j := range order {
			order[j] = j
		}
		best, _ := in.Cost(in.Sequence(order, in.BestStart(order)))
		for start := range in.DueDate + 2 {
			if cost, err := in.Cost(in.Sequence(order, start)); err == nil && cost < best {
				t.Fatalf("seed %d: a start at %d costs %d, less than %d", seed, start, cost, best)
			}
		}
		checked++
	}
	if checked < 100 {
		t.Errorf("only %d instances were small enough", checked)
	}
}
