package schedule

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Placement is a Solution tied to a shop, ready for verify.Plan.
type Placement struct {
	// Shop is the one given to Place, with a finer step of time if the solution's times need it.
	Shop *scaled.Shop
	Plan problem.Plan
	// Sequences stand in for Plan where a factory's schedule has no times. They are each machine's jobs.
	Sequences [][]int
	// Faults are those that Plan cannot show, such as a job that the shop lacks, or an end that is not the start plus
	// the length. A solution with any is wrong.
	Faults []string
	Notes  []message.Note

	claims   Solution
	unlisted int // faults beyond those in Faults
}

func (p *Placement) fault(format string, args ...any) {
	if len(p.Faults) < message.MaxNotes {
		p.Faults = append(p.Faults, fmt.Sprintf(format, args...))
	} else {
		p.unlisted++
	}
}

// agree reports whether two numbers are at most half of the last written place apart.
func agree(a, b *big.Rat) bool {
	gap := new(big.Rat).Sub(a, b)
	return gap.Abs(gap).Cmp(number.Value{Units: 5, Places: scaled.RoundedPlaces + 1}.Rat()) <= 0
}

// same reports whether a claim is the number that cddsolve would write, or a longer form of one that it would round.
func same(claim, actual number.Value, units scaled.Units) bool {
	return claim == actual || claim.Places > actual.Places && units.Rounds() && agree(claim.Rat(), actual.Rat())
}

// FalseClaims returns the claims of the solution that its true cost, in the steps of p.Shop, refutes.
func (p *Placement) FalseClaims(cost problem.Cost) []string {
	s, units := &p.claims, p.Shop.Units
	actual := units.Cost(cost)
	if s.forOtherDue(p.Shop) {
		return []string{fmt.Sprintf("the solution is for the due date %v, not %s", s.statedDue(), commonDue(p.Shop))}
	}
	claims := slices.Clone(s.faults)
	if jobs := len(p.Shop.Jobs); s.count != nil && *s.count != (number.Value{Units: int64(jobs)}) {
		claims = append(claims, fmt.Sprintf("the solution is for %v jobs, not %d", *s.count, jobs))
	}
	if s.Objective != nil && !same(*s.Objective, actual, units) {
		claims = append(claims, fmt.Sprintf("the claimed cost is %v, but the schedule costs %v", *s.Objective, actual))
	}
	switch {
	case p.boundExceeds(actual):
		claims = append(claims, fmt.Sprintf("the claimed bound %v is above the schedule's cost %v", *s.Bound, actual))
	case s.Status == own.Optimal && s.Bound != nil && !s.Relaxed && !same(*s.Bound, actual, units):
		claims = append(claims, fmt.Sprintf("the status is optimal, but the bound %v is below the cost %v", *s.Bound, actual))
	}
	return claims
}

// RefutedBy returns the claims that fall once some schedule is known to cost best, where this one costs cost.
func (p *Placement) RefutedBy(cost, best number.Value) []string {
	var claims []string
	if p.claims.Status == own.Optimal && best.Cmp(cost) < 0 {
		claims = append(claims, fmt.Sprintf("the status is optimal at %v, but a schedule costs %v", cost, best))
	}
	if p.boundExceeds(best) {
		claims = append(claims, fmt.Sprintf("the claimed bound is %v, but a schedule costs %v", *p.claims.Bound, best))
	}
	return claims
}

func (p *Placement) boundExceeds(cost number.Value) bool {
	const relaxationSlack = 1e-6 // the usual tolerance of an LP engine
	bound := p.claims.Bound
	if bound != nil && p.claims.Relaxed {
		return bound.Float() > cost.Float()*(1+relaxationSlack)+relaxationSlack
	}
	return bound != nil && bound.Cmp(cost) > 0 && !same(*bound, cost, p.Shop.Units)
}

// WithPlan is Place for a solution that makes only claims, and whose plan is known.
func (s *Solution) WithPlan(shop *scaled.Shop, plan problem.Plan) *Placement {
	return &Placement{Shop: shop, Plan: plan, claims: *s}
}
