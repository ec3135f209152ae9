package format_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// formatted is a number under a number format, and formula is one without a saved value.
type (
	formatted struct {
		value float64
		code  string
	}
	formula string
)

// workbookOf returns a workbook with the rows from B2 on, and the ranges merged.
func workbookOf(t *testing.T, rows [][]any, merged ...string) string {
	t.Helper()
	const sheet = "Sheet1"
	f := excelize.NewFile()
	var failed error
	for i, row := range rows {
		for k, value := range row {
			cell := fmt.Sprintf("%c%d", 'B'+k, 2+i)
			switch value := value.(type) {
			case formatted:
				style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &value.code})
				failed = errors.Join(failed, err, f.SetCellValue(sheet, cell, value.value), f.SetCellStyle(sheet, cell, cell, style))
			case formula:
				failed = errors.Join(failed, f.SetCellFormula(sheet, cell, string(value)))
			default:
				failed = errors.Join(failed, f.SetCellValue(sheet, cell, value))
			}
		}
	}
	for _, cells := range merged {
		from, to, _ := strings.Cut(cells, ":")
		failed = errors.Join(failed, f.MergeCell(sheet, from, to))
	}
	var file strings.Builder
	if err := errors.Join(failed, f.Write(&file), f.Close()); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestPlannersWorkbooks(t *testing.T) {
	const minute = 1.0 / (24 * 60) // a workbook counts days
	header := []any{"Job", "Duration", "Early cost", "Late cost", "Due"}
	noon := time.Date(2027, time.March, 1, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		name        string
		rows        [][]any
		merged      []string
		flags, want string
	}{
		{
			name:   "a merged title, sections and due date",
			rows:   [][]any{{"Week 9"}, header, {"Wood"}, {"Saw", 4, 1, 2, 9}, {"Drill", 6, 3, 5}, {"Metal"}, {"Weld", 2, 1, 1, 12}},
			merged: []string{"B2:F2", "B4:F4", "F5:F6", "B7:F7"},
			want:   "Saw 4 1 2 d=9, Drill 6 3 5, Weld 2 1 1 d=12",
		},
		{
			name:   "one merged penalty, and a merged machine",
			rows:   [][]any{append(header, "Line"), {"Saw", 4, 2, nil, 9, "A"}, {"Drill", 6, 3, 5, 9}, {"Weld", 2, 1, 1, 9, "B"}},
			merged: []string{"D3:E3", "G3:G4"},
			want:   "Saw 4|- 2 2 d=9, Drill 6|- 3 5, Weld -|2 1 1; A|B",
		},
		{
			name:   "a length merged over two jobs",
			rows:   [][]any{header, {"Saw", 4, 1, 2, 9}, {"Drill", nil, 3, 5, 9}},
			merged: []string{"C3:C4"},
			want:   "Saw 4 1 2 d=9, Drill 4 3 5",
		},
		{
			name:   "one job merged over two rows",
			rows:   [][]any{append(header, "Remark"), {"Saw", 4, 1, 2, 9, "oak"}, {nil, nil, nil, nil, nil, "rush"}, {"Drill", 6, 3, 5, 9}},
			merged: []string{"B3:B4", "C3:C4", "D3:D4", "E3:E4", "F3:F4"},
			want:   "Saw 4 1 2 d=9, Drill 6 3 5",
		},
		{
			name:   "three rows of headings",
			rows:   [][]any{{"Job", "Time", "Penalty", nil, "Due"}, {nil, nil, "early", "late"}, {nil, "min", "€/h", "€/h", "h"}, {"Saw", 30, 60, 120, 2}},
			merged: []string{"B2:B4", "C2:C3", "D2:E2", "F2:F3"},
			want:   "(min EUR) Saw 30 1 2 d=120",
		},
		{
			name: "units in number formats",
			rows: [][]any{header, {"Saw", formatted{1.5, `0.0 "h"`}, formatted{24, `0 "€/day"`}, formatted{2, `[$€-407] 0.00"/h"`}, formatted{90, `0\ "min"`}}},
			want: "(h EUR) Saw 3/2 1 2 d=3/2",
		},
		{
			name: "lengths as times, and a due date from the start",
			rows: [][]any{header, {"Saw", formatted{90 * minute, "h:mm"}, 1, 2, formatted{1.25, "[h]:mm"}}, {"Drill", formatted{1.5 * minute, "mm:ss"}, 1, 2, "30h"}},
			want: "(min) Saw 90 1 2 d=1800, Drill 3/2 1 2",
		},
		{
			name: "hours typed under minutes and seconds",
			rows: [][]any{{"Job", "Duration (mm:ss)"}, {"Saw", formatted{90 * minute, "h:mm"}}},
			want: "error: is stored as hours and minutes",
		},
		{
			name:  "a start above, and dates in any format",
			rows:  [][]any{{"Start", noon}, {}, header, {"Saw", 4, 1, 2, formatted{46448, "d-mmm"}}, {"Drill", 6, 3, 5, formatted{0.75, "h:mm AM/PM"}}},
			flags: "--unit h",
			want:  "(h) Saw 4 1 2 d=36, Drill 6 3 5 d=6",
		},
		{
			name:  "midnight among other times",
			rows:  [][]any{header, {"Saw", 4, 1, 2, formatted{46448, "yyyy-mm-dd hh:mm"}}, {"Drill", 6, 3, 5, noon}, {"Weld", 2, 1, 1, formatted{46448, "d-mmm"}}},
			flags: "--unit h --start 2027-03-01",
			want:  "(h) Saw 4 1 2 d=24, Drill 6 3 5 d=12, Weld 2 1 1 d=48",
		},
		{
			name:  "only midnights",
			rows:  [][]any{header, {"Saw", 4, 1, 2, formatted{46448, "yyyy-mm-dd hh:mm"}}},
			flags: "--unit h --start 2027-03-01",
			want:  "note: taken as the end of that day's work",
		},
		{
			name: "a padded time",
			rows: [][]any{header, {"Saw", 4, 1, 2, formatted{600, "0000"}}},
			want: "error: --start",
		},
		{
			name: "sixtieths",
			rows: [][]any{header, {"Saw", 7.0 * 11 / 60, 0.1 + 0.2, 2, 9}},
			want: "Saw 77/60 3/10 2 d=9",
		},
		{
			name: "a formula without a value",
			rows: [][]any{header, {"Saw", formula("2*2"), 1, 2, 9}},
			want: `error: row 3: job "Saw": the length is a formula without a saved value`,
		},
		{
			name: "a due date without a value",
			rows: [][]any{header, {"Saw", 4, 1, 2, 9}, {"Drill", 4, 1, 2, formula("F3+1")}},
			want: "error: formula without a saved value",
		},
		{
			name: "a machine without a value",
			rows: [][]any{append(header, "Machine"), {"Saw", 4, 1, 2, 9, formula("A1")}, {"Drill", 4, 1, 2, 9, "A"}},
			want: "error: formula without a saved value",
		},
		{
			name: "a release without a value",
			rows: [][]any{append(header, "Ready"), {"Saw", 4, 1, 2, 9, formula("A1")}},
			want: "error: formula without a saved value",
		},
		{
			name: "a set-up without a value",
			rows: [][]any{{"Job", "Run time", "Setup", "Due"}, {"Saw", 4, formula("A1"), 9}},
			want: "error: formula without a saved value",
		},
		{
			name: "errors in the set-up",
			rows: [][]any{{"Job", "Run time", "Setup", "Due"}, {"Saw", 4, "#N/A", 9}},
			want: `error: the set-up "#N/A" is not a number`,
		},
		{
			name: "a total without a value",
			rows: [][]any{header, {"Saw", 4, 1, 2, 9}, {"Total", formula("SUM(C3:C3)")}},
			want: "Saw 4 1 2 d=9",
		},
	} {
		t.Run(c.name, func(t *testing.T) { checkSheet(t, workbookOf(t, c.rows, c.merged...), splitFlags(c.flags), c.want) })
	}
}
