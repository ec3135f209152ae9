package chart

import "slices"

// lineHeight is the room that a line of a label takes.
const lineHeight = 16.0

// spot is the room of one label: its middle, its baseline and its width.
type spot struct{ x, y, width float64 }

// labelRoom keeps labels apart.
type labelRoom struct{ taken []spot }

// take returns the first of some baselines on which a label is clear of all before it, or false if there is none.
func (r *labelRoom) take(x, width float64, baselines []float64) (float64, bool) {
	for _, y := range baselines {
		if !slices.ContainsFunc(r.taken, func(s spot) bool {
			return max(s.x-x, x-s.x) < (s.width+width)/2+4 && max(s.y-y, y-s.y) < lineHeight
		}) {
			r.taken = append(r.taken, spot{x, y, width})
			return y, true
		}
	}
	return 0, false
}

// around returns the baselines above and below a point, nearest first, that lie between two levels.
func around(y, top, bottom float64) (baselines []float64) {
	for away := 0.0; away < bottom-top; away += lineHeight / 2 {
		baselines = append(baselines, y-12-away, y+22+away)
	}
	return slices.DeleteFunc(baselines, func(y float64) bool { return y < top || y > bottom })
}
