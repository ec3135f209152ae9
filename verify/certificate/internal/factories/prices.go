package factories

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// These limits keep each lane's sums within 64 bits.
const (
	ceiling   cost = 1 << 41 // of a reward, and of what one job or changeover adds to a path
	mostCells      = 1 << 16
)

// prices are a Lagrangian relaxation of one node, which serves its descendants too. Its values are costs times scale.
type prices struct {
	scale    cost
	rewards  []cost // by job
	tolls    []toll
	tariffs  []tariff // by job
	prefixes []prefix // by job, once it is placed
	paths    []paths  // by lane
	bytes    int
}

// toll prices the rule that a job waits for another.
type toll struct {
	link
	to   *job
	bend bend // of the later job's start
}

// readPrices reads three lines. It finds the lanes' paths unless the node is refuted, and then no descendant needs them.
func (s *search) readPrices(refuted bool) (*prices, error) {
	scale, err := s.Number(1, int64(ceiling))
	if err != nil {
		return nil, err
	}
	p := &prices{scale: cost(scale), tariffs: make([]tariff, len(s.jobs)), prefixes: make([]prefix, len(s.jobs))}
	if p.rewards, err = numbers(s.Reader, len(s.jobs), -ceiling, ceiling); err != nil {
		return nil, err
	}
	if exact.Product(scale, int64(s.dearest)).Above(wide(never)) {
		return nil, errors.New("the scale takes the costs past 2^62")
	}
	if err := s.EndLine(); err != nil {
		return nil, err
	}
	if err := s.readTolls(p); err != nil {
		return nil, err
	}
	if err := s.Expect("grids"); err != nil {
		return nil, err
	}
	grids := make([]paths, len(s.lanes))
	for i := range grids {
		grids[i].width = 1
		if i < s.factory.Base().MachineCount() {
			if err := grids[i].readGrid(s.Reader); err != nil {
				return nil, err
			}
		}
	}
	if err := s.EndLine(); err != nil || refuted {
		return p, err
	}
	p.paths = grids
	for _, job := range s.placed {
		p.place(s.node, job)
	}
	room := s.aim - s.costApart()
	for i, l := range s.lanes {
		bytes := 256*len(l.options) + 8*len(l.options)*(grids[i].cells+1) + 16*len(s.fronts[i].changes)*len(s.families)
		p.bytes += bytes
		if err := s.hold(2 * bytes); err != nil {
			return nil, err
		}
		if err := grids[i].find(s.node, l, p, room); err != nil {
			return nil, err
		}
		s.held -= int64(bytes)
	}
	return p, nil
}

func (s *search) readTolls(p *prices) error {
	if err := s.Expect("tolls"); err != nil {
		return err
	}
	for j := range p.tariffs {
		p.tariffs[j].scale = p.scale
	}
	for left := 2 * ceiling / cost(2*s.horizon+1); s.More(); {
		job, before, err := s.readLink()
		if err != nil {
			return err
		}
		knee, err := s.Number(0, int64(s.horizon))
		if err != nil {
			return err
		}
		slopes, err := numbers(s.Reader, 2, 0, 2*ceiling)
		if err != nil {
			return err
		}
		if left -= slopes[0] + slopes[1]; left < 0 {
			return fmt.Errorf("the tolls add up to more than %d", 2*ceiling/cost(2*s.horizon+1))
		}
		t := toll{before, job, bend{false, time(knee), slopes[0], slopes[1]}}
		from, to := &p.tariffs[t.index], &p.tariffs[job.index]
		from.bends = append(from.bends, bend{true, t.bend.knee - t.wait, slopes[0], slopes[1]})
		to.bends = append(to.bends, bend{false, t.bend.knee, -slopes[0], -slopes[1]})
		p.tolls, p.bytes = append(p.tolls, t), p.bytes+256
		if err := s.hold(256); err != nil {
			return err
		}
	}
	return nil
}

// place follows a node, which has placed a job.
func (p *prices) place(n *node, j *job) {
	if r := &n.runs[j.index]; p != nil && p.paths != nil {
		p.prefixes[j.index] = n.extend(p.upTo(r.prior), r, r.early, r.late, p.tariffs[j.index], p.prefixes[j.index])
	}
}

func (p *prices) upTo(r *run) prefix {
	if r == nil {
		return noJobs
	}
	return p.prefixes[r.job.index]
}

// refute reports whether the node's bound passes the aim. If not, it puts to sleep each job that would make it do so by
// coming next on a lane.
func (p *prices) refute(n *node, aim cost) bool {
	value := exact.Product(int64(p.scale), int64(n.paid))
	for j, reward := range p.rewards {
		if n.runs[j].option == nil {
			value = value.Add(wide(reward))
		}
	}
	for _, t := range p.tolls {
		if from, to := &n.runs[t.index], &n.runs[t.to.index]; to.option != nil {
			readyBefore, readyAfter := t.bend.sides(from.end(from.late) + t.wait - t.bend.knee)
			startBefore, startAfter := t.bend.sides(to.real(to.early) - t.bend.knee)
			value = value.Add(wide(max(startBefore-readyBefore, 0) + max(startAfter-readyAfter, 0)))
		}
	}
	for i, l := range n.m.lanes {
		value = value.Add(wide(p.paths[i].value(n, l, p)))
	}
	room := exact.Product(int64(p.scale), int64(aim)).Sub(value)
	if room.Sign() < 0 {
		return true
	}
	for i, l := range n.m.lanes {
		for k, o := range l.options {
			if loss := p.paths[i].losses[k]; loss > 0 && (loss == endless || wide(loss).Above(room)) {
				n.sleep(o)
			}
		}
	}
	return false
}
