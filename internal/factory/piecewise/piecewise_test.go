package piecewise

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

const span = 150

// drawCurve has jumps and holes.
func drawCurve(random *rand.Rand) (curve Curve) {
	for from := problem.Time(random.IntN(5)); from < 40; {
		to := from + problem.Time(random.IntN(9))
		curve = append(curve, Piece{from, to, problem.Cost(random.IntN(60)), problem.Cost(random.IntN(13) - 8)})
		from = to + 1 + problem.Time(random.IntN(2)*random.IntN(4))
	}
	return curve
}

func valueAt(pieces []Piece, t problem.Time) problem.Cost {
	for _, p := range pieces {
		if p.From <= t && t <= p.To {
			return p.At(t)
		}
	}
	return Infinite
}

func TestPrefixesAgreeWithTheirDefinition(t *testing.T) {
	for seed := range uint64(300) {
		random, prefix := rand.New(rand.NewPCG(seed, 1)), Empty()
		for range 3 {
			job, gap, length := drawCurve(random), problem.Time(random.IntN(3)), problem.Time(random.IntN(4))
			next := prefix.Then(gap, job, length, nil)
			least, at, above := Infinite, problem.Time(0), -Infinite
			for end := range problem.Time(span) {
				if a, b := valueAt(prefix, end-length-gap), valueAt(job, end-length); max(a, b) < Infinite && a+b < least {
					least, at = a+b, end
				}
				if got := valueAt(next, end); got != least || least < Infinite && next.BestEnd(end) != at {
					t.Fatalf("seed %d: by %d got %d, want %d from the end %d", seed, end, got, least, at)
				}
				if least < Infinite {
					above = max(above, valueAt(prefix, end)-least)
				}
			}
			if got := prefix.MostAbove(next); got != above {
				t.Fatalf("seed %d: it lies %d above, want %d", seed, got, above)
			}
			prefix = next
		}
	}
}

func TestBelowAgreesWithItsDefinition(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 2))
		curve, limit := drawCurve(random), problem.Cost(random.IntN(60)-20)
		first, last := Forever, problem.Time(-1)
		for at := range problem.Time(span) {
			if valueAt(curve, at) <= limit {
				first, last = min(first, at), at
			}
		}
		if a, b := curve.Below(limit); a != first || b != last {
			t.Fatalf("seed %d: got %d to %d, want %d to %d", seed, a, b, first, last)
		}
	}
}
