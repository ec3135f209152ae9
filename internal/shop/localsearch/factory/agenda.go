package factory

import (
	"math"
	"slices"
)

// A heat is a temperature, as a multiple of the scale.
type heat float64

// An approach is one kind of cooling. No one heat suits all factories.
type approach struct {
	heat  heat
	share float64 // of the work, while no approach does better than another
}

var approaches = [...]approach{{0.05, 1}, {0.3, 1}, {1.5, 1}, {6, 0.5}}

const (
	firstWork = 20_000
	growth    = 1.6
	discount  = 0.25
)

type agenda struct {
	records [len(approaches)]record
	focus   []job
}

type record struct {
	tries   int
	charged float64
}

func (w *worker) attempt() bool {
	next := 0
	for i, r := range w.records {
		if r.charged/approaches[i].share < w.records[next].charged/approaches[next].share {
			next = i
		}
	}
	w.adopt()
	w.load(w.champion)
	w.focus = slices.DeleteFunc(append(w.focus[:0], w.ByStart...), func(j job) bool { return w.Steps[j].Milestone })
	if len(w.focus) == 0 {
		return false
	}
	r, began := &w.records[next], w.Work
	w.cool(w.focus, approaches[next].heat, firstWork*float64(len(w.focus))*math.Pow(growth, float64(r.tries)))
	r.tries++
	if work := float64(w.Work - began); w.keep() {
		r.charged += discount * work
	} else {
		r.charged += work
	}
	return !math.IsInf(w.left(), 1) || w.Work < 20*w.improvedAt+1000*firstWork*len(w.focus)
}

const stepWork = 100_000

func (w *worker) cool(focus []job, from heat, work float64) {
	hot, cold := float64(from)*w.scale, float64(min(from/15, 0.02))*w.scale
	began, seconds, tendAt := w.Work, w.left(), w.Work
	for progress := 0.0; progress < 1 && w.going(); {
		temperature := hot * math.Pow(cold/hot, progress/0.9)
		if progress > 0.9 {
			temperature = cold / math.Pow(20, (progress-0.9)/0.1)
		}
		w.stir(focus, temperature, min(stepWork, int(work/32)+1))
		if w.Work >= tendAt {
			tendAt = w.Work + max(int(work/100), 2000*len(w.Steps))
			w.adjustPenalty()
			if w.Families() > 1 {
				w.findMembers()
			}
		}
		if progress = float64(w.Work-began) / work; !math.IsInf(seconds, 1) {
			progress = max(progress, 1.02*(1-w.left()/seconds))
		}
	}
}
