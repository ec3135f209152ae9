package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

const markupName = `<img id="injected" src=x>`

// threeJobs cost 11 at best: the first ends at 4, and the second on time.
const threeJobs = "Job,Duration,Early cost,Late cost,Due\n" +
	`"<img id=""injected"" src=x>",4,1,5,9` + "\nRolls,5,3,6,9\nScones,2,4,3,9\n"

const workbookButton = `[data-save="xlsx"]`

func TestPageIsSmallAndWhole(t *testing.T) {
	page := string(must(os.ReadFile(must(builtPage()))))
	if t.Logf("the page has %d bytes", len(page)); len(page) > 7_000_000 {
		t.Error("that is too many")
	}
	for _, part := range []string{"default-src 'none'", "cddsolve v1.2.3", "== Go ==", "== github.com/xuri/excelize/v2 =="} {
		if !strings.Contains(page, part) {
			t.Errorf("the page lacks %q", part)
		}
	}
}

func TestMissingFolderIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "page.html")
	if err := write(path, ""); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path) {
		t.Errorf("got %v", err)
	}
}

func TestFromUploadToVerifiedDownload(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.want(`document.querySelectorAll("[role=status]").length + " " + document.querySelectorAll("input[type=file]").length`, "1 1")
		v.uploadText("my jobs.csv", threeJobs).costs("11", "Proved optimal")
		v.says("#jobs", markupName).want(`$$('[data-key="A2"]') + $("#injected")`, markupName+"null")
		v.want(`$$("#grid select:not([hidden]) option:checked")`, "Job name|Duration|Early cost|Late cost|Due date")
		v.enter("#break", "9..10").costs("14", "3 more than before (11)")

		// What is being typed counts, and the click is not lost. Scones now cost 3 × 1 for being late.
		v.click(cell("D4")).keys("1").download(workbookButton, "my jobs-plan.xlsx")
		v.costs("8").warnsOnClosing(false)
		if got := v.run("my jobs-plan.xlsx"); got.Objective != "8" {
			v.Errorf("the workbook gives %+v", got)
		}
		for _, kind := range []string{"csv", "json"} {
			v.download(`[data-save="`+kind+`"]`, "my jobs-plan."+kind)
			if got := v.run("verify", "--break", "9..10", "--cell", "D4=1", "my jobs.csv", "my jobs-plan."+kind); !got.Feasible || got.Objective != "8" {
				v.Errorf("verify says of the %s: %+v", kind, got)
			}
		}
		if picture := v.download(`[data-save="svg"]`, "my jobs-plan.svg"); !strings.Contains(string(picture), "Total cost 8") {
			v.Errorf("the chart is %.200s", picture)
		}
		v.download("#certify", "my jobs-plan.cert")
		if got := v.says("#certificate-help", "verify --").shown("#certificate-help"); !got.Optimal {
			v.Errorf("verify says of the certificate: %+v", got)
		}

		// cmd.exe knows only double quotes, and no escapes within them.
		v.click(cell("A3")).keys("Ann's $5 rolls{Enter}").costs("8").download(workbookButton, "my jobs-plan.xlsx")
		v.want(`$$("#command")`, `cddsolve --output "my jobs-plan.xlsx" "my jobs-plan.xlsx"`)
		if got := v.shown("#command"); got.Objective != "8" {
			v.Errorf("the equal command gives %+v", got)
		}

		// The policy refuses before any connection is tried, so this needs no server.
		v.want(`window.fetch("data:,text").then(() => "loaded", () => "refused")`, "refused").until(`faults.splice(0).length`)
	})
}

func TestPasteAndChooseADueDate(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.click("#paste").keys("x{Ctrl+a}").copyCells("Job\tDuration\tEarly cost\tLate cost\r\nRye\t4\t1\t5\r\nRolls\t5\t3\t6\r\nScones\t2\t4\t3\r\n")
		v.keys("{Delete}{Ctrl+v}").await("asking", "When are the jobs due?")
		v.click("#go-to-question").keys("soon{Enter}").says("#choices small", `"soon"`)
		v.enter("#answer", "9").costs("11").warnsOnClosing(true)
		v.want(`document.querySelectorAll(".point").length`, "8").says(".point:first-of-type title", "Due date 2: cost 74")
		v.click(".point:first-of-type circle").costs("74", "63 more than before").want(`$("#due-date").value`, "2")
	})
}

func TestQuestionsAreInAPlannersWords(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.uploadText("weights.csv", "Job,Duration,Weight,Due,Lot\nRye,4,5,4,1\nRolls,five,6,6,1\n").await("asking")
		v.want(`$$("#grid-head .asked span") + $("#plan").hidden + $$("#notes") + document.body.innerText.includes(" --")`, "Weighttruefalse")
		v.click("#choices >> ate").want(`$$("[role=gridcell].asked")`, "five")
		v.click("#go-to-question").keys("5{Enter}").costs("18")

		// The arrow keys pass Job name, Duration and the costs, none of which may leave its own column.
		v.text(`$('[data-key="role-4"]').focus()`)
		v.keys(strings.Repeat("{ArrowDown}", 6)).settle()
		v.keys("{End}{Home}").costs("18").want(`$$("#grid select:not([hidden]) option:checked")`, "Job name|Duration|Late cost|Due date|Not used")
		v.want(`$("#undo").title`, "Undo: edit B3")

		v.text(`(() => {
			const dataTransfer = new DataTransfer();
			dataTransfer.items.add(new File(["Job,Duration,Due\nRye,2h,2027-03-01 10:00\n"], "dates.csv"));
			document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
		})()`)
		v.want(`$$("[role=gridcell].asked")`, "2027-03-01 10:00")
		v.click("#go-to-question").keys("2027-03-01 09:00{Enter}").costs("1").want(`$("#start").value`, "2027-03-01 09:00")
	})
}

// hardShop is far too large to prove.
func hardShop() string {
	random, sheet := rand.New(rand.NewPCG(1, 2)), "job,p,alpha,beta,release,due\n"
	for j := range 300 {
		sheet += fmt.Sprintf("J%d,%d,%d,%d,%d,%d\n", j, 1+random.IntN(100), 1+random.IntN(10), 1+random.IntN(15), random.IntN(3000), 3000+random.IntN(9000))
	}
	return sheet
}

func TestStopKeepsThePlan(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.uploadText("hard.csv", hardShop()).until(`$$("#status-badge") === "Best so far" && !$("#plan").hidden`)
		v.doubleClick("#stop").await("unproved", "You stopped")
		kept := v.text(`$$("[role=status]")`)
		if files := must(os.ReadDir(v.folder)); len(files) != 1 {
			v.Errorf("the double click has downloaded something: %v", files)
		}

		// Neither a pause in typing nor a slip costs the plan, or touches another field.
		v.click("#machines").keys("0").want(`new Promise((over) => setTimeout(over, 1300)).then(() => $$("[role=status]") + $$("#machines-fault"))`, kept)
		v.keys("{Enter}").says("#machines-fault", "Nothing was changed").says("#machines-hint", "How many")
		v.enter("#start", "2027-13").says("#start-fault", `"2027-13"`).want(`$("#machines").value + $$("[role=gridcell].asked")`, "0")
		v.want(`$$("[role=status]")`, kept).load().await("unproved").want(`$$("[role=status]")`, kept)

		v.download(`[data-save="json"]`, "hard-plan.json")
		v.await("unproved", "Total cost "+v.run("verify", "hard.csv", "hard-plan.json").Objective.String()+" ")
		v.want(`$("#certify").disabled`, "true")

		// All 300 orders and their costs are within reach at this width.
		v.until(`$("#jobs").getBoundingClientRect().right <= innerWidth && document.documentElement.scrollWidth <= innerWidth`).want(`$("#jobs tbody").rows.length`, "300")

		// A search that was stopped has its curve too. The tests of cmd/cddpage solve the points.
		v.enter("#due-date", "7000").until(`$$("#status-badge") === "Best so far"`).click("#stop").await("unproved")
		v.want(`$("#curve").checkVisibility() + $("#curve").ariaBusy`, "truetrue").click("#undo").await("unproved").want(`$$("[role=status]")`, kept)
	})
}

func ownChromium(t testing.TB, options ...chromedp.ExecAllocatorOption) *visit {
	own := &browser{name: t.Name(), programs: chromium.programs, start: func(program, profile, downloads string) (driver, error) {
		return startChromium(program, profile, downloads, options...)
	}}
	own.program(t)
	t.Cleanup(func() { own.driver.quit() })
	return own.open(t)
}

func TestLittleMemoryAndAnotherTimeZone(t *testing.T) {
	v := ownChromium(t, chromedp.Flag("js-flags", "--wasm-max-mem-pages=1024"), chromedp.Env("TZ=Asia/Tokyo")) // 64 MiB
	v.uploadText("today.csv", "Job,Duration,Due\nRye,2h,5h\n").costs("0").enter("#start", "now")
	// A script reads a time without a zone as local time, too.
	v.until(`Math.abs(new Date($("#start").value) - Date.now()) < 600_000`).costs("0")

	v.uploadText("huge.csv", "Job,Duration,Due\n"+strings.Repeat("A,1,1\n", 3_000_000)).says("#notice", "ran out of memory")
	v.costs("0").until(`$("#start").value`)
	v.uploadText("hard.csv", hardShop()).await("unproved", "ran out of memory", "Total cost")
}

func (v *visit) plan(name string) (got result) {
	v.Helper()
	v.check(json.Unmarshal(v.download(`[data-save="json"]`, strings.TrimSuffix(name, filepath.Ext(name))+"-plan.json"), &got))
	return got
}

func TestExamples(t *testing.T) {
	v := chromium.open(t)
	for i, e := range examples() {
		if i > 0 {
			v.click("#menu summary")
		}
		v.click("#examples >> "+e.Title).want(`$$("#file-name")`, e.Name)
		if filepath.Ext(e.Name) == ".xlsx" { // its proof is long, and TestGuide solves it
			v.says("#tabs", "Calendar")
			continue
		}
		got := v.await("proved").plan(e.Name)
		v.download(workbookButton, strings.TrimSuffix(e.Name, filepath.Ext(e.Name))+"-plan.xlsx")
		if want := v.shown("#command"); got.Objective != want.Objective {
			t.Errorf("%s: the page gives %+v, and the command line %+v", e.Name, got, want)
		}
	}
	v.click("#menu summary").click("#template").want(`$$("#file-name")`, "factory.xlsx").await("proved").says("#tabs", "Routings")
	defer v.resize(0, 0)
	v.resize(400, 800)
	v.until(`document.documentElement.scrollWidth <= innerWidth`)
}

// resize is for Chromium alone. A size of 0 is that of the window.
func (v *visit) resize(width, height int64) {
	v.check(v.driver.(*chromiumDriver).do(chromedp.EmulateViewport(width, height)))
}

// TestSampleFactories goes through the page itself. The tests of cmd/cddpage take the other samples.
func TestSampleFactories(t *testing.T) {
	folder := samples.Folder(t, "CDD_TABLES")
	v := chromium.open(t)
	for _, e := range samples.Expected(t, folder) {
		paths, flags := []string{filepath.Join(folder, e.File)}, slices.Collect(slices.Chunk(e.Flags, 2))
		for _, pair := range flags {
			if pair[0] == "--table" {
				paths = slices.Insert(paths, 0, filepath.Join(folder, pair[1]))
			}
		}
		v.upload(paths...).want(`$$("#file-name")`, e.File)
		for _, pair := range flags {
			switch name := strings.TrimPrefix(pair[0], "--"); name {
			case "table":
			case "previous":
				v.text(`$("#file").click = () => {}`) // no one is there to close the browser's dialog
				v.click("#menu summary").click("#menu >> earlier plan").upload(filepath.Join(folder, pair[1]))
			default:
				v.choose("#"+name, pair[1])
			}
		}
		switch e.Result {
		case "":
			v.await("asking", strings.TrimPrefix(e.Cause, "--p"))
		case "infeasible":
			v.await("planless", "No plan exists").says("#conflict", "cannot")
		default:
			v.costs(e.Result)
		}
	}
}
