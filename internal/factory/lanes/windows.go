package lanes

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/problem"
)

// Window is the real time in which a job must run, even if no other job needed its machines.
type Window struct {
	problem.Window
	// Opener and Closer are the jobs whose own dates set From and To, by way of predecessors and successors.
	Opener, Closer int
}

// Windows returns the window of each job, by its own dates and those of the jobs before and after it.
func (m *Model) Windows() []Window {
	windows, bounds := make([]Window, len(m.Jobs)), make([]problem.Time, len(m.Jobs))
	for _, j := range m.Order { // bounds are the first ends
		job, w := &m.Jobs[j], &windows[j]
		w.From, w.Opener = job.Release, j
		for _, before := range job.Before {
			if ready := bounds[before.Job] + before.Wait; ready > w.From {
				w.From, w.Opener = ready, windows[before.Job].Opener
			}
		}
		bounds[j] = piecewise.Forever
		for i := range job.Modes {
			mode := &job.Modes[i]
			bounds[j] = min(bounds[j], mode.RealEnd(mode.Fit(mode.Clock.Working(w.From))))
		}
	}
	for _, j := range slices.Backward(m.Order) { // bounds are the last starts
		job, w := &m.Jobs[j], &windows[j]
		w.To, w.Closer = -1, j
		for i := range job.Modes {
			w.To = max(w.To, job.Modes[i].RealEnd(job.Modes[i].Last(job.LastEnd)))
		}
		w.To = min(w.To, job.LastEnd)
		for _, after := range job.After {
			if by := bounds[after.Job] - after.Wait; by < w.To {
				w.To, w.Closer = by, windows[after.Job].Closer
				if _, pinned := m.Factory.Pin(after.Job); pinned {
					w.Closer = after.Job
				}
			}
		}
		bounds[j] = -1
		for i := range job.Modes {
			bounds[j] = max(bounds[j], job.Modes[i].RealStart(job.Modes[i].Last(w.To)))
		}
	}
	return windows
}

// Range returns the first and the last open start within a window. If there is none, first is the greater.
func (m *Mode) Range(w Window) (first, last problem.Time) {
	return m.Fit(m.Clock.Working(w.From)), m.Last(w.To)
}
