package number

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Mark is the character between the whole part and the fraction. The other of the two may group thousands.
type Mark byte

// The marks.
const (
	NoMark Mark = 0
	Point  Mark = '.'
	Comma  Mark = ','
)

// The errors of Plain and Parse. Each completes a sentence that begins with the text.
var (
	ErrSyntax = errors.New("is not a number")
	ErrRange  = errors.New("has more digits than fit in 63 bits")
)

const (
	maxPlaces = 400 // enough for any float64
	maxLength = 500
)

// Whole reads a short run of plain digits, which is nearly every number in a large file.
func Whole(text string) (int64, bool) {
	if len(text) == 0 || len(text) > 18 {
		return 0, false
	}
	var units int64
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		units = units*10 + int64(digit)
	}
	return units, true
}

// Plain reads a number as programs write it: a sign, digits, a decimal point and an exponent.
func Plain(text string) (Value, error) {
	negative := strings.HasPrefix(text, "-")
	if negative || strings.HasPrefix(text, "+") {
		text = text[1:]
	}
	exponent := 0
	if at := max(strings.IndexByte(text, 'e'), strings.IndexByte(text, 'E')); at >= 0 {
		parsed, err := strconv.ParseInt(text[at+1:], 10, 16)
		if err != nil && !errors.Is(err, strconv.ErrRange) {
			return Value{}, ErrSyntax
		}
		text, exponent = text[:at], int(parsed)
	}
	whole, fraction, _ := strings.Cut(text, ".")
	if len(whole)+len(fraction) == 0 || !allDigits(whole) || !allDigits(fraction) {
		return Value{}, ErrSyntax
	}
	fraction = strings.TrimRight(fraction, "0")
	var units int64
	for _, part := range [...]string{whole, fraction} {
		for i := range len(part) {
			digit := int64(part[i] - '0')
			if units > (math.MaxInt64-digit)/10 {
				return Value{}, ErrRange
			}
			units = units*10 + digit
		}
	}
	places := len(fraction) - exponent
	units, fits := Shift(units, -places)
	if !fits || places > maxPlaces || len(text) > maxLength {
		return Value{}, ErrRange
	}
	if negative {
		units = -units
	}
	return New(units, max(places, 0)), nil
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// Spelling is a number and what its form tells about the file's habits.
type Spelling struct {
	Value    Value
	Mark     Mark // the decimal mark that the form proves
	Doubt    Mark // the mark in a form like 1.234 or 1,234, which Value reads as if decimals had a point
	Currency rune
}

// Parse reads a number as people write it: with either decimal mark, grouped thousands, a currency sign, full-width
// digits, or an accountant's minus. A known mark rules out the other one.
func Parse(text string, known Mark) (Spelling, error) {
	if len(text) > maxLength {
		return Spelling{}, ErrSyntax
	}
	var spelling Spelling
	text, negative := undress(text, &spelling)
	mark := known
	if mark == NoMark {
		spelling.Mark, spelling.Doubt = markOf(text)
		mark = spelling.Mark
	}
	if mark == NoMark {
		mark = Point
	}
	whole, fraction, found := strings.Cut(text, string(rune(mark)))
	if separator := strings.IndexAny(whole, "., '"); separator >= 0 {
		if !grouped(whole, whole[separator:separator+1]) {
			return Spelling{}, ErrSyntax
		}
		whole = strings.ReplaceAll(whole, whole[separator:separator+1], "")
	}
	switch {
	case !found:
		text = whole
	case mark == Comma || len(whole)+1+len(fraction) != len(text):
		text = whole + "." + fraction
	}
	if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "+") {
		return Spelling{}, ErrSyntax
	}
	value, err := Plain(text)
	if negative {
		value.Units = -value.Units
	}
	spelling.Value = value
	return spelling, err
}

// Is reports whether text has the form of a number, however large.
func Is(text string) bool {
	if _, ok := Whole(text); ok {
		return true
	}
	_, err := Parse(text, NoMark)
	return !errors.Is(err, ErrSyntax)
}

// undress leaves the digits and marks of a number, in ASCII.
func undress(text string, spelling *Spelling) (digits string, negative bool) {
	if text != "" && text[0]-'0' <= 9 && text[len(text)-1]-'0' <= 9 && utf8.RuneCountInString(text) == len(text) {
		return text, false
	}
	text = strings.TrimSpace(strings.Map(func(r rune) rune {
		switch r {
		case '\u00a0', '\u2009', '\u202f':
			return ' '
		case '\u2212', '\u2013':
			return '-'
		case '\u2019':
			return '\''
		}
		return r
	}, width.Fold.String(text)))
	switch {
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"):
		text, negative = text[1:len(text)-1], true
	case strings.HasSuffix(text, "-"):
		text, negative = text[:len(text)-1], true
	}
	for _, sign := range "$€£¥₹" {
		bare, found := strings.CutPrefix(text, string(sign))
		if !found {
			bare, found = strings.CutSuffix(text, string(sign))
		}
		if found {
			text, spelling.Currency = strings.TrimSpace(bare), sign
			break
		}
	}
	if negative {
		return text, true
	}
	if bare, found := strings.CutPrefix(text, "-"); found {
		return bare, true
	}
	return strings.TrimPrefix(text, "+"), false
}

// markOf returns the decimal mark that text proves, or else the mark that could also be grouping thousands.
func markOf(text string) (proved, doubt Mark) {
	last := max(strings.LastIndexByte(text, '.'), strings.LastIndexByte(text, ','))
	if last < 0 {
		return NoMark, NoMark
	}
	mark := text[last : last+1]
	switch {
	case len(text)-last != 4 || !grouped(text, mark):
		return Mark(text[last]), NoMark
	case strings.Count(text, mark) == 1:
		return NoMark, Mark(text[last])
	case mark == ".":
		return Comma, NoMark
	}
	return Point, NoMark
}

// grouped reports whether text is digits in groups of three after a first of one to three.
func grouped(text, separator string) bool {
	first, rest, _ := strings.Cut(text, separator)
	if len(first) < 1 || len(first) > 3 || first[0] == '0' || !allDigits(first) {
		return false
	}
	for group := range strings.SplitSeq(rest, separator) {
		if len(group) != 3 || !allDigits(group) {
			return false
		}
	}
	return true
}
