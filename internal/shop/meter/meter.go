// Package meter counts the work of one goroutine and passes it on to the race.
package meter

import (
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// reportEvery is the work between two reports.
const reportEvery plugin.Work = 50_000

// Meter gathers small amounts of work, so that inner loops can count as they go.
type Meter struct {
	Pool *pool.Pool // with which the goroutine may share its work

	report     func(plugin.Work) bool
	total, due plugin.Work
	stopped    bool
}

// New returns a meter that reports to a task's Spend.
func New(report func(plugin.Work) bool) *Meter { return &Meter{report: report} }

// Endless returns a meter that never stops.
func Endless() *Meter { return New(func(plugin.Work) bool { return true }) }

// Spend counts about that many nanoseconds of work, and returns whether to go on. Once false, it stays false.
func (m *Meter) Spend(work int) bool {
	m.total += plugin.Work(work)
	if m.due += plugin.Work(work); m.due >= reportEvery && !m.stopped {
		m.stopped, m.due = !m.report(m.due), 0
	}
	return !m.stopped
}

// Each calls do for 0 to count − 1, each worth about that much work, and shares the calls with the pool. Those with the
// same worker never overlap. It returns false if the work was stopped, or if goOn said so between two rounds.
func (m *Meter) Each(count, work int, do func(i, worker int), goOn func() bool) bool {
	const piece = 200_000
	for first := 0; first < count; {
		workers, each := m.Pool.Workers(), 1+piece/(work+1)
		round := min(workers*each, count-first)
		workers = (round + each - 1) / each
		m.Pool.Each(workers, func(worker int) {
			for i := worker; i < round; i += workers {
				do(first+i, worker)
			}
		})
		if first += round; !m.Spend(round*work) || goOn != nil && !goOn() {
			return false
		}
	}
	return true
}

// Stopped reports whether Spend has returned false.
func (m *Meter) Stopped() bool { return m.stopped }

// Total returns all the work counted.
func (m *Meter) Total() plugin.Work { return m.total }
