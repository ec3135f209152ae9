package certificate_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

func TestVersion1HoldsForPlainShopsOnly(t *testing.T) {
	in, text := frozen(t)
	if bound, err := certificate.CheckShop(t.Context(), in.Shop(), strings.NewReader(text), 1<<30); err != nil || bound != frozenOptimum {
		t.Errorf("the plain shop gave %d, %v", bound, err)
	}
	for name, change := range map[string]func(*problem.Shop){
		"a second machine": func(s *problem.Shop) { s.Machines = 2 },
		"a window":         func(s *problem.Shop) { s.Due.To++ },
		"a break":          func(s *problem.Shop) { s.Breaks = []problem.Break{{From: 1, To: 2}} },
		"an own due date": func(s *problem.Shop) {
			s.Terms = make([]problem.Terms, len(s.Jobs))
			s.Terms[0].Due = &problem.Window{}
		},
	} {
		shop := in.Shop()
		change(shop)
		_, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(text), 1<<30)
		if refusal := new(certificate.StepError); !errors.As(err, &refusal) || refusal.Line != 1 || !strings.Contains(refusal.Cause, "one machine and one due date") {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
