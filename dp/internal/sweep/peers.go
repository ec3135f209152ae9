package sweep

import (
	"sort"

	"github.com/cddsolve/cddsolve/dp/internal/floor"
	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/problem"
)

// outlook is the ends that are still on offer to a job, from a node down.
type outlook struct {
	from graph.Node
	ends problem.Window
}

// outlooks returns for each job that has peers the nodes at which its outlook changes, rising.
func outlooks(g *graph.Graph) [][]outlook {
	all := make([][]outlook, len(g.Floor.Jobs))
	for v := graph.FirstOffer; int(v) < len(g.Offers); v++ {
		o := &g.Offers[v]
		if o.Job < 0 || len(g.Floor.Peers(o.Job)) < 2 {
			continue
		}
		end, own := o.Start+g.Floor.Classes[0].Lengths[o.Job], all[o.Job]
		if len(own) == 0 {
			all[o.Job] = append(own, outlook{v, problem.At(end)})
		} else if ends := own[len(own)-1].ends; end < ends.From || end > ends.To {
			all[o.Job] = append(own, outlook{v, problem.Window{From: min(ends.From, end), To: max(ends.To, end)}})
		}
	}
	return all
}

// forerunners remembers for each offer the peers that a state must have placed before it takes the offer.
type forerunners struct {
	at   []int32     // for each node, where its list begins in jobs, or 0 if it has none yet
	jobs []floor.Job // each list ends with endOfList
}

const endOfList floor.Job = -1

// hasForerunners reports whether each peer that is still to be placed has a place left in which it may follow the
// offer's job.
func (s *sweeper) hasForerunners(v graph.Node, placed []uint64) bool {
	f := &s.forerunners
	if f.at[v] == 0 {
		f.at[v] = int32(len(f.jobs))
		o, fl := &s.offers[v], s.Graph.Floor
		for _, peer := range fl.Peers(o.Job) {
			own := s.outlooks[peer]
			s.looks++
			if peer == o.Job || len(own) == 0 || own[0].from > v {
				continue
			}
			s.looks += 4
			if left := own[sort.Search(len(own), func(i int) bool { return own[i].from > v })-1]; fl.Outranks(peer, left.ends, o.Job, o.Start) {
				f.jobs = append(f.jobs, peer)
			}
		}
		f.jobs = append(f.jobs, endOfList)
	}
	at := f.at[v]
	for f.jobs[at] != endOfList && has(placed, f.jobs[at]) {
		at++
	}
	return f.jobs[at] == endOfList
}
