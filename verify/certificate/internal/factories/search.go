package factories

import (
	"errors"
	"fmt"
	"slices"
)

// mostSearched bounds the jobs of a search, and so its depth and its sums.
const mostSearched = 1 << 10

// search checks a tree of nodes.
type search struct {
	*checker
	*node
	kept []*label // by their numbers; nil until the node is closed
}

func (c *checker) search() error {
	if err := c.EndLine(); err != nil {
		return err
	}
	if len(c.jobs) > mostSearched {
		return fmt.Errorf("a search takes at most %d jobs", mostSearched)
	}
	n, err := newNode(c.model)
	if err != nil {
		return err
	}
	return (&search{checker: c, node: n}).visit(nil, false)
}

// visit checks the steps of the present node, up to the one that closes it. It has the prices of an ancestor, or nil. Once
// a node is refuted, its steps and those below it need no more bounds.
func (s *search) visit(priced *prices, refuted bool) error {
	held, naps := 0, len(s.naps)
	defer func() {
		s.wake(naps)
		s.held -= int64(held)
	}()
	for {
		step, err := s.NextStep()
		if err == nil {
			err = s.budget.Err()
		}
		switch {
		case err != nil:
			return err
		case step == "like":
			return s.readLike()
		case len(s.placed) == len(s.jobs):
			return s.timing(step, s.wholeRanges(), refuted || s.placedCost() > s.aim, 0)
		}
		refuted = refuted || s.bound(priced, s.aim)
		switch step {
		case "next", "keep":
			err = s.branch(step == "keep", priced, refuted)
		case "prices":
			s.held, held = s.held-int64(held), 0
			if priced, err = s.readPrices(refuted); err == nil {
				held = priced.bytes
			}
		case "closed":
			if !refuted {
				return errOpen
			}
			return s.EndLine()
		default:
			return errors.New("there is no such step here")
		}
		if err != nil {
			return err
		}
	}
}

// branch checks the node in which a job comes next on a lane, and then puts the job to sleep there.
func (s *search) branch(keep bool, priced *prices, refuted bool) error {
	job, err := s.readJob()
	if err != nil {
		return err
	}
	machines := s.factory.Base().MachineCount()
	machine, err := s.LastNumber(0, int64(machines))
	if err != nil {
		return err
	}
	at := slices.IndexFunc(job.options, func(o *option) bool {
		return int64(o.lane.index)+1 == machine && o.length > 0 || machine == 0 && o.length == 0
	})
	if at < 0 || !s.isReady(job) || s.nextStart(job.options[at]) > job.options[at].last {
		return errors.New("the job cannot come next there")
	}
	o, number := job.options[at], len(s.kept)
	if keep {
		s.kept = append(s.kept, nil)
	}
	s.place(o)
	priced.place(s.node, job)
	if err := s.visit(priced, refuted); err != nil {
		return err
	}
	if keep {
		s.kept[number] = s.label()
		err = s.hold(s.kept[number].bytes())
	}
	s.unplace()
	s.sleepOnTwins(o)
	return err
}
