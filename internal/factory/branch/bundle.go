package branch

import "slices"

// bundle maximises a concave function by the proximal bundle method. It keeps planes that lie above the function, and
// steps from the best point so far to the top of those planes, less a penalty on the length of the step.
type bundle struct {
	centre, point []float64
	height        float64 // at the centre
	free          int     // the coordinates from this one on may not be negative

	planes   []plane
	reach    float64   // the larger, the lighter the penalty
	promised float64   // what the planes gain at the point
	sum      []float64 // of the weighted slopes
}

type plane struct {
	slope  []float64
	above  float64 // the function, at the centre
	weight float64 // in the step
}

const (
	mostPlanes = 40
	mostSwaps  = 100 // in one step
	// The reach grows after a step that kept half its promise, and shrinks after one that lost more than it promised.
	// Shrinking faster stalls at the first kink.
	grow, shrink = 2, 0.95
)

func newBundle(start []float64, free int) *bundle {
	return &bundle{centre: slices.Clone(start), point: start, free: free, sum: make([]float64, len(start))}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// rise returns how much higher a slope is at the point than at the centre.
func (b *bundle) rise(slope []float64) (rise float64) {
	for i, x := range slope {
		rise += x * (b.point[i] - b.centre[i])
	}
	return rise
}

// learn takes the height and a subgradient at the point. The height that is hoped for sets the first reach.
func (b *bundle) learn(height float64, slope []float64, goal float64) {
	next := plane{slope: slope}
	switch gain := height - b.height; {
	case len(b.planes) == 0:
		b.height, b.reach, next.weight = height, (goal-height)/max(dot(slope, slope), 1), 1
	case gain > 0:
		for i := range b.planes {
			b.planes[i].above = max(b.planes[i].above+b.rise(b.planes[i].slope)-gain, 0)
		}
		if copy(b.centre, b.point); gain > b.promised/2 {
			b.reach *= grow
		}
		b.height = height
	default:
		if next.above = max(gain-b.rise(slope), 0); gain < -b.promised {
			b.reach *= shrink
		}
	}
	if len(b.planes) >= mostPlanes {
		lightest := 0
		for i, p := range b.planes {
			if p.weight < b.planes[lightest].weight {
				lightest = i
			}
		}
		next.weight = b.planes[lightest].weight
		b.planes = slices.Delete(b.planes, lightest, lightest+1)
	}
	b.planes = append(b.planes, next)
}

// step sets the next point, by moving weight from the highest plane there to the lowest. It returns its work.
func (b *bundle) step() (work int) {
	clear(b.sum)
	for _, p := range b.planes {
		for i, x := range p.slope {
			b.sum[i] += p.weight * x
		}
	}
	for swap := 0; ; swap++ {
		for i, x := range b.sum {
			if b.point[i] = b.centre[i] + b.reach*x; i >= b.free {
				b.point[i] = max(b.point[i], 0)
			}
		}
		var high, low *plane
		var top, bottom float64
		b.promised = 0
		for i := range b.planes {
			p := &b.planes[i]
			rise := p.above + b.rise(p.slope)
			if p.weight > 0 && (high == nil || rise > top) {
				high, top = p, rise
			}
			if b.promised += p.weight * rise; low == nil || rise < bottom {
				low, bottom = p, rise
			}
		}
		if work += len(b.planes) * len(b.sum); swap == mostSwaps || bottom >= 0.8*b.promised || high == low {
			return work
		}
		distance := dot(low.slope, low.slope) - 2*dot(low.slope, high.slope) + dot(high.slope, high.slope)
		moved := min((top-bottom)/max(b.reach*distance, 1e-9), high.weight)
		high.weight, low.weight = high.weight-moved, low.weight+moved
		for i := range b.sum {
			b.sum[i] += moved * (low.slope[i] - high.slope[i])
		}
	}
}
