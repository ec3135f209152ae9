package labelling

import (
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

// outlook is the ends that a job can still have, from a node down.
type outlook struct {
	from network.Node
	ends problem.Window
}

// outlooks returns for each job that has peers the nodes at which its outlook changes, rising.
func outlooks(g *network.Graph) [][]outlook {
	all := make([][]outlook, len(g.Model.Jobs))
	alone := make([]bool, len(all))
	for j := range alone {
		alone[j] = len(g.Model.Peers(model.Job(j))) < 2
	}
	for v := network.FirstArc; int(v) < len(g.Arcs); v++ {
		o := &g.Arcs[v]
		if o.Job < 0 || alone[o.Job] {
			continue
		}
		end, own := o.Start+g.Model.Classes[0].Lengths[o.Job], all[o.Job]
		if len(own) == 0 {
			all[o.Job] = append(own, outlook{v, problem.At(end)})
		} else if ends := own[len(own)-1].ends; end < ends.From || end > ends.To {
			all[o.Job] = append(own, outlook{v, problem.Window{From: min(ends.From, end), To: max(ends.To, end)}})
		}
	}
	return all
}

// mostForerunners keeps their indices small. Beyond it, a sweep does without the rule.
const mostForerunners = 1 << 28

// forerunners remembers for each arc the peers that a state must have placed before it takes the arc.
type forerunners struct {
	at   []int32 // for each node, where its list begins in bits, or 0 if it has none yet
	bits []bit   // each list ends with noJob
}

// hasForerunners reports whether each peer that is still to be placed has a place left in which it may follow the
// arc's job.
func (w *worker) hasForerunners(v network.Node) bool {
	f := &w.forerunners
	if f.at[v] == 0 {
		if len(f.bits) > mostForerunners {
			return true
		}
		f.at[v] = int32(len(f.bits))
		o, pre := &w.arcs[v], w.Graph.Model
		forbids := pre.Outranks
		if w.Graph.Backward {
			forbids = pre.Precedes
		}
		for _, peer := range pre.Peers(o.Job) {
			own := w.outlooks[peer]
			w.looks++
			if peer == o.Job || len(own) == 0 || own[0].from > v {
				continue
			}
			w.looks += 4
			if left := own[sort.Search(len(own), func(i int) bool { return own[i].from > v })-1]; forbids(peer, left.ends, o.Job, o.Start) {
				f.bits = append(f.bits, w.bits[peer])
			}
		}
		f.bits = append(f.bits, w.noJob)
	}
	at := f.at[v]
	for f.bits[at].isIn(w.placed) {
		at++
	}
	return f.bits[at] == w.noJob
}
