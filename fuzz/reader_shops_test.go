package fuzz_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// FuzzReadShops covers planners' sheets, with the flags for machines and clocks. It wants a refusal, or a valid shop
// that the text formats write and read back unchanged.
func FuzzReadShops(f *testing.F) {
	archives, _ := filepath.Glob("../problem/format/testdata/sheets/*.txtar")
	expectations := regexp.MustCompile(`(?m)^(\$|=>) .*\n`)
	for _, path := range archives {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for _, sheet := range archive.Files {
			f.Add(expectations.ReplaceAll(sheet.Data, nil), "", "", "", "")
		}
	}
	f.Add([]byte("Job,Hours,Due\nSaw,4,2027-03-02\n"), "2027-03-01 06:00", "Mon-Fri 22:00-06:00", "A,B", "1..2@B")
	f.Fuzz(func(t *testing.T, file []byte, start, hours, machines, pause string) {
		options := format.ShopOptions{Start: start, Machines: machines}
		if hours != "" {
			options.Hours = []string{hours}
		}
		if pause != "" {
			options.Breaks = []string{pause}
		}
		reading, err := format.ReadShops(bytes.NewReader(file), "input", options)
		reading.Sheet(10)
		if err != nil {
			checkRefusal(t, err)
			return
		}
		for _, note := range reading.Notes {
			checkPrintable(t, note.String())
		}
		shop, err := reading.Lists[0].WithOwnDueDates()
		if errors.Is(err, format.ErrNoDueDate) {
			shop, err = reading.Lists[0].WithDueFactor("0.3..0.4")
		}
		if err != nil {
			checkPrintable(t, err.Error())
			return
		}
		checkShopReadsBack(t, format.JSON, shop)
		checkShopReadsBack(t, format.CSV, shop)
	})
}

func checkShopReadsBack(t *testing.T, kind format.Kind, shop *format.Shop) {
	t.Helper()
	var file strings.Builder
	if err := format.WriteShops(&file, kind, []*format.Shop{shop}); err != nil {
		t.Fatal(err)
	}
	reading, err := format.ReadShops(strings.NewReader(file.String()), "written", format.ShopOptions{})
	if err != nil {
		t.Fatalf("%v in %.500s", err, file.String())
	}
	again, err := reading.Lists[0].WithOwnDueDates()
	if err != nil || exactly(again) != exactly(shop) {
		t.Fatalf("%v\nwrote %s\nread  %s\nfrom %.500s", err, exactly(shop), exactly(again), file.String())
	}
}

// exactly spells all that a shop's costs depend on, in the user's units.
func exactly(s *format.Shop) string {
	if s == nil {
		return "nothing"
	}
	time, weight := s.Units.Steps()
	at := func(t problem.Time) *big.Rat { return big.NewRat(int64(t), time) }
	all := []any{s.Units.TimeUnit(), s.MachineCount()}
	for j, job := range s.Jobs {
		all = append(all, job.Name, big.NewRat(int64(job.Alpha), weight), big.NewRat(int64(job.Beta), weight), at(s.DueOf(j).From), at(s.DueOf(j).To), at(s.Release(j)))
		for m := range problem.Machine(s.MachineCount()) {
			if length := s.Length(j, m); length != problem.Barred {
				all = append(all, m, at(length))
			}
		}
	}
	for _, b := range s.Breaks {
		if b.From < b.To {
			all = append(all, at(b.From), at(b.To), b.Machine)
		}
	}
	return fmt.Sprintln(all...)
}
