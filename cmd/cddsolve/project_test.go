package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const weekOfOrders = `Order,Customer,Colour,Duration (h),Due,Early cost (EUR/h),Late cost (EUR/h),Status
A-1,Harbour Cafe,Red,5,2027-03-01 16:00,0.5,30,
A-2,Town Library,White,6,2027-03-01 16:00,0.5,12,
A-3,Hill School,Red,4,2027-03-02 12:00,1,18,
A-4,Hill School,White,7,2027-03-02 16:00,1,18,
A-5,Old Mill Hotel,Blue,6,2027-03-03 10:00,2,45,
A-6,Rowing Club,Blue,3,2027-03-03 16:00,1,24,
A-7,Market Bakery,Red,5,2027-03-04 12:00,1,6,
`

// newProject plans weekOfOrders in a new folder, and saves it as week.xlsx.
func newProject(t *testing.T) plan {
	t.Helper()
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("orders.csv", []byte(weekOfOrders), 0o600))
	must(t, os.WriteFile("changeovers.csv", []byte("From,To,Time (min),Cost (EUR)\nany,any,30,5\nBlue,White,60,20\n"), 0o600))
	return planOf(t, succeed(t, "--json", "--machines", "Press 1,Press 2", "--start", "2027-03-01 08:00", "--hours", "Mon-Fri 08:00-16:00",
		"--table", "changeovers.csv", "-o", "week.xlsx", "orders.csv"))
}

// edit changes a workbook as a planner's spreadsheet would.
func edit(t *testing.T, path string, change func(*excelize.File) error) {
	t.Helper()
	book, err := excelize.OpenFile(path)
	must(t, err)
	must(t, change(book))
	must(t, book.Save())
	must(t, book.Close())
}

func open(t *testing.T, path string) *excelize.File {
	t.Helper()
	book, err := excelize.OpenFile(path)
	must(t, err)
	t.Cleanup(func() { book.Close() })
	return book
}

func rowsOf(t *testing.T, book *excelize.File, sheet string) [][]string {
	t.Helper()
	rows, err := book.GetRows(sheet)
	must(t, err)
	return rows
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

// refused holds that a run stops with some words, prints no plan, and leaves week.xlsx as it was.
func refused(t *testing.T, words string, args ...string) {
	t.Helper()
	before := contentOf(t, "week.xlsx")
	if stdout, stderr, status := invoke(t, args...); status != 2 || stdout != "" || !strings.Contains(stderr, words) {
		t.Errorf("%q: exit status %d with %q and %q, want %q", args, status, stdout, stderr, words)
	}
	if !bytes.Equal(before, contentOf(t, "week.xlsx")) {
		t.Errorf("%q changed the project", args)
	}
}

func TestFiveDaysWithOneWorkbook(t *testing.T) {
	yesterday := newProject(t)
	must(t, os.Remove("orders.csv"))
	must(t, os.Remove("changeovers.csv"))
	frozen, done := 0, 0
	for day := 2; day <= 5; day++ {
		date := fmt.Sprint("2027-03-0", day)
		open := map[string]bool{}
		for _, s := range yesterday.Schedule {
			open[s.Job] = s.StartAt >= date
		}
		cancelled := yesterday.Schedule[len(yesterday.Schedule)-1].Job
		delete(open, cancelled)
		edit(t, "week.xlsx", func(book *excelize.File) error {
			rows := rowsOf(t, book, "orders")
			for i, row := range rows {
				if waiting, planned := open[row[0]]; planned && !waiting {
					must(t, book.SetCellStr("orders", fmt.Sprint("H", i+1), "done"))
					delete(open, row[0])
					done++
				} else if row[0] == cancelled {
					must(t, book.SetCellStr("orders", fmt.Sprint("H", i+1), "cancelled"))
				}
			}
			for i, due := range []string{date + " 11:00", fmt.Sprintf("2027-03-0%d 12:00", min(day+1, 5)), "2027-03-08 12:00"} {
				name := fmt.Sprintf("B-%d%d", day, i)
				open[name] = true
				must(t, book.SetSheetRow("orders", fmt.Sprint("A", len(rows)+1+i), &[]any{name, "Rush & Co", "White", 3 + i, due, 1, 90 - 30*i}))
			}
			return nil
		})
		args := []string{"--json", "--start", date + " 08:00", "-o", "week.xlsx", "week.xlsx"}
		switch day {
		case 2: // the project remembers these
			args = append(args, "--frozen-until", "4h", "--move-cost", "1/h", "--switch-cost", "3")
		case 4:
			args = append(args, "--break", date+" 14:00..2027-03-05 12:00@Press 2")
		}
		today := planOf(t, succeed(t, args...))
		succeed(t, "verify", "week.xlsx", "week.xlsx")
		if len(today.Schedule) != len(open) {
			t.Fatalf("%s: planned %+v, want %v", date, today.Schedule, open)
		}
		for _, s := range today.Schedule {
			if day >= 4 && s.Machine == "Press 2" && s.StartAt < "2027-03-05T12" && s.EndAt > "2027-03-04T14:00:00" {
				t.Errorf("%s: %+v runs on the broken press", date, s)
			}
			at := slices.IndexFunc(yesterday.Schedule, func(old slot) bool { return old.Job == s.Job })
			if !open[s.Job] {
				t.Errorf("%s: %s is planned, though done or cancelled", date, s.Job)
			} else if at >= 0 && yesterday.Schedule[at].StartAt < date+"T12" {
				if frozen++; yesterday.Schedule[at].StartAt != s.StartAt || yesterday.Schedule[at].Machine != s.Machine {
					t.Errorf("%s: frozen %+v has moved to %+v", date, yesterday.Schedule[at], s)
				}
			}
		}
		if again := planOf(t, succeed(t, "--json", "week.xlsx")); !slices.Equal(again.Schedule, today.Schedule) {
			t.Errorf("%s: opens to %+v, want %+v", date, again.Schedule, today.Schedule)
		}
		yesterday = today
	}
	if frozen < 3 || done < 4 {
		t.Errorf("only %d jobs were frozen, and %d done", frozen, done)
	}
}

func TestPlanForPeople(t *testing.T) {
	newProject(t)
	book := open(t, "week.xlsx")
	if got, want := book.GetSheetList(), []string{"Schedule", "Summary", "Plan", "By machine", "orders", "changeovers", "Settings", "cddsolve_project"}; !slices.Equal(got, want) {
		t.Errorf("the sheets are %q, want %q", got, want)
	}
	if active := book.GetSheetName(book.GetActiveSheetIndex()); active != "Plan" {
		t.Errorf("it opens on %s", active)
	}
	rows := rowsOf(t, book, "Plan")
	at := slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "A-5") })
	for heading, want := range map[string]string{"Due": "46449.41666", "Late cost (EUR/h)": "45", "Duration (h)": "6", "Start": "4644"} {
		cell, err := excelize.CoordinatesToCellName(slices.Index(rows[2], heading)+1, at+1)
		must(t, err)
		value, _ := book.GetCellValue("Plan", cell, excelize.Options{RawCellValue: true})
		if kind, _ := book.GetCellType("Plan", cell); kind != excelize.CellTypeUnset || !strings.HasPrefix(value, want) {
			t.Errorf("%s is %q of type %d, want the number %s", heading, value, kind, want)
		}
	}
	lists := fmt.Sprint(rowsOf(t, book, "By machine"))
	for _, want := range []string{"[Press 1 — plan from Mon 1 Mar 2027 08:00]", "[Press 2 — plan from", "Changeover from ", "Old Mill Hotel"} {
		if !strings.Contains(lists, want) {
			t.Errorf("the lists lack %q: %s", want, lists)
		}
	}
}

func TestFlagsWinOverTheProject(t *testing.T) {
	newProject(t)
	got := planOf(t, succeed(t, "--json", "--hours", "Mon-Fri 06:00-22:00", "--due-date", "20h", "-o", "week.xlsx", "week.xlsx"))
	want := planOf(t, succeed(t, "--json", "--hours", "Mon-Fri 06:00-22:00", "--due-date", "20h", "--machines", "2", "--start", "2027-03-01 08:00",
		"--table", "changeovers.csv", "orders.csv"))
	if got.Objective != want.Objective {
		t.Errorf("the cost is %s, want %s", got.Objective, want.Objective)
	}
	reopen(t, "week.xlsx", got)
	succeed(t, "--due-factor", "0.5", "week.xlsx") // it sets aside the due date
	refused(t, "a project that has been edited", "-o", "week.xlsx", "orders.csv")
	refused(t, "this is a saved project", "--table", "week.xlsx", "orders.csv")

	edit(t, "week.xlsx", func(book *excelize.File) error {
		return book.SetSheetRow("Settings", "A9", &[]any{"holliday", "2027-03-02"})
	})
	refused(t, `sheet "Settings", row 9: unknown setting "holliday"; did you mean holiday?`, "week.xlsx")
}

func TestProjectSettlesWhatWouldGoStale(t *testing.T) {
	newProject(t)
	saved := planOf(t, succeed(t, "--json", "--start", "now", "--cell", "D2=2.5", "--due-date", "9h", "-o", "week.xlsx", "week.xlsx"))
	book := open(t, "week.xlsx")
	if settings := fmt.Sprint(rowsOf(t, book, "Settings")[2:]); strings.Contains(settings, "now") || strings.Contains(settings, "cell") {
		t.Errorf("the settings are %s", settings)
	}
	if got := rowsOf(t, book, "orders")[1][3]; got != "2.5" {
		t.Errorf("the corrected cell holds %s", got)
	}
	reopen(t, "week.xlsx", saved)
}

func TestSavingKeepsThePlannersWork(t *testing.T) {
	want := newProject(t)
	edit(t, "week.xlsx", func(book *excelize.File) error {
		_, err := book.NewSheet("Notes")
		must(t, err)
		must(t, book.SetCellStr("Notes", "A1", "Ring the dye works"))
		must(t, book.SetCellFormula("Notes", "B1", "COUNTA(Plan!A:A)"))
		must(t, book.SetSheetCol("orders", "I1", &[]any{"Remark", "by noon, please"}))
		must(t, book.AddComment("orders", excelize.Comment{Cell: "A2", Text: "a regular"}))
		must(t, book.SetSheetName("By machine", "Monday"))
		return book.AddChart("Notes", "D2", &excelize.Chart{Type: excelize.Col, Series: []excelize.ChartSeries{{Values: "orders!$D$2:$D$8"}}})
	})
	succeed(t, "-o", "week.xlsx", "week.xlsx")
	reopen(t, "week.xlsx", want)
	book := open(t, "week.xlsx")
	formula, _ := book.GetCellFormula("Notes", "B1")
	comments, _ := book.GetComments("orders")
	if _, chart := book.Pkg.Load("xl/charts/chart1.xml"); !chart || formula != "COUNTA(Plan!A:A)" || len(comments) != 1 {
		t.Errorf("kept the chart: %v, the formula %q, and the comments %v", chart, formula, comments)
	}
	for sheet, text := range map[string]string{"Notes": "dye works", "orders": "by noon", "Plan": "by noon", "Monday": "A-5", "By machine": "A-5"} {
		if !strings.Contains(fmt.Sprint(rowsOf(t, book, sheet)), text) {
			t.Errorf("the sheet %s lacks %q", sheet, text)
		}
	}
	// Yesterday's command would throw all that away.
	refused(t, "would overwrite a project that has been edited", "--start", "2027-03-01", "-o", "week.xlsx", "orders.csv")
}

func TestSavingStopsBeforeItLosesWork(t *testing.T) {
	newProject(t)
	fresh := contentOf(t, "week.xlsx")
	styled := func(style excelize.Style) func(*excelize.File) error {
		return func(book *excelize.File) error {
			id, err := book.NewStyle(&style)
			must(t, err)
			return book.SetCellStyle("Plan", "A4", "A4", id)
		}
	}
	for want, change := range map[string]func(*excelize.File) error{
		`"Plan", what was typed in column T ("Checked")`: func(b *excelize.File) error { return b.SetSheetCol("Plan", "T3", &[]any{"Checked", "x"}) },
		`"Schedule", what was typed in column B`:         func(b *excelize.File) error { return b.SetCellStr("Schedule", "B2", "A-9") },
		`"Settings", what was typed in column C`:         func(b *excelize.File) error { return b.SetCellStr("Settings", "C3", "agreed") },
		`"By machine", comments`: func(b *excelize.File) error {
			return b.AddComment("By machine", excelize.Comment{Cell: "A4", Text: "!"})
		},
		"formulas":       func(b *excelize.File) error { return b.SetCellFormula("Summary", "A5", "1+1") },
		"colours":        styled(excelize.Style{Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFFF00"}}}),
		"bold or italic": styled(excelize.Style{Font: &excelize.Font{Bold: true}}),
		"struck out":     styled(excelize.Style{Font: &excelize.Font{Strike: true}}),
		"charts": func(b *excelize.File) error {
			return b.AddChart("Plan", "T2", &excelize.Chart{Type: excelize.Col, Series: []excelize.ChartSeries{{Values: "orders!$D$2:$D$8"}}})
		},
	} {
		must(t, os.WriteFile("week.xlsx", fresh, 0o600))
		edit(t, "week.xlsx", change)
		refused(t, want, "-o", "week.xlsx", "week.xlsx")
	}
	if _, stderr, status := invoke(t, "-o", "other.xlsx", "week.xlsx"); status != 0 || !strings.Contains(stderr, "neither reads nor keeps") {
		t.Errorf("under another name: exit status %d with %q", status, stderr)
	}
	succeed(t, "-o", "other.xlsx", "other.xlsx")

	must(t, os.WriteFile("week.xlsx", fresh, 0o600))
	refused(t, "one set of due dates", "--due-date", "10h,20h", "-o", "week.xlsx", "week.xlsx")
	succeed(t, "--table", "changeovers.csv", "-o", "week.xlsx", "week.xlsx")
	edit(t, "week.xlsx", func(b *excelize.File) error { return b.SetCellInt("changeovers", "C2", 45) })
	succeed(t, "-o", "week.xlsx", "week.xlsx")
	refused(t, `"changeovers", what was typed in column C`, "--table", "changeovers.csv", "-o", "week.xlsx", "week.xlsx")
}

func TestNoPlanLeavesTheProjectWithItsOwn(t *testing.T) {
	newProject(t)
	edit(t, "week.xlsx", func(b *excelize.File) error {
		return b.SetSheetCol("orders", "I1", &[]any{"Hard deadline", "2027-03-01 09:00"})
	})
	before := contentOf(t, "week.xlsx")
	if _, stderr, status := invoke(t, "-o", "week.xlsx", "week.xlsx"); status != 4 || !bytes.Equal(before, contentOf(t, "week.xlsx")) {
		t.Errorf("exit status %d with %q", status, stderr)
	}
	invoke(t, "-o", "nearest.xlsx", "week.xlsx")
	if title := rowsOf(t, open(t, "nearest.xlsx"), "Plan")[1][0]; !strings.HasPrefix(title, "NO PLAN") {
		t.Errorf("the nearest plan has the title %q", title)
	}
}

func TestProjectsOfOtherFiles(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	must(t, err)
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("lists.txt", []byte("2\n2\n3 1 2\n4 2 2\n3\n5 1 9\n2 3 1\n4 4 4\n"), 0o600))
	must(t, os.WriteFile("schedule.csv", []byte("Auftrag;Dauer (h);Termin (h)\n0042;1,5;2\n1.10;2,25;3\n"), 0o600))
	must(t, os.WriteFile("shop.json", []byte(`{"machines":2,"jobs":[{"p":3,"alpha":1,"beta":2,"due_date":2},{"p":[4,5],"alpha":1,"beta":5,"due_date":3}]}`), 0o600))
	for _, args := range [][]string{
		{examples + "/factory.json"}, {examples + "/jobs.csv", "--method", "f3"}, {"lists.txt", "--instance", "2", "--due-factor", "0.4"}, {"schedule.csv"}, {"shop.json"},
	} {
		want := planOf(t, succeed(t, append(args, "--json", "-o", "project.xlsx")...))
		succeed(t, "-o", "project.xlsx", "project.xlsx")
		reopen(t, "project.xlsx", want)
	}
	succeed(t, "--certificate", "proof.cert", "-o", "project.xlsx", "project.xlsx")
	succeed(t, "verify", "--certificate", "proof.cert", "project.xlsx", "project.xlsx")
	if _, stderr, status := invoke(t, "--due-factor", "0.4", "-o", "batch.xlsx", "lists.txt"); status != 0 || !strings.Contains(stderr, "only the results") {
		t.Errorf("a batch: exit status %d with %q", status, stderr)
	}
}

func TestProjectStartsAfresh(t *testing.T) {
	newProject(t)
	succeed(t, "--frozen-until", "8h", "-o", "week.xlsx", "week.xlsx")
	edit(t, "week.xlsx", func(b *excelize.File) error {
		return b.SetSheetCol("orders", "A2", &[]string{"C-1", "C-2", "C-3", "C-4", "C-5", "C-6", "C-7"})
	})
	refused(t, "to plan afresh, delete that sheet", "-o", "week.xlsx", "week.xlsx")
	edit(t, "week.xlsx", func(b *excelize.File) error { return b.DeleteSheet("Schedule") })
	reopen(t, "week.xlsx", planOf(t, succeed(t, "--json", "-o", "week.xlsx", "week.xlsx")))
}

// TestProjectBesideThePlannersNames starts from workbooks whose own sheets have the names of a project's.
func TestProjectBesideThePlannersNames(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, names := range [][2]string{{"Plan", "Settings"}, {"Schedule", "summary"}} {
		book := excelize.NewFile()
		must(t, book.SetSheetName("Sheet1", names[0]))
		_, err := book.NewSheet(names[1])
		must(t, errors.Join(err, book.SetCellStr(names[1], "A1", "Ask the foreman")))
		for i, row := range [][]any{{"Job", "Machine", "Duration", "Due"}, {"Axle", "Lathe", 3, 4}, {"Shaft", nil, 2, 3}, {"Lid", "Mill", 2, 9}} {
			must(t, book.SetSheetRow(names[0], fmt.Sprint("A", i+1), &row))
		}
		must(t, errors.Join(book.MergeCell(names[0], "B2", "B3"), book.SaveAs("own.xlsx")))
		want := planOf(t, succeed(t, "--json", "--sheet", "1", "-o", "week.xlsx", "own.xlsx"))
		succeed(t, "-o", "week.xlsx", "week.xlsx")
		reopen(t, "week.xlsx", want)
		if found, _ := open(t, "week.xlsx").SearchSheet(map[string]string{"Plan": "Settings", "Schedule": "summary (2)"}[names[0]], "Ask the foreman"); len(found) != 1 {
			t.Errorf("%q: the planner's note is gone", names)
		}
	}
}

// TestProjectFormats opens a project that was written in format 1, and is never written again.
func TestProjectFormats(t *testing.T) {
	fixture := contentOf(t, "testdata/project-1.xlsx")
	want := planOf(t, string(contentOf(t, "testdata/project-1.json")))
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("week.xlsx", fixture, 0o600))
	succeed(t, "verify", "week.xlsx", "week.xlsx")
	if got := planOf(t, succeed(t, "--json", "-o", "week.xlsx", "week.xlsx")); !slices.Equal(got.Schedule, want.Schedule) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	edit(t, "week.xlsx", func(b *excelize.File) error { return b.SetCellInt("cddsolve_project", "B1", 2) })
	refused(t, "week.xlsx: the file has project format 2, and this release reads up to 1", "week.xlsx")
	refused(t, "project format 2", "-o", "week.xlsx", "week.xlsx")
}
