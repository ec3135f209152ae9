package wide

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func toBig(t *testing.T, a Int) *big.Int {
	t.Helper()
	value, ok := new(big.Int).SetString(string(a.Append(nil)), 10)
	if !ok {
		t.Fatalf("%+v prints as %s", a, a.Append(nil))
	}
	return value
}

func TestAgreesWithBigIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() int64 { return int64(random.Uint64()) >> (2 + random.IntN(62)) }
	for range 20000 {
		x, y, z, shift := draw(), draw(), draw(), uint(1+random.IntN(63))
		size := max(z, -z)
		a, exact := From(x).Mul(From(y)), new(big.Int).Mul(big.NewInt(x), big.NewInt(y))
		float, _ := new(big.Float).SetInt(exact).Float64()
		truncated, _ := big.NewFloat(float).Int(nil)
		for name, pair := range map[string][2]*big.Int{
			"Mul":      {toBig(t, a), exact},
			"Add":      {toBig(t, a.Add(From(z))), new(big.Int).Add(exact, big.NewInt(z))},
			"Sub":      {toBig(t, From(z).Sub(a)), new(big.Int).Sub(big.NewInt(z), exact)},
			"Times":    {toBig(t, From(x).Times(size)), new(big.Int).Mul(big.NewInt(x), big.NewInt(size))},
			"Product":  {toBig(t, Product(size, size)), new(big.Int).Mul(big.NewInt(z), big.NewInt(z))},
			"Shl":      {toBig(t, From(x).Shl(shift)), new(big.Int).Lsh(big.NewInt(x), shift)},
			"Shr":      {toBig(t, a.Shr(shift)), new(big.Int).Rsh(exact, shift)},
			"Truncate": {toBig(t, Truncate(float)), truncated},
		} {
			if pair[0].Cmp(pair[1]) != 0 {
				t.Fatalf("%s of %d, %d, %d, %d: got %v, want %v", name, x, y, z, shift, pair[0], pair[1])
			}
		}
		if math.Abs(a.Float()-float) > math.Abs(float)/(1<<51) || a.Less(From(z)) != (exact.Cmp(big.NewInt(z)) < 0) {
			t.Fatalf("%v converts to %v, or compares wrongly with %d", exact, a.Float(), z)
		}
	}
}
