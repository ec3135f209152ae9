package plain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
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
	index  int // from 0, in order of first appearance; a certificate counts from 1
	length int64
	weight [2]int64 // α and β
	counts
}

func (k *kind) String() string { return fmt.Sprint("kind ", k.index+1) }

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
	stops     []stop // scratch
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
		k := byData[data]
		if k == nil {
			k = &kind{index: len(s.kinds), length: data[0], weight: [2]int64{data[1], data[2]}}
			byData[data], s.kinds = k, append(s.kinds, k)
		}
		k.free++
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
				cmp.Compare(a.index, b.index))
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
