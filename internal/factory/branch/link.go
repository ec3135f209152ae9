package branch

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/problem"
)

// link says that one job waits for another. The relaxation prices the time by which it is broken, at one toll before its
// knee and at another after it. So the earlier job can bear the later one's tardiness, bend and all.
type link struct {
	from, to   int
	number     int // among the predecessors of to
	wait, knee problem.Time
}

// sides hold something for the time before a link's knee, and for the time after it.
type sides[T any] [2]T

// split returns the way from the knee to a real time.
func (l link) split(t problem.Time) sides[problem.Time] {
	return sides[problem.Time]{min(t-l.knee, 0), max(t-l.knee, 0)}
}

// linksOf puts each knee at the last start with which the later job makes none late, if that is within its window.
func linksOf(model *lanes.Model, windows []lanes.Window) (links []link) {
	knees := make([]problem.Time, len(model.Jobs))
	for _, j := range slices.Backward(model.Order) {
		job, due := &model.Jobs[j], windows[j].To
		if job.Beta > 0 {
			due = min(due, job.Due.To)
		}
		for _, after := range job.After {
			due = min(due, knees[after.Job]-after.Wait)
		}
		knees[j] = windows[j].From
		for i := range job.Modes {
			knees[j] = max(knees[j], job.Modes[i].RealStart(job.Modes[i].EndingBy(due)))
		}
		for i, before := range job.Before {
			links = append(links, link{before.Job, j, i, before.Wait, min(knees[j], model.Horizon)})
		}
	}
	return links
}

// sureSlack returns the time that passes between two linked jobs beyond their wait, however the node is timed.
func (n *node) sureSlack(l link) (slack sides[problem.Time]) {
	if !n.open.has(l.to) {
		ready, start := l.split(n.Modes[l.from].RealEnd(n.lasts[l.from])+l.wait), l.split(n.Modes[l.to].RealStart(n.firsts[l.to]))
		slack = sides[problem.Time]{max(start[0]-ready[0], 0), max(start[1]-ready[1], 0)}
	}
	return slack
}
