package shops

import (
	"errors"
	"math/big"

	"github.com/cddsolve/cddsolve/problem"
)

const (
	// mostValue bounds the size of a price, of an offer's scaled cost, and of the least value from a node on.
	mostValue scaled = 1 << 59
	// never is the loss of a skip that leads nowhere. It passes every slack, and can still be added to one.
	never scaled = 1 << 62
)

var (
	errTooLarge = errors.New("its prices or its shift are too large for this graph")
	errNoPrices = errors.New("this case has no prices yet")
)

type prices struct {
	shift int64
	ofJob []scaled
	tilts []tilt
}

// labels are what prices show about a graph.
type labels struct {
	*graph
	*prices
	bound  *big.Int
	toGo   []scaled // for each node, the least value from there on
	losses []loss   // for each node
}

// loss is how much each choice at an offer adds to the least value that a path through it can still have.
type loss struct{ take, skip scaled }

func (c *checker) readPrices() error {
	shift, err := c.Number(0, mostShift)
	if err != nil {
		return err
	}
	c.prices, c.labels = &prices{shift: shift}, nil
	for range c.model.jobs {
		price, err := c.Number(-int64(mostValue), int64(mostValue))
		if err != nil {
			return err
		}
		c.prices.ofJob = append(c.prices.ofJob, scaled(price))
	}
	if err := c.EndLine(); err != nil || c.graph == nil {
		return err
	}
	if c.labels, err = c.prices.label(c.graph); err == nil && slackOf(c.aim, shift, c.labels.bound) < 0 {
		c.graph, c.labels = nil, nil
	}
	return err
}

func (p *prices) label(g *graph) (*labels, error) {
	toGo := make([]scaled, len(g.offers))
	l := &labels{graph: g, prices: p, bound: new(big.Int), toGo: toGo, losses: make([]loss, len(g.offers))}
	for v := firstOffer; int(v) < len(g.offers); v++ {
		o := &g.offers[v]
		if scaled(o.cost) > mostValue>>p.shift {
			return nil, errTooLarge
		}
		taken := scaled(o.cost)<<p.shift + toGo[o.take]
		if o.job >= 0 {
			taken -= p.ofJob[o.job]
		}
		if o.skip == dead {
			toGo[v], l.losses[v] = taken, loss{0, never}
		} else {
			toGo[v] = min(taken, toGo[o.skip])
			l.losses[v] = loss{taken - toGo[v], toGo[o.skip] - toGo[v]}
		}
		if toGo[v] < -mostValue || toGo[v] > mostValue {
			return nil, errTooLarge
		}
	}
	for _, price := range p.ofJob {
		addProduct(l.bound, 1, price)
	}
	for k, root := range g.roots {
		addProduct(l.bound, g.model.classes[k].machines, toGo[root])
	}
	return l, nil
}

// replacePriced is replace for a step that uses the latest prices. The slack is what the paths of a plan can lose
// together, if it costs at most the given aim.
func (c *checker) replacePriced(aim problem.Cost, next func(l *labels, slack scaled) (*graph, error)) error {
	if c.prices == nil {
		return errNoPrices
	}
	return c.replace(func() (_ *graph, err error) {
		if c.labels == nil {
			if c.labels, err = c.prices.label(c.graph); err != nil {
				return nil, err
			}
		}
		slack := slackOf(aim, c.labels.shift, c.labels.bound)
		if slack == mostSlack {
			return nil, errTooLarge
		}
		return next(c.labels, slack)
	})
}

func (c *checker) drop() error {
	aim, err := c.readAim()
	if err != nil {
		return err
	}
	return c.replacePriced(aim, func(l *labels, slack scaled) (*graph, error) { return l.within(slack), nil })
}

// within returns the graph of the offers that some path takes at a loss of at most the slack.
func (l *labels) within(slack scaled) *graph {
	lost := make([]scaled, len(l.offers)) // the least on the way to each node
	for v := range lost {
		lost[v] = slack + 1
	}
	for _, root := range l.roots {
		lost[root] = 0
	}
	for v := node(len(l.offers) - 1); v >= firstOffer; v-- {
		o := &l.offers[v]
		lost[o.take] = min(lost[o.take], lost[v]+l.losses[v].take)
		lost[o.skip] = min(lost[o.skip], lost[v]+l.losses[v].skip)
	}
	return l.only(func(v node) bool { return lost[v]+l.losses[v].take <= slack })
}
