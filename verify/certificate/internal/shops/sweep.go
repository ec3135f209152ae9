package shops

import (
	"errors"
	"slices"
)

var errPlan = errors.New("the sweep finds a plan that costs less than the bound")

func (c *checker) sweep() error {
	return c.replacePriced(c.aim, func(l *labels, slack scaled) (*graph, error) { return nil, l.sweep(slack, *c.limits) })
}

// state is a part of a plan, as words: the node of each machine, rising; a bit for each job that is left to run; and
// the loss so far. The loss comes last, so that sorting puts the best of like states first.
type state []uint64

type sweeper struct {
	*labels
	slack  scaled
	limits limits // a copy, which also holds the waiting states

	machines, words int        // the words of a state's nodes, and of a set of jobs
	ahead           []uint64   // for each node, the set of jobs on offer there or further on
	forerunners     []uint64   // for each node, the set of jobs that must have run before its offer is taken
	waiting         [][]uint64 // for each node, the states whose highest node it is
	child           state
	coming, tried   []tilt
}

// sweep returns nil only if the graph has no tidy plan whose paths lose at most the slack.
func (l *labels) sweep(slack scaled, limits limits) error {
	size, words := len(l.offers), (len(l.model.jobs)+63)/64
	if err := limits.hold(int64(size)*(workPerOffer+16*int64(words)) + l.tiltBytes()); err != nil {
		return err
	}
	s := &sweeper{l, slack, limits, l.model.machines, words, make([]uint64, size*words), make([]uint64, size*words), make([][]uint64, size), nil, l.comingTilts(), nil}
	if err := s.findForerunners(); err != nil {
		return err
	}
	for v := firstOffer; int(v) < size; v++ {
		o, here := &l.offers[v], s.aheadOf(v)
		for w := range here {
			here[w] = s.aheadOf(o.take)[w] | s.aheadOf(o.skip)[w]
		}
		if o.job >= 0 {
			here[o.job/64] |= 1 << (o.job % 64)
		}
	}

	var first state
	for k, root := range l.roots {
		first = append(first, slices.Repeat(state{uint64(root)}, l.model.classes[k].machines)...)
	}
	first = append(first, make(state, words+1)...)
	for j := range l.model.jobs {
		s.left(first)[j/64] |= 1 << (j % 64)
	}
	err := s.queue(first)
	var states []state
	for v := node(size - 1); v >= firstOffer && err == nil; {
		// A state comes back to a node while it has another machine there.
		batch := state(s.waiting[v])
		if s.waiting[v] = nil; batch == nil {
			v--
			continue
		}
		states = slices.AppendSeq(states[:0], slices.Chunk(batch, len(first)))
		slices.SortFunc(states, slices.Compare)
		states = slices.CompactFunc(states, func(a, b state) bool { return slices.Equal(a[:len(a)-1], b[:len(b)-1]) })
		err = s.turnTilts(v)
		for i := 0; i < len(states) && err == nil; i++ {
			if err = s.limits.Err(); err == nil && !s.isRefuted(states[i]) {
				err = s.expand(states[i])
			}
		}
		clear(states)
		s.limits.held -= bytesPerWord * int64(cap(batch))
	}
	return err
}

// bytesPerWord counts a word of a waiting state twice, for the growth of its list and for the sorting.
const bytesPerWord = 16

func (s *sweeper) aheadOf(v node) []uint64 { return s.ahead[int(v)*s.words:][:s.words] }
func (s *sweeper) left(st state) []uint64  { return st[s.machines : len(st)-1] }

// mayTake reports whether a state can take the offer at a node.
func (s *sweeper) mayTake(st state, v node) bool {
	j := s.offers[v].job
	return j < 0 || s.left(st)[j/64]>>(j%64)&1 == 1
}

// move puts a machine on a node, and reports whether the loss is still within the slack.
func (s *sweeper) move(st state, machine int, to node, loss scaled) bool {
	st[machine] = uint64(to)
	st[len(st)-1] += uint64(loss)
	return scaled(st[len(st)-1]) <= s.slack
}

// canFinish reports whether each job that is left lies ahead of some machine.
func (s *sweeper) canFinish(st state) bool {
	for w, left := range s.left(st) {
		for machine := 0; left != 0; machine++ {
			if machine == s.machines {
				return false
			}
			left &^= s.ahead[int(st[machine])*s.words+w]
		}
	}
	return true
}

// expand queues every state that one more action leads to. The machine on the highest node chooses first.
func (s *sweeper) expand(st state) error {
	for top := s.machines - 1; node(st[top]) != done; {
		v := node(st[top])
		o, loss := &s.offers[v], s.losses[v]
		if s.mayTake(st, v) && scaled(st[len(st)-1])+loss.take <= s.slack && s.followsForerunners(st, v) {
			s.child = append(s.child[:0], st...)
			s.move(s.child, top, o.take, loss.take)
			if o.job >= 0 {
				s.left(s.child)[o.job/64] &^= 1 << (o.job % 64)
			}
			if err := s.queue(s.child); err != nil {
				return err
			}
		}
		// Machines on one node are alike. So if one of them takes the offer, it may as well be the top one.
		for machine := top; machine >= 0 && node(st[machine]) == v; machine-- {
			if !s.move(st, machine, o.skip, loss.skip) {
				return nil
			}
		}
		if slices.Sort(st[:s.machines]); !s.canFinish(st) {
			break
		}
	}
	return nil
}

// queue lets a state wait at its highest node, after it has skipped the offers of jobs that have run.
func (s *sweeper) queue(st state) error {
	for machine := range s.machines {
		for v := node(st[machine]); v != done && !s.mayTake(st, v); v = node(st[machine]) {
			if !s.move(st, machine, s.offers[v].skip, s.losses[v].skip) {
				return nil
			}
		}
	}
	if !s.canFinish(st) {
		return nil
	}
	slices.Sort(st[:s.machines])
	top := node(st[s.machines-1])
	if top == done {
		return errPlan
	}
	before := cap(s.waiting[top])
	s.waiting[top] = append(s.waiting[top], st...)
	return s.limits.hold(bytesPerWord * int64(cap(s.waiting[top])-before))
}
