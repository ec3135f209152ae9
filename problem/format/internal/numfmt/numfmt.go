// Package numfmt tells what a workbook's number format means, and shows a number in it.
package numfmt

import (
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/nfp"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// Kind is what a format makes of a number.
type Kind uint8

// The kinds.
const (
	Number Kind = iota
	Date
	TimeOfDay
	Elapsed
)

// Format is a number format. Cells share it, and nothing changes it.
type Format struct {
	Code string // as xlsx spells it
	// BuiltIn, if not 0, is the number by which xlsx knows a format that follows the reader's country.
	BuiltIn int

	Kind  Kind
	Timed bool           // a Date shows its time of day
	Unit  *quantity.Unit // that a Number shows
	// Label says that a Number is shown as a name, such as 0042 or D-0702.
	Label bool

	sections []section
}

// General shows a number as it is, and Truth shows TRUE or FALSE.
var (
	General = &Format{Code: "General"}
	Truth   = &Format{Code: "General"}
)

// Percent reports whether the format shows a hundred times the number that is stored.
func (f *Format) Percent() bool { return len(f.sections) > 0 && f.sections[0].percent }

// Parse returns General for a code that it cannot follow.
func Parse(code string) *Format {
	const longestCode = 255
	if code == "" || len(code) > 4*longestCode || strings.EqualFold(code, "general") || strings.EqualFold(code, "standard") || code == "@" {
		return General
	}
	parser := nfp.NumberFormatParser()
	f := &Format{Code: code}
	var fields []nfp.Token
	for _, s := range parser.Parse(prepared(code)) {
		if s.Type != nfp.TokenSectionText {
			f.sections, fields = append(f.sections, sectionOf(s.Items)), append(fields, s.Items...)
		}
	}
	if len(f.sections) == 0 {
		return General
	}
	// Some writers leave a unit unquoted, as in 0.0 h.
	if first := &f.sections[0]; !first.numeric {
		f.Kind, f.Timed = kindOf(fields)
	} else {
		f.Unit = first.unit()
		f.Label = f.Unit == nil && first.places == 0 && !first.grouped && (first.padding() > 1 || first.literals() != "")
	}
	return f
}

var dialects = strings.NewReplacer("ว", "d", "ด", "m", "ป", "y", "ช", "h", "น", "m", "ท", "s", "上午/下午", "AM/PM", "Standard", "General")

// prepared escapes each character of a quoted text, since nfp takes the digits and semicolons in one for code.
func prepared(code string) string {
	var text strings.Builder
	for code != "" {
		at := strings.IndexAny(code, `"\`)
		if at < 0 {
			at = len(code)
		}
		text.WriteString(dialects.Replace(code[:at]))
		var literal string
		if rest, quoted := strings.CutPrefix(code[at:], `"`); quoted {
			literal, code, _ = strings.Cut(rest, `"`)
		} else if runes := []rune(rest); len(runes) > 1 {
			literal, code = string(runes[1]), string(runes[2:])
		} else {
			code = ""
		}
		for _, r := range literal {
			text.WriteString(`\` + string(r))
		}
	}
	return text.String() + `""` // or nfp would trim an escaped space
}

// kindOf reads the fields of a date or a time. An m is the minutes if it follows hours or comes before seconds.
func kindOf(tokens []nfp.Token) (kind Kind, timed bool) {
	var fields []byte
	for _, t := range tokens {
		switch name := strings.ToLower(t.TValue); {
		case t.TType == nfp.TokenTypeElapsedDateTimes:
			return Elapsed, false
		case t.TType != nfp.TokenTypeDateTimes || name == "" || strings.Contains(name, "/"):
		case strings.HasPrefix(name, "ddd") || strings.HasPrefix(name, "aaa") || strings.HasPrefix(name, "mmm"):
			fields = append(fields, 'y')
		case strings.Contains("ymdhs", name[:1]):
			fields = append(fields, name[0])
		}
	}
	all := string(slices.Compact(fields))
	timed = strings.ContainsAny(all, "hs")
	switch withoutMinutes := strings.NewReplacer("hm", "h", "ms", "s").Replace(all); {
	case all == "":
		return Number, false
	case !timed || strings.ContainsAny(withoutMinutes, "ym"):
		return Date, timed
	case strings.Contains(all, "d") || !strings.Contains(all, "h"):
		return Elapsed, false // d h:mm, or mm:ss
	}
	return TimeOfDay, false
}

// unit finds the unit beside the digits, as in `0.0 "h"` or `[$€-407] #,##0.00`. The letters of a code such as D-0702 or
// M1 are none.
func (s *section) unit() *quantity.Unit {
	if s.percent {
		return &quantity.Unit{Other: "%"}
	}
	before, after := strings.TrimSpace(s.text[0]), s.text[len(s.text)-1]
	if s.places == 0 && (s.padding() > 2 && !strings.HasPrefix(after, " ") || strings.HasPrefix(after, "-")) || s.literals() != strings.TrimSpace(s.text[0]+after) {
		return nil
	}
	unit, ok := quantity.ParseUnit(s.literals())
	if !ok {
		_, unit = quantity.InHeading(s.literals())
	}
	isWord := len(before) > 2 && unicode.IsLetter(rune(before[len(before)-1]))
	if unit == (quantity.Unit{}) || unit.Currency == "" && strings.TrimSpace(after) == "" && !isWord {
		return nil
	}
	if s.thousands > 0 {
		unit = unit.Unscaled() // the k of `0,"k€"` is already in the stored number
	}
	return &unit
}
