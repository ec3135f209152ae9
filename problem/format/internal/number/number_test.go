package number

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		text, want  string
		mark, doubt Mark
	}{
		{"0.250", "0.25", Point, NoMark},
		{",5", "0.5", Comma, NoMark},
		{"1234,567", "1234.567", Comma, NoMark},
		{"1.234", "1.234", NoMark, Point},
		{"1,234", "1234", NoMark, Comma},
		{"1.234.567", "1234567", Comma, NoMark},
		{"1,234.500", "1234.5", Point, NoMark},
		{"12 345,678", "12345.678", Comma, NoMark},
		{"1,5E+02", "150", Comma, NoMark},
		{"25e-4", "0.0025", NoMark, NoMark},
		{"7-", "-7", NoMark, NoMark},
		{"$-7", "-7", NoMark, NoMark},
		{"9223372036854775807", "9223372036854775807", NoMark, NoMark},
	} {
		got, err := Parse(c.text, NoMark)
		if err != nil || got.Value.String() != c.want || got.Mark != c.mark || got.Doubt != c.doubt {
			t.Errorf("%q is %+v (%v), want %+v", c.text, got, err, c)
		}
	}
	for _, text := range []string{"", ".", "-", "--1", "-1-", "1,2,3", "1.2.3", "12 34", "1,23.4", "0x10", "1_000", "1e", "5%", "1:30", "1/2"} {
		if got, err := Parse(text, NoMark); !errors.Is(err, ErrSyntax) {
			t.Errorf("%q is %+v (%v), want ErrSyntax", text, got, err)
		}
	}
	for _, text := range []string{"9223372036854775808", "1e19", "1e-99999"} {
		if _, err := Parse(text, NoMark); !errors.Is(err, ErrRange) {
			t.Errorf("%q gives %v, want ErrRange", text, err)
		}
	}
}

func TestTextAgreesWithExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		value := New(int64(random.Uint64())>>random.IntN(64), random.IntN(40))
		text := value.String()
		exact, _ := new(big.Rat).SetString(text)
		if again, err := Plain(text); err != nil || again != value || exact.Cmp(value.Rat()) != 0 {
			t.Fatalf("%#v is written as %s and read as %#v (%v)", value, text, again, err)
		}
	}
}

func TestWithoutFloatNoise(t *testing.T) {
	for text, want := range map[string]string{
		"4.3499999999999996":   "4.35",
		"-0.30000000000000004": "-0.3",
		"0.33333333333333331":  "0.333333333333333",
		"123456789012345678":   "123456789012345678",
	} {
		if value, _ := Plain(text); value.WithoutFloatNoise().String() != want {
			t.Errorf("%s becomes %v, want %s", text, value.WithoutFloatNoise(), want)
		}
	}
}
