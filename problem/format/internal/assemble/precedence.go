package assemble

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file makes steps wait for those before them in their order, and for the jobs that they name.

// waitOf returns a step's time for Wait, Lag or Outside. One that stands in the list of orders holds at the order's edge.
func (c *compiler) waitOf(s *step, role schema.Role) (quantity.Fraction, error) {
	e, stages := c.kept(s, role), s.order.stages
	edge := map[bool][]*step{true: stages[0], false: stages[len(stages)-1]}[role == schema.Lag]
	if e.Empty() || role == schema.Outside && !s.outside || c.works.routed && e.Place == nil && !slices.Contains(edge, s) {
		return quantity.Fraction{}, nil
	}
	wait, err := c.times.wait(e)
	if err != nil {
		return wait, e.blame(describe(c.jobs, s.job)+": the wait", err)
	}
	return wait, nil
}

// follow makes each of some steps wait for each of others.
func (c *compiler) follow(later, earlier []*step, least quantity.Fraction) error {
	for _, s := range later {
		lag, err := c.waitOf(s, schema.Lag)
		away, other := c.waitOf(s, schema.Outside)
		for _, before := range earlier {
			wait, third := c.waitOf(before, schema.Wait)
			if err = cmp.Or(err, other, third); err != nil {
				return err
			}
			if least.Cmp(wait) > 0 {
				wait = least
			}
			c.rules.Jobs[s.job].After = append(c.rules.Jobs[s.job].After, Predecessor{before.job, wait.Add(lag).Add(away)})
		}
	}
	return nil
}

func (c *compiler) addPrecedence() error {
	for _, s := range c.steps {
		stages := s.order.stages
		for i := 1; i < len(stages) && s == s.order.end; i++ {
			if err := c.follow(stages[i], stages[i-1], quantity.Fraction{}); err != nil {
				return err
			}
		}
		for i := 0; s == s.order.end && s.milestone && i < len(stages[len(stages)-1]); i++ {
			c.rules.Jobs[s.job].After = append(c.rules.Jobs[s.job].After, Predecessor{Job: stages[len(stages)-1][i].job})
		}
		if err := cmp.Or(c.addNamed(s, schema.After), c.addNamed(s, schema.Before)); err != nil {
			return err
		}
	}
	followed := c.followed()
	for _, s := range c.steps {
		if wait, _ := c.waitOf(s, schema.Wait); !followed[s.job] && wait.Sign() > 0 && !c.gives(Makespan) {
			c.NoteOnce(c.Line(s.job), "a wait after a job that no other follows changes nothing: its due date is for its end on the machine")
			break
		}
	}
	return nil
}

func (c *compiler) followed() []bool {
	followed := make([]bool, len(c.rules.Jobs))
	for _, job := range c.rules.Jobs {
		for _, before := range job.After {
			followed[before.Job] = true
		}
	}
	return followed
}

// addNamed adds the jobs that a step's cell for After or Before lists.
func (c *compiler) addNamed(s *step, role schema.Role) error {
	e := c.kept(s, role)
	if e.Empty() {
		return nil
	}
	items, keys, isList := e.items()
	if !isList || keys != nil {
		items = nil
		for _, name := range claim.NamesIn(e.Name(), func(name string) bool { return c.lookUp(s, name) != nil || c.works.left[claim.Loosely(name)] }) {
			items = append(items, e.with(table.Cell{Text: name, Kind: e.Kind}))
		}
	}
	for _, item := range items {
		var least quantity.Fraction
		if pair, keys, _ := item.items(); keys == nil && (len(pair) == 1 || len(pair) == 2) {
			var err error
			if item = pair[0]; len(pair) == 2 {
				least, err = c.times.wait(pair[1])
			}
			if err != nil {
				return e.blame(describe(c.jobs, s.job)+": the wait", err)
			}
		}
		others, err := c.resolve(s, item, role)
		if err != nil {
			return e.blame(describe(c.jobs, s.job), err)
		}
		later, earlier := []*step{s}, others
		if role == schema.Before {
			later, earlier = others, later
		}
		for i, next := range later {
			if first := next.order.stages[0][0]; first.milestone && slices.Contains(next.order.stages[1], next) {
				later[i] = first // it is sent out only then
			}
		}
		if err := c.follow(later, earlier, least); err != nil {
			return err
		}
	}
	return nil
}

// resolve returns the steps that a name stands for: for an order, its last ones or its first. A finished job gives none.
func (c *compiler) resolve(s *step, item Entry, role schema.Role) (steps []*step, err error) {
	name := strings.TrimSpace(item.Name())
	found := c.lookUp(s, name)
	position, isPosition := intake.PositionOf(name)
	switch {
	case found == nil && (c.works.left[claim.Loosely(name)] || name == "0" && !item.Object || claim.IsNothing(item.Cell) || strings.EqualFold(name, "no")):
		return nil, nil
	case found == nil && isPosition && position >= 1 && position <= int64(len(c.steps)) && !c.numbered && len(c.works.left) == 0 && !c.works.ordered && !c.works.routed:
		c.NoteOnce(item.Line, "took a number that names no job as a position in the list, from 1")
		return []*step{c.steps[position-1]}, nil
	case found == nil:
		known := make([]string, len(c.steps))
		for j, other := range c.steps {
			known[j] = cmp.Or(c.kept(other, schema.ID).Name(), other.order.name)
		}
		return nil, undefined("job", name, item, known)
	}
	for _, other := range found {
		if stages := other.order.stages; other != other.order.end || claim.Loosely(other.order.name) != claim.Loosely(name) {
			steps = append(steps, other)
		} else if role == schema.Before {
			steps = append(steps, stages[0]...)
		} else {
			steps = append(steps, stages[len(stages)-1]...)
		}
	}
	return steps, nil
}

// lookUp finds a step of the same order by its number or its name, or else any job or order.
func (c *compiler) lookUp(from *step, name string) []*step {
	key := claim.Loosely(name)
	for i := 0; i < len(from.order.steps) && len(from.order.steps) > 1; i++ {
		if s := from.order.steps[i]; key != "" && (claim.Loosely(s.label) == key || claim.Loosely(c.kept(s, schema.Step).Name()) == key) {
			return []*step{s}
		}
	}
	if c.named == nil {
		c.named = map[string][]*step{}
		for _, s := range c.steps {
			names := []string{c.kept(s, schema.ID).Name(), c.jobs[s.job].Name}
			if s == s.order.end {
				names = append(names, s.order.name)
			}
			if number := c.kept(s, schema.Step).Name(); number != "" {
				names = append(names, s.order.name+"/"+number, s.order.name+"-"+number, s.order.name+"."+number)
			}
			for _, name := range names {
				if key := claim.Loosely(name); key != "" && !slices.Contains(c.named[key][max(len(c.named[key])-1, 0):], s) {
					_, digits := number.Whole(key)
					c.named[key], c.numbered = append(c.named[key], s), c.numbered || digits
				}
			}
		}
	}
	return c.named[key]
}
