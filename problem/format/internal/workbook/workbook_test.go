package workbook

import (
	"archive/zip"
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/ziptest"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// show writes each row as "line: cell|cell". A mark before a cell gives its kind, and ^ or < that it repeats a merged one.
func show(raw string) string {
	sheets, err := Open(raw)
	var lines []string
	for i, sheet := range sheets {
		if i > 0 || sheet.Hidden {
			lines = append(lines, fmt.Sprintf("sheet %s, hidden %t", sheet.Sheet, sheet.Hidden))
		}
		var top []table.Row
		if top, err = sheet.Top(); err != nil {
			break
		}
		for _, row := range top {
			lines = append(lines, showRow(row))
		}
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(lines, "\n")
}

func showRow(row table.Row) string {
	var cells []string
	for _, cell := range row.Cells {
		text := [...]string{table.Number: "#", table.Date: "D", table.TimeOfDay: "T", table.Elapsed: "E"}[cell.Kind] + cell.Name()
		if cell.Unit != nil {
			text += " " + cell.Unit.String()
		}
		if cell.Across {
			text = "<" + text
		} else if cell.Merged {
			text = "^" + text
		}
		cells = append(cells, text)
	}
	if row.Hidden {
		cells = append(cells, "(hidden)")
	}
	return fmt.Sprint(row.Line, ": ", strings.Join(cells, "|"))
}

func check(t *testing.T, name, raw, want string) {
	t.Helper()
	got := show(raw)
	if part, fails := strings.CutPrefix(want, "error: "); got != want && (!fails || !strings.HasPrefix(got, "error") || !strings.Contains(got, part)) {
		t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
	}
}

// xlsx is the least workbook around a sheet's rows.
type xlsx struct{ settings, formats, styles, rows, after string }

const (
	mainSpace = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	linkSpace = `xmlns="http://schemas.openxmlformats.org/package/2006/relationships"`
	linkTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
)

func (x xlsx) files() map[string]string {
	const kind = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	return map[string]string{
		"[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + kind + `sheet.main+xml"/></Types>`,
		"_rels/.rels": `<Relationships ` + linkSpace + `><Relationship Id="a" Type="` + linkTypes + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook ` + mainSpace + ` xmlns:r="` + linkTypes + `">` + x.settings +
			`<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships ` + linkSpace + `><Relationship Id="a" Type="` + linkTypes + `/worksheet" Target="s.xml"/>` +
			`<Relationship Id="b" Type="` + linkTypes + `/styles" Target="looks.xml"/></Relationships>`,
		"xl/looks.xml": `<styleSheet ` + mainSpace + `><numFmts>` + x.formats + `</numFmts><fonts><font/></fonts><fills><fill/></fills>` +
			`<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/>` + x.styles + `</cellXfs></styleSheet>`,
		"xl/s.xml": `<worksheet ` + mainSpace + `><sheetData>` + x.rows + `</sheetData>` + x.after + `</worksheet>`,
	}
}

// A formatted value has a format's code, or the number of a built-in one.
type formatted struct {
	format      any
	value, want string
}

// commonFormats mean the same to LibreOffice.
var commonFormats = []formatted{
	{0, "4.3499999999999996", "#4.35"}, {"0.00", "1.3333333333333333", "#1.33333333333333"},
	{"0000", "42", "#0042"}, {"0%", "0.05", "#5 %"}, {`"D-"0000`, "702", "#D-0702"},
	{`[Red]0.0 "hours"`, "1.5", "#1.5 h"}, {`0\ \m\i\n`, "90", "#90 min"}, {`#,##0.00\ [$€-407];\-#,##0.00\ [$€-407]`, "2", "#2 €"},
	{`0.00 "€/h"`, "2", "#2 €/h"},
	{14, "46447", "D2027-03-01"}, {22, "46447.04166666666", "D2027-03-01 01:00:00"}, {"mmm", "46447", "D2027-03-01"},
	{"dddd h:mm", "46447.25", "D2027-03-01 06:00:00"}, {"h:mm", "46447.25", "D2027-03-01 06:00:00"},
	{20, "0.0625", "T01:30:00"}, {"h:mm AM/PM", "0.58333333333333337", "T14:00:00"}, {"hh:mm", "1.0625", "T25:30:00"},
	{46, "1.0625", "E25:30:00"}, {"[mm]", "0.0625", "E01:30:00"}, {"mm:ss.0", "0.000017361111111111", "E00:00:01.5"},
	{"d hh:mm", "1.0625", "E25:30:00"}, {"[h]:mm", "-0.0625", "E-01:30:00"},
}

// formattedBook numbers its own formats from 60, as SheetJS does.
func formattedBook(cells []formatted) (book xlsx, want string) {
	var lines []string
	for i, c := range cells {
		id := c.format
		if code, own := c.format.(string); own {
			id = 60 + i
			book.formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, id, strings.ReplaceAll(code, `"`, "&quot;"))
		}
		book.styles += fmt.Sprintf(`<xf numFmtId="%d" xfId="0" applyNumberFormat="1"/>`, id)
		book.rows += fmt.Sprintf(`<row r="%d"><c r="A%[1]d" s="%[1]d"><v>%s</v></c></row>`, i+1, c.value)
		lines = append(lines, fmt.Sprint(i+1, ": ", c.want))
	}
	return book, strings.Join(lines, "\n")
}

func TestNumberFormats(t *testing.T) {
	book, want := formattedBook(commonFormats)
	check(t, "common", ziptest.Of(t, book.files()), strings.Replace(want, "#1.33333333333333", "#1.3333333333333333", 1))
	book, want = formattedBook([]formatted{
		{"0.0 h", "1.5", "#1.5 h"}, {"General", "0.30000000000000004", "#0.3"}, {"0.00E+00", "1.5E-2", "#0.015"},
		{0, "4.349999999999999644728632", "#4.35"}, {"[$-th-TH]วว/ดด/ปป", "46447", "D2027-03-01"}, {`h"時"mm"分"`, "0.25", "T06:00:00"},
		{71, "46447", "D2027-03-01"}, {75, "0.25", "T06:00:00"}, {79, "1.25", "E30:00:00"}, {81, "46447", "D2027-03-01"},
		{56, "46447", "D2027-03-01"}, {56, "0.25", "T06:00:00"},
	})
	check(t, "rare", ziptest.Of(t, book.files()), want)
}

var mergedBook = xlsx{
	rows: `<row r="1"><c r="A1" t="str"><v>Job</v></c><c r="B1" t="str"><v>Cost</v></c></row>` +
		`<row r="2"><c r="B2" t="str"><v>Early</v></c><c r="C2" t="str"><v>Late</v></c></row>` +
		`<row r="3"><c r="A3" t="str"><v>a  b</v></c><c r="B3"><v>2</v></c><c r="C3"><v>2</v></c></row>` +
		`<row r="4" hidden="1"><c r="A4" t="str"><v>c</v></c><c r="B4"><v>9</v></c></row>` +
		`<row r="7"><c r="C7"><v>5</v></c></row><row r="8"><c r="C8"/></row><row r="9"><c r="A9" t="e"><f>1/0</f><v>#DIV/0!</v></c></row>`,
	after: `<mergeCells><mergeCell ref="C7:C8"/><mergeCell ref="A1:A2"/><mergeCell ref="B1:C1"/><mergeCell ref="B3:B4"/></mergeCells>`,
}

const mergedRows = "1: Job|Cost|<Cost\n2: ^Job|Early|Late\n3: a  b|#2|#2\n4: c|^#2|(hidden)\n7: ||#5\n9: #DIV/0!"

func TestXLSX(t *testing.T) {
	const formulas = `<row><c><f>A2</f><v>0</v></c><c><f>A2</f><v>3</v></c><c><v>0</v></c><c t="str"><f>A2</f></c><c><f>A2</f></c><c t="str"><f>A2</f><v/></c></row>`
	dates := `<xf numFmtId="14"/><xf numFmtId="20"/>`
	for name, c := range map[string]struct {
		xlsx
		want string
	}{
		"merged":       {mergedBook, mergedRows},
		"formulas":     {xlsx{rows: formulas}, "1: #0|#3|#0|=(formula)|=(formula)"},
		"placeholders": {xlsx{settings: `<calcPr fullCalcOnLoad="1"/>`, rows: formulas}, "1: =(formula)|#3|#0|=(formula)|=(formula)|=(formula)"},
		"value and text": {
			xlsx{rows: `<row><c t="inlineStr"><v>6</v><is><t>6</t></is></c><c><v>6</v><is><t>6</t></is></c><c t="inlineStr"><v>7</v></c></row>`}, "1: 6|#6|7",
		},
		"escapes": {xlsx{rows: `<row><c t="str"><v>_xD83D__xDD27_ _x005F_x0041_</v></c></row>`}, "1: 🔧 _x0041_"},
		"1904": {
			xlsx{settings: `<workbookPr date1904="true"/>`, styles: dates, rows: `<row><c s="1"><v>44985</v></c><c s="2"><v>0.25</v></c></row>`},
			"1: D2027-03-01|T06:00:00",
		},
		"dates as text": {
			xlsx{styles: dates, rows: `<row><c t="d"><v>2027-03-01T06:00:00.000Z</v></c><c s="2" t="d"><v>1899-12-31T01:30:00</v></c><c s="2" t="d"><v>06:00:00</v></c></row>`},
			"1: D2027-03-01 06:00:00 UTC|T01:30:00|T06:00:00",
		},
		"truths": {xlsx{rows: `<row><c t="b"><v>false</v></c><c t="b"><v>0</v></c><c t="b"><v>true</v></c></row>`}, "1: FALSE|FALSE|TRUE"},
		"zones": {
			xlsx{rows: `<row><c t="d"><v>2027-03-01T00:00:00-05:00</v></c><c t="d"><v>2027-03-01T00:00:00Z</v></c></row>`},
			"1: D2027-03-01 00:00:00 -05:00|D2027-03-01",
		},
		"a check box": {xlsx{rows: `<row r="5"><c><v>1</v></c></row>`, after: `<controls><anchor><x:row>1</x:row></anchor></controls>`}, "5: #1"},
		"sums": {
			xlsx{rows: `<row r="3"><c><f>SUM(C3:D3)</f><v>1</v></c><c><f>SUM(Other!A1:A2)</f><v>2</v></c></row>` +
				`<row><c><f t="shared" si="0">SUM(A$1:A3)</f><v>1</v></c><c><f t="shared" si="0"/><v>2</v></c></row><row><c><f>SUM(A1:A3)</f><v>1</v></c></row>`},
			"3: #1|#2\n5: #1",
		},
		"a huge range": {
			xlsx{rows: strings.Repeat(`<row><c><v>1</v></c></row>`, 3000), after: `<mergeCell ref="A1:XFD1048576"/>`}, "error: too sparse",
		},
		"a range outside": {xlsx{after: `<mergeCell ref="A1:ZZZZ2"/>`}, "error: damaged"},
	} {
		check(t, name, ziptest.Of(t, c.files()), c.want)
	}
}

func TestTotalsRowOfATable(t *testing.T) {
	files := xlsx{rows: strings.Repeat(`<row><c><v>1</v></c><c><v>2</v></c><c><v>3</v></c></row>`, 2)}.files()
	files["xl/_rels/s.xml.rels"] = `<Relationships><Relationship Id="a" Type="` + linkTypes + `/table" Target="t.xml"/></Relationships>`
	files["xl/t.xml"] = `<table ref="A1:B2" totalsRowCount="1"/>`
	check(t, "totals", ziptest.Of(t, files), "1: #1|#2|#3\n2: ||#3")
}

func TestSharedStrings(t *testing.T) {
	files := xlsx{rows: `<row><c t="s"><v>2</v></c><c t="s"><v>1</v></c><c t="s"><v>0</v></c></row>`}.files()
	files["xl/_rels/workbook.xml.rels"] = strings.Replace(files["xl/_rels/workbook.xml.rels"], "/styles", "/sharedStrings", 1)
	files["xl/looks.xml"] = `<sst><si><t>a</t></si><si/><si><r><t>b</t></r><r><t>c</t></r></si></sst>`
	check(t, "three", ziptest.Of(t, files), "1: bc||a")
	files["xl/looks.xml"] = `<sst><si><t>` + strings.Repeat("x", 30_000) + `</t></si></sst>`
	check(t, "missing", ziptest.Of(t, files), "error: is missing")
	files["xl/s.xml"] = xlsx{rows: "<row>" + strings.Repeat(`<c t="s"><v>0</v></c>`, 2000) + "</row>"}.files()["xl/s.xml"]
	check(t, "repeated", ziptest.Of(t, files), "error: too much text")
}

func TestALargeWorkbookMayUnpackToMore(t *testing.T) {
	archive := &zip.Reader{File: []*zip.File{{FileHeader: zip.FileHeader{UncompressedSize64: 400 << 20}}}}
	for packed, fits := range map[int]bool{20 << 20: true, 1 << 20: false} {
		if _, err := listParts(archive, packed); (err == nil) != fits {
			t.Errorf("from %d MB: %v", packed>>20, err)
		}
	}
}

func TestMainPartWithAnotherName(t *testing.T) {
	files := map[string]string{}
	for name, text := range mergedBook.files() {
		rename := strings.NewReplacer("xl/", "my book/", "workbook.xml", "Main.xml")
		files[rename.Replace(name)] = strings.ReplaceAll(rename.Replace(text), "my book", "/my%20book")
	}
	check(t, "renamed", ziptest.Of(t, files), mergedRows)
}

func BenchmarkRows(b *testing.B) {
	var rows strings.Builder
	for line := 1; line <= 20_000; line++ {
		fmt.Fprintf(&rows, `<row r="%d" spans="1:8">`, line)
		for _, column := range "ABCD" {
			fmt.Fprintf(&rows, `<c r="%c%d" s="0" t="inlineStr"><is><t>W-%[2]d</t></is></c>`, column, line)
		}
		for _, column := range "EFGH" {
			fmt.Fprintf(&rows, `<c r="%c%d" s="0"><v>%[2]d.5</v></c>`, column, line)
		}
		rows.WriteString("</row>")
	}
	raw := ziptest.Of(b, xlsx{rows: rows.String()}.files())
	for b.Loop() {
		sheets, _ := Open(raw)
		var row table.Row
		for all, more := sheets[0].Open(), true; more; {
			more, _ = all.Next(&row)
		}
		if row.Line != 20_000 {
			b.Fatalf("stopped at line %d", row.Line)
		}
	}
}
