package termtext_test

import (
	"math/big"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
)

func TestRoundKeepsAmountsApart(t *testing.T) {
	exact := func(text string) *big.Rat {
		amount, _ := new(big.Rat).SetString(text)
		return amount
	}
	for _, c := range []struct{ a, b, wantA, wantB string }{
		{"484/3", "484/3", "161.33", "161.33"},
		{"485/3", "0.125", "161.67", "0.125"},
		{"1/300", "0", "0.003", "0"},
		{"484/3", "161.33", "161.333", "161.33"},
		{"484/3", "161.3331", "161.3333", "161.3331"},
		{"484/3", "580799/3600", "161.3333", "161.3331"},
	} {
		a, b := exact(c.a), exact(c.b)
		if gotA, gotB := termtext.Round(a, b), termtext.Round(b, a); gotA.Cmp(exact(c.wantA)) != 0 || gotB.Cmp(exact(c.wantB)) != 0 {
			t.Errorf("%v: got %s and %s", c, gotA.FloatString(6), gotB.FloatString(6))
		}
	}
}
