package construct

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// indexBits is enough for the index of any job.
const indexBits = 21

// rank returns 0 to n − 1 in rising order of a key, and equal keys by index. For speed it sorts words that hold an
// index and its key's leading bits, and only then the runs that those leave undecided.
func rank(n int, key func(j int) uint64) []int32 {
	keys := make([]uint64, n)
	least, most := uint64(math.MaxUint64), uint64(0)
	for j := range keys {
		keys[j] = key(j)
		least, most = min(least, keys[j]), max(most, keys[j])
	}
	dropped := max(bits.Len64(most-least)-(64-indexBits), 0)
	for j := range keys {
		keys[j] = (keys[j]-least)>>dropped<<indexBits | uint64(j)
	}
	slices.Sort(keys)
	order := make([]int32, n)
	for i, key := range keys {
		order[i] = int32(key & (1<<indexBits - 1))
	}
	for first, end := 0, 1; dropped > 0 && first < n; first, end = end, end+1 {
		for end < n && keys[end]>>indexBits == keys[first]>>indexBits {
			end++
		}
		slices.SortStableFunc(order[first:end], func(a, b int32) int { return cmp.Compare(key(int(a)), key(int(b))) })
	}
	return order
}

// ByTime returns 0 to n − 1 in rising order of a time.
func ByTime(n int, time func(j int) problem.Time) []int32 {
	return rank(n, func(j int) uint64 { return uint64(time(j)) + 1<<63 })
}

// ByRatio returns 0 to n − 1 in rising order of a ratio that is not negative.
func ByRatio(n int, ratio func(j int) float64) []int32 {
	return rank(n, func(j int) uint64 { return math.Float64bits(ratio(j)) })
}
