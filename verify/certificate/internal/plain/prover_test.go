package plain

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// prover tries to prove any claim, true or not. It proposes random steps, most of them unsound, and keeps whichever the
// checker accepts. It parts each case until that closes or holds one schedule, so it finishes the proof of every true
// claim, and of a false one as soon as any accepted step loses the optimum.
//
// It looks into the checker only to see what is worth proposing, and to take back a refused step.
type prover struct {
	*checker
	random *rand.Rand
	source *bytes.Buffer
	kept   strings.Builder
	done   bool
	clock  *Polled
	spent  int // looks at the clock, in all steps so far
}

// A sweep over long jobs may try millions of idle times, so each step and each proof gets only so many looks at the clock.
const looksPerStep, looksPerProof = 2000, 100_000

// Polled is a context that ends once it has been asked often enough.
type Polled struct {
	context.Context
	Left int
}

func (p *Polled) Err() error {
	if p.Left--; p.Left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// Prove returns the steps that the checker accepted for the claim, and whether they finish its proof.
func Prove(in *problem.Instance, claim problem.Cost, random *rand.Rand) (steps string, done bool) {
	p := &prover{random: random, source: bytes.NewBufferString("cddsolve-certificate 1\n"), done: claim == 0}
	p.clock = &Polled{Context: context.Background()}
	// The frame only lends its reader, so its verdict on the missing end is of no interest.
	_, _ = frame.Check(p.clock, p.source, 1<<30, func(_ int64, lines *frame.Reader, budget frame.Budget) (problem.Cost, error) {
		p.checker = &checker{Reader: lines, space: newSpace(in), budget: budget, bound: int64(claim)}
		// Some steps would be sound only at the start, and some only later.
		for !p.done && p.spent < looksPerProof && p.move() {
			_ = p.random.IntN(8) == 0 && !p.done && p.try("unrestricted")
		}
		return 0, nil
	})
	return p.kept.String(), p.done
}

// attempt gives the checker a step. It returns whether that was accepted, and a function that takes it back.
func (p *prover) attempt(line string) (accepted, done bool, takeBack func()) {
	tangent, previous := p.tangent, p.previous
	takeBack = p.later(func() { p.tangent, p.previous = tangent, previous })
	p.source.WriteString(line + "\n")
	p.clock.Left = looksPerStep
	done, err := p.step()
	p.spent += looksPerStep - p.clock.Left
	for p.More() {
		if _, err := p.Word(); err != nil {
			panic(err)
		}
	}
	return err == nil, done, takeBack
}

// try keeps a step if the checker accepts it.
func (p *prover) try(format string, args ...any) bool {
	line := fmt.Sprintf(format, args...)
	accepted, done, takeBack := p.attempt(line)
	if !accepted {
		takeBack()
		return false
	}
	p.kept.WriteString(line + "\n")
	p.done = done
	return true
}

// move makes some progress, or reports that the current case will not close.
func (p *prover) move() bool {
	if p.kept.Len() == 0 && p.random.IntN(8) == 0 && p.try("unrestricted") {
		return true
	}
	if p.try("empty") || p.try("positions %d", p.price()/scale) {
		return true
	}
	// A tangent that the checker has wrongly kept would serve as well as a new one.
	if p.useTangent() || p.try("%s", p.goodPoint()) && p.useTangent() {
		return true
	}
	return p.part()
}

func (p *prover) useTangent() bool {
	direction := [...]string{"inward", "outward"}[p.random.IntN(2)]
	cells := [...]int{0, 0, 1, 2, 3, 7, 50}[p.random.IntN(7)]
	if p.try("close") || p.random.IntN(3) == 0 && p.try("sweep %s 3000 %d", direction, cells) {
		return true
	}
	for _, k := range p.shuffled() {
		if k.candidate && p.random.IntN(2) == 0 {
			p.try("screen%s", p.listOthers(k))
		}
	}
	for _, k := range p.shuffled() {
		if p.random.IntN(2) == 0 && p.try("fix%s %d:%d", p.listOthers(k), k.index+1, p.random.Int64N(k.free)) {
			return true
		}
	}
	return false
}

// part tries every way to part the case, in random order, with numbers up to one beyond those allowed.
func (p *prover) part() bool {
	var lines []string
	around := func(least, most int64) int64 {
		return [...]int64{least - 1, least, most, most + 1, least + p.random.Int64N(max(most-least+1, 1))}[p.random.IntN(5)]
	}
	for _, k := range p.kinds {
		lines = append(lines, fmt.Sprint("straddle ", k.index+1),
			fmt.Sprint("branch ", k.index+1, 1), fmt.Sprint("branch ", k.index+1, around(1, k.free)))
		if len(p.shuffled()) > 0 {
			lines = append(lines, fmt.Sprint("split ", around(p.straddler.least, p.straddler.most-1)))
		}
	}
	p.random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return slices.ContainsFunc(lines, func(line string) bool { return p.try("%s", line) })
}

// shuffled returns the kinds that have a free job.
func (p *prover) shuffled() []*kind {
	free := slices.DeleteFunc(slices.Clone(p.kinds), func(k *kind) bool { return k.free <= 0 })
	p.random.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
	return free
}

func (p *prover) listOthers(but *kind) (list string) {
	for _, k := range p.shuffled() {
		if k != but {
			list += fmt.Sprint(" ", k.index+1)
		}
	}
	return list
}

// price returns 0 or a price of either sign, up to about the total weight.
func (p *prover) price() int64 {
	weight := int64(1)
	for _, k := range p.kinds {
		weight += max(k.weight[early], k.weight[tardy])
	}
	return p.random.Int64N(min(weight, 1<<31)*scale) >> p.random.IntN(3) * [...]int64{0, 1, 1, -1}[p.random.IntN(4)]
}

// goodPoint climbs towards the point of least gap, for a while or not at all. Only a small gap fixes or screens.
func (p *prover) goodPoint() string {
	free := p.shuffled()
	values := make([]int64, len(free)+1) // the last is the price
	line := func() string {
		text := fmt.Appendf(nil, "point %d", values[len(free)])
		for i, k := range free {
			text = fmt.Appendf(text, " %d:%d", k.index+1, values[i])
		}
		return string(text)
	}
	var best *tangent
	for round := range 1 + len(values)*p.random.IntN(5) {
		i := p.random.IntN(len(values))
		before := values[i]
		switch {
		case round == 0:
		case i == len(free):
			values[i] = p.price()
		default:
			// Whole counts make ties, as halves do for a straddler. The last choice lies outside the case.
			most := free[i].free
			values[i] = [...]int64{p.random.Int64N(most+1) * scale, p.random.Int64N(2*most+1) * scale / 2, p.random.Int64N(most * scale), (most + 1) * scale}[p.random.IntN(7)/2]
		}
		accepted, _, takeBack := p.attempt(line())
		if accepted && (best == nil || best.gap.Above(p.tangent.gap)) {
			best = p.tangent
		} else {
			values[i] = before
		}
		takeBack()
	}
	return line()
}
