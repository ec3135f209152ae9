// Package review finds the facts that a planner asks of a plan: why a job is late, and how full each machine is. It
// searches for nothing, and takes O(n log n) for n jobs.
package review

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Factory is a valid factory with its calendars. It serves one goroutine.
type Factory struct {
	*problem.Factory
	shop      *problem.Shop
	calendars []model.Calendar
}

// New indexes a valid factory.
func New(f *problem.Factory) *Factory { return &Factory{f, f.Base(), model.FactoryCalendars(f)} }

// ownStart returns the time before which a job's release and pin do not let it start.
func (f *Factory) ownStart(j int) problem.Time {
	pin, _ := f.Pin(j)
	return max(f.shop.Release(j), pin)
}

// soonestEnd returns when a job would end that has all machines to itself from a time on.
func (f *Factory) soonestEnd(j int, from problem.Time) problem.Time {
	soonest := model.Forever
	for m := range f.calendars {
		switch length := f.shop.Length(j, problem.Machine(m)); length {
		case problem.Barred:
		case 0:
			return from
		default:
			_, end := f.calendars[m].Run(from, length)
			soonest = min(soonest, end)
		}
	}
	return soonest
}

// latestStart is the reverse of soonestEnd. It is negative if no start would do.
func (f *Factory) latestStart(j int, by problem.Time) problem.Time {
	latest := problem.Time(-1)
	for m := range f.calendars {
		switch length := f.shop.Length(j, problem.Machine(m)); {
		case length == 0:
			return max(by, -1)
		case length > 0 && by >= length:
			start, _ := f.calendars[m].LastRun(by, length)
			latest = max(latest, start)
		}
	}
	return latest
}

// EarliestEnds returns when each job would end if it had only its predecessors to wait for. No plan ends it sooner.
func (f *Factory) EarliestEnds() []problem.Time {
	ends := make([]problem.Time, len(f.shop.Jobs))
	for _, j := range f.TopologicalOrder() {
		ready := f.ownStart(j)
		for _, before := range f.Predecessors(j) {
			ready = max(ready, ends[before.Job]+before.Wait)
		}
		ends[j] = f.soonestEnd(j, ready)
	}
	return ends
}

// Open returns the time outside a machine's pauses and breaks within a window that begins at 0 or later.
func (f *Factory) Open(m problem.Machine, window problem.Window) problem.Time {
	return f.calendars[m].OpenBefore(window.To) - f.calendars[m].OpenBefore(window.From)
}
