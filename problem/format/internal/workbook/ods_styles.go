package workbook

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
)

// A styleName is unique only within its family, which is "data" for a number format.
type styleName struct{ family, name string }

// style is what matters of an OpenDocument style.
type style struct {
	parent, data string // of a cell's style
	hidden       bool   // of a sheet's
	// code is a data style as an xlsx format code, and positive names the style that takes over from 0 up.
	code, positive string
}

type documentStyles struct {
	named map[styleName]*style
	known map[string]*numfmt.Format // by code
	epoch epoch
}

// fieldCodes has the short and the long form of each field.
var fieldCodes = map[string][2]string{
	"year": {"yy", "yyyy"}, "month": {"m", "mm"}, "day": {"d", "dd"}, "day-of-week": {"ddd", "dddd"},
	"week-of-year": {"yyyy-mm-dd"}, "quarter": {"yyyy-mm-dd", "yyyy-mm-dd"}, "am-pm": {"AM/PM"},
	"hours": {"h", "hh"}, "minutes": {"m", "mm"}, "seconds": {"s", "ss"}, "fraction": {"# ?/?"}, "scientific-number": {"0.00E+00"},
}

func fieldCode(t *tag) string {
	forms := fieldCodes[t.name]
	if t.name == "month" && isTrue(t.attribute("textual")) {
		forms = [2]string{"mmm", "mmmm"}
	}
	if t.attribute("style") == "long" {
		return forms[1]
	}
	return forms[0]
}

func quoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, "") + `"` }

// read takes in the style that has just opened.
func (d *documentStyles) read(s *stream, opening *tag) error {
	const mostStyles = 1 << 18
	if len(d.named) == mostStyles {
		return errors.New("it has too many styles")
	}
	found := &style{parent: opening.attribute("parent-style-name"), data: opening.attribute("data-style-name")}
	d.named[styleName{cmp.Or(opening.attribute("family"), "data"), opening.attribute("name")}] = found
	var code strings.Builder
	elapsed := opening.attribute("truncate-on-overflow") == "false"
	for depth := s.depth; s.depth >= depth; {
		t, err := s.next()
		switch {
		case err != nil:
			return err
		case !t.opens && t.name == "text" && opening.name == "percentage-style":
			code.WriteString(strings.Replace(quoted(string(s.text)), "%", `"%"`, 1))
		case !t.opens && (t.name == "text" || t.name == "currency-symbol"):
			code.WriteString(quoted(string(s.text)))
		case !t.opens:
		case t.name == "table-properties":
			found.hidden = t.attribute("display") == "false"
		case t.name == "map" && strings.HasPrefix(t.attribute("condition"), "value()>"):
			found.positive = t.attribute("apply-style-name")
		case t.name == "number":
			code.WriteString(numberCode(&t))
		case elapsed && fieldCode(&t) != "":
			code.WriteString("[" + fieldCode(&t) + "]")
			elapsed = false
		default:
			code.WriteString(fieldCode(&t))
		}
	}
	found.code = strings.ReplaceAll(code.String(), `""`, "")
	return nil
}

func numberCode(t *tag) string {
	digits, _ := strconv.ParseUint(t.attribute("min-integer-digits"), 10, 6)
	code := strings.Repeat("0", max(int(digits), 1))
	places, err := strconv.ParseUint(t.attribute("decimal-places"), 10, 5)
	least, _ := strconv.ParseUint(cmp.Or(t.attribute("min-decimal-places"), t.attribute("decimal-places")), 10, 5)
	if isTrue(t.attribute("grouping")) {
		code = "#,##" + code
	}
	switch {
	case err != nil && digits <= 1:
		return "General"
	case places > 0:
		code += "." + strings.Repeat("0", int(min(least, places))) + strings.Repeat("#", int(places-min(least, places)))
	}
	code += strings.Repeat(",", min(strings.Count(t.attribute("display-factor"), "000"), 4))
	return code
}

func (d *documentStyles) hides(sheetStyle string) bool {
	found := d.named[styleName{"table", sheetStyle}]
	return found != nil && found.hidden
}

// format returns the number format that a cell's style has or inherits.
func (d *documentStyles) format(name string) *numfmt.Format {
	const mostParents = 32 // which also ends a circle of them
	found := d.named[styleName{"table-cell", name}]
	for hops := 0; found != nil && found.data == "" && hops < mostParents; hops++ {
		found = d.named[styleName{"table-cell", found.parent}]
	}
	if found == nil || found.data == "" || d.named[styleName{"data", found.data}] == nil {
		return numfmt.General
	}
	data := d.named[styleName{"data", found.data}]
	if positive := d.named[styleName{"data", data.positive}]; positive != nil && data.positive != "" {
		data = positive
	}
	return d.parsed(data.code)
}

func (d *documentStyles) parsed(code string) *numfmt.Format {
	if d.known[code] == nil {
		d.known[code] = numfmt.Parse(code)
	}
	return d.known[code]
}
