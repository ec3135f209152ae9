package lanes

import (
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/problem"
)

// Mode is a job on one lane. A start is open if the job then straddles no break.
type Mode struct {
	Job     *Job
	Clock   *Clock
	Lane    int
	Machine problem.Machine
	Length  problem.Time
	Switch  problem.Cost // for leaving its previous machine
}

// RealStart returns the real time of a start.
func (m *Mode) RealStart(start problem.Time) problem.Time { return m.Clock.Real(start) }

// RealEnd returns the real time at which the job ends.
func (m *Mode) RealEnd(start problem.Time) problem.Time { return m.Clock.Real(start+m.Length-1) + 1 }

// Fit returns the first open start from a start on.
func (m *Mode) Fit(start problem.Time) problem.Time {
	if m.Clock.calendar.Stops() {
		at, _ := m.Clock.calendar.Run(m.RealStart(start), m.Length)
		return m.Clock.Working(at)
	}
	return start
}

// FitBack returns the last open start up to a start. It is negative if there is none.
func (m *Mode) FitBack(start problem.Time) problem.Time {
	if start >= 0 && m.Clock.calendar.Stops() {
		at, _ := m.Clock.calendar.LastRun(m.RealEnd(start), m.Length)
		return m.Clock.Working(at)
	}
	return start
}

// StartingBy returns the last start, open or not, that is not after a real time.
func (m *Mode) StartingBy(t problem.Time) problem.Time { return m.Clock.Working(t+1) - 1 }

// EndingBy returns the last start, open or not, with which the job ends by a real time.
func (m *Mode) EndingBy(t problem.Time) problem.Time { return m.Clock.Working(t) - m.Length }

// Last returns the last open start that keeps the job's pin and deadline, and ends by a real time.
func (m *Mode) Last(end problem.Time) problem.Time {
	return m.FitBack(min(m.StartingBy(m.Job.LastStart), m.EndingBy(min(m.Job.LastEnd, end))))
}

// Settled returns a start from which on the job's cost never falls.
func (m *Mode) Settled() (start problem.Time) {
	if m.Job.Alpha > 0 {
		start = max(start, m.EndingBy(m.Job.Due.From-1)+1)
	}
	if m.Job.Move > 0 {
		start = max(start, m.Clock.Working(m.Job.Previous))
	}
	return start
}

// Cost returns all that the job pays, but for its changeover.
func (m *Mode) Cost(start problem.Time) problem.Cost {
	return m.cost(m.RealStart(start), m.RealEnd(start))
}

func (m *Mode) cost(start, end problem.Time) problem.Cost {
	return m.Switch + m.Job.Cost(end) + problem.Cost(m.Job.Move)*problem.Cost(max(start-m.Job.Previous, m.Job.Previous-start))
}

// Rigid returns the longest range around a start in which the job's real start and end move in step with it. Either all
// its starts are open, or none is.
func (m *Mode) Rigid(start problem.Time) (first, last problem.Time) {
	earlier, later := m.Clock.calendar.Leeway(m.RealStart(start), m.RealEnd(start))
	return start - earlier, start + later
}

// Prices turn a job's cost into Scale times that, plus some bends.
type Prices struct {
	Scale problem.Cost
	Bends []Bend
}

// Bend is a function of a job's real start or end. It is 0 at a time, and has one slope before that and one after it.
type Bend struct {
	OfEnd         bool
	At            problem.Time
	Before, After problem.Cost
}

func (b *Bend) past(start, end problem.Time) problem.Time {
	if b.OfEnd {
		return end - b.At
	}
	return start - b.At
}

// AtCost are the prices that change nothing.
var AtCost = Prices{Scale: 1}

// Curve returns, in the memory of buffer, the priced cost of the open starts from first to last.
func (m *Mode) Curve(first, last problem.Time, prices Prices, buffer piecewise.Curve) piecewise.Curve {
	curve, job := buffer[:0], m.Job
	priced := func(start, end problem.Time) problem.Cost {
		value := prices.Scale * m.cost(start, end)
		for _, bend := range prices.Bends {
			past := problem.Cost(bend.past(start, end))
			value += bend.Before*min(past, 0) + bend.After*max(past, 0)
		}
		return value
	}
	for from := m.Fit(first); from <= last; {
		start, end := m.RealStart(from), m.RealEnd(from)
		piece := piecewise.Piece{From: from, To: from, Value: priced(start, end)}
		if from < last {
			_, rigid := m.Rigid(from)
			piece.To = min(rigid, last)
			own := [...]Bend{{OfEnd: true, At: job.Due.From}, {OfEnd: true, At: job.Due.To}, {At: job.Previous}}
			for _, bends := range [...][]Bend{own[:], prices.Bends} {
				for i := range bends {
					if past := bends[i].past(start, end); past < 0 {
						piece.To = min(piece.To, from-past-1)
					}
				}
			}
		}
		if piece.To > from {
			piece.Slope = priced(start+1, end+1) - piece.Value
		}
		curve, from = append(curve, piece), m.Fit(piece.To+1)
	}
	return curve
}
