package branchcut

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// violationTolerance is the share of a row's largest term by which a point must violate it. It lies just above
	// the engines' feasibility tolerance, so that a row once added is not found again.
	violationTolerance = 5e-10
	// A cut is idle after idleSolves solves in a row without a multiplier. Dropping rows costs a factorisation, so it
	// waits until they are idleShare of the LP.
	idleSolves, idleShare = 3, 0.25
	// roundNonzeros ends a round of separation.
	roundNonzeros = 100_000
)

// cut is a row that may leave the LP. Open nodes hold on to the cuts that bounded their parents.
type cut struct {
	row     lp.Row
	inLP    bool
	idle    int
	holders int
}

// pool keeps the rows of the engine's LP: first the permanent ones, then the cuts.
type pool struct {
	engine  lp.Engine
	columns []lp.Column // with the program's bounds
	spend   func(plugin.Work) bool
	memory  plugin.Bytes

	rows     []lp.Row
	cuts     []*cut // of the last len(cuts) rows
	nonzeros int

	// The round of separation in progress.
	point         []float64
	found         []*cut
	foundNonzeros int
}

func (p *pool) permanentRows() int { return len(p.rows) - len(p.cuts) }

// load adds the permanent rows, a few at a time so that it can stop.
func (p *pool) load(rows iter.Seq[lp.Row]) error {
	sent, sentNonzeros := 0, 0
	for row := range rows {
		row.Terms = slices.Clone(row.Terms)
		p.rows, p.nonzeros = append(p.rows, row), p.nonzeros+len(row.Terms)
		if !p.spend(plugin.Work(100 + 10*len(row.Terms))) {
			return errStopped
		}
		if p.nonzeros-sentNonzeros > roundNonzeros {
			if err := p.send(sent); err != nil {
				return err
			}
			sent, sentNonzeros = len(p.rows), p.nonzeros
		}
	}
	return p.send(sent)
}

// send passes the engine the rows from the given one on.
func (p *pool) send(from int) error {
	size := Size{int64(len(p.columns)), int64(len(p.rows)), int64(p.nonzeros)}
	if size.Memory() > p.memory {
		return lp.ErrMemory
	}
	if p.nonzeros > MaxNonzeros {
		return fmt.Errorf("%w: the linear program has grown past %d nonzeros", plugin.ErrGaveUp, MaxNonzeros)
	}
	if from == len(p.rows) {
		return nil
	}
	return p.engine.AddRows(p.rows[from:])
}

// add puts cuts into the LP, unless they are there.
func (p *pool) add(cuts []*cut) error {
	for _, c := range cuts {
		c.idle = 0
	}
	if err := p.dropIdle(); err != nil {
		return err
	}
	from := len(p.rows)
	for _, c := range cuts {
		if !c.inLP {
			c.inLP = true
			p.rows, p.cuts, p.nonzeros = append(p.rows, c.row), append(p.cuts, c), p.nonzeros+len(c.row.Terms)
		}
	}
	return p.send(from)
}

// age notes which cuts a solve used. Unless its objective rose, none grows older: dropping rows at a standstill
// could bring the same points round for ever.
func (p *pool) age(duals []float64, rose bool) {
	for k, y := range duals[p.permanentRows():] {
		if y != 0 {
			p.cuts[k].idle = 0
		} else if rose {
			p.cuts[k].idle++
		}
	}
}

// binding returns the cuts that have a multiplier.
func (p *pool) binding(duals []float64) []*cut {
	var cuts []*cut
	for k, y := range duals[p.permanentRows():] {
		if y != 0 {
			cuts = append(cuts, p.cuts[k])
		}
	}
	return cuts
}

func (p *pool) dropIdle() error {
	idle := 0
	for _, c := range p.cuts {
		if c.idle >= idleSolves {
			idle += len(c.row.Terms)
		}
	}
	if idle == 0 || float64(idle) < idleShare*float64(p.nonzeros) {
		return nil
	}
	permanent := p.permanentRows()
	drop := make([]bool, len(p.rows))
	for k, c := range p.cuts {
		c.inLP = c.idle < idleSolves
		drop[permanent+k] = !c.inLP
	}
	p.cuts = slices.DeleteFunc(p.cuts, func(c *cut) bool { return !c.inLP })
	for k, c := range p.cuts {
		p.rows[permanent+k] = c.row
	}
	p.rows = slices.Delete(p.rows, permanent+len(p.cuts), len(p.rows))
	p.nonzeros -= idle
	return p.engine.DropRows(drop)
}

// separate returns the violated rows of the first separator that finds any. They are valid until the next call.
func (p *pool) separate(separators []Separator, point []float64, integer bool) []*cut {
	p.point, p.found, p.foundNonzeros = point, p.found[:0], 0
	for _, separator := range separators {
		if len(p.found) == 0 && (integer || !separator.AtIntegers) {
			separator.Separate(point, p)
		}
	}
	return p.found
}

// Offer implements Sink.
func (p *pool) Offer(row lp.Row) bool {
	if violation := row.Violation(p.point); violation > violationTolerance {
		largest := 0.0
		for _, term := range row.Terms {
			column := &p.columns[term.Column]
			if size := math.Abs(term.Coefficient) * max(-column.Lower, column.Upper); size > largest {
				largest = size
			}
		}
		if violation > violationTolerance*largest {
			row.Terms = slices.Clone(row.Terms)
			p.found, p.foundNonzeros = append(p.found, &cut{row: row}), p.foundNonzeros+len(row.Terms)
		}
	}
	return p.spend(plugin.Work(15+4*len(row.Terms))) && p.foundNonzeros < roundNonzeros
}

// Spend implements Sink.
func (p *pool) Spend(work plugin.Work) bool { return p.spend(work) }
