package branch

import (
	"fmt"

	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// The checker of certificates repeats the bounds and dominance rules of this package with code of its own. A search that
// prunes more needs a new step in docs/theory/factory-certificates.md.

var errLongProof = fmt.Errorf("%w: the certificate outgrew the memory limit", plugin.ErrGaveUp)

// newLog returns nil unless the record wants proofs.
func newLog(record Record) *steps.Log {
	if steps.ProverOf(record) != nil {
		return new(steps.Log)
	}
	return nil
}

// raise publishes a bound that the root has, after the steps so far.
func (s *search) raise(bound problem.Cost) {
	if s.log == nil {
		s.record.RaiseBound(bound)
	} else {
		steps.ProverOf(s.record).Prove(bound, s.log.Closing())
	}
}

// logNext names the lane of a milestone 0.
func (s *search) logNext(o *option) {
	if o.Length == 0 {
		s.log.Add(steps.Next, int64(o.job)+1, 0)
	} else {
		s.log.Add(steps.Next, int64(o.job)+1, int64(o.Lane)+1)
	}
	// A log that grows is held twice for a moment.
	if s.log.Size() > s.logRoom/2 && s.err == nil {
		s.err = errLongProof
	}
}

func (r *relaxation) record(log *steps.Log) {
	if log == nil {
		return
	}
	prices := []int64{int64(r.scale)}
	for _, reward := range r.rewards {
		prices = append(prices, int64(reward))
	}
	var tolls, grids []int64
	for i, link := range r.links {
		if toll := r.tolls[i]; toll[0]+toll[1] > 0 {
			tolls = append(tolls, int64(link.to)+1, int64(link.number)+1, int64(link.knee), int64(toll[0]), int64(toll[1]))
		}
	}
	for m := range r.model.Factory.Base().MachineCount() {
		grids = append(grids, int64(r.paths[m].width), int64(r.paths[m].cells))
	}
	log.Add(steps.Prices, prices...)
	log.Add(steps.Tolls, tolls...)
	log.Add(steps.Grids, grids...)
}
