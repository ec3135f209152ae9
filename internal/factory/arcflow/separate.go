package arcflow

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

const (
	// buckets is how many ends a subtour cut's window can choose from.
	buckets = 512
	// Subtours are looked for in this many random paths of each class.
	samples = 24
	// largestSubtour is in families. Larger ones cost more than they gain.
	largestSubtour = 5
)

// violated is a cut with how far the flows break it.
type violated struct {
	*cut
	by float64
}

// separate returns the cuts that the flows break by more than least, the worst first.
func (s *smoothed) separate(flows [][]flow, least float64, random func() float64) []violated {
	var found []violated
	if s.routed {
		found = s.precedenceCuts(flows, least)
	}
	for k := range s.list {
		if len(s.list[k].members) > 1 {
			h := histograms{smoothed: s, class: k, flows: flows, width: (s.cells[k] + buckets - 1) / buckets, known: map[strandID]*histogram{}}
			for _, families := range s.subtours(k, random) {
				found = h.appendCuts(found, families, least)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.by, a.by) })
	return found
}

// precedenceCuts has a cut for each stretch of time in which a job is further on than its predecessor allows.
func (s *smoothed) precedenceCuts(flows [][]flow, least float64) (found []violated) {
	type event struct {
		time   problem.Time
		amount float64
	}
	var events []event
	for j := range s.ofJob {
		for _, before := range s.model.Jobs[j].Before {
			events = events[:0]
			for _, id := range s.ofJob[before.Job] {
				for _, f := range flows[id] {
					events = append(events, event{s.strands[id].mode.RealEnd(s.time(f.cell)) + before.Wait, -f.amount})
				}
			}
			for _, id := range s.ofJob[j] {
				for _, f := range flows[id] {
					if f.cell < s.cells[s.strands[id].class] {
						events = append(events, event{s.strands[id].mode.RealStart(s.time(f.cell+1) - 1), f.amount})
					}
				}
			}
			slices.SortFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.amount, b.amount)) })
			s.work.Spend(100 * len(events))
			lead, peak := 0.0, event{}
			for i, e := range events {
				if lead += e.amount; lead > peak.amount {
					peak = event{e.time, lead}
				}
				if lead < peak.amount/2 || i == len(events)-1 {
					if peak.amount > least && (len(found) == 0 || peak.time != found[len(found)-1].to || found[len(found)-1].job != j) {
						found = append(found, violated{&cut{job: j, before: before, to: peak.time}, peak.amount})
					}
					peak = event{}
				}
			}
		}
	}
	return found
}

// subtours returns each family of several jobs, and the families that random paths run between two runs of one job.
func (s *smoothed) subtours(k int, random func() float64) (sets [][]int16) {
	cl := &s.list[k]
	familyOf := map[strandID]int16{}
	for f, members := range cl.members {
		for _, id := range members {
			familyOf[id] = int16(f)
		}
		if len(members) > 1 {
			sets = append(sets, []int16{int16(f)})
		}
	}
	seen := map[string]bool{}
	var path []start
	for _, from := range s.sources {
		if len(from.lanes) == 0 || int(s.nodes[from.node].class) != k {
			continue
		}
		for range max(samples/len(cl.origins), 2) {
			path = s.sample(path[:0], from, random)
			last := map[strandID]int{}
			for i, run := range path {
				if earlier, repeats := last[run.strand]; repeats {
					var set []int16
					for _, between := range path[earlier:i] {
						set = append(set, familyOf[between.strand])
					}
					slices.Sort(set)
					if set = slices.Compact(set); len(set) > 1 && len(set) <= largestSubtour && !seen[fmt.Sprint(set)] {
						sets, seen[fmt.Sprint(set)] = append(sets, set), true
					}
				}
				last[run.strand] = i
			}
			s.work.Spend(200 * len(path))
		}
	}
	return sets
}

// histogram has, for the edge of each bucket, the flow of a strand that has left before it, and that has arrived.
type histogram struct{ left, arrived [buckets + 1]float32 }

type histograms struct {
	*smoothed
	class int
	flows [][]flow
	width cell
	known map[strandID]*histogram
}

func (h *histograms) of(id strandID) *histogram {
	if h.known[id] == nil {
		made := new(histogram)
		for _, f := range h.flows[id] {
			if f.cell < h.cells[h.class] {
				made.left[f.cell/h.width+1] += float32(f.amount)
				if end := (f.cell + h.rounded[id].length) / h.width; end < buckets {
					made.arrived[end+1] += float32(f.amount)
				}
			}
		}
		for b := range buckets {
			made.left[b+1] += made.left[b]
			made.arrived[b+1] += made.arrived[b]
		}
		h.known[id] = made
		h.work.Spend(5*buckets + 10*len(h.flows[id]))
	}
	return h.known[id]
}

// appendCuts finds the worst window for each job of some families. A cut's sum is a function of the window's end, less
// one of its start, so one scan serves.
func (h *histograms) appendCuts(found []violated, families []int16, least float64) []violated {
	cl := &h.list[h.class]
	var atEnd, atStart [buckets + 1]float32
	add := func(end, start *[buckets + 1]float32, sign float32) {
		for b := range atEnd {
			atEnd[b] += sign * end[b]
			atStart[b] += sign * start[b]
		}
		h.work.Spend(buckets)
	}
	var jobs []strandID
	for _, f := range families {
		for _, next := range families {
			if id := cl.change[f][next]; len(h.flows[id]) > 0 {
				add(&h.of(id).arrived, &h.of(id).left, 1)
			}
		}
		for _, id := range cl.members[f] {
			if len(h.flows[id]) > 0 && !h.isShort(id) {
				jobs = append(jobs, id)
				add(&h.of(id).left, &h.of(id).arrived, -1)
			}
		}
		for _, idle := range h.flows[cl.idle[f]] {
			if (idle.cell+1)%h.width == 0 {
				atStart[(idle.cell+1)/h.width] += float32(idle.amount)
			}
		}
		h.work.Spend(5 * len(h.flows[cl.idle[f]]))
	}
	first := len(found)
	for _, id := range jobs {
		own := h.of(id)
		// Each side of a window's middle may hold another.
		var scan func(first, last, depth int)
		scan = func(first, last, depth int) {
			worst, lowest := float32(least), float32(math.MaxFloat32)
			var from, to, lowestAt int
			for b := first; b <= last; b++ {
				if by := atEnd[b] + own.left[b] - lowest; by > worst {
					worst, from, to = by, lowestAt, b
				}
				if value := atStart[b] + own.arrived[b]; value < lowest {
					lowest, lowestAt = value, b
				}
			}
			if h.work.Spend(2 * (last - first)); to > 0 {
				edge := func(b int) problem.Time { return h.time(cell(b) * h.width) }
				found = append(found, violated{&cut{job: h.strands[id].job, class: h.class, families: families, from: edge(from), to: edge(to)}, float64(worst)})
				if depth > 0 && len(families) == 1 {
					scan(first, (from+to)/2, depth-1)
					scan((from+to)/2, last, depth-1)
				}
			}
		}
		scan(0, int((h.cells[h.class]+h.width-1)/h.width), 2)
	}
	if len(families) > 1 && len(found) > first {
		found[first] = slices.MaxFunc(found[first:], func(a, b violated) int { return cmp.Compare(a.by, b.by) })
		found = found[:first+1]
	}
	return found
}
