package search

import (
	"errors"
	"io"
	"iter"

	"github.com/cddsolve/cddsolve/internal/shop/parts"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// part is a part of the shop as the task of a search of its own. That search is a coroutine, which works in turns on
// the thread of any explorer.
type part struct {
	*parts.Part
	bound      problem.Cost
	claims     []steps.Claim // that add up to the bound, if it is certifying
	certifying bool
	memory     int64
	over       bool // it is solved, or its search can do no more
	err        error

	resume func() (struct{}, bool) // nil unless a search is under way
	stop   func()
	yield  func(struct{}) bool
	host   *explorer // during a turn
	left   plugin.Work
}

// take gives the part's search a turn of that much work.
func (p *part) take(host *explorer, work plugin.Work) {
	if p.resume == nil {
		tuning := host.tuning.forParts()
		p.certifying = host.newProof() != nil
		p.resume, p.stop = iter.Pull(func(yield func(struct{}) bool) {
			p.yield = yield
			if err := solve(p, tuning); !errors.Is(err, plugin.ErrGaveUp) {
				p.err = err
			}
		})
	}
	p.host, p.left = host, work
	_, goesOn := p.resume()
	p.host, p.over = nil, !goesOn || p.gap() <= 0
}

// end frees the memory of the part's search. A later turn starts another.
func (p *part) end() {
	if p.resume != nil {
		p.stop()
		p.resume = nil
	}
}

func (p *part) gap() problem.Cost { return p.Cost - p.bound }

func (p *part) Spend(work plugin.Work) bool {
	if p.host == nil {
		return false
	}
	if p.left -= work; p.host.work.Spend(int(work)) && p.left > 0 {
		return true
	}
	return p.yield(struct{}{})
}

func (p *part) Prove(bound problem.Cost, proof io.WriterTo) {
	if bound > p.bound {
		p.bound, p.claims = bound, []steps.Claim{{Bound: bound, Jobs: p.Jobs(), Proof: proof}}
	}
}

func (p *part) Certifying() bool    { return p.certifying }
func (p *part) Shop() *problem.Shop { return p.Part.Shop }
func (p *part) Limits() plugin.Limits {
	return plugin.Limits{Memory: plugin.Bytes(p.memory), Threads: 1}
}
func (p *part) Best() problem.Cost                    { return p.Cost }
func (p *part) Plan() problem.Plan                    { return p.Part.Plan }
func (p *part) RaiseBound(bound problem.Cost)         { p.bound = max(p.bound, bound) }
func (p *part) Fork(func(plugin.ShopTask) error) bool { return false }
func (p *part) Join() error                           { return nil }
func (p *part) CountNodes(int64)                      {}
func (p *part) Logf(string, ...any)                   {}
