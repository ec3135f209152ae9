package shops

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// tilt moves the prices. It holds for every state, and a sweep tries it on those whose highest node is in last..first.
type tilt struct {
	first, last node
	moves       []scaled // for each job

	// The rest is there only while a sweep tries the tilt.
	gains []scaled // for each node, how much the moves raise the least value from there on
	left  []uint64 // the latest set of jobs, from which the next differs little
	sum   scaled   // of their moves
}

const bytesPerTilt = 256 // beside its moves and gains

// tiltBytes returns the memory of the tilts as they were read.
func (p *prices) tiltBytes() int64 {
	if p == nil {
		return 0
	}
	return int64(len(p.tilts)) * (bytesPerTilt + 8*int64(len(p.ofJob)))
}

func (c *checker) readTilt() error {
	if c.prices == nil {
		return errNoPrices
	}
	first, err := c.Number(0, math.MaxInt32)
	if err != nil {
		return err
	}
	last, err := c.Number(0, first)
	if err != nil {
		return err
	}
	t := tilt{first: node(first), last: node(last), moves: make([]scaled, len(c.model.jobs))}
	for j := range t.moves {
		most := int64(mostValue) / int64(len(t.moves))
		move, err := c.Number(-most, most)
		if err != nil {
			return err
		}
		t.moves[j] = scaled(move)
	}
	c.prices.tilts = append(c.prices.tilts, t)
	return c.EndLine()
}

// comingTilts returns the tilts in the order in which a sweep meets them.
func (p *prices) comingTilts() []tilt {
	return slices.SortedStableFunc(slices.Values(p.tilts), func(a, b tilt) int { return cmp.Compare(b.first, a.first) })
}

// turnTilts lets go of the tilts that end above a node, and takes up those that have begun. The nodes must fall.
func (s *sweeper) turnTilts(v node) error {
	bytes, before := 8*int64(len(s.offers)+s.words), len(s.tried)
	s.tried = slices.DeleteFunc(s.tried, func(t tilt) bool { return t.last > v })
	s.limits.held -= bytes * int64(before-len(s.tried))
	for ; len(s.coming) > 0 && s.coming[0].first >= v; s.coming = s.coming[1:] {
		if t := s.coming[0]; t.last <= v {
			if err := s.limits.hold(bytes); err != nil {
				return err
			}
			if err := s.takeUp(t); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sweeper) takeUp(t tilt) error {
	moved := prices{shift: s.shift, ofJob: slices.Clone(s.ofJob)}
	for j, move := range t.moves {
		moved.ofJob[j] += move
	}
	tilted, err := moved.label(s.graph)
	if err != nil {
		return err
	}
	t.gains, t.left = tilted.toGo, make([]uint64, s.words)
	for v := range t.gains {
		if t.gains[v] -= s.toGo[v]; max(t.gains[v], -t.gains[v]) > mostValue/scaled(s.machines) {
			return errTooLarge
		}
	}
	s.tried = append(s.tried, t)
	return nil
}

// isRefuted reports whether some tilt shows that a state cannot finish within the slack.
func (s *sweeper) isRefuted(st state) bool {
	for i := range s.tried {
		t := &s.tried[i]
		loss := scaled(st[len(st)-1]) + t.sumOver(s.left(st))
		for _, v := range st[:s.machines] {
			loss += t.gains[v]
		}
		if loss > s.slack {
			return true
		}
	}
	return false
}

// sumOver returns the sum of the moves of some jobs.
func (t *tilt) sumOver(left []uint64) scaled {
	for w, word := range left {
		for more := word &^ t.left[w]; more != 0; more &= more - 1 {
			t.sum += t.moves[64*w+bits.TrailingZeros64(more)]
		}
		for fewer := t.left[w] &^ word; fewer != 0; fewer &= fewer - 1 {
			t.sum -= t.moves[64*w+bits.TrailingZeros64(fewer)]
		}
		t.left[w] = word
	}
	return t.sum
}
