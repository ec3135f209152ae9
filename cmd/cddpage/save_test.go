package main

import (
	"bytes"
	goflag "flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

var update = goflag.Bool("update", false, "write web/app/messages.js again, and the stored project of a new format")

func TestTheWorkbookKeepsItsFormulasWhenRowsMove(t *testing.T) {
	book := workbook(func(f *excelize.File) { must(0, f.SetCellFormula("Jobs", "B4", "B2/2")) }, "Jobs", threeJobs)
	p := newPlanner(t).open("jobs.xlsx", book)
	p.do("insert", rowsArgs{p.tab("").ID, []rowID{1}}).typeIn("A2", "Pie\t1\t1\t1\t9").do("remove", rowsArgs{p.tab("").ID, []rowID{3}})
	p.do("insert", rowsArgs{p.tab("").ID, []rowID{4}}).typeIn("A5", "Tart\t3\t1\t1\t9")
	equal(t, strings.Contains(p.reading.Notes[0], "formulas"), true)
	name, saved := p.save()
	equal(t, "Total cost "+commandLineCost(t, name, saved), p.report.Head)
	equal(t, newPlanner(t).open(name, saved).shows(""), p.shows(""))
	equal(t, must(must(excelize.OpenReader(strings.NewReader(saved))).GetCellFormula("Jobs", "B4")), "B3/2")
}

func TestSeveralFilesBecomeOneWorkbook(t *testing.T) {
	p := newPlanner(t).open(
		"routings.csv", "Product;Step;Machine;Duration (h)\nHub;1;Saw;2\nHub;2;Lathe;1,5\n",
		"orders.csv", "Order,Product,Due (h),Late cost per hour,Early cost per hour\nS-1,Hub,3,2,0\n").want("Total cost 1")
	p.typeIn("routings!D2", "3").want("Total cost 3")
	equal(t, p.reading.Command, command{"cddsolve --output orders-plan.xlsx orders-plan.xlsx", true})
	name, saved := p.save()
	equal(t, commandLineCost(t, name, saved), "3")
	again := newPlanner(t).open(name, saved).typeIn("routings!D2", "4").want("Total cost 5")
	name, saved = again.save()
	equal(t, name+commandLineCost(t, name, saved), "orders-plan.xlsx5")

	p.open("routings.csv", "Product;Step;Machine;Duration (h)\nHub;1;Saw;2\nHub;2;Lathe;2,5\n").want("Total cost 5")
	p.press(p.tab("routings").Actions, "Remove").want("not: Total cost")
	equal(t, len(p.view.Tables), 1)
}

func TestTablesThatAreOpenedOneByOneCanBeJoined(t *testing.T) {
	files := [][]string{{"routings.csv", "Product,Step,Machine,Duration\nHub,1,Saw,2\nHub,2,Lathe,3\n"}, {"orders.csv", "Order,Product,Due\nS-1,Hub,3\n"}}
	for first := range files {
		p := newPlanner(t).open(files[first]...).open(files[1-first]...)
		equal(t, p.press(p.view.Notice.Actions, "together").want("Total cost 2").view.Name, "orders.csv")
	}
	equal(t, newPlanner(t).open("a.csv", threeJobs).open("b.csv", threeJobs).view.Notice, nil)
}

func TestWorkWithoutAPlanCanBeSaved(t *testing.T) {
	for name, content := range map[string]string{"jobs.csv": threeJobs, "jobs.xlsx": workbook(nil, "Jobs", threeJobs)} {
		p := newPlanner(t).open(name, content).set("break", "9..10").typeIn("D4", "1").typeIn("B2", "four").want("cannot be planned")
		newPlanner(t).open(p.save()).want(`"four"`).typeIn("B2", "4").want("Total cost 8")
	}
}

func TestTheTemplatePlansAsItStands(t *testing.T) {
	p := newPlanner(t).do("open", openArgs{As: asTemplate}).want("Proved")
	equal(t, len(p.view.Tables) > 4 && p.reading.Command.Saved, true)
}

func TestTheCommandRunsInEveryShell(t *testing.T) {
	p := newPlanner(t).open("-my jobs.csv", threeJobs).set("break", "9..10", "30..31@1").typeIn("A2", "it's & <ok>")
	equal(t, p.reading.Command.Line, `cddsolve --break 9..10 --break "30..31@1" --cell "A2=it's & <ok>" --output "my jobs-plan.xlsx" "./-my jobs.csv"`)
	for _, text := range []string{`12" pipe`, "$5", "50%", "a!", `a\`, "`a`"} {
		equal(t, p.typeIn("A2", text).reading.Command, command{`cddsolve --output "my jobs-plan.xlsx" "my jobs-plan.xlsx"`, true})
	}
	equal(t, p.open("50% $off.csv", threeJobs).reading.Command.Line, `cddsolve --output "50_ _off-plan.xlsx" "50_ _off-plan.xlsx"`)

	p.open("now.csv", "Job,Duration,Due\nRye,2h,5h\n").set("start", "Now ")
	equal(t, strings.Contains(p.reading.Command.Line, `--start "`+p.desk.current().task.StartAt(0)+`"`), true)
}

// TestEveryStoredFormatOpens reads files that are never written again.
func TestEveryStoredFormatOpens(t *testing.T) {
	latest := fmt.Sprintf("testdata/stored-%d.json", storeFormat)
	if _, err := os.Stat(latest); err != nil && *update {
		p := newPlanner(t).open("earlier.csv", unitless).set("unit", "h")
		p.open("jobs.csv", threeJobs, "colours.csv", "Job,Colour\nRye,Brown\nPie,Gold\nScones,White\n").set("machines", "Oven").set("move-cost", "1")
		p.do("insert", rowsArgs{p.tab("").ID, []rowID{1}}).typeIn("A2", "Pie\t6\t1\t1\t9").do("remove", rowsArgs{p.tab("").ID, []rowID{3}}).typeIn("D4", "1")
		_, text := ask[nothing](p, "store", storeArgs{}, nil)
		must(0, os.WriteFile(latest, text, 0o600))
	}
	paths := must(filepath.Glob("testdata/stored-*.json"))
	equal(t, len(paths), storeFormat)
	for _, path := range paths {
		p := newPlanner(t).do("restore", restoreArgs{}, must(os.ReadFile(path))...).want("Total cost 10", "Proved optimal", "3 less than before")
		equal(t, p.shows(""), "Job,Duration,Early cost,Late cost,Due\nPie,6,1,1,9\nRye,4,1,5,9\nScones,2,4,1,9\n")
		equal(t, fmt.Sprint(p.view.Settings, len(p.view.Tables), len(p.view.Others), p.view.Undo), "[{machines Oven false} {move-cost 1 false}] 2 1edit D4")
		p.press(p.view.Aside, "earlier.csv").want("Total cost 3")
		equal(t, p.solves, 0)
	}
}

func TestAStoredPlanIsCheckedAgain(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", threeJobs).typeIn("A2", "Oat")
	// A tab that has only opened the kept work must not count as having changed it.
	_, first := ask[nothing](p, "store", storeArgs{}, nil)
	_, second := ask[nothing](p.reload(), "store", storeArgs{}, nil)
	equal(t, string(second), string(first))

	p.desk.update(func(now *project) { now.jobs().Plan.Slots = startingAt(0, 4, 10) })
	equal(t, p.reload().want("Total cost 11", "Proved").solves, 1)
}

func TestDamagedStoresAreRefused(t *testing.T) {
	whole := must(os.ReadFile("testdata/stored-1.json"))
	for _, damage := range [][2]string{
		{`"at":`, `"at":9`}, {`"jobs":0`, `"jobs":7`}, {`"sheet":0`, `"sheet":3`}, {`"gzip":"`, `"gzip":"AAAA`}, {`"replaced":`, `"replaced":-`}, {`]}`, ``},
		{`"history":[`, `"history":[null,`}, {`"previous":"`, `"previous":"x`}, {`"-1":{"0"`, `"-1":{"-5"`}, {`page":1`, `page":2`},
	} {
		p := newPlanner(t).do("restore", restoreArgs{}, bytes.ReplaceAll(whole, []byte(damage[0]), []byte(damage[1]))...)
		equal(t, p.wantNotice(true, "cannot be opened").view.Name, "")
	}
	p := newPlanner(t).do("restore", restoreArgs{}, bytes.ReplaceAll(whole, []byte(`"bound":`), []byte(`"conflict":{"Jobs":[77]},"bound":`))...)
	equal(t, p.want("Total cost 10").solves, 1)
}
