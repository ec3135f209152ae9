// Package steps records what the method paths did, as the steps of a certificate. docs/theory/shop-certificates.md
// specifies them, and factory-certificates.md beside it those of version 3. Their words are part of a released format, so they differ from the names of the methods that write
// them.
package steps

import (
	"bufio"
	"io"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

// Proof closes one node: some steps, and then either the end or the proofs of its two children. A nil *Proof records
// nothing.
type Proof struct {
	lines    []line
	children [2]*Proof
	// A proof of version 3 is one line that needs no closing, and perhaps the claims that it adds up.
	version3 bool
	claims   []Claim
}

// Claim is a bound of some jobs, as a shop of their own, with its proof.
type Claim struct {
	Bound problem.Cost
	Jobs  []int
	Proof io.WriterTo
}

type line struct {
	word    string
	numbers []int64
}

func (p *Proof) add(word string, numbers ...int64) {
	if p != nil {
		p.lines = append(p.lines, line{word, numbers})
	}
}

// Copy returns the steps so far, as a proof that goes on by itself. It shares any children.
func (p *Proof) Copy() *Proof {
	if p == nil {
		return nil
	}
	return &Proof{slices.Clip(p.lines), p.children, p.version3, p.claims}
}

// Earnings makes an empty proof that of the bound which some assignment multipliers give without a network.
func (p *Proof) Earnings(multipliers network.Multipliers) *Proof {
	if p != nil {
		p.add("earnings", append([]int64{int64(multipliers.Shift)}, multipliers.Units...)...)
		p.version3 = true
	}
	return p
}

// Parts makes an empty proof that of the sum of some claims, which have no job in common.
func (p *Proof) Parts(claims [][]Claim) *Proof {
	if p != nil {
		p.version3, p.claims = true, slices.Concat(claims...)
		p.add("parts", int64(len(p.claims)))
	}
	return p
}

// NeedsVersion3 reports whether the proof has a step that version 2 of the format lacks.
func (p *Proof) NeedsVersion3() bool { return p.version3 }

// Capacity is the first step of every proof.
func (p *Proof) Capacity(t capacity.Multipliers) {
	p.add("rents", int64(t.Shift), int64(t.Origin), int64(t.Width), int64(len(t.Rates[0])))
	for _, rates := range t.Rates {
		p.add("rates", rates...)
	}
}

// Build makes the piece graph.
func (p *Proof) Build(cutoff problem.Cost) { p.add("build", int64(cutoff)) }

// Assignment labels the graph.
func (p *Proof) Assignment(multipliers network.Multipliers) {
	if p != nil {
		p.add("prices", append([]int64{int64(multipliers.Shift)}, multipliers.Units...)...)
	}
}

// FixArcs removes the arcs that the last multipliers rule out for a cutoff.
func (p *Proof) FixArcs(cutoff problem.Cost) { p.add("drop", int64(cutoff)) }

// AdjacentDominance applies the dominance rules for neighbouring steps.
func (p *Proof) AdjacentDominance() { p.add("pair") }

// Augment tracks some jobs, under the last multipliers.
func (p *Proof) Augment(cutoff problem.Cost, tracked []model.Job) {
	numbers := []int64{int64(cutoff)}
	for _, j := range tracked {
		numbers = append(numbers, int64(j)+1)
	}
	p.add("watch", numbers...)
}

// Sweep closes the node with a sweep under the last multipliers, and under the alternatives that it used.
func (p *Proof) Sweep(alternatives ...*labelling.Alternative) {
	if p == nil {
		return
	}
	for _, t := range alternatives {
		p.add("tilt", append([]int64{int64(t.First), int64(t.Last)}, t.Moves...)...)
	}
	p.add("sweep")
}

// Child returns the empty proof of a child of the node.
func (p *Proof) Child() *Proof {
	if p == nil {
		return nil
	}
	return &Proof{}
}

// Branch splits the node, with the proofs of its two children. Those may still grow.
func (p *Proof) Branch(q network.Branching, yes, no *Proof) {
	if p == nil {
		return
	}
	if q.ByClass {
		p.add("class", int64(q.Job)+1, q.Value+1)
	} else {
		p.add("start", int64(q.Job)+1, q.Value)
	}
	p.children = [2]*Proof{yes, no}
}

// Bytes returns about how much memory the proof's own steps take.
func (p *Proof) Bytes() int64 {
	if p == nil {
		return 0
	}
	size := 0
	for _, l := range p.lines {
		size += 64 + 8*len(l.numbers)
	}
	return int64(size)
}

// WriteTo writes the steps, a line each.
func (p *Proof) WriteTo(w io.Writer) (written int64, err error) {
	out := bufio.NewWriter(w)
	put := func(l line) {
		text := append(out.AvailableBuffer(), l.word...)
		for _, x := range l.numbers {
			text = strconv.AppendInt(append(text, ' '), x, 10)
		}
		n, _ := out.Write(append(text, '\n')) // the error stays for Flush
		written += int64(n)
	}
	for open := []*Proof{p}; len(open) > 0; {
		p, open = open[len(open)-1], open[:len(open)-1]
		for _, l := range p.lines {
			put(l)
		}
		for _, claim := range p.claims {
			numbers := []int64{int64(claim.Bound)}
			for _, j := range claim.Jobs {
				numbers = append(numbers, int64(j)+1)
			}
			put(line{"part", numbers})
			n, _ := claim.Proof.WriteTo(out)
			written += n
		}
		if p.children[0] != nil {
			open = append(open, p.children[1], p.children[0])
		} else if !p.version3 {
			put(line{word: "closed"})
		}
	}
	return written, out.Flush()
}

// Become replaces the steps with those of a copy.
func (p *Proof) Become(other *Proof) {
	if p != nil {
		*p = *other
	}
}
