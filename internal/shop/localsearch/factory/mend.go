package factory

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
)

// mendingHeats are multiples of a typical price, which threads take in turn. They are far below a founder's.
var mendingHeats = [...]float64{0.3, 0.8}

// mend cools a repaired plan, longer each time, until a cooling from scratch could do as well. A delay that runs through
// a good plan can make it dearer than a dispatched one, but its order of jobs is still worth far more.
func (w *worker) mend(layout construct.Layout, heat float64) {
	for length := firstWork * float64(len(w.movable)); length < w.workFor(saturations[0]) && w.going(); length *= growth {
		work := length
		if left := w.workLeft(); length*(1+growth) > left && length > firstWork*float64(len(w.movable)) {
			work = math.Max(left, length)
		}
		w.load(layout)
		w.coolGently(heat, work)
		layout = w.harvest().layout
	}
}
