package shops

import (
	"errors"
	"slices"
)

// mostWatched is the number of bits in a watchSet.
const mostWatched = 64

// watchSet holds some of the jobs that one step watches.
type watchSet uint64

func (c *checker) watch() error {
	aim, err := c.readAim()
	if err != nil {
		return err
	}
	var watched []rank
	for len(watched) == 0 || c.More() && len(watched) < mostWatched {
		j, err := c.readJob()
		if err != nil {
			return err
		}
		if slices.Contains(watched, j) {
			return errors.New("it names a job twice")
		}
		watched = append(watched, j)
	}
	return c.replacePriced(aim, func(l *labels, slack scaled) (*graph, error) { return l.watched(watched, slack, c.limits) })
}

// visit is a node as it is reached with certain watched jobs left to run.
type visit struct {
	left  watchSet
	lost  scaled // the least on the way here
	other int32  // the next visit of the same node
	copy  node
}

type watcher struct {
	*labels
	slack  scaled
	bits   []watchSet // for each job
	ahead  []watchSet // for each node, the watched jobs on offer there or further on
	first  []int32    // for each node, its first visit
	visits []visit    // visits[0] stands for none, and its copy is dead
}

// watched returns the graph in which no path runs a watched job twice, and the path of an only machine runs them all.
func (l *labels) watched(jobs []rank, slack scaled, limits *limits) (*graph, error) {
	size := len(l.offers)
	w := &watcher{l, slack, make([]watchSet, len(l.model.jobs)), make([]watchSet, size), make([]int32, size), make([]visit, 1)}
	for i, j := range jobs {
		w.bits[j] = 1 << i
	}
	for v := firstOffer; int(v) < size; v++ {
		o := &l.offers[v]
		w.ahead[v] = w.bit(o) | w.ahead[o.take] | w.ahead[o.skip]
	}

	// The way down finds the visits, and the way back up gives each a copy of its offer.
	for _, root := range l.roots {
		w.reach(root, w.ahead[root], 0)
	}
	for v := node(size - 1); v >= firstOffer; v-- {
		for at := w.first[v]; at != 0; at = w.visits[at].other {
			w.leave(v, w.visits[at])
			if err := limits.allowOffers(size + len(w.visits)); err != nil {
				return nil, err
			}
		}
	}
	out := newGraph(l.model)
	out.offers = slices.Grow(out.offers, len(w.visits))
	if at := w.first[done]; at != 0 {
		w.visits[at].copy = done
	}
	for v := firstOffer; int(v) < size; v++ {
		for at := w.first[v]; at != 0; at = w.visits[at].other {
			taken, skipped := w.leave(v, w.visits[at])
			o := l.offers[v]
			o.take, o.skip = w.visits[taken].copy, w.visits[skipped].copy
			w.visits[at].copy = out.add(o)
			if err := limits.Err(); err != nil {
				return nil, err
			}
		}
	}
	for k, root := range l.roots {
		out.roots[k] = w.visits[w.first[root]].copy
	}
	return out.trimmed(), nil
}

func (w *watcher) bit(o *offer) watchSet {
	if o.job < 0 {
		return 0
	}
	return w.bits[o.job]
}

// leave returns the visits that the two choices of a visit lead to, or 0 for a choice that no plan makes.
func (w *watcher) leave(v node, from visit) (taken, skipped int32) {
	o, loss := &w.offers[v], w.losses[v]
	if bit := w.bit(o); bit&^from.left == 0 {
		taken = w.reach(o.take, from.left&^bit, from.lost+loss.take)
	}
	return taken, w.reach(o.skip, from.left, from.lost+loss.skip)
}

// reach finds or makes a visit.
func (w *watcher) reach(v node, left watchSet, lost scaled) int32 {
	if lost > w.slack || w.model.machines == 1 && left&^w.ahead[v] != 0 {
		return 0
	}
	left &= w.ahead[v]
	for at := w.first[v]; at != 0; at = w.visits[at].other {
		if known := &w.visits[at]; known.left == left {
			known.lost = min(known.lost, lost)
			return at
		}
	}
	w.visits = append(w.visits, visit{left: left, lost: lost, other: w.first[v]})
	w.first[v] = int32(len(w.visits) - 1)
	return w.first[v]
}
