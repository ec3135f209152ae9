package branch

import (
	"encoding/binary"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// memo remembers what the nodes so far left to their open jobs, to drop a later node that leaves no more.
type memo struct {
	*node
	room, memory plugin.Bytes
	// labels are by the open jobs and the lanes' families. Each list is one label after another: its two costs, where
	// its prefixes begin in curves, its node, and then its times.
	labels map[string][]int64
	curves []piecewise.Prefix

	key   []byte
	label []int64
	live  []*lane // that an open job can use
}

// The fields of a label.
const (
	atEarliest = iota // the cost of its earliest timing
	atBest            // a bound on the cost of any timing
	firstCurve        // or -1
	ownNode           // in the log
	firstTime
)

func newMemo(n *node, memory plugin.Bytes) *memo {
	m := &memo{node: n, memory: memory / 3} // lists grow by doubling, and the collector lags
	m.clear()
	return m
}

func (m *memo) clear() { m.labels, m.curves, m.room = map[string][]int64{}, nil, m.memory }

// dominated reports whether an earlier node is as good as the present one, and logs which. If none is, it remembers this
// one.
func (m *memo) dominated(log *steps.Log) bool {
	m.describe(log.LastNode())
	list, size := m.labels[string(m.key)], len(m.label)
	m.work.Spend(400 + 10*size + 2*len(list))
	for old := range slices.Chunk(list, size) {
		if m.dominates(old) {
			log.Add(steps.Like, old[ownNode])
			return true
		}
	}
	if m.room <= 0 {
		return false
	}
	// Without precedence, the prefixes are the exact cost of the lanes for any ends.
	if !m.linked && m.label[atBest] < m.label[atEarliest] {
		m.label[firstCurve] = int64(len(m.curves))
		for _, l := range m.live {
			m.curves = append(m.curves, slices.Clone(m.prefix(l.tail)))
			m.room -= plugin.Bytes(24 + 32*len(m.prefix(l.tail)))
		}
	}
	for old := range slices.Chunk(list, size) {
		if m.label[atEarliest] <= old[atBest] && isSooner(m.label, old) {
			copy(old, m.label)
			return false
		}
	}
	if m.room -= plugin.Bytes(8 * size); list == nil {
		m.room -= plugin.Bytes(64 + len(m.key))
	}
	m.labels[string(m.key)] = append(list, m.label...)
	return false
}

// describe sets the key and the label of the present node. Twins are listed in a fixed order, so that it does not
// matter which has which sequence.
func (m *memo) describe(node steps.Node) {
	m.live = m.live[:0]
	for l := range m.lanes {
		if m.lanes[l].jobs&m.open != 0 {
			m.live = append(m.live, &m.lanes[l])
		}
	}
	slices.SortStableFunc(m.live, func(a, b *lane) int {
		switch {
		case a.twin != b.twin:
			return a.twin - b.twin
		case a.family != b.family:
			return a.family - b.family
		}
		return int(min(max(m.free(a)-m.free(b), -1), 1))
	})
	m.key = binary.LittleEndian.AppendUint64(m.key[:0], uint64(m.open))
	m.label = append(m.label[:0], int64(m.changeovers+m.earliestCost), int64(m.leastCost()), -1, node)
	for _, l := range m.live {
		m.key, m.label = append(m.key, byte(l.family)), append(m.label, int64(m.free(l)))
	}
	for j := 0; m.linked && j < len(m.jobs); j++ {
		if m.open.has(j) && m.jobs[j].before&^m.open != 0 {
			m.label = append(m.label, int64(m.readyByPlaced(j)))
		}
	}
}

// readyByPlaced returns the real time before which an open job cannot start, by its placed predecessors and its lanes.
func (m *memo) readyByPlaced(j int) problem.Time {
	ready := piecewise.Forever
	for _, o := range m.jobs[j].options {
		ready = min(ready, o.RealStart(m.free(&m.lanes[o.Lane])))
	}
	ready = max(ready, m.model.Jobs[j].Release)
	for _, before := range m.model.Jobs[j].Before {
		if !m.open.has(before.Job) {
			ready = max(ready, m.jobs[before.Job].firstEnd+before.Wait)
		}
	}
	return ready
}

func isSooner(a, b []int64) bool {
	for i := firstTime; i < len(a); i++ {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}

// dominates reports whether an old label can match every timing of the present node.
func (m *memo) dominates(old []int64) bool {
	if old[atBest] > m.label[atBest] || !isSooner(old, m.label) {
		return false
	}
	if old[atEarliest] <= m.label[atBest] {
		return true
	}
	if old[firstCurve] < 0 {
		return false
	}
	excess := problem.Cost(old[atBest] - m.label[atBest])
	for i, l := range m.live {
		was, is := m.curves[int(old[firstCurve])+i], m.prefix(l.tail)
		excess += was.MostAbove(is) - (was.Least() - is.Least())
		m.work.Spend(5 * (len(was) + len(is)))
	}
	return excess <= 0
}
