package quantity

import (
	"errors"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

var errSixty = errors.New("has 60 or more minutes or seconds after a colon")

// colons reads 1:30 and 0:45:30. A unit after two parts is that of the first, so "1:30 min" is 90 seconds.
func (p *parser) colons(digits string, unit Unit) (Quantity, error) {
	parts := strings.Split(digits, ":")
	lead, colon := Hour, HoursMinutes
	switch bare := (Unit{Time: unit.Time, Colon: unit.Colon, PerPiece: unit.PerPiece, MayBeMetres: unit.MayBeMetres}); {
	case len(parts) > 3 || unit != bare:
		return Quantity{}, number.ErrSyntax
	case len(parts) == 2 && (unit.Time == Minute || unit.Time == NoTime && strings.ContainsAny(digits, ".,")):
		lead, colon = Minute, MinutesSeconds
	case len(parts) == 2 && unit.Time == NoTime:
		colon = TwoParts
	case unit.Time != Hour && unit.Time != NoTime:
		return Quantity{}, number.ErrSyntax
	}
	step, _ := p.week.Ratio(lead, Minute) // both have a fixed length
	var total Fraction
	for i, part := range parts {
		if whole, _, _ := strings.Cut(strings.Replace(part, ",", ".", 1), "."); i > 0 && len(whole) != 2 {
			return Quantity{}, number.ErrSyntax
		}
		value, err := number.Plain(strings.Replace(part, ",", ".", 1))
		if err != nil {
			return Quantity{}, err
		}
		if i > 0 && value.Cmp(number.New(60, 0)) >= 0 {
			return Quantity{}, errSixty
		}
		total, step = total.Add(Exact(value).Mul(step)), step.Div(Whole(60))
	}
	return Quantity{total, Unit{Time: Minute, Colon: colon, PerPiece: unit.PerPiece}}, nil
}

// compound reads a length in falling units, such as "1 h 30 min", "1h30" or "2 days, 1:30:00".
func (p *parser) compound(text string, spans [][]int) (Quantity, error) {
	var total Fraction
	previous, perPiece := Week+1, false
	for i, span := range spans {
		last, end := i == len(spans)-1, len(text)
		if !last {
			end = spans[i+1][0]
		}
		words := strings.Trim(text[span[1]:end], " ,")
		for _, and := range []string{" and", " und", " et", " y", " e"} {
			words = strings.TrimSuffix(words, and)
		}
		part, err := p.single("", text[span[0]:span[1]], words)
		if err != nil {
			return Quantity{}, err
		}
		rank := part.Unit.Time
		switch {
		case part.Unit.Colon != NoColon:
			rank = Hour
		case last && words == "" && (previous == Hour || previous == Minute) && span[1]-span[0] == 2 && part.Value.Cmp(Whole(60)) < 0:
			rank, part.Unit.Time = previous-1, previous-1
		}
		if !part.Unit.IsLength() || rank >= previous || !last && (part.Unit.PerPiece || part.Unit.Colon != NoColon) {
			return Quantity{}, number.ErrSyntax
		}
		minutes, err := part.Length(Minute, p.week)
		if err != nil {
			return Quantity{}, err
		}
		total, previous, perPiece = total.Add(minutes), rank, part.Unit.PerPiece
	}
	return Quantity{total, Unit{Time: Minute, PerPiece: perPiece}}, nil
}

var isoDuration = lazyregexp.New(strings.ReplaceAll(
	`^P(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?$`, "#", `(\d+(?:[.,]\d+)?)`))

// iso reads a duration of ISO 8601, which matches isoDuration.
func (p *parser) iso(text string) (Quantity, error) {
	var total Fraction
	units := [...]TimeUnit{Year, Month, Week, Day, Hour, Minute, Second}
	for i, digits := range isoDuration.FindStringSubmatch(text)[1:] {
		if strings.Trim(digits, "0") == "" {
			continue
		}
		value, err := number.Plain(strings.Replace(digits, ",", ".", 1))
		if err != nil {
			return Quantity{}, err
		}
		minutes, err := Quantity{Exact(value), Unit{Time: units[i]}}.Length(Minute, p.week)
		if err != nil {
			return Quantity{}, err
		}
		total = total.Add(minutes)
	}
	return Quantity{total, Unit{Time: Minute}}, nil
}
