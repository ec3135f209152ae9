package linear

import (
	"math"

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
	m.Encode = func(schedule problem.Schedule) ([]float64, error) {
		starts, err := startTimes(in, schedule)
		if err != nil {
			return nil, err
		}
		point := m.lowestPoint()
		for j, start := range starts {
			lateness := start + d.p[j] - d.due
			point[s[j]], point[e[j]], point[t[j]] = start, max(0, -lateness), max(0, lateness)
		}
		for i, j := range pairs(d.n) {
			if starts[i] < starts[j] {
				point[y[pairIndex(i, j)]] = 1
			}
		}
		return point, nil
	}
	return m
}

// TI is the time-indexed model: a binary z_jc for each job j and end time c up to d + P.
func TI(in *problem.Instance) *Model {
	m := &Model{Instance: in}
	horizon := int(in.DueDate + in.TotalLength())
	length := func(j int) int { return int(in.Jobs[j].Length) }
	first := make([]int, len(in.Jobs)) // the column of job j for a start at 0; later starts follow it
	for j := range in.Jobs {
		first[j] = len(m.Columns)
		for start := 0; start+length(j) <= horizon; start++ {
			outcome := in.Outcome(problem.Slot{Job: j, Start: problem.Time(start)})
			m.addBinary(columnName{"z", int32(j + 1), int32(outcome.End)}, float64(outcome.Cost), 1)
		}
	}
	startsBetween := func(j, earliest, latest int) {
		for start := max(0, earliest); start <= min(latest, horizon-length(j)); start++ {
			m.row.plus(1, first[j]+start)
		}
	}

	// Each job ends once.
	m.addJobRows("once", Always, func(j int) lp.Row {
		startsBetween(j, 0, horizon)
		return m.row.equals(1)
	})
	// At most one job runs between time and time + 1.
	m.add(Family{Name: "capacity", Use: Always, Rows: each(horizon, func(time int) lp.Row {
		for j := range in.Jobs {
			startsBetween(j, time+1-length(j), time)
		}
		return m.row.atMost(1)
	})})

	m.Schedule = func(point []float64) problem.Schedule {
		var schedule problem.Schedule
		for j := range in.Jobs {
			for start := 0; start+length(j) <= horizon; start++ {
				if point[first[j]+start] > 0.5 {
					schedule = append(schedule, problem.Slot{Job: j, Start: problem.Time(start)})
				}
			}
		}
		return schedule
	}
	m.Encode = func(schedule problem.Schedule) ([]float64, error) {
		starts, err := startTimes(in, schedule)
		if err != nil {
			return nil, err
		}
		point := m.lowestPoint()
		for j, start := range starts {
			point[first[j]+int(start)] = 1
		}
		return point, nil
	}
	return m
}
