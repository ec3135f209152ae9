package model

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// groupPeers finds the jobs that have one and the same length on every machine.
func (p *Presolved) groupPeers() {
	p.peers = map[problem.Time][]Job{}
	for j := range Job(len(p.Jobs)) {
		length := p.Classes[0].Lengths[j]
		if p.Jobs[j].uniform = !slices.ContainsFunc(p.Classes, func(c Class) bool { return c.Lengths[j] != length }); p.Jobs[j].uniform {
			p.peers[length] = append(p.peers[length], j)
		}
	}
}

// Peers returns the jobs that can take a job's place on any machine without moving a third, with the job itself.
func (p *Presolved) Peers(j Job) []Job {
	if !p.Jobs[j].uniform {
		return nil
	}
	return p.peers[p.Classes[0].Lengths[j]]
}

// Outranks reports whether no canonical plan has job j at a start while its peer ends within a later window. That is so
// if exchanging the two is possible and, wherever the peer ends, is cheaper or puts the lower rank first at the same
// cost.
//
// It needs jobs that differ only in their Terms: no families, predecessors, deadlines, pins or earlier plan.
func (p *Presolved) Outranks(peer Job, ends problem.Window, j Job, start problem.Time) bool {
	return ends.From > start+p.Classes[0].Lengths[j] && p.Jobs[peer].Release <= start && p.exchangePays(peer, ends, j, start, j > peer)
}

// Precedes is Outranks for an earlier window: no canonical plan has job j at the start while its peer ends in there.
func (p *Presolved) Precedes(peer Job, ends problem.Window, j Job, start problem.Time) bool {
	length := p.Classes[0].Lengths[j]
	return ends.To < start+length && p.Jobs[j].Release <= ends.From-length && p.exchangePays(peer, ends, j, start, j < peer)
}

func (p *Presolved) exchangePays(peer Job, ends problem.Window, j Job, start problem.Time, onATie bool) bool {
	a, b, end := &p.Jobs[j], &p.Jobs[peer], start+p.Classes[0].Lengths[j]
	// The gain is linear between the two jobs' dates, so it is least at one of them or at an edge.
	for _, at := range [...]problem.Time{ends.From, ends.To, a.Due.From, a.Due.To, b.Due.From, b.Due.To} {
		at = min(max(at, ends.From), ends.To)
		if kept, exchanged := a.Cost(end)+b.Cost(at), b.Cost(end)+a.Cost(at); kept < exchanged || kept == exchanged && !onATie {
			return false
		}
	}
	return true
}
