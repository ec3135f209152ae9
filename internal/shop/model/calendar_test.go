package model

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

func TestStretchesOfUnmergedBreaks(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 4))
		var shared, own, both problem.Shop
		for i := range 30 {
			from := problem.Time(random.IntN(200))
			b, part := problem.Break{From: from, To: from + problem.Time(random.IntN(4))}, []*problem.Shop{&shared, &own}[i%2]
			part.Breaks, both.Breaks = append(part.Breaks, b), append(both.Breaks, b)
		}
		merged, apart := Calendars(&both)[0], Calendar{first: Calendars(&shared)[0].first, second: Calendars(&own)[0].first}
		if a, b := merged.Stretches(300), apart.Stretches(300); !slices.Equal(a, b) {
			t.Fatalf("seed %d: the stretches are %v merged and %v apart", seed, a, b)
		}
		for start := range problem.Time(210) {
			length := 1 + start%17
			first := start
			for slices.ContainsFunc(both.Breaks, func(b problem.Break) bool { return b.Stops(0) && b.From < first+length && first < b.To }) {
				first++
			}
			if a, b := merged.Stretch(start, length), apart.Stretch(start, length); a != b || max(a.From, start) != first {
				t.Fatalf("seed %d: %d from %d fits at %d, but got %v merged and %v apart", seed, length, start, first, a, b)
			}
		}
	}
}
