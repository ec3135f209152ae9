package flow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// CertificateSuffix ends the name of a task's certificate in a folder. The name begins with that of its job file.
func (t Task) CertificateSuffix() string {
	if due := t.dueKey(); due != "" {
		return fmt.Sprintf("-k%d-d%s.cert", t.Source.Number, due)
	}
	return fmt.Sprintf("-k%d.cert", t.Source.Number)
}

// CertificateName is the name of the task's certificate in a folder.
func (t Task) CertificateName() string {
	file := filepath.Base(t.Source.File)
	return strings.ReplaceAll(strings.TrimSuffix(file, filepath.Ext(file)), " ", "-") + t.CertificateSuffix()
}

// noteUncertified tells of a bound that the result leaves out, because its certificate does not prove it.
func (s Solved) noteUncertified(l Listener) {
	if s.Uncertified <= s.Bound {
		return
	}
	proved := "the bound " + s.Money(s.Uncertified)
	switch s.Uncertified {
	case problem.CostLimit:
		proved = "that there is no plan"
	case s.Objective:
		proved = "the plan optimal"
	}
	l.notef("%s: the search proved %s, by steps that a certificate cannot hold. The result and its certificate give the bound %s", s.Title(), proved, s.Money(s.Bound))
}

// certify checks the certificate for a feasible schedule or a result without one, and adds to the verdict its bound or its
// fault.
func (v *Verdict) certify(find func(Task) (File, error), p pair, limits solver.Options) error {
	file, err := find(p.Task)
	if err != nil {
		v.faults = append(v.faults, err.Error())
		return nil
	}
	proof, err := file.Open()
	if err != nil {
		return err
	}
	defer proof.Close()
	proved, err := checkWithin(limits, p, proof)
	if _, faulty := errors.AsType[*certificate.StepError](err); faulty {
		v.faults = append(v.faults, fmt.Sprintf("%s: %v", file.Name, err))
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot check %s: %w", file.Name, err)
	}

	if v.certifiedNoPlan = proved == problem.CostLimit; v.certifiedNoPlan {
		if v.feasible {
			return fmt.Errorf("%w: the checker accepted that there is no plan, but this schedule is one", solver.ErrInternal)
		}
		return nil
	}
	bound, cost, claims := p.Units.Cost(proved), v.Units.Cost(v.cost), p.solution
	switch v.certified = &bound; {
	case claims.Status == format.Infeasible:
		v.faults = append(v.faults, fmt.Sprintf("the status is infeasible, but the certificate proves only that no schedule costs less than %v", bound))
	case v.feasible && bound.Cmp(cost) > 0:
		return fmt.Errorf("%w: the checker accepted the bound %v, above this schedule's cost %v", solver.ErrInternal, bound, cost)
	case claims.Status == format.Optimal && bound != cost:
		v.faults = append(v.faults, fmt.Sprintf("the status is optimal at %v, but the certificate proves only %v", cost, bound))
	case claimsMore(claims, bound):
		v.faults = append(v.faults, fmt.Sprintf("the claimed bound is %v, but the certificate proves only %v", *claims.Bound, bound))
	}
	return nil
}

// claimsMore reports whether a solution claims a higher bound than the one proved.
func claimsMore(claims *format.Solution, proved format.Decimal) bool {
	const floatError = 1e-12 // of a relaxation's value
	if claims.Bound != nil && claims.Relaxed {
		return claims.Bound.Float64() > proved.Float64()*(1+floatError)
	}
	return claims.Bound != nil && claims.Bound.Cmp(proved) > 0
}

func checkWithin(limits solver.Options, p pair, proof io.Reader) (problem.Cost, error) {
	ctx := context.Background()
	if limits.TimeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithTimeout(ctx, limits.TimeLimit)
		defer release()
	}
	bound, err := certificate.CheckFactory(ctx, p.Factory.Factory, proof, int64(cmp.Or(limits.MemoryLimit, solver.DefaultMemoryLimit)))
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("the time limit ran out")
	}
	return bound, err
}

// certifiedOptimal reports whether a certificate's bound meets the schedule's cost.
func (v Verdict) certifiedOptimal() bool {
	return v.feasible && v.certified != nil && *v.certified == v.Units.Cost(v.cost)
}

func (v Verdict) certification() string {
	switch {
	case v.certifiedNoPlan:
		return "The certificate holds: no plan keeps all the rules."
	case v.certifiedOptimal():
		return "The certificate holds: it is optimal."
	case !v.feasible:
		return fmt.Sprintf("The certificate holds: if there is a plan, none costs less than %s.", v.priced(v.certified.String()))
	}
	// The share is rounded up, since the sentence is a guarantee.
	saving := 1 - v.certified.Float64()/v.Units.Cost(v.cost).Float64()
	return fmt.Sprintf("The certificate holds, but does not show it optimal: no schedule costs less than %s, so none is more than %g%% cheaper.",
		v.priced(v.certified.String()), max(math.Ceil(saving*1e4), 1)/100)
}
