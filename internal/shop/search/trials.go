package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	mostTrials = 24
	ties       = 2   // plans of equal cost keep a sweep busy as if its slack were this much larger
	sweepPower = 4.0 // the work of a sweep grows about as this power of its slack
	// promising is the load below which parting pays. It passes 1, as an answer also takes states away by itself.
	promising = 1.3
)

// parting is the two cases of a question, priced.
type parting struct {
	assignment.Doubt
	yes, no *subcase
	load    float64 // the likely work of sweeping both, as a share of that for the whole case
}

// trials is the search for a good way to part a case.
type trials struct {
	listed bool
	doubts []assignment.Doubt // not tried yet
	best   *parting
	work   plugin.Work
}

func (t *trials) arePromising() bool { return t.best != nil && t.best.load < promising }

// tryQuestions prices the answers to more questions until the case's trials have had that much work.
func (e *explorer) tryQuestions(c *subcase, work plugin.Work) {
	// The best parting and the one on trial are four graphs beside a sweep.
	if c.graph.Size() > e.mostOffers()/4 {
		return
	}
	t := &c.trials
	for e.listDoubts(c); len(t.doubts) > 0 && t.work < work && !e.done(); t.doubts = t.doubts[1:] {
		began, p := e.work.Total(), e.answer(c, t.doubts[0])
		room := func(c *subcase) float64 { return max(float64(e.aim())-c.potential, 0) + ties }
		for _, part := range []*subcase{p.yes, p.no} {
			if e.price(part, e.spread) == open {
				p.load += math.Pow(min(room(part)/room(c), 1), sweepPower)
			}
			part.labels, part.mix = nil, nil
		}
		if t.work += e.work.Total() - began; t.best == nil || p.load < t.best.load {
			t.best = p
		}
	}
}

func (e *explorer) listDoubts(c *subcase) {
	if t := &c.trials; !t.listed {
		if t.listed, t.doubts = true, c.mix.Doubts(); len(t.doubts) > 0 {
			t.doubts = t.doubts[:min(len(t.doubts), mostTrials)]
			return
		}
		if question, found := c.graph.AnyQuestion(); found {
			t.doubts = []assignment.Doubt{{Question: question}}
		}
	}
}

func (e *explorer) answer(c *subcase, doubt assignment.Doubt) *parting {
	const warmer = 2
	e.work.Spend(60 * c.graph.Size())
	part := func(yes bool) *subcase {
		return &subcase{graph: c.graph.Answer(doubt.Question, yes), prices: c.prices.Warmed(warmer), proof: c.proof.Part(), coarse: c.coarse}
	}
	return &parting{Doubt: doubt, yes: part(true), no: part(false)}
}

// part returns the two cases of the best question, the likelier first, or nil if each job has only one place.
func (e *explorer) part(c *subcase) (first, second *subcase) {
	p := c.trials.best
	if p == nil {
		if e.listDoubts(c); len(c.trials.doubts) == 0 {
			return nil, nil
		}
		p = e.answer(c, c.trials.doubts[0])
	}
	c.proof.Ask(p.Question, p.yes.proof, p.no.proof)
	// Only the proof is needed from here on.
	if *c = (subcase{proof: c.proof}); p.Yes < 0.5 {
		return p.no, p.yes
	}
	return p.yes, p.no
}
