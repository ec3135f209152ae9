package quantity

import (
	"cmp"
	"errors"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Spelling is a quantity and what its form tells about the file's habits.
type Spelling struct {
	Quantity
	Mark, Doubt number.Mark // as in number.Spelling
	Rounded     bool        // as by Simplest
}

// longestQuantity is above the longest number that package number reads.
const longestQuantity = 600

// Parse reads a number with or without a unit: "1,5", "2 EUR", "$2/h", "$ -", "90 min", "1h30", "1:30" or "PT90M".
// A length of several parts, such as "1 d 4 h", comes back in minutes, and the week says how long its days are.
// The error is number.ErrSyntax if text is no quantity at all.
func Parse(text string, mark number.Mark, week Workweek) (Spelling, error) {
	if whole, ok := number.Whole(text); ok {
		return Spelling{Quantity: Quantity{Value: Whole(whole)}}, nil
	}
	if len(text) > longestQuantity {
		return Spelling{}, number.ErrSyntax
	}
	p := parser{mark: mark, week: week}
	q, err := p.quantity(text)
	if err == nil {
		p.Quantity, err = checked(q)
	}
	return p.Spelling, err
}

type parser struct {
	Spelling
	mark number.Mark
	week Workweek
}

// amount matches a number as people write it, and also "1 1/2", "3/4", "1½" and "1:30".
var amount = lazyregexp.New(`\d+(?::\d+)+(?:[.,]\d+)?|(?:\d+ +)?\d+/\d+|(?:\d+ *)?[¼½¾⅓⅔]|` +
	`[.,]?\d+(?:[.,'’]\d+|[ \x{a0}\x{2009}\x{202f}]\d{3}\b)*(?:[eE][-+]?\d+)?`)

func (p *parser) quantity(text string) (Quantity, error) {
	if q, err := p.number(text); !errors.Is(err, number.ErrSyntax) {
		return q, err
	}
	text, negative := withoutSign(strings.TrimSpace(width.Fold.String(text)))
	q, err := p.unsigned(text)
	if negative {
		q.Value = q.Value.Neg()
	}
	return q, err
}

func withoutSign(text string) (bare string, negative bool) {
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		return text[1 : len(text)-1], true
	}
	for _, minus := range []string{"-", "−", "–"} {
		if bare, found := strings.CutPrefix(text, minus); found && strings.ContainsFunc(bare, unicode.IsDigit) {
			return bare, true
		}
	}
	return strings.TrimPrefix(text, "+"), false
}

func (p *parser) unsigned(text string) (Quantity, error) {
	if !strings.ContainsFunc(text, unicode.IsNumber) {
		return accountantsZero(text)
	}
	if strings.HasPrefix(text, "P") && isoDuration.MatchString(text) {
		return p.iso(text)
	}
	spans := amount.FindAllStringIndex(text, -1)
	if spans == nil {
		return Quantity{}, number.ErrSyntax
	}
	q, err := p.single(text[:spans[0][0]], text[spans[0][0]:spans[0][1]], text[spans[0][1]:])
	if errors.Is(err, number.ErrSyntax) && len(spans) > 1 && spans[0][0] == 0 {
		return p.compound(text, spans)
	}
	return q, err
}

// accountantsZero reads "$ -" and "- €", which is how the accounting format shows 0.
func accountantsZero(text string) (Quantity, error) {
	before, after, found := strings.Cut(strings.NewReplacer("–", "-", "—", "-").Replace(text), "-")
	if found && (strings.TrimSpace(before) == "" || strings.TrimSpace(after) == "") {
		if unit, ok := ParseUnit(before + after); ok && unit.Currency != "" {
			return Of(Fraction{}, unit), nil
		}
	}
	return Quantity{}, number.ErrSyntax
}

// single reads one amount. Only a currency may stand before it.
func (p *parser) single(before, digits, after string) (Quantity, error) {
	before, after = strings.TrimSpace(before), strings.TrimSpace(after)
	before, negative := strings.CutSuffix(before, "-")
	for _, noCents := range []string{",-", ".-", ",–", ".–"} {
		after = strings.TrimPrefix(after, noCents)
	}
	if lead, ok := ParseUnit(before); before != "" && (!ok || lead.Currency == "") || strings.HasPrefix(after, "-") || strings.HasSuffix(after, "-") {
		return Quantity{}, number.ErrSyntax
	}
	unit, ok := ParseUnit(before + " " + after)
	if !ok && before+after != "" || unit == (Unit{}) && strings.Contains(digits, "/") && !strings.Contains(digits, " ") { // a bare 3/4 may be a date
		return Quantity{}, number.ErrSyntax
	}
	if strings.Contains(digits, ":") {
		return p.colons(digits, unit)
	}
	value, err := p.amount(digits)
	if negative {
		value = value.Neg()
	}
	unit.Colon = NoColon
	return Of(value, unit), err
}

var vulgar = strings.NewReplacer("¼", " 1/4", "½", " 1/2", "¾", " 3/4", "⅓", " 1/3", "⅔", " 2/3")

func (p *parser) amount(digits string) (Fraction, error) {
	digits = vulgar.Replace(digits)
	if !strings.Contains(digits, "/") {
		q, err := p.number(digits)
		return q.Value, err
	}
	parts := strings.Fields("0 " + strings.Replace(digits, "/", " ", 1))
	var values [3]int64
	for i, part := range parts[len(parts)-3:] {
		var ok bool
		if values[i], ok = number.Whole(part); !ok {
			return Fraction{}, number.ErrRange
		}
	}
	if values[1] >= values[2] { // as in "2/1 h", more likely a choice than a fraction
		return Fraction{}, number.ErrSyntax
	}
	return Whole(values[0]).Add(Ratio(values[1], values[2])), nil
}

func (p *parser) number(text string) (Quantity, error) {
	spelling, err := number.Parse(text, p.mark)
	if err != nil {
		return Quantity{}, err
	}
	value, rounded := Simplest(spelling.Value)
	p.Mark, p.Doubt, p.Rounded = cmp.Or(p.Mark, spelling.Mark), cmp.Or(p.Doubt, spelling.Doubt), p.Rounded || rounded
	return Quantity{value, terms[string(spelling.Currency)].Unit}, nil
}
