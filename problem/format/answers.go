package format

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/result"
)

// Changes say how a plan differs from the previous one. Later releases may add fields.
type Changes struct {
	Moved []Move
	New   []int    // jobs that the previous plan lacks
	Gone  []string // jobs that only the previous plan has

	_ struct{}
}

// Move is a job with another machine or start than before. Later releases may add fields.
type Move struct {
	Job int
	// From has the machine problem.AllMachines, and no start, if the job's machine is gone.
	From, To problem.Placement

	_ struct{}
}

// Estimate is a solver.Estimate. Later releases may add fields.
type Estimate struct {
	Found, Least, Most problem.Cost

	_ struct{}
}

// Explained is the answer to --explain. Later releases may add fields.
type Explained struct {
	Job    string // or order
	Text   string // the answer in words
	Status Status // of the search for a plan in which it is not late
	Extra  Estimate
	// Payers are the other jobs or orders that cost more in that plan, and Conflict the jobs that rule it out.
	Payers   []Payer
	Conflict []int

	_ struct{}
}

// Payer is a job or order, and what it costs more. Later releases may add fields.
type Payer struct {
	Job   string
	Extra problem.Cost

	_ struct{}
}

// Promise is the answer to --promise, with the fields of a solver.Promised. Later releases may add fields.
type Promise struct {
	Job                                string // or order
	Text                               string // the answer in words
	Status                             Status
	End, Bound                         problem.Time
	Without, WithoutBound, Unavoidable problem.Cost
	Earlier                            []Offer

	_ struct{}
}

// Offer is a solver.Offer. Later releases may add fields.
type Offer struct {
	By    problem.Time
	Extra Estimate

	_ struct{}
}

type members = []result.Member

func member(key string, value result.Value) result.Member {
	return result.Member{Key: key, Value: value}
}

func (r *FactoryResult) remarks() (all members) {
	if r.Changes != nil {
		all = append(all, member("changes", r.Changes.value()))
	}
	if r.Explain != nil {
		all = append(all, member("explain", r.Explain.value()))
	}
	if r.Promise != nil {
		all = append(all, member("promise", r.Promise.value()))
	}
	return all
}

func (c *Changes) value() result.Value {
	moved := result.Array(c.Moved, func(m Move) result.Value {
		all := append(members{member("job", result.Job(m.Job)), member("machine", result.Machine(m.To.Machine))}, result.Moment("start", m.To.Start, false)...)
		if m.From.Machine != problem.AllMachines {
			all = append(append(all, member("previous_machine", result.Machine(m.From.Machine))), result.Moment("previous_start", m.From.Start, false)...)
		}
		return result.Object(all...)
	})
	return result.Object(member("moved", moved), member("new", result.Array(c.New, result.Job)), member("gone", result.Array(c.Gone, result.Text)))
}

func (e Estimate) members() members {
	all := members{member("extra_cost", result.Cost(e.Found)), member("proved", result.Truth(e.Least == e.Most))}
	if e.Least != e.Most {
		all = append(all, member("extra_cost_least", result.Cost(e.Least)), member("extra_cost_most", result.Cost(e.Most)))
	}
	return all
}

func (e *Explained) value() result.Value {
	status := e.Status
	if status == Optimal && e.Extra.Least != e.Extra.Most {
		status = Feasible
	}
	all := append(members{member("job", result.Text(e.Job)), member("status", result.Text(string(status)))}, e.Extra.members()...)
	switch status {
	case Infeasible:
		all = append(all, member("conflict", result.Array(e.Conflict, result.Job)))
	case Optimal, Feasible:
		all = append(all, member("payers", result.Array(e.Payers, func(p Payer) result.Value {
			return result.Object(member("job", result.Text(p.Job)), member("extra_cost", result.Cost(p.Extra)))
		})))
	}
	return result.Object(append(all, member("text", result.Text(e.Text)))...)
}

func (p *Promise) value() result.Value {
	all := members{
		member("job", result.Text(p.Job)), member("status", result.Text(string(p.Status))), member("proved", result.Truth(p.Status == Optimal || p.Status == Infeasible)),
	}
	if p.Status == Optimal || p.Status == Feasible {
		all = slices.Concat(all, result.Moment("end", p.End, true), result.Moment("end_bound", p.Bound, true), members{
			member("cost_without", result.Cost(p.Without)), member("bound_without", result.Cost(p.WithoutBound)), member("unavoidable_cost", result.Cost(p.Unavoidable)),
			member("earlier", result.Array(p.Earlier, func(o Offer) result.Value {
				return result.Object(append(result.Moment("end", o.By, true), o.Extra.members()...)...)
			})),
		})
	}
	return result.Object(append(all, member("text", result.Text(p.Text)))...)
}
