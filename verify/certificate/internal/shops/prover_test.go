package shops_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

// prover knows the grammar of the steps and nothing of their meaning. It writes a proof at random, keeps the steps that
// the checker accepts, and writes the rest anew.
type prover struct {
	shop          *problem.Shop
	bound, aim    problem.Cost
	jobs, classes int
	random        *rand.Rand
	steps         []string
	pairs         int
}

// prove returns the steps that the checker accepted, and whether they prove the bound. An error is no verdict.
func prove(shop *problem.Shop, bound problem.Cost, random *rand.Rand) (steps []string, done bool, err error) {
	const tries = 5
	jobs, classes, instant := shops.Outline(shop)
	p := &prover{shop: shop, bound: bound, aim: bound - 1 - instant, jobs: jobs, classes: classes, random: random}
	if _, err := check(shop, claim(shop, bound)); err == nil {
		return nil, true, nil
	}
	for try := 1; try <= tries; try++ {
		p.finish(try < tries)
		// Random steps can multiply a graph, and the limit keeps the work for one shop short.
		_, err := certificate.CheckShop(context.Background(), shop, strings.NewReader(claim(shop, bound, p.steps...)), 2*tightMemory)
		if errors.Is(err, certificate.ErrMemory) {
			p.steps = nil
			continue
		}
		if refusal(err) == nil {
			return p.steps, err == nil, err
		}
		p.steps = p.steps[:min(max(refusal(err).Line-headerLines-1, 0), len(p.steps))]
	}
	return p.steps, false, nil
}

func (p *prover) add(words ...any) {
	p.steps = append(p.steps, strings.TrimSuffix(fmt.Sprintln(words...), "\n"))
}

func (p *prover) oneIn(count int) bool { return p.random.IntN(count) == 0 }

// finish adds steps until no case is open, or if it is bold sometimes fewer. If it is not, it closes each case by a
// sweep that any true claim passes.
func (p *prover) finish(bold bool) {
	if len(p.steps) <= p.classes+1 {
		p.steps = drawRents(p.random, p.classes)
		if bold && p.oneIn(4) {
			p.add("closed")
			return
		}
		p.add("build", p.drawAim(bold))
	}
	open := 1
	for _, step := range p.steps {
		switch word, _, _ := strings.Cut(step, " "); word {
		case "start", "class":
			open++
		case "closed":
			open--
		}
	}
	for parts := p.random.IntN(3); open > 0; {
		for range proptest.Pick(bold && p.jobs > 0, p.random.IntN(4), 0) {
			p.narrow()
		}
		if bold && parts > 0 && p.jobs > 0 && p.oneIn(2) {
			p.part()
			open, parts = open+1, parts-1
			continue
		}
		if p.addPrices(bold); !bold || !p.oneIn(4) {
			for bold && p.oneIn(2) {
				p.addTilt()
			}
			p.add("sweep")
		}
		p.add("closed")
		if open--; bold && p.oneIn(8) {
			return
		}
	}
}

// drawRents returns the lines of some rents. Most are low, since high ones give a bound far below the optimum.
func drawRents(random *rand.Rand, classes int) []string {
	shift, cells, highest := random.IntN(3), 1+random.IntN(6), random.Int64N(4)
	if random.IntN(16) == 0 {
		shift, highest = 55+random.IntN(6), highest<<53
	}
	lines := []string{fmt.Sprint("rents ", shift, random.IntN(8), random.IntN(3), cells)}
	for range classes {
		line := "rates"
		for range cells {
			line += fmt.Sprint(" ", random.Int64N(highest+1))
		}
		lines = append(lines, line)
	}
	return lines
}

// drawAim mostly returns the least aim that is sound.
func (p *prover) drawAim(bold bool) problem.Cost {
	if bold && p.oneIn(8) {
		return p.aim + problem.Cost(p.random.IntN(4)) - 1
	}
	return p.aim
}

func (p *prover) addPrices(bold bool) {
	shift, dearest := p.random.IntN(3), min(int64(p.aim), 1<<55)
	switch {
	case !bold:
		shift, dearest = 0, 0
	case p.oneIn(3):
		dearest = 0
	case p.oneIn(24):
		shift, dearest = p.random.IntN(61), 1<<(56+p.random.IntN(4))
	}
	words := []any{"prices", shift}
	for range p.jobs {
		words = append(words, p.random.Int64N(dearest+dearest/4+1)-dearest/4)
	}
	p.add(words...)
}

// addTilt mostly adds one that is tried at every node.
func (p *prover) addTilt() {
	most := p.random.Int64N(2*min(int64(p.aim), 1<<55) + 2)
	if p.oneIn(24) {
		most = 1 << (55 + p.random.IntN(5))
	}
	words := []any{"tilt", math.MaxInt32, 0}
	if last := p.random.IntN(40); p.oneIn(4) {
		words = []any{"tilt", last + p.random.IntN(40), last}
	}
	for range p.jobs {
		words = append(words, p.random.Int64N(2*most+1)-most)
	}
	p.add(words...)
}

func (p *prover) narrow() {
	// Each pair after the first can multiply the graph.
	if p.oneIn(3) && (p.pairs == 0 || p.pairs == 1 && p.oneIn(8)) {
		p.pairs++
		p.add("pair")
		return
	}
	if p.addPrices(true); p.oneIn(2) {
		p.add("drop", p.drawAim(true))
		return
	}
	words := []any{"watch", p.drawAim(true)}
	for _, j := range p.random.Perm(p.jobs)[:1+p.random.IntN(p.jobs)] {
		words = append(words, j+1)
	}
	p.add(words...)
}

func (p *prover) part() {
	if j := 1 + p.random.IntN(p.jobs); p.oneIn(3) {
		p.add("class", j, 1+p.random.IntN(p.classes))
	} else {
		p.add("start", j, p.random.Int64N(int64(p.shop.Horizon()/2)+1))
	}
}
