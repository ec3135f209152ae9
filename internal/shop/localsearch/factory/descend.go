package factory

import "math"

// descent is a queue of the jobs around which a cheaper plan may lie.
type descent struct {
	queue  []job
	queued []bool
}

func (s *searcher) suspect(j job) {
	if s.IsJob(j) && !s.queued[j] && !s.Steps[j].Milestone {
		s.queued[j], s.queue = true, append(s.queue, j)
	}
}

// descend tries moves on each suspect until none is left, and makes those that cost nothing more. A move that pays
// makes suspects of the jobs that it gives new neighbours.
func (w *worker) descend() {
	for len(w.queue) > 0 {
		at, last := w.random.Below(len(w.queue)), len(w.queue)-1
		j := w.queue[at]
		w.queue[at], w.queue, w.queued[j] = w.queue[last], w.queue[:last], false
		if w.Work-w.reported > stepWork && !w.going() || w.stopped {
			continue
		}
		for tries := 0; tries < min(len(w.moves), 40) && !w.queued[j]; tries++ {
			if w.tolerance = 0; w.try(j) && w.rise < -w.scale*1e-9 {
				w.suspectEdited()
			}
		}
	}
}

func (s *searcher) suspectEdited() {
	for _, j := range s.Edited {
		s.suspect(j)
		s.suspect(s.Nodes[j].Prev)
	}
}

// descendFrom descends around the neighbours that neither of two plans has, or around all if there are none.
func (w *worker) descendFrom(a, b individual) {
	for _, j := range w.movable {
		prev := w.Nodes[j].Prev
		if !w.IsJob(prev) {
			prev = -1
		}
		if a.prev == nil || prev != a.prev[j] && prev != b.prev[j] {
			w.suspect(j)
			w.suspect(w.Nodes[j].Prev)
		}
	}
	w.descend()
}

// kick makes a few moves that cost much, at about one time, and descends from there.
func (w *worker) kick() {
	const reach, maxTries = 30, 200
	centre, moves := w.random.Below(len(w.ByStart)), 1+w.random.Below(4)
	w.tolerance = w.scale * math.Exp(3.5*w.random.Fraction())
	for tries := 0; moves > 0 && tries < maxTries; tries++ {
		at := centre + w.random.Below(2*reach) - reach
		if at < 0 || at >= len(w.ByStart) || w.isMilestone(w.ByStart[at]) {
			continue
		}
		if w.try(w.ByStart[at]) && w.rise > w.tolerance/20 {
			w.suspectEdited()
			moves--
		}
	}
	w.forgetBest()
	w.descend()
}
