package search_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/search"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// certifying is a task that keeps the best proof of each kind, by its first word.
type certifying struct {
	*task
	bounds map[string]problem.Cost
	proofs map[string]string
}

func (c *certifying) Certifying() bool { return true }

func (c *certifying) Fork(work func(plugin.ShopTask) error) bool {
	return c.task.Fork(func(plugin.ShopTask) error { return work(c) })
}

func (c *certifying) Prove(bound problem.Cost, proof io.WriterTo) {
	var text strings.Builder
	_, err := proof.WriteTo(&text)
	kind, _, _ := strings.Cut(text.String(), " ")
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.err = errors.Join(c.err, err); bound > c.bounds[kind] {
		c.bounds[kind], c.proofs[kind] = bound, "shop\n"+text.String()+"end\n"
	}
}

func TestTheRoadsForLongHorizonsHaveProofs(t *testing.T) {
	events := map[string]*canonical.Event{"parts": {Name: "proofs by parts"}, "earnings": {Name: "proofs by earnings"}, "rents": {Name: "other proofs"}}
	canonical.ForAll(t, 400, func(s *canonical.Sample) error {
		c := &certifying{newTask(s.Model.Shop), map[string]problem.Cost{}, map[string]string{}}
		c.markup = func(cost problem.Cost) problem.Cost { return 1 + cost/4 }
		c.limits.Threads, c.budget = 1+s.Random.IntN(4)/3, 1_500_000
		err := search.SolveAsLong(c, 1+s.Random.IntN(2), 2+s.Random.IntN(6), 1+plugin.Work(s.Random.IntN(50_000)))
		if errors.Is(err, plugin.ErrGaveUp) {
			err = nil
		}
		if err = errors.Join(err, c.Join()); err != nil || c.bound > 0 {
			return fmt.Errorf("the bound %d has no proof (%w)", c.bound, err)
		}
		f := problem.NewFactory(s.Model.Shop)
		for kind, steps := range c.proofs {
			events[kind].Count(true)
			text := proptest.Claim(f, c.bounds[kind]) + steps
			if _, err := proptest.Proved(f, text); err != nil {
				return fmt.Errorf("%w in\n%s", err, text)
			}
			// Earnings and parts prove just their bound, so a checker that accepts one more has computed another.
			if _, err := proptest.Proved(f, proptest.Claim(f, c.bounds[kind]+1)+steps); err == nil && kind != "rents" {
				return fmt.Errorf("the checker accepts one more in\n%s", text)
			}
		}
		return nil
	}, events["parts"], events["earnings"], events["rents"])
}

func TestALongOrderBookCertifiesATightBound(t *testing.T) {
	for kind, shop := range map[string]*problem.Shop{"parts": orderBook(400, 1, 1), "earnings": orderBook(40, 60, 2)} {
		f := problem.NewFactory(shop)
		result, text, err := proptest.CertifyFactory(f, solver.Options{WorkLimit: plugin.Work(len(shop.Jobs))*500_000 + 50_000_000})
		if err != nil {
			t.Fatal(err)
		}
		if bound, err := proptest.Proved(f, text); err != nil || bound != result.Bound || result.Gap() > 0.1 || !strings.Contains(text, "\nshop\n"+kind) {
			t.Errorf("%s: the gap is %v, and the certificate for %d proves %d (%v):\n%.200s", kind, result.Gap(), result.Bound, bound, err, text)
		}
	}
}
