package numfmt

import (
	"math/big"
	"slices"
	"strings"

	"github.com/xuri/nfp"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// A section is the part of a format for positive numbers, negative ones or zero.
type section struct {
	// slots are the 0, # and ? before the point. There is a text before each, and one after the whole number.
	slots []byte
	text  []string

	leastPlaces, places int
	thousands           int // how often the number is divided by 1000
	numeric             bool
	grouped, percent    bool
	free                bool // the digits are General, a fraction or scientific, and are shown as they are stored
	conditional         bool
}

func sectionOf(tokens []nfp.Token) section {
	s := section{text: []string{""}}
	inFraction, dated := false, false
	for _, t := range tokens {
		last := &s.text[len(s.text)-1]
		switch t.TType {
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder:
			s.numeric = s.numeric || !dated // no date shows digits but those of a split second
			s.grouped, s.thousands = s.grouped || s.thousands > 0, 0
			if inFraction {
				s.places, s.leastPlaces = s.places+len(t.TValue), s.leastPlaces+strings.Count(t.TValue, "0")
			} else {
				s.slots, s.text = append(s.slots, t.TValue...), append(s.text, make([]string, len(t.TValue))...)
			}
		case nfp.TokenTypeDecimalPoint:
			inFraction = true
		case nfp.TokenTypeThousandsSeparator:
			s.thousands++
		case nfp.TokenTypeGeneral:
			s.numeric, s.free, s.slots, s.text = true, true, append(s.slots, '#'), append(s.text, "")
		case nfp.TokenTypeFraction, nfp.TokenTypeExponential:
			s.free = true
		case nfp.TokenTypeCondition:
			s.conditional = true
		case nfp.TokenTypeCurrencyLanguage:
			for _, part := range t.Parts {
				if part.Token.TType == nfp.TokenSubTypeCurrencyString {
					*last += part.Token.TValue
				}
			}
		case nfp.TokenTypePercent:
			s.percent, *last = true, *last+"%"
		case nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes:
			dated, *last = true, *last+t.TValue
		case nfp.TokenTypeLiteral:
			if t.TValue == "," && s.thousands > 0 && *last == "" {
				s.thousands++
			} else {
				*last += t.TValue
			}
		}
	}
	if s.free || s.numeric && len(s.slots) == 0 {
		s.slots, s.text = []byte("#"), []string{s.text[0], s.text[len(s.text)-1]}
	}
	return s
}

func (s *section) literals() string { return strings.TrimSpace(strings.Join(s.text, "")) }

// padding returns how many digits are shown at least.
func (s *section) padding() int {
	if first := slices.Index(s.slots, '0'); first >= 0 {
		return len(s.slots) - first
	}
	return 0
}

// Show returns a decimal as the format shows it, with a decimal point. Under a percent sign it takes the number of per
// cent. A bare number gets no thousands marks, so that any program reads it.
func (f *Format) Show(decimal string) string {
	if f.Kind != Number || len(f.sections) == 0 {
		return decimal
	}
	value, err := number.Plain(decimal)
	if err != nil {
		return decimal
	}
	s, sign := &f.sections[0], ""
	if value.Units < 0 {
		value.Units, sign = -value.Units, "-"
	}
	if s.conditional || !s.numeric {
		return decimal
	}
	digits := value.String()
	if !s.free {
		scale := new(big.Int).Exp(big.NewInt(1000), big.NewInt(int64(s.thousands)), nil)
		digits = new(big.Rat).Quo(value.Rat(), new(big.Rat).SetInt(scale)).FloatString(s.places)
	}
	whole, fraction, _ := strings.Cut(digits, ".")
	for len(fraction) > s.leastPlaces && strings.HasSuffix(fraction, "0") {
		fraction = fraction[:len(fraction)-1]
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return sign + strings.TrimSpace(s.fill(whole)+fraction+s.text[len(s.text)-1])
}

// fill puts the digits of a whole number in the slots from the right. The first slot takes all that are left over.
func (s *section) fill(whole string) string {
	whole = strings.Repeat("0", max(s.padding()-len(whole), 0)) + whole
	grouped := s.grouped && s.literals() != ""
	var shown strings.Builder
	for left := max(len(whole), len(s.slots)); left > 0; left-- {
		if slot := len(s.slots) - left; slot > 0 || shown.Len() == 0 && left >= len(whole) {
			shown.WriteString(s.text[max(slot, 0)])
		}
		if left <= len(whole) {
			shown.WriteByte(whole[len(whole)-left])
			if grouped && left%3 == 1 && left > 1 {
				shown.WriteByte(',')
			}
		}
	}
	return shown.String()
}
