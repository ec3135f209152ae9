package encode

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

var morning = clock.TimeOf(time.Date(2027, time.March, 1, 10, 0, 0, 0, time.UTC))

func sample() []Field {
	return []Field{Words("=1+1"), Words("a;\"b\""), Words("0042"), {}, Exact(number.New(-125, 2)), Whole(int64(1<<53 + 1)), Moment(morning, true), Moment(morning, false)}
}

func TestCSV(t *testing.T) {
	if got := string(AppendCSV(nil, sample())); got != `'=1+1,"a;""b""",0042,,-1.25,9007199254740993,2027-03-01T10:00:00,10:00:00` {
		t.Errorf("got %s", got)
	}
}

func TestJSON(t *testing.T) {
	got := string(AppendMembers([]byte("{"), []string{"a", "b", "c", "d"}, []Field{{}, Words("é\u009b\""), True(), Inexact(1e21)}))
	if got != `{"b":"é\u009b\"","c":true,"d":1000000000000000000000` {
		t.Errorf("got %s", got)
	}
}

func TestBookKeepsTextAndDigits(t *testing.T) {
	var file bytes.Buffer
	book := NewBook(&file)
	book.Sheet("Plan", []string{"a", "b", "c", "d", "e", "f", "g", "h"}, &Page{}).Row(sample())
	if err := book.Close(); err != nil {
		t.Fatal(err)
	}
	opened, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := opened.GetRows("Plan")
	if want := []string{"=1+1", `a;"b"`, "0042", "", "-1.25", "9007199254740993", "Mon 2027-03-01 10:00", "10:00"}; err != nil || !slices.Equal(rows[1], want) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestDaysNeverFallShort(t *testing.T) {
	const day = 24 * 3600
	for seconds := int64(46_000 * day); seconds < 46_001*day; seconds += 60 {
		if excess := math.FMA(inDays(seconds), day, -float64(seconds)); excess != 0 && excess < 5e-5 || excess > 2e-4 {
			t.Fatalf("%d s is off by %g", seconds, excess)
		}
	}
}

func TestOutputKeepsItsFirstError(t *testing.T) {
	reader, writer := io.Pipe()
	full := errors.New("full")
	reader.CloseWithError(full)
	out := Output{W: writer, Buffer: make([]byte, 1<<20)}
	if out.Spill(); len(out.Buffer) > 0 || !errors.Is(out.Flush(), full) {
		t.Error("the error of a spill is lost")
	}
}
