package search

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// experience is what the nodes of all passes have shown about sweeps and branchings. It only guides.
type experience struct {
	sync.Mutex
	reach float64               // the room that a sweep can be expected to cross, or 0 until one has tried
	peak  int                   // the most states that have waited in a sweep that finished
	gains map[model.Job]float64 // the pseudo-cost of branching on each job
	work  plugin.Work           // that it has lately taken to try a branching
}

func (x *experience) workOfBranching() plugin.Work {
	x.Lock()
	defer x.Unlock()
	return x.work
}

func (x *experience) peakOfSweeps() int {
	x.Lock()
	defer x.Unlock()
	return x.peak
}

func (x *experience) reachOfSweeps() float64 {
	x.Lock()
	defer x.Unlock()
	return x.reach
}

// noteSwept takes a sweep that could have had some times its work. Each lengthens the reach, so that a low guess
// cannot keep the search from sweeping.
func (x *experience) noteSwept(room float64, peak int, spare float64) {
	const least, most = 1.1, 2
	x.Lock()
	defer x.Unlock()
	x.reach, x.peak = max(x.reach, room*min(max(math.Pow(spare, 1/sweepPower), least), most)), max(x.peak, peak)
}

func (x *experience) noteGivenUp(room float64) {
	const shorter = 0.85
	x.Lock()
	defer x.Unlock()
	x.reach = min(cmp.Or(x.reach, room), shorter*room)
}

// evenness is what a candidate's gain is taken to grow with.
func evenness(q assignment.Candidate) float64 { return math.Sqrt(q.Yes*(1-q.Yes) + 1e-3) }

// noteSplit takes the shares of a node's room that its children have left, and its work. A child
// that is closed might have gained more.
func (x *experience) noteSplit(q assignment.Candidate, room, yes, no float64, work plugin.Work) {
	const slight = 0.01
	x.Lock()
	defer x.Unlock()
	gain := room * math.Sqrt((1-yes+slight)*(1-no+slight)) / evenness(q)
	if old, known := x.gains[q.Job]; min(yes, no) == 0 {
		gain = max(gain, old)
	} else if known {
		gain = (gain + old) / 2
	}
	x.gains[q.Job], x.work = gain, (3*cmp.Or(x.work, work)+work)/4
}

// order takes turns between the candidates whose jobs have gained most, and those that were never tried.
func (x *experience) order(candidates []assignment.Candidate) (all []assignment.Candidate) {
	x.Lock()
	defer x.Unlock()
	var tried, fresh []assignment.Candidate
	for _, q := range candidates {
		if _, known := x.gains[q.Job]; known {
			tried = append(tried, q)
		} else {
			fresh = append(fresh, q)
		}
	}
	hope := func(q assignment.Candidate) float64 { return x.gains[q.Job] * evenness(q) }
	slices.SortStableFunc(tried, func(a, b assignment.Candidate) int { return cmp.Compare(hope(b), hope(a)) })
	for ; len(tried) > 0 && len(fresh) > 0; tried, fresh = tried[1:], fresh[1:] {
		all = append(all, tried[0], fresh[0])
	}
	return slices.Concat(all, tried, fresh)
}
