package encode

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/own"
)

// Page lays a sheet out for paper: across the page, with its header on each.
type Page struct {
	Widths map[string]float64 // by heading, in characters, for the columns that need other than their heading's
	Hidden []string           // the headings of columns that only programs need
	Above  [][]Field          // rows before the header
}

// textLook keeps a text from the number at its left, and keeps it text when someone edits it.
var textLook = &Look{Code: "@"}

// setUp comes before the sheet's stream begins, which copies these settings.
func (p *Page) setUp(b *Book, sheet string) {
	b.fitToPage(sheet)
	b.ok(b.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: fmt.Sprintf("%s!$%d:$%[2]d", sheet, 1+len(p.Above)), Scope: sheet}))
}

func (b *Book) fitToPage(sheet string) {
	const asManyAsNeeded, margin = 0, 0.4
	b.ok(b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.ok(b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(asManyAsNeeded)}))
	b.ok(b.file.SetPageMargins(sheet, &excelize.PageLayoutMarginsOptions{Left: new(margin), Right: new(margin), Top: new(margin), Bottom: new(margin)}))
}

const usualWidth = 16

// setColumns sizes the columns. Without a page, they are alike. Only the first get a width of their own, since excelize
// takes cubic time for that.
func (s *Sheet) setColumns(header []string) {
	const dateWidth, leastWidth, mostWidth, mostColumns = 24, 12, 30, 100
	header = header[:min(len(header), mostColumns)]
	s.book.ok(s.stream.SetColWidth(1, len(header), usualWidth))
	for i, title := range slices.Backward(header) { // excelize lists the last one first
		switch {
		case strings.HasSuffix(title, "_at") || strings.HasPrefix(title, "clock_") || title == own.DeadlineKey || title == own.PinKey:
			s.book.ok(s.stream.SetColWidth(i+1, i+1, dateWidth)) // a date that does not fit its column shows as ####
		case s.page != nil:
			s.book.ok(s.stream.SetColWidth(i+1, i+1, cmp.Or(s.page.Widths[title], float64(min(max(len(title)+3, leastWidth), mostWidth)))))
		}
		if s.page != nil && slices.Contains(s.page.Hidden, title) {
			s.book.ok(s.stream.SetColVisible(i+1, i+1, false))
		}
	}
}
