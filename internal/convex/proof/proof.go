// Package proof writes the steps of a certificate. docs/theory/certificates.md specifies them, and package verify, which
// shares no code with this one, checks them.
package proof

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"io"
	"strconv"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/problem"
)

// Node is the proof of one case: some steps, then the proofs of its parts. A nil *Node records nothing, so a search
// that is not certifying pays only for a test.
type Node struct {
	text  []byte
	parts [2]*Node
}

// Size returns about how many bytes the node itself takes.
func (n *Node) Size() int64 {
	if n == nil {
		return 0
	}
	return int64(cap(n.text)) + 48
}

// Then returns a proof that begins with n's steps, and its empty continuation. Later changes to n leave both alone.
func (n *Node) Then() (whole, rest *Node) {
	if n == nil {
		return nil, nil
	}
	rest = &Node{}
	return &Node{text: n.text[:len(n.text):len(n.text)], parts: [2]*Node{rest}}, rest
}

func (n *Node) word(word string) { n.text = append(n.text, word...) }

func (n *Node) number(x int64) { n.text = strconv.AppendInt(append(n.text, ' '), x, 10) }

func (n *Node) kind(k kinds.ID) { n.number(int64(k) + 1) }

func (n *Node) pair(k kinds.ID, x int64) {
	n.kind(k)
	n.text = strconv.AppendInt(append(n.text, ':'), x, 10)
}

func (n *Node) line(word string, numbers ...int64) {
	if n == nil {
		return
	}
	n.word(word)
	for _, x := range numbers {
		n.number(x)
	}
	n.word("\n")
}

// Unrestricted lifts the limit on the early load, which turns the problem into F2.
func (n *Node) Unrestricted() { n.line("unrestricted") }

// Point states the tangent that the next steps use.
func (n *Node) Point(c *cases.Case, t *cases.Tangent) {
	if n == nil {
		return
	}
	n.word("point ")
	n.text = t.Price.Append(n.text)
	for i, count := range t.Point {
		switch it := &c.Items[i]; count {
		case 0:
		case int64(it.Free) << cases.FractionBits:
			n.kind(it.Kind)
		default:
			n.pair(it.Kind, count)
		}
	}
	n.word("\n")
}

// Screen names the candidates that remain.
func (n *Node) Screen(c *cases.Case) {
	if n == nil {
		return
	}
	n.word("screen")
	for i := range c.Items {
		if c.Items[i].MayStraddle {
			n.kind(c.Items[i].Kind)
		}
	}
	n.word("\n")
}

// Fix states moves that are about to be committed, by how many jobs of each kind stay free.
func (n *Node) Fix(c *cases.Case, moves []int32) {
	if n == nil {
		return
	}
	n.word("fix")
	for i, move := range moves {
		if left := c.Items[i].Free - max(move, -move); left > 0 {
			n.pair(c.Items[i].Kind, int64(left))
		}
	}
	n.word("\n")
}

// Close ends a case by the tangent's bound.
func (n *Node) Close() { n.line("close") }

// Empty ends a case that holds no schedule.
func (n *Node) Empty() { n.line("empty") }

// Positions ends the root case by the bound for constant weights.
func (n *Node) Positions(price int64) { n.line("positions", price) }

// Sweep ends a case by the dynamic programme, whose layers held at most the given number of states, and whose
// cost-to-go had the given resolution.
func (n *Node) Sweep(inward bool, states, resolution int) {
	step := "sweep outward"
	if inward {
		step = "sweep inward"
	}
	// The checker rounds in its own way, and so may keep a few more.
	n.line(step, 2*int64(states)+64, int64(resolution))
}

// Branch parts the case: at least count free jobs of the kind are early, or fewer are.
func (n *Node) Branch(k kinds.ID, count int32) (enough, fewer *Node) {
	return n.fork("branch", int64(k)+1, int64(count))
}

// Straddle parts the case: a job of the kind straddles the due date, or none does.
func (n *Node) Straddle(k kinds.ID) (does, not *Node) { return n.fork("straddle", int64(k)+1) }

// Split parts the case: the straddler's early part is at most part, or it is more.
func (n *Node) Split(part int64) (atMost, more *Node) { return n.fork("split", part) }

func (n *Node) fork(word string, numbers ...int64) (first, second *Node) {
	if n == nil {
		return nil, nil
	}
	n.line(word, numbers...)
	n.parts = [2]*Node{{}, {}}
	return n.parts[0], n.parts[1]
}

// WriteTo writes the steps depth first.
func (n *Node) WriteTo(w io.Writer) (total int64, err error) {
	for stack := []*Node{n}; len(stack) > 0; {
		node := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; node == nil {
			continue
		}
		written, err := w.Write(node.text)
		if total += int64(written); err != nil {
			return total, err
		}
		stack = append(stack, node.parts[1], node.parts[0])
	}
	return total, nil
}

// Write writes a whole certificate that no schedule of the instance costs less than bound. A bound of 0 needs no steps.
func Write(w io.Writer, in *problem.Instance, bound problem.Cost, steps io.WriterTo) error {
	digest := sha256.New()
	line := make([]byte, 0, 64)
	for _, job := range in.Jobs {
		line = append(strconv.AppendInt(line[:0], int64(job.Length), 10), ' ')
		line = append(strconv.AppendInt(line, int64(job.Alpha), 10), ' ')
		line = append(strconv.AppendInt(line, int64(job.Beta), 10), '\n')
		digest.Write(line)
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "cddsolve-certificate 1\njobs %d %x\ndue %d\nbound %d\n", len(in.Jobs), digest.Sum(nil), in.DueDate, bound)
	if bound > 0 {
		if _, err := steps.WriteTo(out); err != nil {
			return err
		}
	}
	out.WriteString("end\n") //nolint:errcheck // Flush reports it.
	return out.Flush()
}
