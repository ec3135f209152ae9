package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

// These benchmarks measure the page in Chromium, and the native program on one thread beside it:
//
//	CDD_ORLIB=FOLDER CDD_SHOPS=FOLDER go test ./scripts/page -run '^$' -bench . -benchtime 1x -timeout 0

// BenchmarkStart gives the time from opening the file in a new browser until the page can read a sheet.
func BenchmarkStart(b *testing.B) {
	for range 5 {
		b.Run("", func(b *testing.B) {
			b.ReportMetric(open(b).number(`performance.getEntriesByName("ready")[0].startTime`)/1000, "ready-s")
			b.ReportMetric(0, "ns/op")
		})
	}
}

func BenchmarkORLibrary(b *testing.B) {
	folder := samples(b, "CDD_ORLIB")
	for _, jobs := range []int{10, 20, 50, 100, 200, 500, 1000} {
		b.Run(strconv.Itoa(jobs), func(b *testing.B) {
			compare(b, filepath.Join(folder, fmt.Sprintf("sch%d.txt", jobs)), "0.2", "0.4", "0.6", "0.8")
		})
	}
}

func BenchmarkCoreShops(b *testing.B) {
	compare(b, filepath.Join(samples(b, "CDD_SHOPS"), "core.jsonl"), "")
}

func (v *visit) number(script string) float64 { return must(strconv.ParseFloat(v.text(script), 64)) }

// compare solves each job list of a file at each due factor, or with its own dates for "". It gives the sums of the
// solvers' own times, and the page's whole wait, with reading and drawing.
func compare(b *testing.B, path string, factors ...string) {
	const limit = time.Minute
	v := open(b)
	v.upload(path)
	v.until(`$("#instance").length`)
	lists, sums := int(v.number(`$("#instance").length`)), map[string]float64{}
	for _, factor := range factors {
		for k := 1; k <= lists; k++ {
			args := []string{"--threads", "1", "--time-limit", limit.String(), "--instance", strconv.Itoa(k), path}
			if factor != "" {
				args = append(args, "--due-factor", factor)
			}
			began := time.Now()
			v.choose("#due-factor", factor)
			v.choose("#instance", strconv.Itoa(k))
			if !eventually(limit, func() bool { return v.text(atRest) == "true" }) {
				v.click("#stop")
			}
			state := v.settle()
			sums["page-wait-s"] += time.Since(began).Seconds()
			page, cost := v.number(`$("#status").dataset.seconds`), v.text(`$$("#status-head")`)
			v.choose("#due-factor", "none") // ends the page's work on other due dates
			native := v.run(args...)
			sums["page-s"] += page
			sums["native-s"] += native.Seconds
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
