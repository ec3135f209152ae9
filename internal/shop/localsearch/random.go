package localsearch

import "math/bits"

// random is a Weyl sequence with a multiplying mix. It is written out so that it inlines: a move takes several draws,
// and lasts some tens of nanoseconds.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

func (r *random) fraction() float64 { return float64(r.next()>>11) / (1 << 53) }
