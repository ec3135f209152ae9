package arcflow

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

const (
	// The first buckets are at most so many to the horizon, and the last at least so many to a mean job.
	firstBuckets, lastBuckets = 48, 6
	// Above this many trials, a job is tried only near its flow of the round before.
	quickTrials = 400_000
	// mostCells limits the work of an exact bound.
	mostCells = 50e6
)

// priceCapacity raises the bound by the capacity relaxation, on finer and finer buckets, and lets each lead to plans.
func (s *search) priceCapacity() {
	jobs, length := float64(len(s.ofJob)), float64(s.meanLength())
	p := s.newCapacity(shiftFor(max(length, float64(s.horizon)/firstBuckets)), s.horizon)
	var span float64
	for j := range s.ofJob {
		span += p.span(j, nil)
	}
	var windows []problem.Window
	// These prices know nothing of changeovers. Without routings, a dive leads to better plans.
	polished := !s.routed && s.model.Factory.Rules().Has(problem.Changeovers)
	for temperature := float64(s.cutoff()) / jobs; ; p = p.refined() {
		if math.Ldexp(span, -p.shift) < quickTrials {
			windows = nil
		}
		if p.treeBytes(windows) > float64(s.memory/2) {
			return
		}
		t := p.newTrees(windows, s.work)
		if t == nil {
			return
		}
		// The smoothing need be no sharper than a part of the step in cost from one trial to the next.
		if temperature = t.cool(temperature, math.Ldexp(0.1*float64(s.cutoff())/jobs/length, p.shift)); s.work.Stopped() {
			return
		}
		fine, size := p.shift == 0 || math.Ldexp(lastBuckets, p.shift) <= length, problem.Time(span/mostCells)+1
		if !fine {
			size = max(size, problem.Time(1)<<p.shift/32)
		}
		bound := p.bound(size, int(s.memory/4/bytesPerStair), s.work)
		gain := bound - s.bound
		s.prove(bound, p.record)
		s.raise(bound)
		s.record.Logf("after prices for each %d units of the machines' time, the bound is %d", int64(1)<<p.shift, s.bound)
		var wishes []wish
		wishes, windows = t.solution()
		if led := s.lead(wishes); fine && !polished && s.bound < s.cutoff() {
			s.polish(led, s.work.Total())
			polished = true
		}
		// With routings, the network is far slower to reach what finer buckets do.
		if s.bound >= s.cutoff() || fine && (p.shift == 0 || !s.routed || gain < (s.cutoff()-s.bound)/100) {
			return
		}
	}
}
