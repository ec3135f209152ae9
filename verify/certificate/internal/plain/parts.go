package plain

import (
	"errors"
	"fmt"
)

// unrestricted moves the due date to P. No optimum rises when the due date does.
func (c *checker) unrestricted() error {
	if c.previous != "" {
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
		return nil, fmt.Errorf("a job of %v may still straddle", k)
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
		return nil, fmt.Errorf("%v is not a candidate", k)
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
