package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// These benchmarks measure the page in Chromium, and the native program on one thread beside it:
//
//	go test ./scripts/page -run '^$' -bench . -benchtime 1x -timeout 0

// BenchmarkStart gives the time from opening the file in a new browser until the page can read a sheet.
func BenchmarkStart(b *testing.B) {
	for range 5 {
		b.Run("", func(b *testing.B) {
			b.ReportMetric(ownChromium(b).number(`performance.getEntriesByName("ready")[0].startTime`)/1000, "ready-s")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkORLibrary solves the 280 instances.
func BenchmarkORLibrary(b *testing.B) {
	for _, jobs := range []string{"10", "20", "50", "100", "200", "500", "1000"} {
		b.Run(jobs, func(b *testing.B) { compare(b, generated(b, []string{"--jobs", jobs}), "0.2", "0.4", "0.6", "0.8") })
	}
}

// BenchmarkShops solves one shop of each of twenty families: those of core.jsonl if CDD_SHOPS names a folder, and else
// the first that gen draws.
func BenchmarkShops(b *testing.B) {
	if folder := os.Getenv("CDD_SHOPS"); folder != "" {
		compare(b, must(filepath.Abs(filepath.Join(folder, "core.jsonl"))), "")
		return
	}
	var shops [][]string
	for shop := range strings.FieldsSeq(`m2-100 m4-100 m8-100 u4-40 window-200 m3+window-30 b3-100 m2+b2-40 d2-100 d3-200 d5-100
		d10-100 d5+release-100 m3+d5-50 m2+long-50 d5+long-50 own-40 own+release-40 u3+d3-30 m2+d3+release+b2-50`) {
		family, jobs, _ := strings.Cut(shop, "-")
		shops = append(shops, []string{"--family", family, "--jobs", jobs})
	}
	compare(b, generated(b, shops...), "")
}

// generated returns a file with all that several runs of gen write.
func generated(b *testing.B, runs ...[]string) string {
	var lists []byte
	for _, args := range runs {
		lists = append(lists, must(exec.CommandContext(b.Context(), must(builtProgram()), append([]string{"gen"}, args...)...).Output())...)
	}
	path := filepath.Join(b.TempDir(), "lists.txt")
	if err := os.WriteFile(path, lists, 0o600); err != nil {
		b.Fatal(err)
	}
	return path
}

// compare solves each job list of a file at each due factor, or with its own dates for "". It gives the sums of the
// solvers' own times, and the page's whole wait, with reading and drawing.
func compare(b *testing.B, path string, factors ...string) {
	const limit = time.Minute
	v := chromium.open(b)
	v.upload(path).settle()
	lists, sums := int(v.number(`$("#instance").placeholder.split(" ").at(-1)`)), map[string]float64{}
	for _, factor := range factors {
		for k := 1; k <= lists; k++ {
			args := []string{"--threads", "1", "--time-limit", limit.String(), "--instance", strconv.Itoa(k), path}
			if factor != "" {
				args = append(args, "--due-factor", factor)
			}
			began := time.Now()
			v.text(fmt.Sprintf(`[["#instance", "%d"], ["#due-factor", %q]].forEach(([field, value]) => { $(field).value = value; $(field).dispatchEvent(new Event("change")); })`, k, factor))
			if !eventually(limit, func() bool { return v.text(atRest) == "true" }) {
				v.click("#stop")
			}
			state := v.settle()
			sums["page-wait-s"] += time.Since(began).Seconds()
			page, cost := v.number(`$("#status").dataset.seconds`), v.text(`$$("#status-head")`)
			v.until(`$("#curve").ariaBusy === "false"`) // or it would slow the native program
			native := v.run(args...)
			sums["page-s"] += page
			sums["native-s"] += native.Seconds
			sums["page-slowest-s"] = max(sums["page-slowest-s"], page)
			sums["native-slowest-s"] = max(sums["native-slowest-s"], native.Seconds)
			sums["cases"]++
			if native.Status == "optimal" {
				sums["native-proved"]++
			}
			if state == "proved" {
				sums["page-proved"]++
			}
			if state == "proved" && native.Status == "optimal" && cost != "Total cost "+native.Objective.String() {
				b.Errorf("%q: the page says %q, and the command line %v", args, cost, native.Objective)
			}
		}
	}
	for unit, sum := range sums {
		b.ReportMetric(sum, unit)
	}
	b.ReportMetric(0, "ns/op")
}
