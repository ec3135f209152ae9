// Package anneal has the parts of simulated annealing that know nothing of plans: random numbers, the Metropolis rule, and
// an adaptive mix of moves.
package anneal

import (
	"math"
	"math/bits"
)

// Random is a Weyl sequence with a multiplying mix. It is written out so that it inlines: a move takes several draws,
// and lasts some tens of nanoseconds.
type Random uint64

// NewRandom returns a sequence that is far from those of nearby seeds.
func NewRandom(seed uint64) Random {
	r := Random(seed)
	return Random(r.Next())
}

// Next returns 64 random bits.
func (r *Random) Next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// Below returns a number from 0 to n − 1.
func (r *Random) Below(n int) int {
	high, _ := bits.Mul64(r.Next(), uint64(n))
	return int(high)
}

// Fraction returns a number from 0 to just under 1.
func (r *Random) Fraction() float64 { return float64(r.Next()>>11) / (1 << 53) }

// exponential holds evenly spaced quantiles of the exponential distribution.
var exponential = func() (quantiles [256]float64) {
	for i := range quantiles {
		quantiles[i] = -math.Log((float64(i) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()

// Tolerance returns the most by which the next move may raise the cost. It is drawn before the move is judged, so that
// judging can stop as soon as the cost is known to pass it.
func (r *Random) Tolerance(temperature float64) float64 {
	return temperature * exponential[r.Next()>>56]
}

// Stir returns how much a move that was made counts for its kind in a Mix.
func Stir(rise, temperature float64) float64 { return math.Sqrt(min(math.Abs(rise)/temperature, 6)) }

const (
	// evenShare is the work that is spread evenly over the kinds of move, beside a work of 1 for those that pay.
	evenShare = 0.5
	// adaptEvery is the work between two changes of a Mix.
	adaptEvery = 200_000
)

// Mix draws each kind of move in proportion to how much it has lately changed the cost, for the work that it took.
type Mix struct {
	kinds []kind
	table [256]uint8
	since int // the work since the last change
}

type kind struct{ stir, work, calls, share float64 }

// NewMix returns an even mix of some kinds.
func NewMix(kinds int) Mix {
	m := Mix{kinds: make([]kind, kinds)}
	for i := range m.table {
		m.table[i] = uint8(i % kinds)
	}
	return m
}

// Draw returns a kind.
func (m *Mix) Draw(r *Random) int { return int(m.table[r.Next()>>56]) }

// Record tells what some moves of a kind have achieved.
func (m *Mix) Record(kind int, stir float64, work int) {
	k := &m.kinds[kind]
	k.stir, k.work, k.calls = k.stir+stir, k.work+float64(work), k.calls+1
	if m.since += work; m.since >= adaptEvery {
		m.adapt()
	}
}

func (m *Mix) adapt() {
	m.since = 0
	var yield, total float64
	for _, k := range m.kinds {
		yield += k.stir / (k.work + 1)
	}
	for i, k := range m.kinds {
		share := (k.stir/(k.work+1) + (evenShare*yield+1e-12)/float64(len(m.kinds))) * (k.calls + 1) / (k.work + 1000)
		m.kinds[i], total = kind{k.stir * 0.97, k.work * 0.97, k.calls * 0.97, share}, total+share
	}
	filled, sum := 0, 0.0
	for i, k := range m.kinds {
		sum += k.share
		for end := i + 1 + int(math.Round(sum/total*float64(len(m.table)-len(m.kinds)))); filled < end; filled++ {
			m.table[filled] = uint8(i)
		}
	}
}
