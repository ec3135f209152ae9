package timing

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Timer times jobs within one stretch. Its zero value is ready, and it keeps its memory between calls.
type Timer struct {
	bends []bend // a heap, with the latest on top
}

// bend is a point where the slope of a convex cost rises by weight.
type bend struct {
	at     problem.Time
	weight problem.Weight
}

// Time gives slots, in their order, the earliest ends that cost least within a stretch. It returns false, and leaves
// the ends meaningless, if they do not fit.
func (t *Timer) Time(slots []Slot, stretch problem.Window) bool {
	// A job's delay is its end less the lengths up to it, so the order only asks that delays never fall. The heap
	// holds the falling part of the least cost of the jobs so far, as a function of the last one's delay.
	t.bends = t.bends[:0]
	least, load := stretch.From, problem.Time(0)
	for i := range slots {
		slot := &slots[i]
		least = max(least, slot.Release-load)
		load += slot.Length
		from, to := slot.Due.From-load, slot.Due.To-load
		added := slot.Alpha
		if len(t.bends) > 0 && t.bends[0].at > to {
			moved := t.flatten(max(to, least), slot.Beta)
			if from == to {
				added += moved
			} else if moved > 0 && to > least {
				t.push(bend{to, moved})
			}
		}
		if added > 0 && from > least {
			t.push(bend{from, added})
		}
		slot.End = least
		if len(t.bends) > 0 {
			slot.End = max(least, t.bends[0].at)
		}
	}
	delay := stretch.To - load
	if delay < least {
		return false
	}
	for i := len(slots) - 1; i >= 0; i-- {
		slot := &slots[i]
		delay = min(delay, slot.End)
		slot.End = delay + load
		load -= slot.Length
	}
	return true
}

// TimeStretches retimes the feasible slots of a machine, each within the stretch that it is in.
func (t *Timer) TimeStretches(calendar *model.Calendar, slots []Slot) {
	for len(slots) > 0 {
		stretch, n := calendar.Stretch(slots[0].Start(), slots[0].Length), 1
		for n < len(slots) && slots[n].End <= stretch.To {
			n++
		}
		t.Time(slots[:n], stretch)
		slots = slots[n:]
	}
}

// flatten takes up to weight from the latest bends after a time, and returns how much it took.
func (t *Timer) flatten(after problem.Time, weight problem.Weight) problem.Weight {
	rest := weight
	for len(t.bends) > 0 && t.bends[0].at > after {
		if t.bends[0].weight > rest {
			t.bends[0].weight -= rest
			return weight
		}
		rest -= t.bends[0].weight
		t.pop()
	}
	return weight - rest
}

func (t *Timer) push(b bend) {
	t.bends = append(t.bends, b)
	heap, i := t.bends, len(t.bends)-1
	for i > 0 && heap[(i-1)/2].at < b.at {
		heap[i], i = heap[(i-1)/2], (i-1)/2
	}
	heap[i] = b
}

func (t *Timer) pop() {
	n := len(t.bends) - 1
	heap, last := t.bends, t.bends[n]
	t.bends = heap[:n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		var right int
		if heap[child+1].at > heap[child].at {
			right = 1
		}
		if child += right; heap[child].at <= last.at {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = last
}
