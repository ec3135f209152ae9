package encode

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Base is an xlsx workbook for a Book to add sheets to. The zero value has none.
type Base struct {
	Raw   string
	Parts map[string]string // where the archive has each sheet
}

// selected is in each sheet that was in view. Excel types into all of those at once.
var selected = lazyregexp.New(`\stabSelected\s*=\s*["'](?:1|true)["']`)

// OpenBook returns a Book that holds the sheets of another, and that keeps a table.Tally of those that it writes. A sheet
// that it writes takes the place of the one of that name. All others pass through unparsed, with their charts and
// comments. The comment is that of the archive.
func OpenBook(w io.Writer, base Base, comment string) (*Book, error) {
	b := NewBook(w)
	if base.Raw != "" {
		const wholeInMemory = 1 << 30 // package workbook has held the archive to its limits
		var err error
		if b.file, err = excelize.OpenReader(strings.NewReader(base.Raw), excelize.Options{UnzipSizeLimit: wholeInMemory, UnzipXMLSizeLimit: wholeInMemory}); err != nil {
			return nil, err
		}
	}
	b.base, b.tallies = base, map[string]*table.Tally{}
	for _, part := range base.Parts {
		if content, ok := b.file.Pkg.Load(part); ok {
			text, _ := content.([]byte)
			if head := string(text[:min(len(text), 16<<10)]); selected.MatchString(head) {
				b.file.Pkg.Store(part, append([]byte(selected.ReplaceAllString(head, "")), text[len(head):]...))
			}
		}
	}
	b.file.SetZipWriter(func(w io.Writer) excelize.ZipWriter {
		archive := zip.NewWriter(w)
		b.ok(archive.SetComment(comment))
		return archive
	})
	b.linkStyles()
	// A program's workbook may leave out lists of styles that excelize takes for granted.
	usual := excelize.NewFile()
	defer usual.Close()
	styles := b.file.Styles
	styles.Fonts, styles.Fills = cmp.Or(styles.Fonts, usual.Styles.Fonts), cmp.Or(styles.Fills, usual.Styles.Fills)
	styles.Borders, styles.CellXfs = cmp.Or(styles.Borders, usual.Styles.Borders), cmp.Or(styles.CellXfs, usual.Styles.CellXfs)
	styles.CellStyleXfs = cmp.Or(styles.CellStyleXfs, usual.Styles.CellStyleXfs)
	if style, err := b.file.GetStyle(0); err == nil && style.Font != nil {
		b.font = *style.Font
	}
	return b, nil
}

// linkStyles gives a place for styles to a workbook that has none.
func (b *Book) linkStyles() {
	const links, kinds = "xl/_rels/workbook.xml.rels", "[Content_Types].xml"
	add := func(part, end, element string) bool {
		content, _ := b.file.Pkg.Load(part)
		text, _ := content.([]byte)
		if bytes.Contains(text, []byte("styles.xml")) {
			return false
		}
		b.file.Pkg.Store(part, bytes.Replace(text, []byte(end), []byte(element+end), 1))
		return true
	}
	if add(links, "</Relationships>", `<Relationship Id="rId9000" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/styles" Target="styles.xml"/>`) {
		b.file.Relationships.Delete(links)
	}
	if add(kinds, "</Types>", `<Override PartName="/xl/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"/>`) {
		b.file.ContentTypes = nil
	}
}

// Tally returns that of a sheet which an opened Book has written.
func (b *Book) Tally(sheet string) *table.Tally { return b.tallies[sheet] }

// begin makes an empty sheet.
func (b *Book) begin(name string) {
	if b.tallies != nil {
		b.tallies[name] = &table.Tally{}
	}
	part, replaced := b.base.Parts[name]
	switch {
	case len(b.sheets) == 0 && b.base.Raw == "":
		b.ok(b.file.SetSheetName(b.file.GetSheetName(0), name))
	case replaced:
		b.empty(name, part)
	default:
		_, err := b.file.NewSheet(name)
		b.ok(err)
	}
}

// empty clears a sheet where it stands, so that formulas on other sheets still refer to it.
func (b *Book) empty(name, part string) {
	const blank = `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetViews><sheetView workbookViewId="0"/></sheetViews><sheetData/></worksheet>`
	const chain = "xl/calcChain.xml" // it lists every formula, and a spreadsheet makes it again
	cut := strings.LastIndexByte(part, '/') + 1
	b.file.Pkg.Store(part, []byte(blank))
	b.file.Pkg.Delete(part[:cut] + "_rels/" + part[cut:] + ".rels")
	b.file.Pkg.Delete(chain)
	b.file.CalcChain = nil
	for _, defined := range b.file.GetDefinedName() {
		if defined.Scope == name && strings.HasPrefix(defined.Name, "_xlnm.") {
			b.ok(b.file.DeleteDefinedName(&defined))
		}
	}
	if calculation := b.file.WorkBook.CalcPr; calculation != nil {
		calculation.CalcID = 0 // which makes Excel work out anew the formulas that refer to the sheet
	}
}

// Set replaces one cell of a sheet of the Base.
func (b *Book) Set(sheet string, line, column int, f Field) {
	at := fmt.Sprint(table.Letters(column), line)
	value := (&Sheet{book: b}).cell(&f)
	if cell, styled := value.(excelize.Cell); styled {
		if value = cell.Value; f.format != nil && f.format.Code != "General" {
			b.ok(b.file.SetCellStyle(sheet, at, at, cell.StyleID))
		}
	}
	b.ok(b.file.SetCellValue(sheet, at, value))
}

// InsertRow adds an empty row above a line of a sheet of the Base.
func (b *Book) InsertRow(sheet string, line int) { b.ok(b.file.InsertRows(sheet, line, 1)) }

// RemoveRow takes a line out of a sheet of the Base.
func (b *Book) RemoveRow(sheet string, line int) { b.ok(b.file.RemoveRow(sheet, line)) }

// Hide hides a sheet.
func (b *Book) Hide(name string) {
	if index, err := b.file.GetSheetIndex(name); b.ok(err) && index >= 0 {
		b.file.WorkBook.Sheets.Sheet[index].State = "hidden"
	}
}

// Arrange moves some sheets to the front, and makes the workbook open on one. It comes after the last sheet has begun.
func (b *Book) Arrange(front []string, active string) {
	book, names := b.file.WorkBook, b.file.GetSheetList()
	rank := func(name string) uint { return uint(slices.Index(front, name)) }
	order := slices.SortedStableFunc(slices.Values(names), func(x, y string) int { return cmp.Compare(rank(x), rank(y)) })
	sheets := slices.Clone(book.Sheets.Sheet)
	for from, name := range names {
		book.Sheets.Sheet[slices.Index(order, name)] = sheets[from]
	}
	for i := 0; book.DefinedNames != nil && i < len(book.DefinedNames.DefinedName); i++ {
		if defined := &book.DefinedNames.DefinedName[i]; defined.LocalSheetID != nil && uint(*defined.LocalSheetID) < uint(len(names)) {
			defined.LocalSheetID = new(slices.Index(order, names[*defined.LocalSheetID]))
		}
	}
	if book.BookViews == nil || len(book.BookViews.WorkBookView) == 0 {
		b.file.SetActiveSheet(slices.Index(order, active)) // it parses every sheet, and only it can add a view
	}
	view := &book.BookViews.WorkBookView[0]
	view.ActiveTab, view.FirstSheet = slices.Index(order, active), 0
}
