package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format"
)

func factoryIn(book []byte) (*format.Factory, error) {
	reading, err := format.ReadFactories(bytes.NewReader(book), "f", format.FactoryOptions{})
	if err != nil {
		return nil, err
	}
	return reading.Factories[0].WithOwnDueDates()
}

func TestTemplateWithoutATable(t *testing.T) {
	var whole bytes.Buffer
	if err := format.WriteTemplate(&whole, time.Date(2027, time.February, 28, 9, 0, 0, 0, time.UTC)); err != nil {
		t.Fatal(err)
	}
	for _, sheet := range []string{"Help", "Changeovers", "Calendar", "Customers"} {
		for _, keepHeader := range []bool{false, true} {
			book, err := excelize.OpenReader(bytes.NewReader(whole.Bytes()))
			if err != nil {
				t.Fatal(err)
			}
			if keepHeader {
				err = errors.Join(book.RemoveRow(sheet, 2), book.RemoveRow(sheet, 2))
			} else {
				err = book.DeleteSheet(sheet)
			}
			rest, writeErr := book.WriteToBuffer()
			f, readErr := factoryIn(rest.Bytes())
			if err = errors.Join(err, writeErr, readErr); err != nil {
				t.Errorf("without %s (header %t): %v", sheet, keepHeader, err)
				continue
			}
			clock, _ := f.Units.Clock()
			if start := clock.Start(0).Format(time.DateTime); len(f.Base().Jobs) != 10 || start != "2027-03-01 06:00:00" ||
				(len(f.Changeovers()) == 0) != (sheet == "Changeovers") || (len(f.Base().Breaks) == 0) != (sheet == "Calendar") {
				t.Errorf("without %s: %d jobs from %s, with %v", sheet, len(f.Base().Jobs), start, f.Rules())
			}
		}
	}
}

// largeFactory returns a workbook in which each order has a product of its own with four steps, on 40 machines that work
// in three patterns of shifts.
func largeFactory(b *testing.B, orders int) []byte {
	book, start := excelize.NewFile(), time.Date(2027, time.March, 1, 6, 0, 0, 0, time.UTC)
	add := func(sheet string, count int, row func(i int) []any, head ...[]any) {
		_, err := book.NewSheet(sheet)
		for i := range count {
			head = append(head, row(i))
		}
		for i := range head {
			err = errors.Join(err, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &head[i]))
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	add("Orders", orders, func(i int) []any {
		return []any{fmt.Sprint("W-", i), fmt.Sprint("P", i), fmt.Sprint("C", i%90), 5 + i*7%55, fmt.Sprint("K", i%8), start.AddDate(0, 0, 1+i/25), 0, 1 + i%9}
	}, []any{"Start", start}, []any{"Order", "Product", "Customer", "Quantity", "Colour", "Due", "Early cost (EUR/h)", "Late cost (EUR/h)"})
	add("Routings", 4*orders, func(i int) []any {
		return []any{fmt.Sprint("P", i/4), 10 + i%4*10, fmt.Sprint("Op ", i%4), fmt.Sprint("G", (i/4+i%4)%8), 5 + i%25, 1 + i%5}
	}, []any{"Product", "Step", "Operation", "Work centre", "Set-up (min)", "Time per piece (min)"})
	add("Machines", 40, func(i int) []any {
		return []any{fmt.Sprint("M", i), fmt.Sprint("G", i%8), []string{"Mon-Fri 06:00-14:00", "Mon-Fri 06:00-22:00", "Mon-Sat 08:00-12:00,13:00-17:00"}[i%3]}
	}, []any{"Machine", "Work centre", "Working hours"})
	add("Changeovers", 56, func(i int) []any {
		return []any{fmt.Sprint("K", i/7), fmt.Sprint("K", (i/7+1+i%7)%8), 10 + i%9}
	}, []any{"From", "To", "Time (min)"})
	file, err := book.WriteToBuffer()
	if err != nil {
		b.Fatal(err)
	}
	return file.Bytes()
}

func BenchmarkFactoryWorkbook(b *testing.B) {
	for _, orders := range []int{5000, 50_000} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			book := largeFactory(b, orders)
			for b.Loop() {
				f, err := factoryIn(book)
				if err != nil || len(f.Base().Jobs) != 4*orders {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(f.Pauses())), "pauses")
			}
		})
	}
}
