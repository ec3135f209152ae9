package retime

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/problem"
)

// None stands for the job before the first of a lane.
const None = -1

// Sequences say, for each job, how and after which job it runs.
type Sequences struct {
	Modes []*lanes.Mode
	Prior []int          // on its lane, or None
	Gap   []problem.Time // the changeover before it
	Order []int          // has each job after its prior and its predecessors
}

// NewSequences takes a model in which each job has one mode, and the jobs of each machine in order. An error says why
// they have no timing.
func NewSequences(model *lanes.Model, lists [][]int) (*Sequences, error) {
	n := len(model.Jobs)
	s := &Sequences{Modes: make([]*lanes.Mode, n), Prior: make([]int, n), Gap: make([]problem.Time, n)}
	ordered := model.Factory.Clone()
	for lane, list := range lists {
		prior, family := None, model.Lanes[lane].Mounted
		for _, j := range list {
			if s.Modes[j], s.Prior[j] = &model.Jobs[j].Modes[0], None; s.Modes[j].Length == 0 {
				continue
			}
			if prior != None {
				ordered.AddPredecessor(j, problem.Predecessor{Job: prior})
			}
			s.Gap[j], _ = model.Changeover(lane, family, model.Jobs[j].Family)
			s.Prior[j], prior, family = prior, j, model.Jobs[j].Family
		}
	}
	if circle, ok := errors.AsType[*problem.JobError](ordered.Validate()); ok {
		return nil, fmt.Errorf("with each job after the one before it on its machine, %s", circle.Cause)
	}
	s.Order = ordered.TopologicalOrder()

	starts := make([]problem.Time, n)
	for _, j := range s.Order {
		starts[j] = s.Earliest(j, 0, starts)
		mode, name := s.Modes[j], model.Factory.Base().Label(j)
		if start := mode.RealStart(starts[j]); start > mode.Job.LastStart {
			return nil, fmt.Errorf("job %q has the fixed start %d, but its first possible start from then on is %d", name, mode.Job.LastStart, start)
		}
		if end := mode.RealEnd(starts[j]); end > mode.Job.LastEnd {
			return nil, fmt.Errorf("job %q has the hard deadline %d, but cannot end before %d", name, mode.Job.LastEnd, end)
		}
	}
	return s, nil
}

// Earliest returns the first start that job j can have from a start on, given those of the jobs before it.
func (s *Sequences) Earliest(j int, from problem.Time, starts []problem.Time) problem.Time {
	mode := s.Modes[j]
	free, ready := s.Gap[j], mode.Job.Release
	if prior := s.Prior[j]; prior != None {
		free += starts[prior] + s.Modes[prior].Length
	}
	for _, before := range mode.Job.Before {
		ready = max(ready, s.Modes[before.Job].RealEnd(starts[before.Job])+before.Wait)
	}
	return mode.Fit(max(from, free, mode.Clock.Working(ready)))
}
