package fuzz_test

import (
	"archive/zip"
	"bytes"
	"io"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format"
)

const (
	spreadsheetSpace = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	workbookLinks    = `<Relationships><Relationship Id="a" Type="x/worksheet" Target="sheet.xml"/>` +
		`<Relationship Id="b" Type="x/sharedStrings" Target="/xl/texts.xml"/></Relationships>`
)

// FuzzReadWorkbook changes the XML inside a sound archive, since changed bytes would rarely get past its checksums.
// The damage argument then spoils one byte of the archive itself.
func FuzzReadWorkbook(f *testing.F) {
	const (
		sheets = `<workbookPr date1904="1"/><sheets><sheet name="Plan" sheetId="1" r:id="a"/></sheets>`
		styles = `<numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs>`
		texts  = `<si><t>job</t></si><si><t>p</t></si><si><r><t>st</t></r><r><t>art</t></r><rPh><t>x</t></rPh></si>`
		job    = `<row r="1"><c t="s"><v>0</v></c>`
	)
	f.Add(job+`<c t="s"><v>1</v></c></row><row r="3" hidden="1"><c s="1"><v>7</v></c><c r="B3"><f>A1</f><v>4.3499999999999996</v></c></row>`,
		texts, styles, sheets, uint16(0))
	f.Add(job+`<c t="s"><v>2</v></c></row><row><c t="inlineStr"><is><t>Saw_x000D_</t></is></c><c s="2"><v>0.5</v></c><c t="b"><v>1</v></c></row>`,
		texts, styles, sheets, uint16(0))
	f.Add(`<row><c><v>1</v></c><c><v>2</v></c><c><v>3</v></c></row>`, "", "", sheets, uint16(0))
	f.Add("", "", "", sheets, uint16(99))
	in := threeJobsNamed("Saw", "", "0007")
	f.Fuzz(func(t *testing.T, rows, texts, styles, sheets string, damage uint16) {
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		for _, part := range [][2]string{
			{"xl/workbook.xml", `<workbook ` + spreadsheetSpace + ` xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">` + sheets + `</workbook>`},
			{"xl/_rels/workbook.xml.rels", workbookLinks},
			{"xl/styles.xml", `<styleSheet ` + spreadsheetSpace + `>` + styles + `</styleSheet>`},
			{"xl/texts.xml", `<sst>` + texts + `</sst>`},
			{"xl/sheet.xml", `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`},
		} {
			w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
			if err == nil {
				_, err = io.WriteString(w, part[1])
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		if err := archive.Close(); err != nil {
			t.Fatal(err)
		}
		if damage%2 == 1 {
			file.Bytes()[int(damage/2)%file.Len()] ^= 0x55
		}
		checkJobFile(t, file.Bytes(), format.Options{})
		checkSolutionFile(t, file.Bytes(), format.Options{}, in)
	})
}
