package arcflow

import (
	"cmp"
	"slices"
)

// These rules are about a job and the next of its family. They hold on the unit grid, and serve on guides too.

// orders reports whether two neighbours of a family can change places without any other job noticing.
func (c *classes) orders(cl *class, family int) bool {
	return len(cl.members[family]) > 1 && c.strands[cl.change[family][family]].length == 0 &&
		!slices.ContainsFunc(cl.members[family], func(id strandID) bool {
			job := c.strands[id].mode.Job
			return len(job.Before)+len(job.After) > 0
		})
}

// follows reports whether a job may start just as the last one ends. If that is leave, the lane has stood idle.
func (g *grid) follows(last strandID, next start) bool {
	if last == leave {
		return g.costIfAny(start{next.strand, next.cell - 1}) > g.costOf(next)
	}
	first := start{last, next.cell - g.rounded[last].length}
	sooner, later := g.costIfAny(start{next.strand, first.cell}), g.costIfAny(start{last, first.cell + g.rounded[next.strand].length})
	if last == next.strand || max(sooner, later) >= g.ceiling {
		return last != next.strand
	}
	if gain := g.costOf(first) - sooner + g.costOf(next) - later; gain != 0 {
		return gain < 0
	}
	a, b := &g.strands[last], &g.strands[next.strand]
	return cmp.Or(cmp.Compare(a.mode.Job.Due.To, b.mode.Job.Due.To), a.job-b.job) < 0
}

// mayIdle reports whether a lane may stand idle in a cell, just after a job. If that is leave, it stood idle before.
func (g *grid) mayIdle(last strandID, t cell) bool {
	if last == leave {
		return true
	}
	first := t - g.rounded[last].length
	return g.costIfAny(start{last, first + 1}) >= g.costOf(start{last, first})
}
