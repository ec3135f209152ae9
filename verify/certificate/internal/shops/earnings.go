package shops

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// readEarnings checks the bound of some prices without any graph. Only version 3 has this step.
func (c *checker) readEarnings() error {
	shift, err := c.Number(0, mostShift)
	if err != nil {
		return err
	}
	earnings, bound := make([]scaled, len(c.model.jobs)), new(big.Int)
	for j := range earnings {
		// A path has at most one job for each unit of time.
		earns, err := c.Number(0, int64(1<<61/max(c.model.horizon, 1)))
		if err != nil {
			return err
		}
		earnings[j] = scaled(earns)
		addProduct(bound, 1, earnings[j])
	}
	if err := c.EndLine(); err != nil {
		return err
	}
	for k := range c.model.classes {
		value, err := c.leastPath(&c.model.classes[k], earnings, shift)
		if err != nil {
			return err
		}
		addProduct(bound, c.model.classes[k].machines, value)
	}
	if slackOf(c.aim, shift, bound) >= 0 {
		return errors.New("the earnings do not prove the bound")
	}
	return nil
}

// earner is a job on a class, with the ends at which it costs no more than it earns.
type earner struct {
	ratio
	first, last problem.Time
}

// earners returns the jobs that have such an end, and the time in which they run.
func (m *model) earners(class *class, earnings []scaled, shift int64) (earners []earner, span problem.Window) {
	var last problem.Time
	for j, length := range class.lengths {
		if length != problem.Barred {
			last = max(last, min(m.lastStart(class, rank(j))+length, m.horizon))
		}
	}
	span.From = last
	for j, length := range class.lengths {
		job, most := &m.jobs[j], problem.Time(earnings[j]>>shift)
		e := earner{ratio{0, length, rank(j)}, job.release + length, min(job.due.To+most/problem.Time(job.beta), last)}
		if job.alpha > 0 {
			e.first = max(e.first, job.due.From-most/problem.Time(job.alpha))
		}
		if length != problem.Barred && e.first <= e.last {
			earners, span = append(earners, e), problem.Window{From: min(span.From, e.first-length), To: max(span.To, e.last)}
		}
	}
	span.From = min(span.From, span.To)
	return earners, span
}

// leastPath returns the least value of one machine's path that keeps the order rule and the cut rule.
func (c *checker) leastPath(class *class, earnings []scaled, shift int64) (scaled, error) {
	m := c.model
	earners, span := m.earners(class, earnings, shift)
	if err := c.limits.allow(8 * int64(min(span.To-span.From, 1<<58))); err != nil {
		return 0, err
	}
	// For each time, the least value of a path so far that leaves the machine free then.
	values := make([]scaled, span.To-span.From+1)
	run := func(e earner, first, last problem.Time) {
		for end := min(last, e.last); end >= max(first, e.first); end-- {
			at := end - span.From
			values[at] = min(values[at], values[at-e.length]+scaled(m.jobs[e.job].cost(end))<<shift-earnings[e.job])
		}
	}
	idle := func(from, to problem.Time) {
		for at := from - span.From; at < to-span.From; at++ {
			values[at+1] = min(values[at+1], values[at])
		}
	}
	var near []earner
	for k, cut := range m.cuts {
		from, to := max(cut, span.From), span.To
		if k+1 < len(m.cuts) {
			to = min(to, m.cuts[k+1])
		}
		open := slices.IndexFunc(class.open, func(w problem.Window) bool { return w.From <= from && from < w.To })
		near = near[:0]
		for _, e := range earners {
			if e.slope = m.jobs[e.job].slope(cut); open >= 0 && from < to && from < e.last && e.first-e.length < to {
				near = append(near, e)
			}
		}
		slices.SortFunc(near, func(a, b earner) int { return a.compare(b.ratio) })
		for i, e := range near {
			if e.slope < 0 && (i == 0 || near[i-1].slope >= 0) {
				idle(from, to)
			}
			run(e, from+e.length, to)
			if err := c.limits.Err(); err != nil {
				return 0, err
			}
		}
		idle(from, to)
		for _, e := range near {
			run(e, max(to+1, from+e.length), min(to-1+e.length, class.open[open].To))
		}
		if err := c.limits.Err(); err != nil {
			return 0, err
		}
	}
	return slices.Min(values), nil
}
