package network

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/problem"
)

// move is a step between two of a class's times, by their indices.
type move struct{ from, to int32 }

// layer is the arcs of one job, or the waits, that start in one piece on one class.
type layer struct {
	piece, turn int32
	class       int32
	job         model.Job
	first, end  int32 // of its job's moves, or of the times of its waits
}

// builder lists the layers of the piece graph.
type builder struct {
	model *model.Presolved
	times [][]problem.Time // for each class
	turns *turns
	moves [][]move     // for each class and job
	size  atomic.Int64 // the moves, and half of the layers

	// Each worker has the layers of its jobs, and the moves of the one in hand.
	layers  [pool.MostWorkers][]layer
	scratch [pool.MostWorkers][]move
}

// Build returns the piece graph of the places that the capacity multipliers leave to plans within the cutoff. It
// returns nil if that has more than most arcs, or if the work was stopped.
//
// A piece is the time from one cut to the next, and each job's cost is linear there. In a canonical plan the jobs
// within a piece run by falling ratio of slope to length, the machine waits only where the slope turns negative, and
// then at most one job crosses the cut. The graph holds the steps of each piece in that order.
//
// That order comes from exchanging neighbours, so it needs all that model.Presolved.MayFollow needs.
func Build(pre *model.Presolved, dual *capacity.Bound, cutoff problem.Cost, most int, work *meter.Meter) *Graph {
	gap := dual.Gap(cutoff)
	return build(pre, most, work, func(b *builder, c int) (int, func(j, worker int)) {
		paid := make([]int64, len(b.times[c]))
		for i, t := range b.times[c] {
			paid[i] = dual.Until(c, t)
		}
		return 6 * len(paid), func(j, worker int) {
			b.listJob(worker, c, model.Job(j), cutoff, func(cost problem.Cost, m move) bool {
				return dual.Scaled(cost)+paid[m.to]-paid[m.from]-dual.Least[j] <= gap
			})
		}
	})
}

// Sketch is Build for the places at which each job costs at most its cap. The graph makes no promise, so it can only
// guide a search for multipliers.
func Sketch(pre *model.Presolved, caps []problem.Cost, most int, work *meter.Meter) *Graph {
	return build(pre, most, work, func(b *builder, c int) (int, func(j, worker int)) {
		return 1000, func(j, worker int) {
			b.listJob(worker, c, model.Job(j), caps[j], func(problem.Cost, move) bool { return true })
		}
	})
}

// build asks lister, for each class, how to list a job's places and how much work that is.
func build(pre *model.Presolved, most int, work *meter.Meter, lister func(b *builder, class int) (int, func(j, worker int))) *Graph {
	b := &builder{model: pre}
	for c := range pre.Classes {
		times := pre.Times(&pre.Classes[c], most/2, work)
		if most -= 2 * len(times); times == nil {
			return nil
		}
		b.times = append(b.times, times)
	}
	b.turns, b.moves = newTurns(pre), make([][]move, len(pre.Classes)*len(pre.Jobs))
	for c := range b.times {
		b.listWaits(c)
		b.size.Add(int64(len(pre.Cuts) / 2))
		perJob, list := lister(b, c)
		if !work.Each(len(pre.Jobs), perJob, list, func() bool { return b.size.Load() <= int64(most) }) {
			return nil
		}
	}
	layers := slices.Concat(b.layers[:]...)
	slices.SortFunc(layers, func(x, y layer) int { return int(cmp.Or(x.piece-y.piece, x.turn-y.turn, x.class-y.class)) })
	if !work.Spend(200*len(layers) + 25*int(b.size.Load())) {
		return nil
	}
	return b.link(layers).trimmed()
}

func (b *builder) listWaits(c int) {
	first := 0
	for piece := range b.model.Cuts {
		end := len(b.times[c])
		if piece+1 < len(b.model.Cuts) {
			end, _ = slices.BinarySearch(b.times[c], b.model.Cuts[piece+1])
		}
		b.layers[0] = append(b.layers[0], layer{int32(piece), b.turns.wait, int32(c), Wait, int32(first), int32(end)})
		first = end
	}
}

// listJob adds the places of a job on a class that cost at most the cutoff and that affordable accepts.
func (b *builder) listJob(worker, c int, j model.Job, cutoff problem.Cost, affordable func(problem.Cost, move) bool) {
	class, job, times, cuts := &b.model.Classes[c], &b.model.Jobs[j], b.times[c], b.model.Cuts
	length := class.Lengths[j]
	if length == problem.Barred {
		return
	}
	layers, moves, lastStart := b.layers[worker], b.scratch[worker][:0], b.model.LastStart(class, j)
	ends := job.EndsWithin(cutoff, lastStart+length)
	from, _ := slices.BinarySearch(times, max(job.Release, ends.From-length))
	for to, piece, stretch := from, 0, 0; from < len(times) && times[from]+length <= ends.To; from++ {
		start, end := times[from], times[from]+length
		for to+1 < len(times) && times[to] < end {
			to++
		}
		cost, m := job.Cost(end), move{int32(from), int32(to)}
		if times[to] != end || cost > cutoff || !affordable(cost, m) {
			continue
		}
		for stretch+1 < len(class.Open) && class.Open[stretch].To < end {
			stretch++
		}
		if class.Open[stretch].From > start {
			continue
		}
		for piece+1 < len(cuts) && cuts[piece+1] <= start {
			piece++
		}
		next := layer{int32(piece), b.turns.inside(c, j, job.Slope(cuts[piece])), int32(c), j, int32(len(moves)), 0}
		if piece+1 < len(cuts) && end > cuts[piece+1] {
			next.turn = b.turns.crossing(c, j, job.Slope(cuts[piece+1]))
		}
		if top := len(layers) - 1; len(moves) == 0 || layers[top].piece != next.piece || layers[top].turn != next.turn {
			layers = append(layers, next)
		}
		moves = append(moves, m)
		layers[len(layers)-1].end = int32(len(moves))
	}
	b.size.Add(int64(len(moves) + (len(layers)-len(b.layers[worker]))/2))
	b.layers[worker], b.scratch[worker], b.moves[c*len(b.model.Jobs)+int(j)] = layers, moves, slices.Clone(moves)
}

// link makes the arcs from the last layer to the first. Meanwhile next holds the first arc so far at each time.
func (b *builder) link(layers []layer) *Graph {
	g, size := &Graph{Model: b.model}, int(FirstArc)
	for _, moves := range b.moves {
		size += len(moves)
	}
	next := make([][]Node, len(b.times))
	for c, times := range b.times {
		next[c], size = make([]Node, len(times)), size+2*len(times)
	}
	g.Arcs = make([]Arc, FirstArc, size)
	var earliestStop problem.Time
	if b.model.Machines() == 1 {
		earliestStop = b.model.Classes[0].Total
	}
	for _, l := range slices.Backward(layers) {
		times, next := b.times[l.class], next[l.class]
		arc := func(at int32, take Node, job model.Job, cost problem.Cost) {
			if take != Dead {
				g.Arcs = append(g.Arcs, Arc{take, next[at], job, l.class, times[at], cost})
				next[at] = Node(len(g.Arcs) - 1)
			}
		}
		if l.job != Wait {
			// The starts rise, so that no arc leads into its own layer.
			for _, m := range b.moves[int(l.class)*len(b.model.Jobs)+int(l.job)][l.first:l.end] {
				arc(m.from, next[m.to], l.job, b.model.Jobs[l.job].Cost(times[m.to]))
			}
			continue
		}
		for at := l.end - 1; at >= l.first; at-- {
			if times[at] < b.model.Settled && int(at)+1 < len(times) {
				arc(at, next[at+1], Wait, 0)
			}
		}
		for at := l.first; at < l.end; at++ {
			if times[at] >= earliestStop {
				arc(at, Done, Stop, 0)
			}
		}
	}
	for c := range next {
		g.Roots = append(g.Roots, next[c][0])
	}
	return g
}
