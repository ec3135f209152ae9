package quantity

import (
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

func FuzzFractionsAgreeWithBigRat(f *testing.F) {
	f.Add(int64(1), int64(3), int64(-5), int64(6))
	f.Add(int64(0), int64(7), int64(3), int64(-2))
	f.Add(int64(math.MaxInt64), int64(2), int64(math.MaxInt64-2), int64(2))
	f.Add(int64(math.MaxInt32), int64(math.MaxInt32-1), int64(math.MaxInt32-2), int64(math.MaxInt32))
	f.Add(int64(1<<62), int64(1), int64(-2), int64(1))
	f.Fuzz(func(t *testing.T, a, b, c, d int64) {
		x, y := Ratio(a, b), Ratio(c, d)
		if !x.Fits() || !y.Fits() {
			if x.Add(y).Fits() || x.Mul(y).Fits() || x.Div(y).Fits() {
				t.Fatal("an overflow was forgotten")
			}
			return
		}
		check := func(name string, got Fraction, want *big.Rat) {
			if got != fromRat(want) {
				t.Errorf("%v %s %v = %v, want %v", x.Rat(), name, y.Rat(), got, want)
			}
		}
		check("+", x.Add(y), new(big.Rat).Add(x.Rat(), y.Rat()))
		check("-", x.Sub(y), new(big.Rat).Sub(x.Rat(), y.Rat()))
		check("×", x.Mul(y), new(big.Rat).Mul(x.Rat(), y.Rat()))
		if c != 0 {
			check("/", x.Div(y), new(big.Rat).Quo(x.Rat(), y.Rat()))
		}
		if x.Cmp(y) != x.Rat().Cmp(y.Rat()) {
			t.Errorf("%v against %v: %d", x.Rat(), y.Rat(), x.Cmp(y))
		}
		if want, _ := strconv.ParseInt(x.Rat().FloatString(0), 10, 64); x.Round() != want {
			t.Errorf("%v rounds to %d", x.Rat(), x.Round())
		}
	})
}

func TestString(t *testing.T) {
	for want, f := range map[string]Fraction{"0": {}, "-2.5": Ratio(5, -2), "0.666666667": Ratio(2, 3), "0.0009765625": Ratio(1, 1024)} {
		if f.String() != want {
			t.Errorf("got %s, want %s", f, want)
		}
	}
}

func TestSimplestUndoesADivision(t *testing.T) {
	for _, den := range []int64{3, 7, 10, 60, 480, 1440, 3600} {
		for num := int64(-20); num < 20_000; num += 37 {
			for _, digits := range []int{-1, 15, 17} {
				text := strconv.FormatFloat(float64(num)/float64(den), 'g', digits, 64)
				value, err := number.Plain(text)
				if err != nil {
					t.Fatal(err)
				}
				if got, rounded := Simplest(value); (got != Ratio(num, den) || rounded) && value.Digits() >= typedDigits {
					t.Fatalf("%d/%d, written %s, is read as %v", num, den, text, got.Rat())
				}
			}
		}
	}
}

func TestSimplestLeavesOtherNumbers(t *testing.T) {
	for _, c := range []struct {
		text, want string
		rounded    bool
	}{
		{"0.333", "0.333", false},
		{"0.333333333333", "0.333333333333", false},
		{"0.30000000000000004", "0.3", false},
		{"123456789012.345", "123456789012.345", false},
		{"1000000000000.1", "1000000000000.1", false},
		{"1.23456789012345", "1.23456789012345", false},
		{"3.141592653589793", "3.14159265358979", true},
		{"9007199254740993", "9007199254740993", false},
	} {
		value, _ := number.Plain(c.text)
		if got, rounded := Simplest(value); got.String() != c.want || rounded != c.rounded {
			t.Errorf("%s: got %s, rounded %t", c.text, got, rounded)
		}
	}
}
