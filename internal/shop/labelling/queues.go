package labelling

import "github.com/cddsolve/cddsolve/internal/shop/network"

// pageWords is the size of a page. Pages are used again and again, as fresh memory costs more than filling it.
const pageWords = 1 << 10

// list is the states that wait at one node.
type list struct {
	node  network.Node
	count int
	open  []uint64 // grows to a page
	full  [][]uint64
}

// queues hold the states that one worker has made, word after word.
type queues struct {
	at      []int32 // for each node, its list, or 0
	lists   []list
	idle    []int32 // lists that no node uses
	pages   [][]uint64
	taken   int32
	waiting int // states
	bytes   int64
}

// add returns the room for one more state at a node.
func (q *queues) add(v network.Node, size int) []uint64 {
	if q.at[v] == 0 {
		q.open(v)
	}
	l := &q.lists[q.at[v]]
	if len(l.open)+size > cap(l.open) {
		q.grow(l, size)
	}
	q.waiting, l.count, l.open = q.waiting+1, l.count+1, l.open[:len(l.open)+size]
	return l.open[len(l.open)-size:]
}

func (q *queues) open(v network.Node) {
	const bytesPerList = 128
	if last := len(q.idle) - 1; last >= 0 {
		q.at[v], q.idle = q.idle[last], q.idle[:last]
	} else {
		q.at[v], q.lists, q.bytes = int32(len(q.lists)), append(q.lists, list{}), q.bytes+bytesPerList
	}
	q.lists[q.at[v]].node = v
}

func (q *queues) grow(l *list, size int) {
	page := max(pageWords, size)
	if cap(l.open) >= page {
		l.full, l.open = append(l.full, l.open), nil
		if last := len(q.pages) - 1; last >= 0 && cap(q.pages[last]) >= size {
			l.open, q.pages = q.pages[last][:0], q.pages[:last]
			return
		}
		size = page
	}
	// The old memory stays counted, as the collector may take its time.
	l.open = append(make([]uint64, 0, max(min(4*cap(l.open), page), len(l.open)+size)), l.open...)
	q.bytes += 8 * int64(cap(l.open))
}

// take appends the pages at a node, and returns the number of their states. They stay valid until release.
func (q *queues) take(v network.Node, pages *[][]uint64) int {
	q.taken, q.at[v] = q.at[v], 0
	l := &q.lists[q.taken]
	*pages, q.waiting = append(append(*pages, l.full...), l.open), q.waiting-l.count
	return l.count
}

func (q *queues) release() {
	if q.taken == 0 {
		return
	}
	l := &q.lists[q.taken]
	q.pages, *l = append(q.pages, l.full...), list{open: l.open[:0], full: l.full[:0]}
	q.idle, q.taken = append(q.idle, q.taken), 0
}
