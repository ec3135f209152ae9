package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"net/url"
	"path"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// book is what the sheets of an xlsx file share.
type book struct {
	strings sharedStrings
	styles  []func() *numfmt.Format // by a cell's style attribute
	epoch   epoch
	// stale says that the writer did not calculate, so that a formula's 0 is only a placeholder.
	stale bool
}

type bookXML struct {
	Properties struct {
		Date1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func openXLSX(all parts) ([]Sheet, error) {
	root, err := all.links("")
	if err != nil {
		return nil, err
	}
	main := root.partOf("officeDocument")
	if all[main] == nil {
		main = "xl/workbook.xml"
	}
	if strings.HasSuffix(main, ".bin") {
		return nil, errors.New("this is a binary .xlsb workbook; save the table as .xlsx or .csv")
	}
	var listed bookXML
	linked, err := all.links(main)
	if err = cmp.Or(err, all.decode(main, &listed)); err != nil {
		return nil, err
	}
	if len(linked) == 0 || len(listed.Sheets) == 0 {
		return nil, errNoWorkbook
	}
	b := &book{epoch: epoch1900, stale: isTrue(listed.Calculation.OnLoad)}
	if isTrue(listed.Properties.Date1904) {
		b.epoch = epoch1904
	}
	if b.styles, err = readStyles(all, cmp.Or(linked.partOf("styles"), "xl/styles.xml")); err != nil {
		return nil, err
	}
	if part := all[linked.partOf("sharedStrings")]; part != nil {
		if b.strings, err = readSharedStrings(part); err != nil {
			return nil, err
		}
	}
	byID := map[string]link{}
	for _, l := range linked {
		byID[l.ID] = l
	}
	var sheets []Sheet
	for _, sheet := range listed.Sheets {
		target := byID[sheet.Link]
		if kind := path.Base(target.Type); kind == "chartsheet" || kind == "dialogsheet" {
			continue
		}
		part := all[target.Target]
		if part == nil {
			return nil, damaged(fmt.Errorf("the sheet %q is missing", sheet.Name))
		}
		delete(all, target.Target) // many sheets on one part would multiply the size limit
		ranges := sync.OnceValues(func() ([]merge, error) { return readMerges(part) })
		totals, err := all.totalsRows(target.Target)
		if err != nil {
			return nil, err
		}
		size := int(min(part.UncompressedSize64, source.MaxBytes)) + len(b.strings.text)
		open := func() table.Rows {
			return &sheetRows{rowBuilder: rowBuilder{size: size}, book: b, part: part, ranges: ranges, totals: totals}
		}
		sheets = append(sheets, Sheet{&table.Table{Sheet: unescape(sheet.Name), Open: open}, sheet.State != "" && sheet.State != "visible", part.Name})
	}
	return sheets, nil
}

// decode leaves into as it is if the part is missing.
func (p parts) decode(name string, into any) error {
	text, err := p.text(name, maxSettingsBytes)
	if text == "" {
		return err
	}
	if err := xml.NewDecoder(strings.NewReader(text)).Decode(into); err != nil {
		return damaged(err)
	}
	return nil
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

type links []link

// links returns the links from a part, or from the archive itself, with each target as the name of a part.
func (p parts) links(from string) (links, error) {
	var list struct {
		Links links `xml:"Relationship"`
	}
	folder, name := path.Split(from)
	err := p.decode(folder+"_rels/"+name+".rels", &list)
	for i, l := range list.Links {
		target, absolute := strings.CutPrefix(strings.ToLower(l.Target), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		if plain, err := url.PathUnescape(target); p[target] == nil && err == nil {
			target = plain
		}
		list.Links[i].Target = target
	}
	return list.Links, err
}

func (list links) partOf(kind string) string {
	for _, l := range list {
		if path.Base(l.Type) == kind {
			return l.Target
		}
	}
	return ""
}

// builtIn has the code of each format that needs none in the file (ECMA-376, part 1, 18.8.30), or one of the same meaning.
// The East Asian ones that are a date in one country and a time in another count as times, and their value decides.
var builtIn = func() map[int]string {
	codes := map[int]string{}
	for code, ids := range map[string][]int{
		"0": {1, 59}, "0.00": {2, 60}, "#,##0": {3, 37, 38, 41, 61}, "#,##0.00": {4, 39, 40, 43, 62}, "0%": {9, 67}, "0.00%": {10, 68},
		"0.00E+00": {11}, "# ?/?": {12, 69}, "# ??/??": {13, 70}, "##0.0E+0": {48},
		"yyyy-mm-dd":       {14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58, 71, 72, 73, 74, 81},
		"yyyy-mm-dd hh:mm": {22, 77},
		"h:mm":             {18, 19, 20, 21, 32, 33, 34, 35, 55, 56, 75, 76},
		"[h]:mm:ss":        {46, 79}, "mm:ss": {45, 78}, "mm:ss.0": {47, 80},
	} {
		for _, id := range ids {
			codes[id] = code
		}
	}
	return codes
}()

// formatOf keeps the number of a built-in format that is the same in every country.
func formatOf(code string, id int) *numfmt.Format {
	const lastForAll = 22
	f := numfmt.Parse(code)
	if id <= lastForAll && code == builtIn[id] && f != numfmt.General {
		f.BuiltIn = id
	}
	return f
}

func readStyles(all parts, name string) ([]func() *numfmt.Format, error) {
	var sheet struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Styles []struct {
			Format int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
	err := all.decode(name, &sheet)
	formats := map[int]func() *numfmt.Format{}
	define := func(id int, code string) {
		formats[id] = sync.OnceValue(func() *numfmt.Format { return formatOf(code, id) })
	}
	for id, code := range builtIn {
		define(id, code)
	}
	for _, format := range sheet.Formats {
		define(format.ID, format.Code)
	}
	styles := make([]func() *numfmt.Format, len(sheet.Styles))
	for i, style := range sheet.Styles {
		styles[i] = formats[style.Format]
	}
	return styles, err
}
