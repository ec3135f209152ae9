package factories

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// capacity checks a Lagrangian bound in which a lane runs any number of jobs at once, and charges rent for its time. Each job
// keeps at most one successor, its parent, so the jobs form trees. Its values are costs times scale.
type capacity struct {
	*checker
	cellWidth time
	scale     cost
	parents   []link   // by job, with a nil job for a root
	rents     [][]cost // of the first lane of each class: up to each cell, and after the last
	value     exact.Int
}

func (c *checker) capacity() error {
	sizes, err := numbers(c.Reader, 2, 1, never)
	if err != nil {
		return err
	}
	p := &capacity{checker: c, cellWidth: sizes[0], scale: cost(sizes[1]), parents: make([]link, len(c.jobs)), rents: make([][]cost, len(c.lanes))}
	if err := p.readParents(); err != nil {
		return err
	}
	// All jobs together pay at most 2^61, so no sum in a tree overflows.
	room := wide(unreachable / cost(max(len(c.jobs), 1))).Sub(exact.Product(int64(p.scale), int64(c.aim)))
	for covered := make([]bool, len(c.lanes)); slices.Contains(covered, false); {
		if err := p.readRates(covered, cost(room.Clamp(-1, int64(unreachable)))); err != nil {
			return err
		}
	}
	if err := c.Expect("closed"); err != nil {
		return err
	}
	below := slices.Repeat([]prefix{noJobs}, len(c.jobs))
	for _, job := range c.order {
		tree, err := p.tree(job, below[job.index])
		if err != nil || len(tree) == 0 {
			return errors.Join(err, c.EndLine())
		}
		c.held, below[job.index] = c.held-32*int64(len(below[job.index])), nil
		if parent := p.parents[job.index]; parent.job == nil {
			p.value = p.value.Add(wide(tree.least()))
		} else {
			sum := tree.plus(parent.wait, below[parent.index])
			c.held, below[parent.index] = c.held+32*int64(len(sum)-len(below[parent.index])), sum
		}
	}
	return c.closeBy(p.value, p.scale)
}

func (p *capacity) readParents() error {
	parents, err := numbers(p.Reader, len(p.jobs), 0, int64(len(p.jobs)))
	if err != nil {
		return err
	}
	for j := range p.jobs {
		for _, before := range p.jobs[j].before {
			if own := &p.parents[before.index]; parents[before.index] == int64(j)+1 {
				*own = link{&p.jobs[j], max(own.wait, before.wait)}
			}
		}
	}
	for j, parent := range parents {
		if parent > 0 && p.parents[j].job == nil {
			return errors.New("a job's parent does not wait for it")
		}
	}
	return p.EndLine()
}

// readRates reads the lanes of a class, and what a unit of their time costs in each cell. One lane may cost at most so much.
func (p *capacity) readRates(covered []bool, most cost) error {
	if err := p.Expect("class"); err != nil {
		return err
	}
	own, err := p.readLanes(covered)
	if err != nil {
		return err
	}
	if err := p.Expect("rates"); err != nil {
		return err
	}
	rents := []cost{0}
	for total := cost(0); ; rents = append(rents, total) {
		if total > most || int64(len(rents)-1) > int64(never/p.cellWidth) {
			return errors.New("the values of trees could pass 2^61, or the cells 2^62")
		}
		if !p.More() {
			p.rents[own[0].index], p.value = rents, p.value.Sub(exact.Product(int64(total), int64(len(own))))
			return nil
		}
		rate, err := p.Number(0, int64(unreachable)/int64(p.cellWidth))
		if err == nil {
			err = p.hold(16)
		}
		if err != nil {
			return err
		}
		total += cost(rate) * cost(p.cellWidth)
	}
}

// tree returns, for each real time, the least value of a job that has ended by then and of the trees below it. It is empty if
// they cannot run within the aim.
func (p *capacity) tree(j *job, below prefix) (tree prefix, err error) {
	for _, o := range j.options {
		if rents := p.rents[o.lane.index]; rents != nil {
			var own prefix
			charges := p.charges(o, rents)
			overlaps(below, charges, 0, func(from, to time, a, b *piece) {
				length := o.end(o.working(from)) - from
				own = own.lowered(piece{from + length, to + length, a.at(from) + b.at(from), a.slope + b.slope})
			})
			tree = tree.orElse(own)
			size := 64 * (len(charges) + len(own) + len(tree))
			if err := p.hold(size); err != nil {
				return nil, err
			}
			p.held -= int64(size)
		}
	}
	return tree, nil
}

// charges returns, by its real start, what a job pays with its rent, wherever it pays at most the aim without that.
func (p *capacity) charges(o *option, rents []cost) (charges curve) {
	cells := time(len(rents) - 1)
	// until returns the rent up to a time, and for how much longer that rises evenly.
	until := func(t time) (cost, time) {
		cell, within := t/p.cellWidth, t%p.cellWidth
		if cell >= cells {
			return rents[cells], never
		}
		return rents[cell] + (rents[cell+1]-rents[cell])/cost(p.cellWidth)*cost(within), p.cellWidth - within
	}
	for _, costs := range o.curve(o.first, o.last, atCost, nil) {
		at := func(start time) (cost, time) {
			before, startRoom := until(start)
			after, endRoom := until(start + o.length)
			return p.scale*costs.at(start) + after - before, min(startRoom, endRoom)
		}
		ahead := o.real(costs.from) - costs.from
		for first, last := (curve{costs}).upTo(p.aim); first <= last; {
			value, room := at(first)
			room = min(room-1, last-first)
			next := piece{from: first + ahead, to: first + ahead + room, value: value}
			if room > 0 {
				value, _ = at(first + 1)
				next.slope = value - next.value
			}
			charges, first = append(charges, next), first+room+1
		}
	}
	return charges
}
