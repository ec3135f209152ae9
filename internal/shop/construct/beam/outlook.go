package beam

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// outlook is what the states of a round share. They have placed nearly the same jobs, so the prospects that one has
// left are those of a reference set, corrected for the few jobs in which it differs.
type outlook struct {
	reference set
	left      []float64 // at each edge, the prospects of the jobs outside the reference
	differing []difference

	// The shortlist is the jobs that are worth trying now. It is drawn from the pool, which is drawn from all jobs.
	shortlist, pool []int32
	poolUntil       problem.Time
	poolPlaced      int32 // how many jobs may be placed before the pool is drawn again

	common, commonBefore set // the jobs that all states have placed: now, and when the pool was drawn
	losses               []float64
	sorted               []float64
	window               []float64
}

// difference is a job that a state has placed (−1) or left (+1), unlike the reference.
type difference struct {
	prospects []float32
	sign      float64
}

func (o *outlook) begin(g *Guide) {
	o.reference, o.commonBefore, o.left = newSet(len(g.jobs)), newSet(len(g.jobs)), slices.Clone(g.total)
}

// compare lists the jobs in which a set differs from the reference.
func (s *Search) compare(jobs set) {
	o := &s.outlook
	o.differing = o.differing[:0]
	for w, word := range jobs {
		for differs := word ^ o.reference[w]; differs != 0; differs &= differs - 1 {
			bit := bits.TrailingZeros64(differs)
			o.differing = append(o.differing, difference{s.row(64*w + bit), 1 - 2*float64(word>>bit&1)})
		}
	}
	s.work += plugin.Work(len(jobs)/2 + 6*len(o.differing))
}

// leftAt returns the prospects that the last compared set has left at an edge.
func (o *outlook) leftAt(edge int) float64 {
	left := o.left[edge]
	for _, d := range o.differing {
		left += d.sign * float64(d.prospects[edge])
	}
	return left
}

// refer takes the first state of a round as the reference, and draws the shortlist.
func (s *Search) refer(open []int32) {
	o, first := &s.outlook, &s.states[open[0]]
	s.compare(first.jobs)
	for _, d := range o.differing {
		for edge, prospect := range d.prospects {
			o.left[edge] += d.sign * float64(prospect)
		}
	}
	s.work += plugin.Work(len(o.differing) * len(o.left) / 2)
	copy(o.reference, first.jobs)
	o.common = append(o.common[:0], first.jobs...)
	for _, id := range open[1:] {
		for w, word := range s.states[id].jobs {
			o.common[w] &= word
		}
	}
	now := slices.Min(first.free)
	if now >= o.poolUntil || first.placed >= o.poolPlaced {
		o.pool = o.pool[:0]
		for j := range int32(len(s.jobs)) {
			// States of later stages may have left a job that all of this round have placed.
			if !o.common.has(j) || !o.commonBefore.has(j) {
				o.pool = append(o.pool, j)
			}
		}
		copy(o.commonBefore, o.common)
		turnover := shortlistSize/4 + len(s.jobs)/256
		ahead := problem.Time(s.mean*float64(turnover)/float64(len(first.free))) + 1
		o.pool = s.keepBest(o.pool, 2*shortlistSize+3*turnover, now, now+ahead)
		o.poolUntil, o.poolPlaced = now+ahead, first.placed+int32(turnover)
	}
	o.shortlist = o.shortlist[:0]
	for _, j := range o.pool {
		if !o.common.has(j) {
			o.shortlist = append(o.shortlist, j)
		}
	}
	o.shortlist = s.keepBest(o.shortlist, shortlistSize, now, now+problem.Time(s.mean/2))
}

// keepBest keeps count of the jobs outside the reference: those that lose least by starting between two times and not
// later. It also keeps the jobs within the reference, which some state has yet to place.
func (s *Search) keepBest(jobs []int32, count int, from, to problem.Time) []int32 {
	o := &s.outlook
	o.losses, o.sorted = o.losses[:0], o.sorted[:0]
	later, _ := s.locate(to + problem.Time(s.mean))
	for _, j := range jobs {
		loss, job := math.Inf(1), &s.jobs[j]
		for c := range s.classes {
			if m, length := s.classes[c].Machines[0], s.classes[c].Lengths[j]; length != problem.Barred && job.Release <= to+s.width {
				loss = min(loss, s.value(int(j), m, max(min(job.Due.From-length, to), from, job.Release), length))
			}
		}
		loss -= s.least[j] + float64(s.row(int(j))[later+1])
		if o.losses = append(o.losses, loss); !o.reference.has(j) {
			o.sorted = append(o.sorted, loss)
		}
	}
	s.work += plugin.Work(len(jobs) * (8 + 8*len(s.classes)))
	if len(o.sorted) <= count {
		return jobs
	}
	cutoff, ties := smallest(o.sorted, count)
	kept := jobs[:0]
	for i, j := range jobs {
		if o.losses[i] == cutoff && !o.reference.has(j) {
			ties--
		}
		if o.losses[i] < cutoff || o.losses[i] == cutoff && ties >= 0 || o.reference.has(j) {
			kept = append(kept, j)
		}
	}
	return kept
}
