package workbook

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Archive is an xlsx workbook beyond the values of its cells.
type Archive struct {
	parts   parts
	Comment string
}

// OpenArchive returns nil unless raw is an ordinary xlsx workbook: one without macros, and no template or strict one.
func OpenArchive(raw string) *Archive {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil
	}
	all, _ := listParts(archive, len(raw))
	kinds, _ := all.text("[content_types].xml", maxSettingsBytes)
	main, _ := all.text("xl/workbook.xml", maxSettingsBytes)
	if !strings.Contains(kinds, "spreadsheetml.sheet.main+xml") || !strings.Contains(main, "schemas.openxmlformats.org/spreadsheetml/2006/main") {
		return nil
	}
	return &Archive{all, archive.Comment}
}

// extras has words for the links and the elements of a sheet that are more than values.
var extras = map[string]string{
	"comments": "comments", "threadedComment": "comments", "drawing": "charts or pictures", "table": "a table's style", "pivotTable": "a pivot table",
	"ctrlProp": "controls", "oleObject": "embedded files", "f": "formulas", "conditionalFormatting": "conditional formatting",
	"dataValidation": "rules for what may be typed", "hyperlink": "links", "sparkline": "sparklines",
}

// Extras names what a sheet holds beside values, such as "comments" or "colours". It also counts the cells that have a
// value in bold or italic.
func (a *Archive) Extras(sheet Sheet) (found []string, stressed int, err error) {
	name := strings.ToLower(strings.ReplaceAll(sheet.Part, `\`, "/"))
	seen := map[string]bool{}
	linked, err := a.parts.links(name)
	for _, l := range linked {
		if kind := path.Base(l.Type); kind != "drawing" || a.draws(l.Target) {
			seen[extras[kind]] = true
		}
	}
	marks, stylesErr := a.marks()
	if err = cmp.Or(err, stylesErr); err != nil {
		return nil, 0, err
	}
	s, err := openStream(a.parts[name])
	for mark := (marking{}); err == nil; {
		var t tag
		switch t, err = s.next(); {
		case !t.opens:
		case t.name == "c" || t.name == "row" || t.name == "col":
			s.renew()
			if index, _ := strconv.Atoi(cmp.Or(t.attribute("s"), t.attribute("style"))); uint(index) < uint(len(marks)) {
				mark = marks[index]
				seen[mark.extra] = true
			}
		case t.name == "v" || t.name == "is":
			if mark.stressed {
				stressed++
			}
		case t.name != "drawing":
			seen[extras[t.name]] = true
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, 0, damaged(err)
	}
	delete(seen, "")
	return slices.Sorted(maps.Keys(seen)), stressed, nil
}

// draws reports whether a drawing has something in it. Some spreadsheets give every sheet an empty one.
func (a *Archive) draws(part string) bool {
	text, err := a.parts.text(part, maxSettingsBytes)
	return err != nil || strings.Contains(text, "Anchor")
}

// marking is how a style sets a cell apart.
type marking struct {
	extra    string
	stressed bool
}

// switchXML is an element such as <b/>, which may also say that it is off.
type switchXML struct {
	Value string `xml:"val,attr"`
}

func (s *switchXML) on() bool {
	return s != nil && !slices.Contains([]string{"0", "false", "none"}, s.Value)
}

// marks compares each style with the first, which cells have unless someone chose another.
func (a *Archive) marks() ([]marking, error) {
	type colour struct {
		RGB     string `xml:"rgb,attr"`
		Theme   string `xml:"theme,attr"`
		Indexed string `xml:"indexed,attr"`
	}
	var sheet struct {
		Fonts []struct {
			Bold      *switchXML `xml:"b"`
			Italic    *switchXML `xml:"i"`
			Strike    *switchXML `xml:"strike"`
			Underline *switchXML `xml:"u"`
			Colour    colour     `xml:"color"`
		} `xml:"fonts>font"`
		Styles []struct {
			Font uint `xml:"fontId,attr"`
			Fill uint `xml:"fillId,attr"`
		} `xml:"cellXfs>xf"`
	}
	err := a.parts.decode("xl/styles.xml", &sheet)
	black := []colour{{}, {RGB: "FF000000"}, {RGB: "00000000"}, {Theme: "1"}, {Indexed: "8"}, {Indexed: "64"}}
	marks := make([]marking, len(sheet.Styles))
	for i, style := range sheet.Styles {
		if style.Font >= uint(len(sheet.Fonts)) {
			continue
		}
		font := sheet.Fonts[style.Font]
		switch marks[i].stressed = font.Bold.on() || font.Italic.on(); {
		case style.Fill != 0 && style.Fill != sheet.Styles[0].Fill, !slices.Contains(black, font.Colour) && font.Colour != sheet.Fonts[0].Colour:
			marks[i].extra = "colours"
		case font.Strike.on() || font.Underline.on():
			marks[i].extra = "text that is struck out or underlined"
		}
	}
	return marks, err
}
