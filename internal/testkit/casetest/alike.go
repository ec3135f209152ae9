package casetest

import (
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/problem"
)

// Alike draws 3 to most jobs whose due date binds. Most have the same weights or the same ratios, and a few others
// stand among them. Small ranges make many lengths and costs tie.
func Alike(random *rand.Rand, most int) *problem.Instance {
	longest := [...]int64{4, 9, 30, 1000, 1 << 24}[random.IntN(5)]
	shortest := [...]int64{1, 1, longest / 2}[random.IntN(3)]
	alpha, beta := random.Int64N(5), 1+random.Int64N(5)
	proportional, others := random.IntN(3) == 0, random.IntN(4)
	in := &problem.Instance{}
	for range 3 + random.IntN(most-2) {
		length := shortest + random.Int64N(longest-shortest+1)
		a, b := alpha, beta
		if random.IntN(8) < others {
			// It has another α, another β or both.
			a, b = [...]int64{a, 0, random.Int64N(30), random.Int64N(30)}[random.IntN(4)], [...]int64{b, random.Int64N(30)}[random.IntN(2)]
			length = 1 + length>>random.IntN(4)
		}
		if proportional {
			a, b = a*length, b*length
		}
		in.Jobs = append(in.Jobs, problem.Job{Length: problem.Time(length), Alpha: problem.Weight(a), Beta: problem.Weight(b)})
	}
	in.DueDate = problem.Time(1 + random.Int64N(int64(in.TotalLength())*3/4))
	return in
}

// CommitOthers gives a random side to each job that is not like one item drawn at random, as fixing does with rush jobs.
func (c *Tracked) CommitOthers(random *rand.Rand) {
	if len(c.Items) == 0 {
		return
	}
	model, moves := c.Items[random.IntN(len(c.Items))], make([]int32, len(c.Items))
	for i, it := range c.Items {
		sameWeights := it.Alpha == model.Alpha && it.Beta == model.Beta
		sameRatios := it.Alpha*model.Length == model.Alpha*it.Length && it.Beta*model.Length == model.Beta*it.Length
		if sameWeights || sameRatios {
			continue
		}
		if it.MayStraddle {
			c.Exclude(i)
		}
		moves[i] = it.Free * (1 - 2*random.Int32N(2))
	}
	c.CommitMoves(moves)
}

// MixesInside reports whether the free jobs of the items inside the given one stand on both sides in a member.
func (c *Tracked) MixesInside(m Member, item int) bool {
	var early, tardy bool
	for _, it := range c.Items[:item] {
		count := m.Early[it.Kind] - c.Early[it.Kind]
		early, tardy = early || count > 0, tardy || count < it.Free
	}
	return early && tardy
}
