package format_test

import (
	"archive/zip"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/internal/testkit/ziptest"
	"github.com/cddsolve/cddsolve/problem/format"
)

// book returns a workbook whose first sheet holds two jobs from B3 on, after edit has had its turn.
func book(t *testing.T, edit func(f *excelize.File) error) string {
	t.Helper()
	f := excelize.NewFile()
	var content strings.Builder
	for _, err := range []error{fill(f, "Sheet1"), edit(f), f.Write(&content), f.Close()} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return content.String()
}

func fill(f *excelize.File, sheet string) error {
	_, err := f.NewSheet(sheet)
	for i, row := range [][]any{{"job", "p", "alpha", "beta"}, {"Saw", 4, 1, 2}, {"Drill", 6, 3, 5}} {
		err = errors.Join(err, f.SetSheetRow(sheet, fmt.Sprint("B", 3+i), &row))
	}
	return err
}

func setCell(cell string, value any, style excelize.Style) func(*excelize.File) error {
	return func(f *excelize.File) error {
		id, err := f.NewStyle(&style)
		return errors.Join(err, f.SetCellValue("Sheet1", cell, value), f.SetCellStyle("Sheet1", cell, cell, id))
	}
}

// rawBook returns the least workbook around a sheet's XML.
func rawBook(t *testing.T, sheet string) string {
	t.Helper()
	return ziptest.Of(t, map[string]string{
		"xl/workbook.xml":            `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>`,
		"xl/s.xml":                   "<worksheet><sheetData>" + sheet,
	})
}

const sheetEnd = "</sheetData></worksheet>"

func TestOtherOpenDocumentIsNamed(t *testing.T) {
	var content strings.Builder
	archive := zip.NewWriter(&content)
	_, first := archive.Create("mimetype")
	_, second := archive.Create("content.xml")
	if err := errors.Join(first, second, archive.Close()); err != nil {
		t.Fatal(err)
	}
	runJobCases(t, []jobCase{{name: "ods", file: content.String(), want: "error: OpenDocument file; save"}})
}

func TestWorkbooks(t *testing.T) {
	code := func(text string) excelize.Style { return excelize.Style{CustomNumFmt: &text} }
	cell := func(at string, value any, style excelize.Style) string { return book(t, setCell(at, value, style)) }
	var plain excelize.Style
	twoPlans := book(t, func(f *excelize.File) error { return errors.Join(fill(f, "Next"), f.SetCellValue("Next", "C4", 9)) })
	const lengths = `<row><c t="inlineStr"><is><t>p</t></is></c></row><row><c><v>4.3499999999999996</v></c></row>`
	runJobCases(t, []jobCase{
		{name: "rounded for show", file: cell("C4", 4.125, code(`[Red]0.0 "hours"`)), want: "Saw:4.125/1/2 Drill:6/3/5"},
		{name: "padded name", file: cell("B4", 42, code("0000")), want: "0042:4/1/2 Drill:6/3/5"},
		{name: "number as text", file: cell("C4", " 4,5 ", plain), want: "Saw:4.5/1/2 Drill:6/3/5", note: "decimal comma"},
		{name: "doubtful text", file: cell("C4", "1.250", plain), want: "error: --decimal"},
		{name: "time of day", file: cell("C4", 0.0625, excelize.Style{NumFmt: 20}), want: `error: sheet "Sheet1", row 5: the length "6" has no unit`},
		{name: "date", file: cell("C4", 46447, excelize.Style{NumFmt: 14}), want: `error: sheet "Sheet1", row 4: job "Saw": the length "2027-03-01" is a date`},
		{name: "elapsed time", file: cell("C4", 2, code("[h]:mm")), want: "error: has no unit, while other lengths are in minutes"},
		{name: "boolean", file: cell("D4", true, plain), want: `error: "TRUE" is not a number`},
		{name: "side note", file: cell("XFD4", "call first", plain), want: named, note: "right of the header"},
		{name: "far corner", file: rawBook(t, `<row><c t="str"><v>p</v></c><c t="str"><v>job</v></c></row><row><c><v>4</v></c></row>`+
			`<row r="1048576"><c r="XFD1048576" t="str"><v>end</v></c></row>`+sheetEnd), want: "4/1/1", note: "below the table"},
		{name: "hidden row", file: book(t, func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 5, false) }), want: named, note: "row 5: hidden rows"},
		{name: "uncalculated", file: rawBook(t, lengths+"<row><c><f>1+1</f></c></row>"+sheetEnd), want: "error: without a saved value"},
		{name: "notes sheet", file: book(t, func(f *excelize.File) error {
			_, err := f.NewSheet("Notes")
			return errors.Join(err, f.SetCellValue("Notes", "A1", "Read me"), f.MoveSheet("Notes", "Sheet1"))
		}), want: named, note: `not "Notes"`},
		{name: "hidden sheet", file: book(t, func(f *excelize.File) error {
			return errors.Join(fill(f, "Old"), f.SetSheetVisible("Old", false))
		}), want: named, note: `not "Old"`},
		{name: "two plans", file: twoPlans, want: `error: "Sheet1", "Next" to read; choose one with --sheet`},
		{name: "by name", file: twoPlans, options: format.Options{Sheet: "next"}, want: "Saw:9/1/2 Drill:6/3/5"},
		{name: "by number", file: twoPlans, options: format.Options{Sheet: "1"}, want: named},
		{name: "no such sheet", file: twoPlans, options: format.Options{Sheet: "3"}, want: "error: no sheet"},
		{name: "float noise", file: rawBook(t, lengths+sheetEnd), want: "4.35/1/1", note: "each is 1"},
		{name: "sheet cut short", file: rawBook(t, lengths), want: "error: damaged"},
		{name: "missing text", file: rawBook(t, `<row><c t="s"><v>3</v></c></row>`+sheetEnd), want: "error: damaged"},
		{name: "file cut short", file: twoPlans[:len(twoPlans)/2], want: "error: damaged"},
		{name: "another archive", file: ziptest.Of(t, map[string]string{"plan.csv": head}), want: "error: not an .xlsx"},
	})
}
