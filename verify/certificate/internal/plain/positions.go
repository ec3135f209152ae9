package plain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// positions bounds every schedule when all jobs with β > 0 have the same weights. With a price λ on early time, a unit
// of length costs λ + α(i − 1) in the i-th place from the start and βi in the i-th place from the end, and the least
// total gives the cheapest places to the longest jobs.
func (c *checker) positions() error {
	price, err := c.Number(0, math.MaxInt64)
	if err != nil {
		return err
	}
	shortestFirst := slices.DeleteFunc(slices.Clone(c.outwards[tardy]), func(k *kind) bool { return k.weight[tardy] == 0 })
	if len(shortestFirst) == 0 || slices.ContainsFunc(shortestFirst, func(k *kind) bool { return k.weight != shortestFirst[0].weight }) {
		return errors.New("the jobs do not all have the same weights")
	}
	weight := shortestFirst[0].weight
	place, bound := [2]int64{price, weight[tardy]}, exact.Of(price).Times(-c.due)
	for _, k := range slices.Backward(shortestFirst) {
		jobs := k.committed[early] + k.committed[tardy] + k.free
		if c.straddler.kind == k {
			jobs++
		}
		for range jobs {
			cheaper := tardy
			if place[early] < place[tardy] {
				cheaper = early
			}
			bound = bound.Add(exact.Of(place[cheaper] * k.length))
			place[cheaper] += weight[cheaper]
		}
	}
	if exact.Of(c.bound).Above(bound) {
		return fmt.Errorf("the price proves only %v, not %d", bound, c.bound)
	}
	return nil
}
