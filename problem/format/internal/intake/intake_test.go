package intake

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

func newReader(t *testing.T, options Options) *Reader {
	t.Helper()
	r, err := New("f", options, schema.Schedules.Of)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestBadOptionsNameTheirFlag(t *testing.T) {
	for flag, options := range map[string]Options{
		"--columns": {Columns: "colour"}, "--encoding": {Encoding: "morse"}, "--separator": {Separator: "::"},
		"--decimal": {Decimal: "dot"}, "--job-ids": {JobIDs: "from2"},
	} {
		if _, err := New("f", options, schema.Schedules.Of); err == nil || !strings.HasPrefix(err.Error(), flag) {
			t.Errorf("%s: got %v", flag, err)
		}
	}
}

func TestOtherNumbersSettleTheDecimalMark(t *testing.T) {
	for _, c := range []struct {
		cells     string
		separator table.Separator
		want      string
	}{
		{"1.234 2,5", ';', "[1234 2.5]"},
		{"1,234 2,5", ';', "[1.234 2.5]"},
		{"1,234 2.5", '\t', "[1234 2.5]"},
		{"1.234 2", ',', "[1.234 2]"},
		{"1.234 2", ';', "fraction or thousands"},
		{"1,234 2", '\t', "fraction or thousands"},
	} {
		r := newReader(t, Options{})
		var values []string
		err := r.Settled(&table.Table{Separator: c.separator}, func() error {
			values = nil
			for text := range strings.FieldsSeq(c.cells) {
				value, err := r.Numbers.Read(table.Cell{Text: text}, 1)
				if values = append(values, value.String()); err != nil {
					return err
				}
			}
			return nil
		})
		if err == nil && fmt.Sprint(values) != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, %v", c, values, err)
		}
	}
}

// FuzzFamiliar holds that the quick reading of a number gives what the full one does, and hides nothing from it.
func FuzzFamiliar(f *testing.F) {
	for _, pair := range [][2]string{{"1.5", "2.25"}, {"1,5", "1,250"}, {"1.5", "1.250"}, {"1,5", "2.5"}, {"4", "007"}} {
		f.Add(pair[0], pair[1])
	}
	f.Fuzz(func(t *testing.T, earlier, text string) {
		var n NumberReader
		_, _ = n.Read(table.Cell{Text: earlier}, 1)
		quick, ok := n.Familiar(&table.Cell{Text: text})
		before := n
		if full, err := n.Read(table.Cell{Text: text}, 2); ok && (err != nil || full != quick || n != before) {
			t.Fatalf("%q after %q: quickly %v, in full %v, %v", text, earlier, quick, full, err)
		}
	})
}

func TestPickSheet(t *testing.T) {
	sheet := func(name, text string, hidden bool) workbook.Sheet {
		s := workbook.Sheet{Table: table.Dialect{Separator: ',', MaxCells: 9}.Table(text), Hidden: hidden}
		s.Sheet = name
		return s
	}
	fit := func(_ *table.Table, top []table.Row) SheetFit {
		return map[string]SheetFit{"jobs": HeadedSheet, "notes": OtherSheet}[top[0].String()]
	}
	sheets := []workbook.Sheet{sheet("Notes", "notes", false), sheet("Old", "jobs", true), sheet("Week 9", "jobs", false), sheet("Week 10", "jobs", false)}
	for _, c := range []struct {
		option string
		count  int
		want   string
	}{{"", 3, "Week 9"}, {"", 4, "cannot tell which of the sheets"}, {"week 10", 4, "Week 10"}, {"2", 4, "Old"}, {"5", 4, "there is no sheet"}} {
		got, err := newReader(t, Options{Sheet: c.option}).PickSheet(sheets[:c.count], fit)
		if err == nil && got.Sheet != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func TestCheckVersion(t *testing.T) {
	for text, readable := range map[string]bool{"": true, "1": true, "2.0": true, "3": true, "4": false, "new": false} {
		if err := CheckVersion(table.Cell{Text: text}, 1); (err == nil) != readable {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
