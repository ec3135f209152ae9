// Package piecewise has piecewise linear functions from whole times to whole costs. They need be neither convex nor
// continuous, and the work on them depends on the number of pieces, not on the unit of time.
package piecewise

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

const (
	// Forever is later than any time of a valid factory.
	Forever problem.Time = 1 << 62
	// Infinite is the value of a function where it has no piece.
	Infinite problem.Cost = math.MaxInt64
)

// Piece is linear from From to To, both included.
type Piece struct {
	From, To     problem.Time
	Value, Slope problem.Cost // at From, and for each unit after it
}

// At returns the value at a time within the piece.
func (p *Piece) At(t problem.Time) problem.Cost { return p.Value + p.Slope*problem.Cost(t-p.From) }

// Least returns the least value on a part of the piece, and the first time that has it.
func (p *Piece) Least(from, to problem.Time) (problem.Cost, problem.Time) {
	if p.Slope < 0 {
		from = to
	}
	return p.At(from), from
}

// Curve is a function by its pieces, in order. There may be holes between them.
type Curve []Piece

// Least returns the least value from a time on, and the first time that has it.
func (c Curve) Least(from problem.Time) (least problem.Cost, at problem.Time) {
	least = Infinite
	for i := range c {
		if p := &c[i]; p.To >= from {
			if value, t := p.Least(max(p.From, from), p.To); value < least {
				least, at = value, t
			}
		}
	}
	return least, at
}

// Below returns the first and the last time with a value of at most limit. If there is none, first is the greater.
func (c Curve) Below(limit problem.Cost) (first, last problem.Time) {
	first, last = Forever, -1
	for _, p := range c {
		switch start, end := p.Value, p.At(p.To); {
		case min(start, end) > limit:
			continue
		case start > limit:
			p.From = p.To - problem.Time((limit-end)/-p.Slope)
		case end > limit:
			p.To = p.From + problem.Time((limit-start)/p.Slope)
		}
		first, last = min(first, p.From), p.To
	}
	return first, last
}

// Prefix gives, for each time, the least cost of a sequence of jobs that has ended by then. It never rises, has no
// holes, and its last piece is level until Forever. It is empty if the sequence cannot be run.
type Prefix []Piece

// Empty returns the prefix of no jobs.
func Empty() Prefix { return Prefix{{To: Forever}} }

// Least returns the cost of the sequence when it may end at any time.
func (p Prefix) Least() problem.Cost { return p[len(p)-1].Value }

// Then returns, in the memory of buffer, the prefix with one more job. The job has a cost by its start and a length,
// and starts at least gap after the others have ended.
func (p Prefix) Then(gap problem.Time, job Curve, length problem.Time, buffer Prefix) Prefix {
	next := buffer[:0]
	for len(p) > 0 && len(job) > 0 {
		a, b := &p[0], &job[0]
		if from, to := max(a.From+gap, b.From), min(a.To+gap, b.To); from <= to {
			next = next.lowered(Piece{from + length, to + length, a.At(from-gap) + b.At(from), a.Slope + b.Slope})
		}
		if a.To+gap < b.To {
			p = p[1:]
		} else {
			job = job[1:]
		}
	}
	return next
}

// lowered returns the running minimum of p and a piece that lies after all that p has seen.
func (p Prefix) lowered(piece Piece) Prefix {
	if len(p) > 0 {
		level := &p[len(p)-1]
		if least, _ := piece.Least(piece.From, piece.To); least >= level.Value {
			return p
		}
		if piece.Value >= level.Value {
			from := piece.From + problem.Time((piece.Value-level.Value)/-piece.Slope) + 1
			piece.From, piece.Value = from, piece.At(from)
		}
		level.To = piece.From - 1
	}
	least, at := piece.Least(piece.From, piece.To)
	if at > piece.From {
		piece.To = at - 1
		p = append(p, piece)
	}
	return append(p, Piece{From: at, To: Forever, Value: least})
}

// BestEnd returns the cheapest end by a time at which the prefix has a value, and the first of several.
func (p Prefix) BestEnd(by problem.Time) problem.Time {
	i := len(p) - 1
	for p[i].From > by {
		i--
	}
	if p[i].Slope < 0 {
		return by
	}
	return p[i].From
}

// MostAbove returns the most by which p exceeds another prefix, which must not begin earlier.
func (p Prefix) MostAbove(other Prefix) problem.Cost {
	most := -Infinite
	for len(p) > 0 && len(other) > 0 {
		a, b := &p[0], &other[0]
		if from, to := max(a.From, b.From), min(a.To, b.To); from <= to {
			most = max(most, a.At(from)-b.At(from), a.At(to)-b.At(to))
		}
		if a.To < b.To {
			p = p[1:]
		} else {
			other = other[1:]
		}
	}
	return most
}
