package plain

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// forced returns a kind's better side, and how many of its free jobs are not on the other within the gap.
func (t *tangent) forced(k *kind) (better side, jobs int64) {
	for _, worse := range sides {
		if cost := t.reduced(k, worse); cost.Sign() > 0 {
			affordable := t.gap.Over(cost).Clamp(0, k.free)
			return 1 - worse, k.free - affordable
		}
	}
	return early, 0
}

// fix commits free jobs to their better sides. The listed kinds keep that many free, and the others none.
func (c *checker) fix() error {
	if c.tangent == nil {
		return errNoPoint
	}
	keep, err := c.readList(1)
	if err != nil {
		return err
	}
	changes := len(c.undo)
	for _, k := range c.kinds {
		jobs := k.free - keep.values[k.index]
		if jobs == 0 {
			continue
		}
		better, forced := c.tangent.forced(k)
		if k.candidate {
			forced-- // one of them may straddle
		}
		if jobs > forced {
			return fmt.Errorf("the point fixes %d jobs of %v, not %d", max(forced, 0), k, jobs)
		}
		c.commit(k, better, jobs)
	}
	if len(c.undo) == changes {
		return errors.New("it fixes nothing")
	}
	return nil
}

// displacements returns what a job of each kind pays as the innermost of a side, for standing inside the jobs of higher
// ratio that are surely there.
func (c *checker) displacements(side side) []int64 {
	displaced := make([]int64, len(c.kinds))
	var load, weight int64
	for _, k := range c.outwards[side] {
		displaced[k.index] = k.length*weight - k.weight[side]*load
		jobs := k.committed[side]
		if better, forced := c.tangent.forced(k); better == side {
			jobs += forced
		}
		load, weight = load+k.length*jobs, weight+k.weight[side]*jobs
	}
	return displaced
}

// screen excludes every candidate that is not listed.
func (c *checker) screen() error {
	t := c.tangent
	if t == nil {
		return errNoPoint
	}
	keep, err := c.readList(1)
	if err != nil {
		return err
	}
	displaced := [2][]int64{c.displacements(early), c.displacements(tardy)}
	room, freeLoad := c.room()
	changes := len(c.undo)
	for _, k := range c.kinds {
		if keep.named[k.index] || !k.candidate {
			continue
		}
		var extra [2]exact.Int // above the bound, as the innermost job of each side
		for _, side := range sides {
			extra[side] = t.reduced(k, side).Add(exact.Product(displaced[side][k.index], costUnit))
		}
		// p times the least over a = 1 and a = p − 1 of (a·extra[early] + (p − a)·extra[tardy] + a(p − a)(α + β)/2p)/p.
		split := exact.Product(k.weight[early]+k.weight[tardy], k.length-1).Times(costUnit / 2)
		least := extra[early].Add(extra[tardy]).Add(exact.Min(extra[early], extra[tardy]).Times(k.length - 2)).Add(split)
		if room < freeLoad && !least.Above(t.gap.Times(k.length)) {
			return fmt.Errorf("the point does not stop a job of %v from straddling", k)
		}
		c.change(k).candidate = false
	}
	if len(c.undo) == changes {
		return errors.New("it excludes nothing")
	}
	return nil
}
