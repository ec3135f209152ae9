package intake

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// SheetFit is how well a sheet suits a reader.
type SheetFit int

// The fits, from worst to best.
const (
	BlankSheet SheetFit = iota
	OtherSheet
	HeaderlessSheet
	HeadedSheet
)

// PickSheet returns the sheet of the options, or else the only visible one that fits best.
func (r *Reader) PickSheet(sheets []workbook.Sheet, fitOf func(*table.Table, []table.Row) SheetFit) (*table.Table, error) {
	if r.Options.Sheet != "" {
		return r.namedSheet(sheets)
	}
	best, bestFit := sheets[0].Table, BlankSheet
	var rivals, filled []string
	for _, sheet := range sheets {
		top, err := sheet.Top()
		if err != nil {
			r.Place.Sheet = sheet.Sheet
			return nil, err
		}
		if len(top) == 0 {
			continue
		}
		filled = append(filled, sheet.Sheet)
		switch fit := fitOf(sheet.Table, top); {
		case sheet.Hidden:
		case fit > bestFit:
			best, bestFit, rivals = sheet.Table, fit, []string{sheet.Sheet}
		case fit == bestFit:
			rivals = append(rivals, sheet.Sheet)
		}
	}
	if len(rivals) > 1 {
		question := message.Ask(0, "cannot tell which of the sheets "+message.QuoteAll(rivals)+" to read").Advising("", "; choose one with --sheet")
		for _, name := range rivals {
			question.Choices = append(question.Choices, message.Answer("the sheet "+message.Quote(name), "--sheet", name))
		}
		return nil, question
	}
	r.Place.Sheet = best.Sheet
	if others := slices.DeleteFunc(filled, func(name string) bool { return name == best.Sheet }); r.OfSchedule {
		r.NoteUnread(others)
	}
	return best, nil
}

// NoteUnread names the sheets that change nothing.
func (r *Reader) NoteUnread(sheets []string) {
	sheets = slices.DeleteFunc(slices.Clone(sheets), func(name string) bool { return name == own.HelpSheet })
	if len(sheets) > 0 && r.Options.Sheet == "" {
		r.Note(0, "read this sheet and not %s; pass --sheet for another", message.QuoteAll(sheets))
	}
}

func (r *Reader) namedSheet(sheets []workbook.Sheet) (*table.Table, error) {
	names := make([]string, len(sheets))
	for i, sheet := range sheets {
		names[i] = sheet.Sheet
	}
	index := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, r.Options.Sheet) })
	if position, err := strconv.Atoi(r.Options.Sheet); index < 0 && err == nil {
		index = position - 1
	}
	if index < 0 || index >= len(sheets) {
		return nil, fmt.Errorf("there is no sheet %q; the sheets are %s", r.Options.Sheet, message.QuoteAll(names))
	}
	r.Place.Sheet = names[index]
	return sheets[index].Table, nil
}
