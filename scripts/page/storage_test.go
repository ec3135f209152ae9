package main

import (
	"strings"
	"testing"
)

// countSearches counts the workers that are given a search from now on.
func (v *visit) countSearches() *visit {
	v.text(`window.searches = 0, ((post) => Worker.prototype.postMessage = function (message) {
		window.searches += message.call === "solve" && message.args.includes("live");
		post.call(this, message);
	})(Worker.prototype.postMessage)`)
	return v
}

func TestWorkOutlastsAReloadAndIfKeptTheBrowser(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.uploadText("jobs.csv", threeJobs).costs("11").warnsOnClosing(false)
		v.click(cell("D4")).keys("1").warnsOnClosing(true).keys("{Enter}").costs("7").enter("#break", "9..10").costs("8").warnsOnClosing(true)
		v.until(`sessionStorage.getItem("cddsolve.work").includes('"amount":"8/1"')`).want("localStorage.length", "0")
		back := func() {
			v.countSearches().costs("8", "Proved", "1 more than before").want(`$("#break").value + " " + $$('[data-key="D4"]') + " " + searches`, "9..10 1 0")
		}
		v.load()
		back()
		v.click("#keep").says("#safety", "Kept").warnsOnClosing(false).restart()
		back()
		v.click("#undo").costs("7").says("#safety", "Kept")

		// A second tab begins with the kept work. Whichever changes it first, the other asks.
		v.check(v.driver.tab(1))
		v.load().costs("7").click(cell("B2")).keys("8{Enter}").costs("31").until(`localStorage.getItem("cddsolve.work").includes('"1":"8"')`)
		v.check(v.driver.tab(0))
		v.click(cell("A3")).keys("Buns{Enter}").costs("7").says("#warning", "Another tab").warnsOnClosing(true)
		v.want(`localStorage.getItem("cddsolve.work").includes("Buns")`, "false")
		v.click("#warning >> other tab's work").costs("31").click("#undo").costs("7").until(`localStorage.getItem("cddsolve.work").includes("Buns")`)
		v.check(v.driver.tab(1))
		v.says("#warning", "Another tab").want("faults.join()", "").check(v.driver.navigate("about:blank"))
		v.check(v.driver.tab(0))

		v.click("#keep").want("localStorage.length", "0").warnsOnClosing(true).costs("7")
	})
}

func TestAStoreThatIsUnreadableOrFull(t *testing.T) {
	inBoth(t, func(v *visit) {
		const later = `{"cddsolve_page":99}`
		v.text(`localStorage.setItem("cddsolve.work", "1\n" + ` + quoted(later) + `)`)
		v.load().await("ready").says("#set-aside", "later release")
		v.upload("../../cmd/cddpage/testdata/stored-1.json").costs("10").click("#keep").says("#safety", "Kept")
		if got := string(v.download("#set-aside >> Download", "cddsolve-work.json")); got != later {
			v.Errorf("what was set aside has become %q", got)
		}
		v.click("#set-aside >> Discard").want("localStorage.length", "1")

		v.text(`(() => {
			for (let size = 1 << 23, n = 0; size > 0;) {
				try { localStorage.setItem(n++, "x".repeat(size)); } catch { size >>= 1; }
			}
		})()`)
		v.click(cell("F2")).copyCells(strings.Repeat("remark ", 3000)).keys("{Ctrl+v}").says("#warning", "is full").warnsOnClosing(true)
		v.download("#warning >> workbook", "jobs-plan.xlsx")
	})
}
