// Package exact is integer arithmetic that is never wrong and seldom slow.
//
// A number has 128 bits. Each operation detects when its result does not fit, and then repeats itself with math/big.
// Real certificates hardly ever need that, but the format allows numbers of any size.
package exact

import (
	"math/big"
	"math/bits"
)

// Int is an integer. The zero value is 0, and no operation changes its operands.
type Int struct {
	high, low uint64   // two's complement
	large     *big.Int // in their place, exactly when the value does not fit
}

// Of widens x.
func Of(x int64) Int { return Int{high: signWord(uint64(x)), low: uint64(x)} }

// Product returns x·y, which always fits.
func Product(x, y int64) Int {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return Int{high: high - uint64(x)&signWord(uint64(y)) - uint64(y)&signWord(uint64(x)), low: low}
}

// signWord returns the word that extends x to the left: all ones if its top bit is set, and otherwise 0.
func signWord(x uint64) uint64 { return uint64(int64(x) >> 63) }

// Parse reads a decimal number, and reports whether the word is one.
func Parse(word string) (Int, bool) {
	x, ok := new(big.Int).SetString(word, 10)
	if !ok {
		return Int{}, false
	}
	return fromBig(x), true
}

func (a Int) String() string { return a.big().String() }

func (a Int) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	x := big.NewInt(int64(a.high))
	return x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(a.low))
}

func fromBig(x *big.Int) Int {
	high := new(big.Int).Rsh(x, 64)
	if !high.IsInt64() {
		return Int{large: x}
	}
	return Int{high: uint64(high.Int64()), low: new(big.Int).Sub(x, new(big.Int).Lsh(high, 64)).Uint64()}
}

func slowly(operation func(z, a, b *big.Int) *big.Int, a, b Int) Int {
	return fromBig(operation(new(big.Int), a.big(), b.big()))
}

func (a Int) isInt64() bool { return a.large == nil && a.high == signWord(a.low) }

// Clamp returns the number in least..most that is nearest to a.
func (a Int) Clamp(least, most int64) int64 {
	switch {
	case a.isInt64():
		return min(max(int64(a.low), least), most)
	case a.Sign() < 0:
		return least
	}
	return most
}

// Sign returns −1, 0 or 1.
func (a Int) Sign() int {
	switch {
	case a.large != nil:
		return a.large.Sign()
	case a.high|a.low == 0:
		return 0
	}
	return int(int64(a.high)>>63 | 1)
}

// Above reports whether a > b.
func (a Int) Above(b Int) bool {
	if a.large != nil || b.large != nil {
		return a.big().Cmp(b.big()) > 0
	}
	return int64(a.high) > int64(b.high) || a.high == b.high && a.low > b.low
}

// Min returns the lesser of a and b.
func Min(a, b Int) Int {
	if a.Above(b) {
		return b
	}
	return a
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	low, carry := bits.Add64(a.low, b.low, 0)
	high, _ := bits.Add64(a.high, b.high, carry)
	// A sum has overflowed when its sign differs from that of both terms.
	if a.large != nil || b.large != nil || int64((high^a.high)&(high^b.high)) < 0 {
		return slowly((*big.Int).Add, a, b)
	}
	return Int{high: high, low: low}
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	high, _ := bits.Sub64(a.high, b.high, borrow)
	// A difference has overflowed when the sign of a differs from both its own and that of b.
	if a.large != nil || b.large != nil || int64((a.high^high)&(a.high^b.high)) < 0 {
		return slowly((*big.Int).Sub, a, b)
	}
	return Int{high: high, low: low}
}

// times returns the three words of a·x, in two's complement.
func (a Int) times(x int64) (top, high, low uint64) {
	carried, low := bits.Mul64(a.low, uint64(x))
	top, high = bits.Mul64(a.high, uint64(x))
	high, carry := bits.Add64(high, carried, 0)
	// Read without its sign, a negative a is 2^128 too large, and a negative x 2^64.
	high, borrow := bits.Sub64(high, a.low&signWord(uint64(x)), 0)
	return top + carry - borrow - uint64(x)&signWord(a.high) - a.high&signWord(uint64(x)), high, low
}

// Times returns a·x.
func (a Int) Times(x int64) Int {
	top, high, low := a.times(x)
	if a.large != nil || top != signWord(high) {
		return slowly((*big.Int).Mul, a, Of(x))
	}
	return Int{high: high, low: low}
}

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	switch {
	case b.isInt64():
		return a.Times(int64(b.low))
	case a.isInt64():
		return b.Times(int64(a.low))
	}
	return slowly((*big.Int).Mul, a, b)
}

// Scale returns ⌊a·x/divisor⌋, for a positive divisor.
func (a Int) Scale(x int64, divisor Int) Int {
	if a.large == nil && divisor.isInt64() {
		// For a negative n, ⌊n/d⌋ is the complement of ⌊m/d⌋, where m = −n − 1 is the complement of n.
		top, high, low := a.times(x)
		if flip := signWord(top); top^flip < divisor.low {
			high, rest := bits.Div64(top^flip, high^flip, divisor.low)
			if low, _ = bits.Div64(rest, low^flip, divisor.low); int64(high) >= 0 {
				return Int{high: high ^ flip, low: low ^ flip}
			}
		}
	}
	return slowly((*big.Int).Div, a.Times(x), divisor)
}

// Over returns ⌊a/divisor⌋, for a positive divisor.
func (a Int) Over(divisor Int) Int {
	if a.Sign() >= 0 && divisor.Above(a) {
		return Int{}
	}
	return a.Scale(1, divisor)
}

// Shl returns a·2^n.
func (a Int) Shl(n uint) Int {
	for ; n > 62; n -= 62 {
		a = a.Times(1 << 62)
	}
	return a.Times(1 << n)
}

// Shr returns ⌊a/2^n⌋.
func (a Int) Shr(n uint) Int {
	switch {
	case a.large != nil:
		return fromBig(new(big.Int).Rsh(a.large, n))
	case n >= 64:
		return Of(int64(a.high) >> (n - 64))
	}
	return Int{high: uint64(int64(a.high) >> n), low: a.low>>n | a.high<<(64-n)}
}

// Sqrt returns ⌊√a⌋, for a ≥ 0.
func (a Int) Sqrt() Int { return fromBig(new(big.Int).Sqrt(a.big())) }

// BitLen returns how many bits a ≥ 0 takes.
func (a Int) BitLen() int { return a.big().BitLen() }
