package quantity

import (
	"cmp"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Colon says what the parts of a length such as 1:30 are.
type Colon uint8

// The uses of a colon.
const (
	NoColon           Colon = iota
	TwoParts                // hours and minutes, unless the column says otherwise
	HoursMinutes            // stated, as by h:mm or by three parts
	MinutesSeconds          // stated, as by mm:ss
	HoursPointMinutes       // stated by h.mm, under which 1.30 is an hour and a half
)

// Unit is all that is written about a number. The zero value is no unit.
type Unit struct {
	Time     TimeUnit // the min of "90 min" and of "min/pc"
	Currency Currency
	Pieces   bool   // the pcs of "40 pcs" and of "pcs/h"
	Other    string // a unit that is neither time, money nor pieces, such as "mm" or "per kg"

	Per      TimeUnit // the h of "€/h"
	PerPiece bool

	Colon       Colon
	MayBeMetres bool // Time is Minute, but was written as a lone m

	factor Fraction // the 1000 of "k€" or the 1/100 of "min per 100 pcs"; 0 stands for 1
}

// IsLength reports whether the unit measures time, for a whole job or for each piece.
func (u Unit) IsLength() bool {
	return u.Time != NoTime && u.Per == NoTime && u.Currency == "" && !u.Pieces && u.Other == ""
}

// IsRate reports whether the unit is a currency, or says "per" a unit of time, and measures nothing else.
func (u Unit) IsRate() bool {
	return (u.Currency != "" || u.Per != NoTime) && u.Time == NoTime && !u.Pieces && u.Other == ""
}

// Factor returns what the unit multiplies a number by, as k€ does by 1000. Quantity.Under applies it.
func (u Unit) Factor() Fraction { return cmp.Or(u.factor, Whole(1)) }

// Unscaled returns the unit without its Factor.
func (u Unit) Unscaled() Unit {
	u.factor = Fraction{}
	return u
}

func (u *Unit) scale(by Fraction) {
	if u.factor = u.Factor().Mul(by); u.factor == Whole(1) {
		u.factor = Fraction{}
	}
}

// String returns a short form, such as "min", "€/h" or "per d".
func (u Unit) String() string {
	var parts []string
	if u.factor != (Fraction{}) {
		parts = append(parts, u.factor.String())
	}
	if u.Pieces {
		parts = append(parts, "pcs")
	}
	text := strings.Join(strings.Fields(strings.Join(append(parts, u.Currency.Sign(), u.Time.String(), u.Other), " ")), " ")
	per := func(what string) {
		if text == "" {
			text = "per " + what
		} else {
			text += "/" + what
		}
	}
	if u.PerPiece {
		per("pc")
	}
	if u.Per != NoTime {
		per(u.Per.String())
	}
	return text
}

// longestUnit keeps the work small on a text that is plainly something else.
const longestUnit = 120

var colonUnits = map[string]Unit{
	"h:m": {Time: Hour, Colon: HoursMinutes}, "h:m:s": {Time: Hour, Colon: HoursMinutes},
	"h:min": {Time: Hour, Colon: HoursMinutes}, "std:min": {Time: Hour, Colon: HoursMinutes},
	"hr:min": {Time: Hour, Colon: HoursMinutes}, "hrs:mins": {Time: Hour, Colon: HoursMinutes},
	"hrs:min": {Time: Hour, Colon: HoursMinutes}, "hours:minutes": {Time: Hour, Colon: HoursMinutes},
	"m:s": {Time: Minute, Colon: MinutesSeconds}, "min:s": {Time: Minute, Colon: MinutesSeconds},
	"min:sec": {Time: Minute, Colon: MinutesSeconds}, "min:sek": {Time: Minute, Colon: MinutesSeconds},
}

var singleLetters = strings.NewReplacer("hh", "h", "mm", "m", "ss", "s", "[", "", "]", "", "(", "", ")", "", " ", "")

var shorthands = strings.NewReplacer("'000s", " thousand", "'000", " thousand", "1000s", " thousand", "000s", " thousand")

// ParseUnit reads a text that is a unit and nothing else, such as "min", "[EUR/h]", "per day" or "h:mm".
func ParseUnit(text string) (Unit, bool) {
	if len(text) > longestUnit {
		return Unit{}, false
	}
	if among(strings.ToLower(text), " h.mm hh.mm h,mm hh,mm ") {
		return Unit{Time: Hour, Colon: HoursPointMinutes}, true
	}
	if strings.Contains(text, ":") {
		unit, known := colonUnits[singleLetters.Replace(strings.ToLower(text))]
		return unit, known
	}
	return unitOf(tokensOf(shorthands.Replace(strings.Trim(text, "()[] "))))
}

// unitOf reads the words above the line, and then those after each "per".
func unitOf(tokens []token) (unit Unit, ok bool) {
	below, open := false, false // open: a "per" still waits for its word
	for i, t := range tokens {
		last := i == len(tokens)-1
		meaning, known := termOf(t)
		count, isCount := number.Whole(t.key)
		if factor := factors[t.key]; open && factor.Sign() > 0 && factor.Den() == 1 {
			count, isCount = factor.Num(), true
		}
		switch {
		case isPer(t.key), !last && unit.Currency != "" && among(t.key, " a an "):
			if last || open {
				return Unit{}, false
			}
			below, open = true, true
		case !last && isFiller(t.key), below && !open && among(t.key, " and und x × · * ( ) "), below && t.key == "(":
		case below && isTimeUnitInGeneral(tokens[i:]):
			return unit, true
		case open && !last && (t.key == "half" || t.key == "quarter" && among(tokens[i+1].key, " hour hr h ")):
			unit.scale(map[string]Fraction{"half": Whole(2), "quarter": Whole(4)}[t.key])
		case isCount && count > 0 && open:
			unit.scale(Ratio(1, count))
			if last && count >= 10 && unit.Time != NoTime { // "hours per 1000"
				unit.PerPiece, open = true, false
			}
		case isCount && count == 1000 && !below && len(tokens) > 1:
			unit.scale(Whole(count))
		case factors[t.key] != Fraction{} && !below && (len(tokens) > 1 || t.key != "k"):
			unit.scale(factors[t.key])
		case t.text == "M" && !below && (unit.Currency != "" || !last && terms[tokens[i+1].key].Currency != ""):
			unit.scale(factors["million"])
		case last && !below && among(t.key, " each ea apiece ") && unit.Time != NoTime:
			unit.PerPiece = true
		case adverbs[t.key] != NoTime && unit.Per == NoTime:
			unit.Per = adverbs[t.key]
		case known && below && unit.addBelow(meaning.Unit), known && !below && unit.addAbove(meaning.Unit):
			open = false
		default:
			return Unit{}, false
		}
	}
	scalesTime := unit.factor != Fraction{} && !below && unit.Time != NoTime
	return unit, unit != Unit{} && !open && !scalesTime && unit.factor.Fits()
}

// isTimeUnitInGeneral recognises the end of "per unit of time", which names no unit.
func isTimeUnitInGeneral(tokens []token) bool {
	var joined strings.Builder
	for _, t := range tokens {
		joined.WriteString(t.key)
	}
	return among(joined.String(), " unittime unitoftime timeunit time zeiteinheit period unitedetemps unidaddetiempo ")
}

func termOf(t token) (term, bool) {
	if meaning, known := terms[t.key]; known && t.text != "SEK" {
		return meaning, true
	}
	if code, known := currencyOfCode(t.text); known {
		return term{Unit{Currency: code}, code != "SEK"}, true
	}
	// kEUR, and the German TEUR
	if among(t.key, " keur teur kusd tusd kchf tchf kgbp ") {
		return term{Unit: Unit{Currency: Currency(strings.ToUpper(t.key[1:])), factor: Whole(1000)}}, true
	}
	return term{}, false
}

func (u *Unit) addAbove(word Unit) bool {
	currency, err := u.Currency.Meet(word.Currency)
	if err != nil || u.Time != NoTime || u.Pieces || u.Other != "" || u.Currency != "" && word.Currency == "" {
		return false
	}
	u.Time, u.Currency, u.Pieces, u.Other, u.MayBeMetres = word.Time, currency, word.Pieces, word.Other, word.MayBeMetres
	u.scale(word.Factor())
	return true
}

func (u *Unit) addBelow(word Unit) bool {
	switch {
	case word.MayBeMetres && u.Time != NoTime:
		u.Other = "per m"
	case word.Time != NoTime && u.MayBeMetres && u.Per == NoTime:
		u.Time, u.MayBeMetres, u.Other, u.Per = NoTime, false, "m", word.Time
	case word.Time != NoTime && u.Per == NoTime:
		u.Per = word.Time
	case word.Pieces && !u.PerPiece:
		u.PerPiece = true
	case word.Other != "" && u.Other == "":
		u.Other = "per " + word.Other
	default:
		return false
	}
	return true
}

// join adds what other says and u does not, and reports whether the two can be one unit.
func (u *Unit) join(other Unit) bool {
	currency, err := u.Currency.Meet(other.Currency)
	if err != nil || differ(u.Time, other.Time) || differ(u.Per, other.Per) || differ(u.Other, other.Other) {
		return false
	}
	*u = Unit{
		Time: cmp.Or(u.Time, other.Time), Currency: currency, Pieces: u.Pieces || other.Pieces, Other: cmp.Or(u.Other, other.Other),
		Per: cmp.Or(u.Per, other.Per), PerPiece: u.PerPiece || other.PerPiece, Colon: cmp.Or(u.Colon, other.Colon),
		MayBeMetres: u.MayBeMetres || other.MayBeMetres, factor: cmp.Or(u.factor, other.factor),
	}
	return true
}

// Join returns the unit that says all that both do, as "€" and "per day" make "€/d". It fails if they disagree.
func (u Unit) Join(other Unit) (Unit, bool) {
	ok := u.join(other)
	return u, ok
}

func differ[T comparable](a, b T) bool {
	var none T
	return a != none && b != none && a != b
}
