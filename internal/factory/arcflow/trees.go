package arcflow

import (
	"cmp"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// trees is the dual of the capacity relaxation, smoothed and negated. It tries a job's starts one bucket apart, and
// measures prices in temperatures. It only guides.
type trees struct {
	*capacity
	temperature float64
	work        *meter.Meter

	trials [][]trial // of each job, in order of their ends
	// links has, for each job with a parent, the last of its trials that is ready for each of the parent's.
	links [][]int32
	sums  []float64 // the price of a class's time up to each bucket's edge, and then its derivative
	uses  []float64
}

// trial is a start of a job.
type trial struct {
	// The job runs between two places in sums, each with a part of the way to the next.
	from, to         int32
	fromPart, toPart float32
	cost             float32
	// share is the part of the flow that this trial takes from those up to it.
	share float32
	// value is first the cost of the tree below, then the least cost of the trials up to here, and then a flow.
	value float64
}

// treeBytes estimates the memory of newTrees and of its tuning.
func (p *capacity) treeBytes(windows []problem.Window) float64 {
	const bytesPerTrial, bytesPerLink = 32, 4
	bytes := float64(len(p.prices)) * bytesPerRow
	for j, ids := range p.ofJob {
		trials := math.Ldexp(p.span(j, windows), -p.shift)
		for _, id := range ids {
			trials += float64(len(p.strands[id].curve))
		}
		bytes += trials * float64(bytesPerTrial+bytesPerLink*len(p.model.Jobs[j].Before))
	}
	return bytes
}

// newTrees tries each job only within a window of real time, if there are windows.
func (p *capacity) newTrees(windows []problem.Window, work *meter.Meter) *trees {
	t := &trees{capacity: p, work: work, trials: make([][]trial, len(p.ofJob)), links: make([][]int32, len(p.ofJob))}
	t.sums, t.uses = make([]float64, len(p.prices)+2*len(p.list)), make([]float64, len(p.prices)+2*len(p.list))
	type timed struct {
		start, ready problem.Time
		trial
	}
	size, readies := problem.Time(1)<<p.shift, make([][]problem.Time, len(p.ofJob))
	place := func(class int, at problem.Time) (int32, float32) {
		at = min(at, p.end(class))
		return int32(p.firsts[class] + 2*class + int(at>>p.shift)), float32(float64(at%size) / float64(size))
	}
	var all []timed
	for _, j := range p.model.Order {
		all = all[:0]
		for _, id := range p.ofJob[j] {
			st := &p.strands[id]
			first, from, to := st.curve[0].From, problem.Time(0), p.end(st.class)+size
			if windows != nil {
				from, to = st.mode.Clock.Working(windows[j].From), min(st.mode.Clock.Working(windows[j].To), to)
			}
			for i, piece := range st.curve {
				if piece.To < from && i+1 < len(st.curve) {
					continue
				}
				start, ready := st.mode.RealStart(piece.From)-piece.From, st.mode.RealEnd(piece.From)-piece.From+p.parents[j].Wait
				add := func(at problem.Time) {
					next := timed{start + at, ready + at, trial{cost: float32(piece.At(at))}}
					next.from, next.fromPart = place(st.class, at)
					next.to, next.toPart = place(st.class, at+st.length)
					all = append(all, next)
				}
				// The steps of an order start from their heads, so one that does not wait is timed exactly.
				for at := first + (max(piece.From, from)-first+size-1)/size*size; at < min(piece.To, to); at += size {
					add(at)
				}
				if piece.To >= to {
					if len(all) == 0 {
						add(max(piece.From, to))
					}
					break
				}
				add(piece.To)
			}
		}
		slices.SortStableFunc(all, func(a, b timed) int { return cmp.Compare(a.ready, b.ready) })
		t.trials[j], readies[j] = make([]trial, len(all)), make([]problem.Time, len(all))
		for i := range all {
			t.trials[j][i], readies[j][i] = all[i].trial, all[i].ready
		}
		for _, before := range p.model.Jobs[j].Before {
			if child := before.Job; p.parents[child].Job == j && t.links[child] == nil {
				t.links[child] = make([]int32, len(all))
				for i := range all {
					later, _ := slices.BinarySearch(readies[child], all[i].start+size/2+1)
					t.links[child][i] = int32(max(later-1, 0))
				}
				if readies[child] = nil; !work.Spend(10 * len(all)) {
					return nil
				}
			}
		}
		if !work.Spend(200 + 70*len(all)) {
			return nil
		}
	}
	return t
}

// at is an lbfgs.Function of the buckets' prices. It leaves each trial's flow in its value.
func (t *trees) at(x, gradient []float64) (value float64) {
	sums, uses, perCost := t.sums, t.uses, 1/t.temperature
	for k := range t.list {
		own := sums[t.firsts[k]+2*k:][:t.buckets(k)+2]
		for b, price := range x[t.firsts[k]:t.firsts[k+1]] {
			own[b+1] = own[b] + price
		}
		own[len(own)-1] = own[len(own)-2]
		value += float64(len(t.list[k].lanes)) * own[len(own)-1]
	}
	count := 0
	for j, trials := range t.trials {
		for i := range trials {
			trials[i].value = 0
		}
		count += max(len(trials), len(t.links[j])/2)
	}
	for _, j := range t.model.Order {
		trials, least := t.trials[j], math.Inf(1)
		for i := range trials {
			r := &trials[i]
			cost := r.value + float64(r.cost)*perCost + sums[r.to] + float64(r.toPart)*(sums[r.to+1]-sums[r.to]) -
				sums[r.from] - float64(r.fromPart)*(sums[r.from+1]-sums[r.from])
			// This minimum is rounded off by a parabola, which needs no exponential.
			if above := cost - least; above >= 1 {
				r.share = 0
			} else if above <= -1 {
				r.share, least = 1, cost
			} else {
				share := (1 - above) / 2
				r.share, least = float32(share), least-share*share
			}
			r.value = least
		}
		if parent := t.parents[j].Job; parent == noParent {
			value -= least
		} else {
			above := t.trials[parent]
			for i, link := range t.links[j] {
				above[i].value += trials[link].value
			}
		}
	}
	clear(uses)
	for _, j := range slices.Backward(t.model.Order) {
		trials, rest := t.trials[j], 1.0
		for i := range trials {
			trials[i].value = 0
		}
		if parent := t.parents[j].Job; parent != noParent {
			above := t.trials[parent]
			for i, link := range t.links[j] {
				trials[link].value += above[i].value
			}
			rest = 0
		}
		for i := len(trials) - 1; i >= 0; i-- {
			r := &trials[i]
			rest += r.value
			if r.value = rest * float64(r.share); r.value > 0 {
				if rest -= r.value; rest < 1e-9 {
					rest = 0
				}
				uses[r.to] += r.value * float64(1-r.toPart)
				uses[r.to+1] += r.value * float64(r.toPart)
				uses[r.from] -= r.value * float64(1-r.fromPart)
				uses[r.from+1] -= r.value * float64(r.fromPart)
			}
		}
	}
	for k := range t.list {
		own := uses[t.firsts[k]+2*k:][:t.buckets(k)+2]
		load := own[len(own)-1]
		for b := t.buckets(k) - 1; b >= 0; b-- {
			load += own[b+1]
			gradient[t.firsts[k]+b] = float64(len(t.list[k].lanes)) - load
		}
	}
	t.work.Spend(11*count + 40*len(t.trials) + 10*len(x))
	return value
}

// cool improves the prices at falling temperatures, and returns the first that is below floor.
func (t *trees) cool(temperature, floor float64) float64 {
	const mostRounds, leastGain = 10, 0.05
	minimiser, x := lbfgs.New(learntSteps), make([]float64, len(t.prices))
	for rounds := 1; ; rounds++ {
		for b, price := range t.prices {
			x[b] = price / temperature
		}
		first, last := math.NaN(), 0.0
		t.temperature = temperature
		minimiser.Minimise(func(x, gradient []float64) float64 {
			if last = t.at(x, gradient); math.IsNaN(first) {
				first = last
			}
			return last
		}, x, lbfgs.Goal{Steps: 20, Tolerance: 1e-3, Stride: 2, Positive: true}, t.work)
		for b := range x {
			t.prices[b] = x[b] * temperature
		}
		settled := !(first-last > leastGain*float64(len(t.trials))) || rounds == mostRounds
		if t.work.Stopped() || settled && temperature < floor {
			return temperature
		}
		if settled {
			temperature, rounds = temperature/2, 0
		}
	}
}

// solution returns each job's most used class and its mean start there, and a window around all its flow.
func (t *trees) solution() ([]wish, []problem.Window) {
	wishes, windows := make([]wish, len(t.trials)), make([]problem.Window, len(t.trials))
	margin := problem.Time(8) << t.shift
	for j, trials := range t.trials {
		most := -1.0
		windows[j].From = piecewise.Forever
		for _, id := range t.ofJob[j] {
			k := t.strands[id].class
			first, amount, moment, low, high := int32(t.firsts[k]+2*k), 0.0, 0.0, int32(math.MaxInt32), int32(-1)
			for _, r := range trials {
				if b := r.from - first; r.value > 1e-6 && b >= 0 && int(b) <= t.buckets(k) {
					amount, moment = amount+r.value, moment+r.value*(float64(b)+float64(r.fromPart))
					low, high = min(low, b), max(high, b+1)
				}
			}
			if clock := t.list[k].clock; amount > 0 {
				windows[j].From = min(windows[j].From, clock.Real(problem.Time(low)<<t.shift-margin))
				windows[j].To = max(windows[j].To, clock.Real(problem.Time(high)<<t.shift+margin))
			}
			if amount > most {
				most, wishes[j] = amount, wish{id, anyLane, problem.Time(math.Ldexp(moment/max(amount, 1e-9), t.shift))}
			}
		}
		t.work.Spend(3 * len(trials) * len(t.ofJob[j]))
	}
	return wishes, windows
}
