package setting

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

var (
	// 1,200 and 1,20,000.5
	thousands = lazyregexp.New(`^[1-9]\d{0,2}(,\d\d)*(,\d{3})+(\.\d+)?$`)
	// 22,5 and 1.200,5
	decimalComma = lazyregexp.New(`^(\d+|[1-9]\d{0,2}(?:\.\d{3})+),(\d+)$`)
	// The 1,200 in 1,200..1,500 and in 1,200 EUR/h. With a second comma or a point it is surely no fraction.
	oneComma = lazyregexp.New(`^[1-9]\d{0,2},\d{3}$`)
	numeral  = lazyregexp.New(`\d+(?:[.,]\d+)*`)
	// 2,3,4
	numbers = lazyregexp.New(`^\s*\d+(\s*,\s*\d+)+\s*$`)
	// What stands round a number in a window or beside a unit, as in 1,200..1,500 and 1,5h.
	aroundNumber = lazyregexp.New(`\.\.|\s*\pL+$`)
)

// Doubts returns a note on each value whose commas may be meant otherwise than they are taken. The user should see them.
func (l List) Doubts() (notes []string) {
	for _, s := range l {
		if s.Value.doubts == nil {
			continue
		}
		for _, doubt := range s.Value.doubts() {
			notes = append(notes, fmt.Sprintf("--%s: %s", s.Name, doubt))
		}
	}
	return notes
}

// doubtsOnList speaks up if a list looks more like one number.
func doubtsOnList(list string) []string {
	if advice := adviceOnCommas(list); advice != "" {
		return []string{taking(list, "values") + "; " + advice}
	}
	return nil
}

// doubtsOnNames speaks up if names look like several counts, or like one with a thousands mark.
func doubtsOnNames(list string) []string {
	if numbers.MatchString(list) {
		return []string{taking(list, "names") + "; a count is a single number without commas"}
	}
	return nil
}

// Numeric makes v point out each number that it takes with a thousands mark, where a decimal comma may be meant.
func (v Value) Numeric() Value {
	var doubts []string
	return Value{placeholder: v.placeholder, doubts: func() []string { return doubts }, set: func(text string) error {
		amounts, _, _ := strings.Cut(text, "@") // a machine's name may follow
		for _, number := range numeral.FindAllString(amounts, -1) {
			if oneComma.MatchString(number) {
				doubts = append(doubts, fmt.Sprintf("taking %s as %s; a fraction needs a decimal point", number, strings.ReplaceAll(number, ",", "")))
			}
		}
		return v.set(text)
	}}
}

func taking(list, plural string) string {
	values := strings.Split(list, ",")
	count := "two"
	if len(values) > 2 {
		count = strconv.Itoa(len(values))
	}
	return fmt.Sprintf("taking %s as %s %s", strings.Join(values, " and "), count, plural)
}

// adviceOnCommas says how to write the one number that a list may stand for, or returns "".
func adviceOnCommas(list string) string {
	for _, number := range aroundNumber.Split(strings.TrimSpace(list), -1) {
		if thousands.MatchString(number) {
			return "for one number, write " + strings.ReplaceAll(number, ",", "")
		}
		// People list values in rising order, so 20,30 is a list and 22,5 is not.
		if parts := decimalComma.FindStringSubmatch(number); parts != nil {
			first, _ := strconv.ParseFloat(strings.ReplaceAll(parts[1], ".", ""), 64)
			second, _ := strconv.ParseFloat(parts[2], 64)
			if first == 0 || first >= second || parts[2][0] == '0' || endsInUnit(list) {
				return "a fraction needs a decimal point"
			}
		}
	}
	return ""
}

func endsInUnit(text string) bool { return strings.TrimRightFunc(text, unicode.IsLetter) != text }
