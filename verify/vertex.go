package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

const (
	// coordinateTolerance is how far from an integer a time may lie. True vertices are integer, and the fractions of
	// other points have small denominators, so anything between rounding noise and those will do.
	coordinateTolerance = 1e-2
	// objectiveTolerance is the relative rounding noise allowed in the objective, on top of half a unit.
	objectiveTolerance = 1e-9
)

// ErrBadVertex is wrapped by every error of Vertex.Decode. An overlap also wraps an *InfeasibleError.
var ErrBadVertex = errors.New("the vertex is not a schedule")

// Vertex is a point of the formulation F1, F2 or F3 whose binary variables are integer. Slices are indexed by job.
type Vertex struct {
	Instance *problem.Instance // what the formulation was built for; every length is at least 1

	Early                []bool    // δ
	Earliness, Tardiness []float64 // e and t, measured from d − a; nil in F2
	Marked               []bool    // γ; nil except in F3
	Offset               float64   // a; 0 except in F3

	Objective float64 // the formulation's objective at this point
}

// Decode returns the schedule that the vertex encodes, once it has checked that the schedule is feasible and costs
// v.Objective.
//
// In F1 and F3, job j ends at d − a − e_j + t_j. The formulations leave a job free to overlap when its penalty on its
// side is 0. If that happens, such jobs go to the outer end of the block. Any other overlap is an error.
// F2 has no times, and stands for the schedule with each side in order of penalty per unit of length.
func (v Vertex) Decode() (problem.Schedule, error) {
	schedule, err := v.decode()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrBadVertex, err)
	}
	return schedule, nil
}

func (v Vertex) decode() (problem.Schedule, error) {
	if err := v.Instance.Validate(); err != nil {
		return nil, err
	}
	n, timed := len(v.Instance.Jobs), v.Earliness != nil || v.Tardiness != nil
	if len(v.Early) != n || timed && (len(v.Earliness) != n || len(v.Tardiness) != n) || v.Marked != nil && len(v.Marked) != n {
		return nil, fmt.Errorf("it does not have one value for each of the %d jobs", n)
	}
	if !timed {
		return v.check(v.placeByRatio())
	}
	if schedule, err := v.decodeTimes(false); err == nil {
		return schedule, nil
	}
	return v.decodeTimes(true)
}

func (v Vertex) check(schedule problem.Schedule) (problem.Schedule, error) {
	slices.SortStableFunc(schedule, func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) })
	cost, err := Schedule(v.Instance, schedule)
	if err != nil {
		return nil, err
	}
	if !(math.Abs(float64(cost)-v.Objective) < 0.5+objectiveTolerance*float64(cost)) {
		return nil, fmt.Errorf("its objective is %v, but its schedule costs %d", v.Objective, cost)
	}
	return schedule, nil
}

// penaltyOnSide returns the unit penalty of job j on the side that δ gives it.
func (v Vertex) penaltyOnSide(j int) problem.Weight {
	if v.Early[j] {
		return v.Instance.Jobs[j].Alpha
	}
	return v.Instance.Jobs[j].Beta
}

func (v Vertex) placeByRatio() problem.Schedule {
	jobs := v.Instance.Jobs
	order := make([]int, len(jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(int64(v.penaltyOnSide(j))*int64(jobs[i].Length), int64(v.penaltyOnSide(i))*int64(jobs[j].Length))
	})
	return v.placeOutwards(nil, order, v.Instance.DueDate, v.Instance.DueDate)
}

func (v Vertex) decodeTimes(moveFree bool) (problem.Schedule, error) {
	offset, ok := nearestTime(v.Offset)
	if !ok {
		return nil, fmt.Errorf("a = %v is not a time", v.Offset)
	}
	var (
		schedule    problem.Schedule
		free        []int
		reference   = v.Instance.DueDate - offset
		first, last = reference, reference
	)
	for j, job := range v.Instance.Jobs {
		if moveFree && v.penaltyOnSide(j) == 0 && (v.Marked == nil || !v.Marked[j]) {
			free = append(free, j)
			continue
		}
		shift, ok := nearestTime(v.Tardiness[j] - v.Earliness[j])
		if !ok {
			return nil, fmt.Errorf("job %q has e = %v and t = %v, which give no whole end time",
				v.Instance.Label(j), v.Earliness[j], v.Tardiness[j])
		}
		end := reference + shift
		schedule = append(schedule, problem.Slot{Job: j, Start: end - job.Length})
		first, last = min(first, end-job.Length), max(last, end)
	}
	return v.check(v.placeOutwards(schedule, free, first, last))
}

// placeOutwards adds the jobs in turn, the early ones backwards from first and the others forwards from last.
func (v Vertex) placeOutwards(schedule problem.Schedule, jobs []int, first, last problem.Time) problem.Schedule {
	for _, j := range jobs {
		if length := v.Instance.Jobs[j].Length; v.Early[j] {
			first -= length
			schedule = append(schedule, problem.Slot{Job: j, Start: first})
		} else {
			schedule = append(schedule, problem.Slot{Job: j, Start: last})
			last += length
		}
	}
	return schedule
}

func nearestTime(value float64) (problem.Time, bool) {
	whole := math.Round(value)
	if !(math.Abs(value-whole) <= coordinateTolerance && math.Abs(whole) <= 1<<53) {
		return 0, false
	}
	return problem.Time(whole), true
}
