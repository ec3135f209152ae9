package labelling

import (
	"cmp"
	"slices"
	"sync"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

const footprintsPerPage = 1 << 10

// footprint is one job that a state placed, and the number of the footprint before. Number 0 is the start.
type footprint struct {
	before uint32
	arc    network.Node
}

// trail holds all footprints, in pages that the workers take one at a time.
type trail struct {
	mutex sync.Mutex
	pages []*[footprintsPerPage]footprint // from number footprintsPerPage on
}

// footprints is a worker's place in the trail.
type footprints struct {
	page *[footprintsPerPage]footprint
	next uint32
}

func (t *trail) bytes() int64 { return 8 * footprintsPerPage * int64(len(t.pages)) }

// isFull leaves room for many more batches.
func (t *trail) isFull() bool { return len(t.pages) > 1<<31/footprintsPerPage }

func (t *trail) newPage() footprints {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.pages = append(t.pages, new([footprintsPerPage]footprint))
	return footprints{t.pages[len(t.pages)-1], uint32(len(t.pages)) * footprintsPerPage}
}

// leaveFootprint moves a state's last job to the trail, and returns the number of its last footprint. Until then the
// job rides in the upper half of the trail's word, as most states are merged away before their turn.
func (w *worker) leaveFootprint(word uint64) uint32 {
	taken, f := network.Node(word>>32), &w.footprints
	if taken == network.Dead {
		return uint32(word)
	}
	if f.next%footprintsPerPage == 0 {
		*f = w.trail.newPage()
	}
	f.page[f.next%footprintsPerPage] = footprint{uint32(word), taken}
	f.next++
	return f.next - 1
}

// placements follows the trail back, and gives each job, by rising start, a machine of its class that is free then.
func (s *sweeper) placements(last uint32) []model.Placement {
	var taken []network.Arc
	for last != 0 {
		f := s.trail.pages[last/footprintsPerPage-1][last%footprintsPerPage]
		taken, last = append(taken, s.arcs[f.arc]), f.before
	}
	slices.SortFunc(taken, func(a, b network.Arc) int { return cmp.Compare(a.Start, b.Start) })
	pre := s.Graph.Model
	placements, free := make([]model.Placement, len(taken)), make([]problem.Time, pre.Shop.MachineCount())
	for i, o := range taken {
		class := &pre.Classes[o.Class]
		machine := class.Machines[slices.IndexFunc(class.Machines, func(m problem.Machine) bool { return free[m] <= o.Start })]
		placements[i], free[machine] = model.Placement{Job: o.Job, Machine: machine, Start: o.Start}, o.Start+class.Lengths[o.Job]
	}
	return placements
}
