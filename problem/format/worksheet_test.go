package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format"
)

func worksheetOf(t *testing.T, content string) (*format.Project, *format.Worksheet) {
	t.Helper()
	project, err := format.OpenProject(strings.NewReader(content), "jobs")
	if err != nil {
		t.Fatal(err)
	}
	sheets, err := project.Worksheets(format.Options{}, false)
	if err != nil || len(sheets) != 1 {
		t.Fatalf("got %v, %v", sheets, err)
	}
	return project, sheets[0]
}

func rowsRead(t *testing.T, project *format.Project) (rows []string) {
	t.Helper()
	reading, err := project.Read(format.FactoryOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range reading.Sheet(10).Rows {
		rows = append(rows, fmt.Sprint(row.Line, row.Cells))
	}
	return rows
}

func TestARevisionLeavesItsFileAlone(t *testing.T) {
	project, sheet := worksheetOf(t, "Job;Duration;Due\n\nRye;4;9\nRolls;5,5;9\n")
	revised := project.Revised(format.Revision{Worksheet: sheet, Rows: []int{1, 0, 4}, Edits: []format.Edit{
		{Line: 3, Column: 2, Text: "7"}, {Line: 2, Column: 0, Text: "a;b"}, {Line: 2, Column: 1, Text: "1"}, {Line: 2, Column: 2, Text: "2"},
	}})
	if got := fmt.Sprint(rowsRead(t, revised)); got != "[1 [Job Duration Due] 2 [a;b 1 2] 3 [Rolls 5,5 7]]" {
		t.Errorf("the revision reads as %s", got)
	}
	if got := fmt.Sprint(rowsRead(t, project), sheet.Cells(4), sheet.Lines()); got != "[1 [Job Duration Due] 3 [Rye 4 9] 4 [Rolls 5,5 9]] [Rolls 5,5 9] 4" {
		t.Errorf("the file reads as %s", got)
	}
}

func TestAnEditReachesAllOfAMergedRange(t *testing.T) {
	book := excelize.NewFile()
	for i, row := range [][]any{{"Job", "Duration", "Due"}, {"Rye", 4, 9}, {"Rolls", 5}, {"Pie", 1, 9}} {
		_ = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row) // the rows that are read show any fault
	}
	_ = book.MergeCell("Sheet1", "C2", "C3")
	content, _ := book.WriteToBuffer()
	project, sheet := worksheetOf(t, content.String())
	revised := project.Revised(format.Revision{Worksheet: sheet, Edits: []format.Edit{{Line: 2, Column: 2, Text: "12"}}})
	if got := fmt.Sprint(rowsRead(t, revised)[1:]); got != "[2 [Rye 4 12] 3 [Rolls 5 12] 4 [Pie 1 9]]" {
		t.Errorf("got %s", got)
	}
}

func TestAVeryLongTableIsReadWhole(t *testing.T) {
	project, sheet := worksheetOf(t, "Job,Duration,Due\nRye,4,9\n"+strings.Repeat("\n", 100_000)+"Rolls,5,9\n")
	if rows := rowsRead(t, project.Revised(format.Revision{Worksheet: sheet, Rows: []int{1}})); !sheet.Partial || len(rows) != 3 {
		t.Errorf("got %v, and Partial is %v", rows, sheet.Partial)
	}
}
