package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// resultOf returns the result of a list with one job.
func resultOf(t *testing.T, file string, kind format.Kind) *bytes.Buffer {
	t.Helper()
	shop, _, err := readShop(file)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	writer, _ := format.NewShopResultWriter(&out, kind, []*format.Shop{shop})
	result := format.ShopResult{Shop: shop, Status: format.Feasible, Plan: problem.Plan{Schedule: problem.Schedule{{}}}}
	if err := errors.Join(writer.WriteShop(result), writer.Close()); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestOwnColumnsComeBackUnchanged(t *testing.T) {
	book := excelize.NewFile()
	err := errors.Join(
		book.SetSheetRow("Sheet1", "A1", &[]string{"Job", "Duration", "Due", "alpha", "beta", "Drawing", "Price", "Margin", "Ordered", "Checked", "Balance", "Remark"}),
		book.SetSheetRow("Sheet1", "A2", &[]any{"Gate", 2, 2, 1, 1, 702, 100.0 / 3, 0.07, 46419.5, true, -3, "=1+1"}))
	for cell, code := range map[string]string{"F2": `"D-"0000`, "G2": `"£"#,##0.00`, "H2": "0%", "I2": "d mmm yy h:mm"} {
		style, styleErr := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
		err = errors.Join(err, styleErr, book.SetCellStyle("Sheet1", cell, cell, style))
	}
	file, writeErr := book.WriteToBuffer()
	if err = errors.Join(err, writeErr); err != nil {
		t.Fatal(err)
	}
	if got, want := resultOf(t, file.String(), format.CSV).String(), ",D-0702,£33.33,7%,2027-02-01 12:00:00,TRUE,-3,'=1+1\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got %s, want it to end in %s", got, want)
	}
	saved, err := excelize.OpenReader(resultOf(t, file.String(), format.XLSX))
	if err != nil {
		t.Fatal(err)
	}
	for _, raw := range []bool{false, true} {
		given, _ := book.GetRows("Sheet1", excelize.Options{RawCellValue: raw})
		got, _ := saved.GetRows("Schedule", excelize.Options{RawCellValue: raw})
		if want := given[1][5:]; !slices.Equal(got[1][len(got[1])-len(want):], want) {
			t.Errorf("got %q, want it to end in %q", got[1], want)
		}
	}
}

func TestAWideResultKeepsEveryColumn(t *testing.T) {
	const columns = 2000
	header := "Job,Duration,Due"
	for i := range columns {
		header += fmt.Sprint(",Remark ", i)
	}
	saved, err := excelize.OpenReader(resultOf(t, header+"\nGate,2,2"+strings.Repeat(",none", columns), format.XLSX))
	if err != nil {
		t.Fatal(err)
	}
	if rows, _ := saved.GetRows("Schedule"); rows[0][len(rows[0])-1] != "Remark 1999" || len(rows[1]) != len(rows[0]) {
		t.Errorf("got %d headings and %d cells", len(rows[0]), len(rows[1]))
	}
}
