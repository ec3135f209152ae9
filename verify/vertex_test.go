package verify_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func TestVertexDecode(t *testing.T) {
	three := &problem.Instance{DueDate: 9, Jobs: []problem.Job{
		{Length: 2, Alpha: 1, Beta: 3}, {Length: 3, Alpha: 6, Beta: 1}, {Length: 4, Alpha: 0, Beta: 0},
	}}
	const early, tardy = true, false
	cases := []struct {
		name   string
		vertex verify.Vertex
		starts []problem.Time // nil for a refusal
	}{
		{"F2 orders by ratio", verify.Vertex{Early: []bool{early, early, tardy}, Objective: 3}, []problem.Time{4, 6, 9}},
		{"F1 keeps a worse order", verify.Vertex{
			Early: []bool{early, early, tardy}, Earliness: []float64{0, 2, 0}, Tardiness: []float64{0, 0, 4}, Objective: 12,
		}, []problem.Time{7, 4, 9}},
		{"a job without a penalty moves outwards", verify.Vertex{
			Early: []bool{early, early, early}, Earliness: []float64{3, 0, 0.5}, Tardiness: []float64{0, 0, 0}, Objective: 3,
		}, []problem.Time{4, 6, 0}},
		{"but not without need", verify.Vertex{
			Early: []bool{early, early, early}, Earliness: []float64{7, 0, 3}, Tardiness: []float64{0, 0, 0}, Objective: 7,
		}, []problem.Time{0, 6, 2}},
		{"a marked job without a penalty stays", verify.Vertex{
			Early: []bool{tardy, early, tardy}, Earliness: []float64{0, 0, 0}, Tardiness: []float64{6, 0, 4},
			Marked: []bool{false, false, true}, Offset: 1, Objective: 21,
		}, []problem.Time{12, 5, 8}},
		{"a wrong objective", verify.Vertex{Early: []bool{early, early, tardy}, Objective: 2}, nil},
		{"a fractional time", verify.Vertex{
			Early: []bool{early, early, tardy}, Earliness: []float64{3.25, 0, 0}, Tardiness: []float64{0, 0, 4}, Objective: 3.25,
		}, nil},
		{"an offset that is no number", verify.Vertex{
			Early: []bool{early, early, tardy}, Earliness: []float64{3, 0, 0}, Tardiness: []float64{0, 0, 4}, Offset: math.NaN(), Objective: 3,
		}, nil},
		{"too few values", verify.Vertex{Early: []bool{early, early, tardy}, Earliness: []float64{3}}, nil},
	}
	for _, c := range cases {
		c.vertex.Instance = three
		schedule, err := c.vertex.Decode()
		starts := make([]problem.Time, len(schedule))
		for _, slot := range schedule {
			starts[slot.Job] = slot.Start
		}
		if !slices.Equal(starts, c.starts) || errors.Is(err, verify.ErrBadVertex) != (c.starts == nil) {
			t.Errorf("%s: got %v, %v; want %v", c.name, starts, err, c.starts)
		}
	}
	if _, err := (verify.Vertex{}).Decode(); !errors.Is(err, verify.ErrBadVertex) {
		t.Errorf("without an instance: got %v", err)
	}
}

// Halfway between the two orders of two equal jobs lies an optimal point of F1 with integer δ. It is no vertex.
func TestVertexOverlapIsReportedNotRepaired(t *testing.T) {
	job := problem.Job{Length: 2, Alpha: 1, Beta: 9}
	_, err := verify.Vertex{
		Instance: &problem.Instance{DueDate: 4, Jobs: []problem.Job{job, job}},
		Early:    []bool{true, true}, Earliness: []float64{1, 1}, Tardiness: []float64{0, 0}, Objective: 2,
	}.Decode()
	var infeasible *verify.InfeasibleError
	if !errors.As(err, &infeasible) || infeasible.Faults[0].Kind != verify.Overlap {
		t.Errorf("got %v", err)
	}
}
