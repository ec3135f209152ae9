package verify

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
)

func TestSchedule(t *testing.T) {
	in := &problem.Instance{DueDate: 6, Jobs: []problem.Job{{Length: 5, Alpha: 2, Beta: 3}, {Length: 2, Alpha: 1, Beta: 4}, {Length: 0, Alpha: 9, Beta: 9}}}
	slots := func(jobsAndStarts ...int64) (schedule problem.Schedule) {
		for pair := range slices.Chunk(jobsAndStarts, 2) {
			schedule = append(schedule, problem.Slot{Job: int(pair[0]), Start: problem.Time(pair[1])})
		}
		return schedule
	}
	if cost, err := Schedule(in, slots(0, 3, 2, 6, 1, 0)); cost != 3*2+1*4 || err != nil {
		t.Errorf("unsorted, with idle time and an instant job inside another: got %d, %v", cost, err)
	}
	for _, test := range []struct {
		schedule problem.Schedule
		kind     FaultKind
		jobs     []int
	}{
		{slots(0, 0, 1, 4, 2, 6), Overlap, []int{1, 0}},
		{slots(0, 0, 2, 1, 1, 2), Overlap, []int{1, 0}},
		{slots(0, -1, 1, 4, 2, 6), BeforeZero, []int{0}},
		{slots(0, 0, 2, 6), MissingJob, []int{1}},
		{slots(0, 0, 1, 5, 1, 7, 2, 6), RepeatedJob, []int{1}},
		{slots(0, 0, 1, 5, 2, 6, 3, 9), UnknownJob, nil},
		{slots(0, 0, 1, 1<<61, 2, 6), OutOfRange, []int{1}},
		{slots(0, 0, 1, math.MaxInt64, 2, 6), OutOfRange, []int{1}},
	} {
		_, err := Schedule(in, test.schedule)
		if report, ok := errors.AsType[*InfeasibleError](err); !ok || len(report.Faults) != 1 || report.Faults[0].Kind != test.kind || !slices.Equal(report.Faults[0].Jobs, test.jobs) {
			t.Errorf("%v: got %v, want %s of %v", test.schedule, err, test.kind, test.jobs)
		}
	}
}

// The oracle for long jobs assumes where an order's best timing lies. The other one assumes nothing.
func TestTheTwoOraclesAgree(t *testing.T) {
	compared := 0
	for seed := range uint64(3000) {
		in := testinstance.Draw(seed, 6)
		if horizon := in.DueDate + in.TotalLength(); horizon < 300 {
			compared++
			if a, b := everyTiming(in.Jobs, in.DueDate, horizon), everyOrder(in.Jobs, in.DueDate); a != b {
				t.Fatalf("seed %d: %d by every timing, %d by every order", seed, a, b)
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d instances were small enough", compared)
	}
}
