package shops

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

func (c *checker) build() error {
	aim, err := c.readAim()
	if err != nil {
		return err
	}
	if err := c.EndLine(); err != nil || c.rents.slack(c.aim) < 0 {
		return err
	}
	b := &builder{graph: newGraph(c.model), rents: c.rents, aim: aim, slack: c.rents.slack(aim), limits: *c.limits}
	if err := b.build(); err != nil {
		return err
	}
	c.graph = b.trimmed()
	return nil
}

// builder makes the piece graph from its end to its beginning.
type builder struct {
	*graph
	rents  *rents
	aim    problem.Cost
	slack  scaled
	limits limits // a copy, so that what it holds is forgotten afterwards

	turns map[sign][]turn  // by falling ratio, if every job had a slope of that sign
	times [][]problem.Time // for each class
	next  [][]node         // for each class and time, the first offer among those made so far
}

// turn is a job on a class that can run it.
type turn struct {
	ratio
	class int
}

// sign is that of a slope.
type sign int

const early, level, late sign = -1, 0, 1

func (b *builder) build() error {
	m := b.model
	var end problem.Time
	for k := range m.classes {
		times, err := m.times(&m.classes[k], &b.limits)
		if err == nil {
			err = b.limits.hold(12*int64(len(times)) + 100*int64(len(m.jobs)))
		}
		if err != nil {
			return err
		}
		b.times, b.next, end = append(b.times, times), append(b.next, make([]node, len(times))), max(end, times[len(times)-1])
	}
	b.turns = map[sign][]turn{
		early: b.order(func(j *job) problem.Weight { return -j.alpha }),
		level: b.order(func(*job) problem.Weight { return 0 }),
		late:  b.order(func(j *job) problem.Weight { return j.beta }),
	}

	nextCut := problem.Time(math.MaxInt64)
	for _, cut := range slices.Backward(m.cuts) {
		if cut <= end {
			if err := b.addPiece(cut, nextCut); err != nil {
				return err
			}
		}
		nextCut = cut
	}
	for k := range b.roots {
		b.roots[k] = b.next[k][0]
	}
	return nil
}

// order sorts the jobs of all classes together, so that a sweep meets a job on each at about the same time.
func (b *builder) order(slope func(*job) problem.Weight) []turn {
	var turns []turn
	for k, c := range b.model.classes {
		for j, length := range c.lengths {
			if length != problem.Barred {
				turns = append(turns, turn{ratio{slope(&b.model.jobs[j]), length, rank(j)}, k})
			}
		}
	}
	slices.SortFunc(turns, func(x, y turn) int { return cmp.Or(x.compare(y.ratio), x.class-y.class) })
	return turns
}

// addPiece adds the layers of a piece, the last first.
func (b *builder) addPiece(cut, nextCut problem.Time) error {
	for t := range b.lastFirst(nextCut, early, level, late) {
		if err := b.addJob(t, max(nextCut-t.length+1, cut), nextCut-1); err != nil {
			return err
		}
	}
	if err := b.addInside(cut, nextCut, early); err != nil {
		return err
	}
	b.addIdling(cut, nextCut)
	if err := b.addInside(cut, nextCut, level, late); err != nil {
		return err
	}
	return b.limits.allowOffers(len(b.offers))
}

// addInside adds the layers of the jobs that lie inside a piece with slopes of these signs.
func (b *builder) addInside(cut, nextCut problem.Time, signs ...sign) error {
	for t := range b.lastFirst(cut, signs...) {
		if err := b.addJob(t, cut, nextCut-t.length); err != nil {
			return err
		}
	}
	return nil
}

// lastFirst yields, for each sign, the turns whose slope at a time has that sign, by rising ratio.
func (b *builder) lastFirst(at problem.Time, signs ...sign) iter.Seq[turn] {
	return func(yield func(turn) bool) {
		for _, s := range signs {
			for _, t := range slices.Backward(b.turns[s]) {
				if sign(cmp.Compare(b.model.jobs[t.job].slope(at), 0)) == s && !yield(t) {
					return
				}
			}
		}
	}
}

// addJob adds the layer of a job's starts from first to last. They rise, so that no offer leads into its own layer.
func (b *builder) addJob(t turn, first, last problem.Time) error {
	j, c, times, next := &b.model.jobs[t.job], &b.model.classes[t.class], b.times[t.class], b.next[t.class]
	first, last = max(first, j.release), min(last, b.model.lastStart(c, t.job))
	if first > last {
		return nil
	}
	from, _ := slices.BinarySearch(times, first)
	to, _ := slices.BinarySearch(times, first+t.length)
	for ; from < len(times) && times[from] <= last; from++ {
		start, end := times[from], times[from]+t.length
		for to < len(times) && times[to] < end {
			to++
		}
		if to == len(times) || times[to] != end || j.cost(end) > b.aim {
			continue
		}
		if b.rents.charge(j, t.class, start, end)-b.rents.least[t.job] <= b.slack && c.isOpen(start, end) {
			next[from] = b.add(offer{next[to], next[from], t.job, int32(t.class), start, j.cost(end)})
		}
	}
	return b.limits.allowOffers(len(b.offers))
}

// addIdling adds a piece's waits, which lead into one another, and before them its stops.
func (b *builder) addIdling(cut, nextCut problem.Time) {
	for k, times := range slices.Backward(b.times) {
		next := b.next[k]
		first, _ := slices.BinarySearch(times, cut)
		end, _ := slices.BinarySearch(times, nextCut)
		for at := min(end, len(times)-1) - 1; at >= first; at-- {
			if times[at] < b.model.settled {
				next[at] = b.add(offer{next[at+1], next[at], wait, int32(k), times[at], 0})
			}
		}
		for at := first; at < end; at++ {
			if b.model.machines > 1 || times[at] >= b.model.classes[k].load {
				next[at] = b.add(offer{done, next[at], stop, int32(k), times[at], 0})
			}
		}
	}
}
