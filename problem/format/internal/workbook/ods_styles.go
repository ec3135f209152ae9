package workbook

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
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
	known map[string]numberFormat // by the name of a cell's style
}

var fieldCodes = map[string]string{
	"year": "y", "month": "mmm", "day": "d", "day-of-week": "ddd", "week-of-year": "y", "quarter": "y",
	"hours": "h", "minutes": "m", "seconds": "s", "fraction": "# ?/?", "scientific-number": "0.0",
}

// read takes in the style that has just opened.
func (d *documentStyles) read(s *stream, opening *tag) error {
	const mostStyles = 1 << 18
	if len(d.named) == mostStyles {
		return errors.New("it has too many styles")
	}
	found := &style{parent: opening.attribute("parent-style-name"), data: opening.attribute("data-style-name")}
	d.named[styleName{cmp.Or(opening.attribute("family"), "data"), opening.attribute("name")}] = found
	var code strings.Builder
	if opening.attribute("truncate-on-overflow") == "false" {
		code.WriteString("[h]")
	}
	for depth := s.depth; s.depth >= depth; {
		t, err := s.next()
		switch {
		case err != nil:
			return err
		case !t.opens && (t.name == "text" || t.name == "currency-symbol"):
			code.WriteString(`"` + strings.ReplaceAll(string(s.text), `"`, "") + `"`)
		case !t.opens:
		case t.name == "table-properties":
			found.hidden = t.attribute("display") == "false"
		case t.name == "map" && strings.HasPrefix(t.attribute("condition"), "value()>"):
			found.positive = t.attribute("apply-style-name")
		case t.name == "number":
			code.WriteString(numberCode(&t))
		default:
			code.WriteString(fieldCodes[t.name])
		}
	}
	found.code = code.String()
	return nil
}

func numberCode(t *tag) string {
	digits, _ := strconv.ParseUint(t.attribute("min-integer-digits"), 10, 6)
	code := strings.Repeat("0", max(int(digits), 1))
	if t.attribute("decimal-places") != "0" || isTrue(t.attribute("grouping")) {
		code += ".0"
	}
	if factor := t.attribute("display-factor"); factor != "" && factor != "1" {
		code += ","
	}
	return code
}

func (d *documentStyles) hides(sheetStyle string) bool {
	found := d.named[styleName{"table", sheetStyle}]
	return found != nil && found.hidden
}

// format returns the number format that a cell's style has or inherits.
func (d *documentStyles) format(name string) numberFormat {
	format, known := d.known[name]
	if known {
		return format
	}
	const mostParents = 32 // which also ends a circle of them
	found := d.named[styleName{"table-cell", name}]
	for hops := 0; found != nil && found.data == "" && hops < mostParents; hops++ {
		found = d.named[styleName{"table-cell", found.parent}]
	}
	if found == nil {
		return format
	}
	if data := d.named[styleName{"data", found.data}]; data != nil && found.data != "" {
		if positive := d.named[styleName{"data", data.positive}]; positive != nil && data.positive != "" {
			data = positive
		}
		format = formatOf(data.code)
	}
	d.known[name] = format
	return format
}
