package linear

import (
	"errors"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// LO is the linear ordering model: a start s_j for each job, and for i < j a binary y_ij that says that i runs first.
func LO(in *problem.Instance) *Model {
	m, d := &Model{Instance: in}, newData(in)
	horizon := d.due + d.total
	s := m.addJobColumns("s", func(j int) (cost, upper float64) { return 0, horizon - d.p[j] })
	e := m.addJobColumns(earliness, func(j int) (cost, upper float64) { return d.alpha[j], d.due })
	t := m.addJobColumns(tardiness, func(j int) (cost, upper float64) { return d.beta[j], d.total })
	var y []int
	for i, j := range pairs(d.n) {
		weight := min(d.p[i], d.p[j]) * max(1, min(d.alpha[i]+d.beta[i], d.alpha[j]+d.beta[j]))
		y = append(y, m.addBinary(pairName("y", i, j), 0, weight))
	}

	// e_j ≥ d − s_j − p_j
	m.addJobRows("ahead_of_due", Always, func(j int) lp.Row { return m.row.plus(1, e[j]).plus(1, s[j]).atLeast(d.due - d.p[j]) })
	// t_j ≥ s_j + p_j − d
	m.addJobRows("late_after_due", Always, func(j int) lp.Row { return m.row.plus(1, t[j]).plus(-1, s[j]).atLeast(d.p[j] - d.due) })
	// s_i + p_i ≤ s_j + M (1 − y_ij), with M = d + P
	m.addPairRows("before", Always, func(i, j int) lp.Row {
		return m.row.plus(1, s[i]).plus(-1, s[j]).plus(horizon, y[pairIndex(i, j)]).atMost(horizon - d.p[i])
	})
	// s_j + p_j ≤ s_i + M y_ij
	m.addPairRows("after", Always, func(i, j int) lp.Row {
		return m.row.plus(1, s[j]).plus(-1, s[i]).plus(-horizon, y[pairIndex(i, j)]).atMost(-d.p[j])
	})

	m.Schedule = func(point []float64) problem.Schedule {
		schedule := make(problem.Schedule, d.n)
		for j := range schedule {
			schedule[j] = problem.Slot{Job: j, Start: problem.Time(math.Round(point[s[j]]))}
		}
		return schedule
	}
	m.Order = func(point []float64) ([]int, error) {
		before, order := make([]int, d.n), slices.Repeat([]int{-1}, d.n)
		for i, j := range pairs(d.n) {
			if point[y[pairIndex(i, j)]] > 0.5 {
				before[j]++
			} else {
				before[i]++
			}
		}
		for j, place := range before {
			order[place] = j
		}
		if slices.Contains(order, -1) {
			return nil, errors.New("the columns y put some jobs in a circle, so this is no schedule")
		}
		return order, nil
	}
	return m
}
