package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

const markupName = `<img id="injected" src=x>`

// threeJobs cost 11 at best: the first ends at 4, and the second on time.
const threeJobs = "Job,Duration,Early cost,Late cost,Due\n" +
	`"<img id=""injected"" src=x>",4,1,5,9` + "\nRolls,5,3,6,9\nScones,2,4,3,9\n"

func TestPageIsSmallAndWhole(t *testing.T) {
	page := string(must(os.ReadFile(must(builtPage()))))
	if len(page) > 7_000_000 {
		t.Errorf("the page has %d bytes", len(page))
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
	v := open(t)
	v.want(`document.querySelectorAll("[role=status]").length`, "1")
	v.uploadText("my jobs.csv", threeJobs)
	v.await("proved")
	v.wantStatus("Total cost 11 ", "Proved optimal")
	v.want(`$$("#jobs td:first-child")`, markupName+"|Rolls|Scones")
	v.want(`$("#injected")`, "<nil>")
	v.want(`$$("#grid option:checked")`, "Job name|Duration|Early cost|Late cost|Due date")

	// Scones, edited with the keyboard, now cost 2 × 1 for being late.
	v.click(`[data-key="C4"]`)
	v.do(chromedp.KeyEvent(kb.Escape + kb.ArrowRight + kb.F2 + "1" + kb.Enter))
	v.await("proved")
	v.wantStatus("Total cost 7 ", "4 less than before (11)")
	v.want(`document.activeElement.dataset.key`, "D4")
	v.enter("#break", "9..10; 30..31")
	v.await("proved")
	v.wantStatus("Total cost 8 ", "1 more than before (7)")

	flags := []string{"verify", "--break", "9..10", "--cell", "D4=1", "my jobs.csv"}
	for _, kind := range []string{"csv", "json", "xlsx"} {
		v.download(`[data-save="`+kind+`"]`, "my jobs-plan."+kind)
		if got := v.run(append(flags, "my jobs-plan."+kind)...); !got.Feasible || got.Objective != "8" {
			t.Errorf("verify says of the %s: %+v", kind, got)
		}
	}
	if picture := v.download(`[data-save="svg"]`, "my jobs-plan.svg"); !strings.Contains(string(picture), "Total cost 8") {
		t.Errorf("the chart is %.200s", picture)
	}
	v.download("#certify", "my jobs-plan.cert")
	if got := v.shown("#certificate-help"); !got.Optimal {
		t.Errorf("verify says of the certificate: %+v", got)
	}
	if got := v.shown("#command"); got.Objective != "8" {
		t.Errorf("the equal command gives %+v", got)
	}
}

func TestFactory(t *testing.T) {
	v := open(t)
	v.uploadText("factory.json", string(must(os.ReadFile("../../examples/factory.json"))))
	v.await("proved")
	v.wantStatus("Total cost 65 EUR", "Proved optimal")
	v.want(`["changeover", "idle", "link"].every((kind) => $("#plot ." + kind))`, "true")
	v.download(`[data-save="xlsx"]`, "factory-plan.xlsx")
	if got := v.run("verify", "factory.json", "factory-plan.xlsx"); !got.Feasible || got.Objective != "65" {
		t.Errorf("verify says %+v", got)
	}
	v.download("#certify", "factory-plan.cert")
	if got := v.shown("#certificate-help"); !got.Optimal {
		t.Errorf("verify says of the certificate: %+v", got)
	}

	v.enter("#break", "2027-03-01 08:00..2027-03-02 12:00")
	v.await("unproved")
	v.wantStatus("No plan exists", "Counter fit cannot be done by 2027-03-02 14:00")
	v.want(`Boolean($("#plot .missed"))`, "true")
}

func TestPasteAndChooseADueDate(t *testing.T) {
	v := open(t)
	v.text(`const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", "Job\tDuration\tEarly cost\tLate cost\r\nRye\t4\t1\t5\r\nRolls\t5\t3\t6\r\nScones\t2\t4\t3\r\n");
		document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}))`)
	v.await("asking")
	v.want(`$("#question").parentNode.querySelector("input").name`, "due-date")
	v.enter("#due-date", "soon")
	v.await("asking")
	v.want(`$("[aria-invalid]").name`, "due-date")
	v.enter("#due-date", "9")
	v.await("proved")
	v.wantStatus("Total cost 11 ")

	v.until(`document.querySelectorAll(".point").length === 7`)
	v.want(`$$(".point:first-of-type title")`, "Due date 2: cost 74. Proved optimal")
	v.click(".point:first-of-type circle")
	v.await("proved")
	v.wantStatus("Total cost 74 ", "63 more than before")
	v.download("#save-pasted", "pasted.tsv")
	if got := v.shown("#command"); got.Objective != "74" {
		t.Errorf("the equal command gives %+v", got)
	}
}

func TestContestedColumnAndFaultyCell(t *testing.T) {
	v := open(t)
	v.uploadText("weights.csv", "Job,Duration,Weight,Due\nRye,4,5,4\nRolls,five,6,6\n")
	v.await("asking")
	v.want(`$("#plan").hidden && $("#grid").contains($("#question"))`, "true")
	v.want(`$$("th.asked span")`, "C")
	v.text(`[...$("#choices").children].find((button) => /late/i.test(button.textContent) && !/both|early and/i.test(button.textContent)).click()`)
	v.await("asking")
	v.want(`$$("td.asked")`, "five")
	v.click("td.asked")
	v.do(chromedp.KeyEvent("5" + kb.Enter))
	v.await("proved")
	v.wantStatus("Total cost 18 ")

	// With the two columns' roles exchanged, Rye takes 5 and Rolls 6, and the cheaper order costs 6 × 5 + 7 × 4.
	v.choose(`[data-key="role-1"]`, "-")
	v.until(`document.body.dataset.state === "asking"`)
	v.choose(`[data-key="role-2"]`, "length")
	v.until(`$('[data-key="role-2"]').closest("th").matches(".used") && $$("#grid option:checked").includes("Duration")`)
	v.settle()
	v.choose(`[data-key="role-1"]`, "beta")
	v.until(`$$("#status-head") === "Total cost 28"`)
}

func TestDropAnswerByKeyboardAndPrint(t *testing.T) {
	v := open(t)
	v.text(`const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File(["Job,Duration,Due,Customer\nRye,2h,2027-03-01 10:00,<b>Inn\nRolls,61 min,2027-03-01 08:00,Cafe\n"], "dates.csv"));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}))`)
	v.until(`$("#grid #answer")`)
	v.want(`$$("td.asked")`, "2027-03-01 10:00")
	v.text(`$("#go-to-question").click()`)
	v.do(chromedp.KeyEvent("2027-03-01 06:00" + kb.Enter))
	v.await("proved")
	v.want(`$("#start").value`, "2027-03-01 06:00")

	// A print has the whole plan, however far the screen is zoomed in.
	v.text(`$("#jobs tbody tr:last-child").click(); for (let i = 0; i < 4; i++) $("#zoom-in").click()`)
	v.text(`dispatchEvent(new Event("beforeprint"))`)
	v.want(`$$("#paper tbody td:nth-child(2)")`, "Cafe|<b>Inn")
}

func TestNowIsByTheUsersClock(t *testing.T) {
	v := open(t, chromedp.Env("TZ=Asia/Tokyo"))
	v.uploadText("today.csv", "Job,Duration,Due\nRye,2h,5h\n")
	v.await("proved")
	v.enter("#start", "now")
	v.await("proved")
	// A script reads a time without a zone as local time, too.
	v.want(`Math.abs(new Date($$("#command").split('"')[1]) - Date.now()) < 600_000`, "true")
}

func TestExamples(t *testing.T) {
	v := open(t)
	for i, e := range examples() {
		if err := os.WriteFile(filepath.Join(v.folder, e.Name), must(os.ReadFile("../../examples/"+e.Name)), 0o600); err != nil {
			t.Fatal(err)
		}
		v.click(fmt.Sprintf("#examples button:nth-child(%d)", i+1))
		v.await("proved")
		v.wantSameAs(v.shown("#command"), e.Name)
		v.download("#certify", strings.TrimSuffix(e.Name, ".csv")+"-plan.cert")
		if got := v.shown("#certificate-help"); !got.Optimal {
			t.Errorf("verify says of the certificate for %s: %+v", e.Name, got)
		}
	}
	v.do(chromedp.EmulateViewport(400, 800))
	v.until(`$("#plot svg").viewBox.baseVal.width < 400`)
	v.want(`document.documentElement.scrollWidth <= innerWidth`, "true")
}

func (v *visit) wantSameAs(want result, file string) {
	v.Helper()
	var got result
	saved := v.download(`[data-save="json"]`, strings.TrimSuffix(file, filepath.Ext(file))+"-plan.json")
	if err := json.Unmarshal(saved, &got); err != nil || got.Objective != want.Objective || got.Status != want.Status {
		v.Errorf("%s: the page gives %+v (%v), and the command line %+v", file, got, err, want)
	}
}

// hardShop is far too large to prove.
func hardShop() string {
	random, sheet := rand.New(rand.NewPCG(1, 2)), "job,p,alpha,beta,due\n"
	for j := range 300 {
		sheet += fmt.Sprintf("J%d,%d,%d,%d,%d\n", j, 1+random.IntN(100), 1+random.IntN(10), 1+random.IntN(15), 3000+random.IntN(9000))
	}
	return sheet
}

func (v *visit) wantUnprovedPlanKept(name string) {
	v.Helper()
	v.download(`[data-save="xlsx"]`, name+"-plan.xlsx")
	got := v.run("verify", name+".csv", name+"-plan.xlsx")
	v.wantStatus("Total cost "+got.Objective.String()+" ", "Not proved", "gap")
	v.wantSameAs(result{Status: "feasible", Objective: got.Objective}, name+".csv")
	v.want(`$("#certify").disabled`, "true")

	v.uploadText("next.csv", threeJobs)
	v.await("proved")
}

func TestStopKeepsThePlan(t *testing.T) {
	v := open(t)
	v.uploadText("hard.csv", hardShop())
	v.until(`$$("#status-badge") === "Best so far" && $("#plot .bar")`)
	v.wantStatus("Total cost", "gap")
	v.text(`scrollTo(0, 600); $("#stop").focus({preventScroll: true})`)
	v.do(chromedp.KeyEvent(kb.Enter))
	v.await("unproved")
	v.want(`scrollY > 500 && document.activeElement.id`, "status")
	v.wantStatus("You stopped")
	v.wantUnprovedPlanKept("hard")
}

func TestRunningOutOfMemoryKeepsThePlan(t *testing.T) {
	v := open(t, chromedp.Flag("js-flags", "--wasm-max-mem-pages=1024")) // 64 MiB
	v.uploadText("hard.csv", hardShop())
	v.await("unproved")
	v.wantStatus("ran out of memory")
	v.wantUnprovedPlanKept("hard")
}

// The policy refuses before any connection is tried, so this needs no server.
func TestPolicyForbidsLoadingAnything(t *testing.T) {
	v := open(t)
	v.want(`fetch("data:,text").then(() => "loaded", () => "refused")`, "refused")
	v.until(`faults.length`)
	v.want(`faults.splice(0).join()`, "connect-src")
}

func TestSampleSheets(t *testing.T) {
	folder := samples.Folder(t, "CDD_SHEETS")
	v := open(t)
	v.text(`$("#more-settings").open = true`)
	for _, e := range samples.Expected(t, folder) {
		file, flags := e.File, e.Flags
		v.uploadText("other.csv", "") // the page keeps the settings for a file of the same name
		v.upload(filepath.Join(folder, file))
		for i := 0; i < len(flags); i += 2 {
			if flags[i] != "--columns" {
				v.choose("#"+strings.TrimPrefix(flags[i], "--"), flags[i+1])
				continue
			}
			role, heading, _ := strings.Cut(flags[i+1], "=")
			v.settle()
			v.choose(fmt.Sprintf(`#grid select[aria-label*=", %s:"]`, heading), role)
			v.until(`$$("#changes").includes("columns")`)
		}
		state, want := v.settle(), cddsolve(t, folder, append(flags, file)...)
		if state == "proved" && len(want) == 1 {
			v.wantSameAs(want[0], file)
		} else if state != "asking" || len(want) > 0 {
			t.Errorf("%s: the page says %q, and the command line %+v", file, v.status(), want)
		}
	}
}
