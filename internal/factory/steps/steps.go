// Package steps records what the methods for factories did, as the steps of a certificate.
// docs/theory/factory-certificates.md specifies them.
package steps

import (
	"bufio"
	"encoding/binary"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Prover is what the solver's tasks have for certificates, beyond the public contract. While they are certifying, a bound
// counts only if it comes through Prove.
type Prover interface {
	Certifying() bool
	Prove(bound problem.Cost, proof io.WriterTo)
}

// ProverOf returns nil unless a task or record is certifying.
func ProverOf(record interface{ RaiseBound(problem.Cost) }) Prover {
	if prover, is := record.(Prover); is && prover.Certifying() {
		return prover
	}
	return nil
}

// Word begins a line of a proof.
type Word byte

// The words. Like takes a Node, and no other step does.
const (
	Conflict Word = iota
	Load
	Search
	Next
	Like
	Prices
	Tolls
	Grids
	Until
	From
	Flows
	Network
	Waits
	Class
	State
	Cut
	Capacity
	Rates
	Closed
)

var spellings = [...]string{
	"conflict", "load", "search", "next", "like", "prices", "tolls", "grids", "until", "from", "flows",
	"network", "waits", "class", "state", "cut", "capacity", "rates", "closed",
}

// Node is the number of a step Next among those of its log.
type Node = int64

// Log holds steps in a few bytes each. A nil *Log records nothing.
type Log struct {
	data  []byte // for each step its word, how many numbers follow, and those
	nodes Node
}

// Add records a step.
func (l *Log) Add(word Word, numbers ...int64) {
	if l == nil {
		return
	}
	l.data = binary.AppendUvarint(append(l.data, byte(word)), uint64(len(numbers)))
	for _, x := range numbers {
		l.data = binary.AppendVarint(l.data, x)
	}
	if word == Next {
		l.nodes++
	}
}

// LastNode returns the node that the last step Next made.
func (l *Log) LastNode() Node {
	if l == nil {
		return 0
	}
	return l.nodes
}

// Size returns the memory of the log.
func (l *Log) Size() plugin.Bytes {
	if l == nil {
		return 0
	}
	return plugin.Bytes(cap(l.data))
}

// Copy returns the steps so far, as a log that goes on by itself.
func (l *Log) Copy() *Log {
	if l == nil {
		return nil
	}
	return &Log{slices.Clip(l.data), l.nodes}
}

// Closing returns the steps so far with one more that closes the root. The log may go on meanwhile.
func (l *Log) Closing() io.WriterTo { return closing{l.Copy()} }

type closing struct{ steps *Log }

func (c closing) WriteTo(w io.Writer) (int64, error) {
	written, err := c.steps.WriteTo(w)
	if err != nil {
		return written, err
	}
	more, err := io.WriteString(w, spellings[Closed]+"\n")
	return written + int64(more), err
}

func (l *Log) all() iter.Seq2[Word, []int64] {
	return func(yield func(Word, []int64) bool) {
		var numbers []int64
		for data := l.data; len(data) > 0; {
			word := Word(data[0])
			count, size := binary.Uvarint(data[1:])
			for data, numbers = data[1+size:], numbers[:0]; count > 0; count-- {
				x, size := binary.Varint(data)
				data, numbers = data[size:], append(numbers, x)
			}
			if !yield(word, numbers) {
				return
			}
		}
	}
}

// WriteTo writes the steps, a line each. It asks the checker to keep just the nodes that some step Like names.
func (l *Log) WriteTo(w io.Writer) (written int64, err error) {
	var kept []Node
	isKept := make([]bool, l.nodes+1)
	for word, numbers := range l.all() {
		if word == Like && !isKept[numbers[0]] {
			kept, isKept[numbers[0]] = append(kept, numbers[0]), true
		}
	}
	slices.Sort(kept)
	out, node := bufio.NewWriter(w), Node(0)
	for word, numbers := range l.all() {
		spelling := spellings[word]
		switch word {
		case Next:
			if node++; isKept[node] {
				spelling = "keep"
			}
		case Like:
			at, _ := slices.BinarySearch(kept, numbers[0])
			numbers[0] = int64(at) + 1
		}
		text := append(out.AvailableBuffer(), spelling...)
		for _, x := range numbers {
			text = strconv.AppendInt(append(text, ' '), x, 10)
		}
		n, _ := out.Write(append(text, '\n')) // the error stays for Flush
		written += int64(n)
	}
	return written, out.Flush()
}
