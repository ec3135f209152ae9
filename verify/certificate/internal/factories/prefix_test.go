package factories

import (
	"math/rand/v2"
	"testing"
)

func TestTreesTakeTheLesserOfTwoPrefixes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() (p prefix) {
		for from := time(random.IntN(9)); from < 30; {
			next := piece{from, from + time(random.IntN(12)), cost(100 - 2*from + time(random.IntN(20))), cost(random.IntN(7) - 5)}
			p, from = p.lowered(next), next.to+1
		}
		return p
	}
	at := func(p prefix, t time) cost {
		for i := range p {
			if p[i].from <= t && t <= p[i].to {
				return p[i].at(t)
			}
		}
		return endless
	}
	for range 500 {
		a, b := draw(), draw()
		least := a.orElse(b)
		for end := range time(50) {
			if at(least, end) != min(at(a, end), at(b, end)) {
				t.Fatalf("at %d, the lesser of %v and %v is not %v", end, a, b, least)
			}
		}
	}
}
