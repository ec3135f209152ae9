package kinds

import (
	"cmp"
	"math"
	"slices"
)

// radixFrom is the number of kinds from which a radix sort beats comparisons.
const radixFrom = 48

// sort fills both orders. Rounded ratios bring the kinds nearly into place, and exact comparisons decide.
func (c *Catalog) sort() {
	n := len(c.Kinds)
	orders := make([]ID, 2*n)
	c.ByAlpha, c.ByBeta = orders[:n:n], orders[n:]
	for k := range n {
		c.ByAlpha[k], c.ByBeta[k] = ID(k), ID(k)
	}
	if n >= radixFrom {
		keys := make([]uint32, 2*n)
		alphaKeys, betaKeys := keys[:n], keys[n:]
		for k := range c.Kinds {
			kind := &c.Kinds[k]
			alphaKeys[k] = ^math.Float32bits(float32(float64(kind.Alpha) / float64(kind.Length)))
			betaKeys[k] = ^math.Float32bits(float32(float64(kind.Beta) / float64(kind.Length)))
		}
		scratch := make([]uint64, 2*n)
		sortByKey(c.ByAlpha, betaKeys, scratch)
		sortByKey(c.ByAlpha, alphaKeys, scratch)
		copy(c.ByBeta, c.ByAlpha)
		sortByKey(c.ByBeta, betaKeys, scratch)
	}
	slices.SortFunc(c.ByAlpha, func(i, j ID) int {
		a, b := &c.Kinds[i], &c.Kinds[j]
		return compare(b.Alpha*a.Length-a.Alpha*b.Length, b.Beta*a.Length-a.Beta*b.Length, i, j)
	})
	slices.SortFunc(c.ByBeta, func(i, j ID) int {
		a, b := &c.Kinds[i], &c.Kinds[j]
		return compare(b.Beta*a.Length-a.Beta*b.Length, b.Alpha*a.Length-a.Alpha*b.Length, i, j)
	})
}

func compare(first, second int64, i, j ID) int {
	switch {
	case first != 0:
		return cmp.Compare(first, 0)
	case second != 0:
		return cmp.Compare(second, 0)
	}
	return int(i - j)
}

// sortByKey sorts order stably by rising key.
func sortByKey(order []ID, keys []uint32, scratch []uint64) {
	from, to := scratch[:len(order)], scratch[len(order):]
	var counts [4][256]int32
	for i, k := range order {
		key := keys[k]
		from[i] = uint64(key)<<32 | uint64(k)
		counts[0][uint8(key)]++
		counts[1][uint8(key>>8)]++
		counts[2][uint8(key>>16)]++
		counts[3][uint8(key>>24)]++
	}
	for digit := range counts {
		starts := &counts[digit]
		var sum int32
		for b, count := range starts {
			starts[b] = sum
			sum += count
		}
		for _, entry := range from {
			b := uint8(entry >> (32 + 8*digit))
			to[starts[b]] = entry
			starts[b]++
		}
		from, to = to, from
	}
	for i, entry := range from {
		order[i] = ID(uint32(entry))
	}
}
