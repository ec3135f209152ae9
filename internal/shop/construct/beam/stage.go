package beam

import (
	"math/bits"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// The work of each step, in nanoseconds as measured.
const (
	workToGrow   = 40
	workToExpand = 80
	workToScore  = 9
	workToPrune  = 40
)

// candidate extends a state by one step.
type candidate struct {
	score, paid float64
	key         uint64 // the same for candidates of which one is enough
	end         problem.Time
	parent, job int32
	machine     int32
}

const candidateSize = 48

// stage holds the candidates that have made about the same progress.
type stage struct {
	candidates []candidate
	cutoff     float64 // no candidate with this score or more can be among the best
}

// sieve is the memory that pruning uses.
type sieve struct {
	places []int32 // a hash table of candidates, from 1
	scores []float64
}

func (s *Search) add(stage *stage, c *candidate) {
	if n := len(s.buffers); stage.candidates == nil && n > 0 {
		stage.candidates, s.buffers = s.buffers[n-1], s.buffers[:n-1]
	}
	s.states[c.parent].users++
	if stage.candidates = append(stage.candidates, *c); len(stage.candidates) > 2*s.Width+4 {
		s.prune(stage)
	}
}

// prune keeps the best candidate of each key, and of those the best Width.
func (s *Search) prune(stage *stage) {
	all := stage.candidates
	s.work += plugin.Work(workToPrune * len(all))
	size := 2 << bits.Len(uint(len(all)))
	places := append(s.sieve.places[:0], make([]int32, size)...)
	distinct := all[:0]
	for _, c := range all {
		i := int(c.key>>32) & (size - 1)
		for places[i] != 0 && distinct[places[i]-1].key != c.key {
			i = (i + 1) & (size - 1)
		}
		if places[i] == 0 {
			distinct = append(distinct, c)
			places[i] = int32(len(distinct))
			continue
		}
		if twin := &distinct[places[i]-1]; c.score < twin.score {
			c, *twin = *twin, c
		}
		s.release(c.parent)
	}
	if s.sieve.places, stage.candidates = places, distinct; len(distinct) < s.Width {
		return
	}
	scores := s.sieve.scores[:0]
	for i := range distinct {
		scores = append(scores, distinct[i].score)
	}
	cutoff, ties := smallest(scores, s.Width)
	kept := distinct[:0]
	for _, c := range distinct {
		if c.score == cutoff {
			ties--
		}
		if c.score < cutoff || c.score == cutoff && ties >= 0 {
			kept = append(kept, c)
		} else {
			s.release(c.parent)
		}
	}
	s.sieve.scores, stage.candidates, stage.cutoff = scores, kept, cutoff
}

// smallest returns the last of the k smallest values, which it reorders, and how many of those k are equal to it.
func smallest(values []float64, k int) (last float64, ties int) {
	for {
		pivot := values[hash(uint64(len(values)))%uint64(len(values))]
		below := partition(values, func(value float64) bool { return value < pivot })
		if below >= k {
			values = values[:below]
			continue
		}
		equal := partition(values[below:], func(value float64) bool { return !(value > pivot) })
		if below+equal >= k {
			return pivot, k - below
		}
		values, k = values[below+equal:], k-below-equal
	}
}

// partition moves the chosen values to the front and counts them. It has no branch to mispredict.
func partition(values []float64, chosen func(float64) bool) (count int) {
	for i, value := range values {
		values[i], values[count] = values[count], value
		var one int
		if chosen(value) {
			one = 1
		}
		count += one
	}
	return count
}

func hash(x uint64) uint64 {
	high, low := bits.Mul64(x+0xa0761d6478bd642f, (x+1)*0x9e3779b97f4a7c15^0xe7037ed1a0b428db)
	return high ^ low
}

// set is a set of jobs.
type set []uint64

func newSet(jobs int) set      { return make(set, (jobs+63)/64) }
func (s set) add(j int32)      { s[j>>6] |= 1 << (j & 63) }
func (s set) has(j int32) bool { return s[j>>6]>>(j&63)&1 != 0 }
