package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// edges returns the numbers at which a word, or two, run over.
func edges() (all []*big.Int) {
	for _, power := range []uint{0, 1, 31, 62, 63, 64, 65, 126, 127, 128, 129, 200} {
		for nudge := int64(-1); nudge <= 1; nudge++ {
			x := new(big.Int).Lsh(big.NewInt(1), power)
			x.Add(x, big.NewInt(nudge))
			all = append(all, x, new(big.Int).Neg(x))
		}
	}
	return all
}

// agree holds every operation against math/big.
func agree(t *testing.T, x, y *big.Int, factor int64, shift uint) {
	t.Helper()
	a, _ := Parse(x.String())
	b, _ := Parse(y.String())
	z := func() *big.Int { return new(big.Int) }
	same := func(name string, got Int, want *big.Int) {
		t.Helper()
		if fits := z().Rsh(want, 64).IsInt64(); got.big().Cmp(want) != 0 || fits != (got.large == nil) {
			t.Fatalf("%s of %v and %v, with %d and %d, is %v, not %v", name, x, y, factor, shift, got, want)
		}
	}
	same("Add", a.Add(b), z().Add(x, y))
	same("Sub", a.Sub(b), z().Sub(x, y))
	same("Mul", a.Mul(b), z().Mul(x, y))
	same("Times", a.Times(factor), z().Mul(x, big.NewInt(factor)))
	if x.IsInt64() {
		same("Product", Product(x.Int64(), factor), z().Mul(x, big.NewInt(factor)))
	}
	same("Shl", a.Shl(shift), z().Lsh(x, shift))
	same("Shr", a.Shr(shift), z().Rsh(x, shift))
	if y.Sign() > 0 {
		same("Over", a.Over(b), z().Div(x, y))
		same("Scale", a.Scale(factor, b), z().Div(z().Mul(x, big.NewInt(factor)), y))
		same("Sqrt", b.Sqrt(), z().Sqrt(y))
	}
	clamped := int64(x.Sign()) * 1000
	if x.CmpAbs(big.NewInt(1000)) < 0 {
		clamped = x.Int64()
	}
	if a.Sign() != x.Sign() || a.Above(b) != (x.Cmp(y) > 0) || a.Clamp(-1000, 1000) != clamped || Min(a, b).Above(a) || Min(a, b).Above(b) {
		t.Fatalf("%v and %v compare wrongly", x, y)
	}
}

func TestEveryOperationAgreesWithBigIntegersAtTheEdges(t *testing.T) {
	for i, x := range edges() {
		for k, y := range edges() {
			for _, factor := range []int64{0, 1, -1, 2, -3, math.MaxInt64, math.MinInt64} {
				agree(t, x, y, factor, uint(i+k))
			}
		}
	}
}

func TestEveryOperationAgreesWithBigIntegersAtRandom(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() *big.Int {
		x := big.NewInt(int64(random.Uint64()))
		for range 2 {
			x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(random.Uint64()))
		}
		return x.Rsh(x, 50+random.UintN(142))
	}
	for range 20_000 {
		agree(t, draw(), draw(), int64(random.Uint64())>>random.IntN(64), random.UintN(140))
	}
}

func TestParseTakesWholeNumbersOnly(t *testing.T) {
	for _, word := range []string{"", "-", "1.5", "1e3", "0x10", "1_000"} {
		if x, ok := Parse(word); ok {
			t.Errorf("%q is read as %v", word, x)
		}
	}
}
