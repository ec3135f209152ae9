package format_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify"
)

var update = flag.Bool("update", false, "rewrite testdata/golden from what the readers and writers give now")

// TestGolden holds every word that the readers say about the files of TestSheets, and what the writers make of them.
func TestGolden(t *testing.T) {
	paths, _ := filepath.Glob("testdata/sheets/*.txtar")
	for _, path := range paths {
		var got txtar.Archive
		for _, entry := range txtar.Parse([]byte(contentOf(t, path))).Files {
			var out strings.Builder
			last := ""
			for c := range casesOf(entry) {
				if key := fmt.Sprint(c.file, c.args); key != last {
					last = key
					describeReading(t, &out, c.file, c.args)
				}
			}
			got.Files = append(got.Files, txtar.File{Name: entry.Name, Data: []byte(out.String())})
		}
		golden := filepath.Join("testdata", "golden", filepath.Base(path))
		if *update {
			if err := os.WriteFile(golden, txtar.Format(&got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		want := txtar.Parse([]byte(contentOf(t, golden))).Files
		if len(want) != len(got.Files) {
			t.Fatalf("%s has %d cases of %d; run with -update", golden, len(want), len(got.Files))
		}
		for i, file := range got.Files {
			lines, wanted := strings.Split(string(file.Data), "\n"), strings.Split(string(want[i].Data), "\n")
			for k := range min(len(lines), len(wanted)) {
				if lines[k] != wanted[k] {
					t.Errorf("%s:\n got %s\nwant %s", file.Name, lines[k], wanted[k])
					break
				}
			}
		}
	}
}

func describeReading(t *testing.T, out *strings.Builder, file string, args []string) {
	factory, reading, err := readSheet(file, args...)
	sheet := reading.Sheet(100)
	fmt.Fprintf(out, "$ %q\ncolumns %q\nrows ", args, sheet.Columns)
	for _, row := range sheet.Rows {
		out.WriteString(string(row.Kind[:2]) + " ")
	}
	fmt.Fprintln(out, "|", reading.Summary)
	for _, note := range reading.Notes {
		fmt.Fprintln(out, "note", note)
	}
	if err != nil {
		fmt.Fprintln(out, "error", err)
		if question, ok := errors.AsType[*format.Question](err); ok {
			fmt.Fprintf(out, "asks %d %q %q\n", question.Column, question.Setting, question.Choices)
		}
		return
	}
	if err := format.WriteFactories(out, format.JSON, []*format.Factory{factory}); err != nil {
		t.Fatal(err)
	}
	if factory.Rules() == 0 {
		writeInTurn(t, out, factory.BaseShop())
	}
}

// writeInTurn writes the result in which no two jobs run at once, and all after the last break.
func writeInTurn(t *testing.T, out *strings.Builder, shop *format.Shop) {
	plan, at := problem.Plan{}, problem.Time(0)
	for _, b := range shop.Breaks {
		at = max(at, b.To)
	}
	for j := range shop.Jobs {
		m := problem.Machine(0)
		for shop.Length(j, m) == problem.Barred {
			m++
		}
		at = max(at, shop.Release(j))
		plan.Schedule, plan.Machines = append(plan.Schedule, problem.Slot{Job: j, Start: at}), append(plan.Machines, m)
		at += shop.Length(j, m)
	}
	cost, err := verify.Plan(&shop.Shop, plan)
	writer, _ := format.NewShopResultWriter(out, format.CSV, []*format.Shop{shop})
	result := format.ShopResult{Number: 1, Shop: shop, Status: format.Feasible, Plan: plan, Objective: cost}
	if err := errors.Join(err, writer.WriteShop(result), writer.Close()); err != nil {
		t.Fatal(err)
	}
}
