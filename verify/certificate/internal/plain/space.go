package plain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// side is early or tardy.
type side int

const (
	early side = iota
	tardy
)

var sides = [...]side{early, tardy}

// kind is a set of identical jobs. The instance is valid, so a total length times a total weight fits in an int64.
type kind struct {
	number int // from 1, in order of first appearance
	length int64
	weight [2]int64 // α and β
	counts
}

// counts is what the current case says of a kind.
type counts struct {
	committed [2]int64 // jobs known to be on each side
	free      int64    // the others, less a chosen straddler
	candidate bool     // one of the free jobs may straddle the due date
}

// straddler is the job that the current case has across the due date, with least..most of it early.
type straddler struct {
	kind        *kind // nil when none is chosen
	least, most int64
}

// space is the instance and the current case.
type space struct {
	kinds     []*kind
	outwards  [2][]*kind // by falling α/p and by falling β/p
	due       int64
	total     int64 // P
	straddler straddler
	undo      []change
}

// change remembers a kind's counts before a step.
type change struct {
	kind   *kind
	before counts
}

// newSpace returns the root case, which holds an optimal schedule.
func newSpace(in *problem.Instance) *space {
	s := &space{}
	byData := map[[3]int64]*kind{}
	for _, job := range in.Jobs {
		data := [3]int64{int64(job.Length), int64(job.Alpha), int64(job.Beta)}
		if job.Length == 0 {
			continue
		}
		if byData[data] == nil {
			byData[data] = &kind{number: len(s.kinds) + 1, length: data[0], weight: [2]int64{data[1], data[2]}}
			s.kinds = append(s.kinds, byData[data])
		}
		byData[data].free++
		s.total += data[0]
	}
	s.due = min(int64(in.DueDate), s.total)
	for _, k := range s.kinds {
		if k.weight[tardy] == 0 {
			k.committed[tardy], k.free = k.free, 0
		}
		k.candidate = k.free > 0 && k.length > 1 && 0 < s.due && s.due < s.total
	}
	for _, side := range sides {
		s.outwards[side] = slices.Clone(s.kinds)
		slices.SortFunc(s.outwards[side], func(a, b *kind) int {
			return cmp.Or(
				cmp.Compare(b.weight[side]*a.length, a.weight[side]*b.length),
				cmp.Compare(b.weight[1-side]*a.length, a.weight[1-side]*b.length),
				cmp.Compare(a.number, b.number))
		})
	}
	return s
}

// change returns a kind's counts for a step to alter.
func (s *space) change(k *kind) *counts {
	s.undo = append(s.undo, change{k, k.counts})
	return &k.counts
}

func (s *space) commit(k *kind, side side, jobs int64) {
	counts := s.change(k)
	counts.committed[side] += jobs
	counts.free -= jobs
}

// later returns a function that goes back to the current case and then calls narrow.
func (s *space) later(narrow func()) func() {
	mark, straddler := len(s.undo), s.straddler
	return func() {
		for _, change := range slices.Backward(s.undo[mark:]) {
			change.kind.counts = change.before
		}
		s.undo, s.straddler = s.undo[:mark], straddler
		narrow()
	}
}

// room returns the time before the due date that the committed jobs leave, and the load of the free jobs.
func (s *space) room() (room, freeLoad int64) {
	room = s.due
	for _, k := range s.kinds {
		room -= k.length * k.committed[early]
		freeLoad += k.length * k.free
	}
	return room, freeLoad
}

// loads returns the range of the free jobs' early load.
func (s *space) loads() (least, most int64) {
	room, freeLoad := s.room()
	if s.straddler.kind != nil {
		return max(0, room-s.straddler.most), min(freeLoad, room-s.straddler.least)
	}
	return 0, min(freeLoad, room)
}

// freeKind returns the kind that a word names, which must have a free job.
func (s *space) freeKind(word string) (*kind, error) {
	number, err := frame.Parse(word, 1, int64(len(s.kinds)))
	if err != nil {
		return nil, err
	}
	if k := s.kinds[number-1]; k.free > 0 {
		return k, nil
	}
	return nil, fmt.Errorf("kind %d has no free job", number)
}

func (c *checker) readKind() (*kind, error) {
	word, err := c.Word()
	if err != nil {
		return nil, err
	}
	return c.freeKind(word)
}

// readList reads the rest of the line: free kinds, each at most once, as "kind" or "kind:value". A value lies in
// 0..unit·free, and is the latter if left out.
func (c *checker) readList(unit int64) (map[*kind]int64, error) {
	list := map[*kind]int64{}
	for c.More() {
		word, err := c.Word()
		if err != nil {
			return nil, err
		}
		name, value, hasValue := strings.Cut(word, ":")
		k, err := c.freeKind(name)
		if err != nil {
			return nil, err
		}
		if _, listed := list[k]; listed {
			return nil, fmt.Errorf("kind %d is listed twice", k.number)
		}
		if list[k] = unit * k.free; hasValue {
			if list[k], err = frame.Parse(value, 0, unit*k.free); err != nil {
				return nil, err
			}
		}
	}
	return list, nil
}

// unrestricted moves the due date to P. No optimum rises when the due date does.
func (c *checker) unrestricted(first bool) error {
	if !first {
		return errors.New("it may only be the first step")
	}
	c.due = c.total
	for _, k := range c.kinds {
		k.candidate = false
	}
	return nil
}

func (c *checker) empty() error {
	if least, most := c.loads(); least <= most {
		return fmt.Errorf("the case is not empty: its free early load may be %d to %d", least, most)
	}
	return nil
}

// branch parts the case: at least count free jobs of a kind are early, or fewer are, so the rest are tardy.
func (c *checker) branch() (second func(), err error) {
	k, err := c.readKind()
	if err != nil {
		return nil, err
	}
	if k.candidate {
		return nil, fmt.Errorf("a job of kind %d may still straddle", k.number)
	}
	count, err := c.Number(1, k.free)
	if err != nil {
		return nil, err
	}
	second = c.later(func() { c.commit(k, tardy, k.free-count+1) })
	c.commit(k, early, count)
	return second, nil
}

// straddle parts the case: a job of a kind straddles the due date, or none of that kind does.
func (c *checker) straddle() (second func(), err error) {
	k, err := c.readKind()
	if err != nil {
		return nil, err
	}
	if !k.candidate {
		return nil, fmt.Errorf("kind %d is not a candidate", k.number)
	}
	second = c.later(func() { c.change(k).candidate = false })
	for _, other := range c.kinds {
		if other.candidate {
			c.change(other).candidate = false
		}
	}
	c.change(k).free--
	c.straddler = straddler{k, 1, k.length - 1}
	return second, nil
}

// split parts the case: the straddler's early part is at most some number, or it is more.
func (c *checker) split() (second func(), err error) {
	if c.straddler.kind == nil {
		return nil, errors.New("no straddler is chosen")
	}
	part, err := c.Number(c.straddler.least, c.straddler.most-1)
	if err != nil {
		return nil, err
	}
	second = c.later(func() { c.straddler.least = part + 1 })
	c.straddler.most = part
	return second, nil
}
