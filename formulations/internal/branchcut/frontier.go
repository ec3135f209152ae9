package branchcut

import (
	"container/heap"
	"fmt"
	"math"

	"github.com/cddsolve/cddsolve/solver/plugin"
)

// fixing is the state of a binary at a node.
type fixing uint8

const (
	free fixing = iota
	atZero
	atOne
)

type node struct {
	fixings []fixing // for each of Program.Binaries
	bound   float64  // proved
	cuts    []*cut
	origin  origin
	number  int64 // breaks ties, oldest first
	isRoot  bool
}

// frontier holds the open nodes. It gives out the least bound first until half of its memory is used, and from then
// on goes depth first, which needs little more.
type frontier struct {
	byBound      nodeHeap
	stack        []*node
	used, memory plugin.Bytes
	numbered     int64
}

func (f *frontier) crowded() bool { return len(f.stack) > 0 || f.used > f.memory/2 }

func (f *frontier) push(n *node) error {
	f.numbered++
	n.number = f.numbered
	if f.crowded() {
		n.cuts = nil
		f.stack = append(f.stack, n)
	} else {
		heap.Push(&f.byBound, n)
	}
	f.account(n, 1)
	if f.used > f.memory {
		return fmt.Errorf("%w: the search tree outgrew the memory limit", plugin.ErrGaveUp)
	}
	return nil
}

// pop returns nil when no node is open.
func (f *frontier) pop() *node {
	var n *node
	switch last := len(f.stack) - 1; {
	case last >= 0:
		n, f.stack[last] = f.stack[last], nil
		f.stack = f.stack[:last]
	case len(f.byBound) > 0:
		n = heap.Pop(&f.byBound).(*node)
	default:
		return nil
	}
	f.account(n, -1)
	return n
}

// account counts a node's memory in or out. A cut counts once, however many nodes hold it.
func (f *frontier) account(n *node, sign int) {
	const perNode, perCut, perTerm, perPointer = 160, 80, 20, 16
	bytes := perNode + len(n.fixings) + perPointer*len(n.cuts)
	for _, c := range n.cuts {
		before := c.holders
		if c.holders += sign; before == 0 || c.holders == 0 {
			bytes += perCut + perTerm*len(c.row.Terms)
		}
	}
	f.used += plugin.Bytes(sign * bytes)
}

// least returns the least bound of an open node, or +Inf.
func (f *frontier) least() float64 {
	least := math.Inf(1)
	if len(f.byBound) > 0 {
		least = f.byBound[0].bound
	}
	for _, n := range f.stack {
		least = min(least, n.bound)
	}
	return least
}

type nodeHeap []*node

func (h nodeHeap) Len() int      { return len(h) }
func (h nodeHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *nodeHeap) Push(n any)   { *h = append(*h, n.(*node)) }

func (h nodeHeap) Less(i, j int) bool {
	return h[i].bound < h[j].bound || h[i].bound == h[j].bound && h[i].number < h[j].number
}

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}
