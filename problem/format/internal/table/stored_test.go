package table

import (
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
)

func TestCellKeepsItsValueAndFormat(t *testing.T) {
	for _, c := range []struct {
		kind                    Kind
		text, code, name, shown string
		stored                  float64
	}{
		{Number, "702", `"D-"0000`, "D-0702", "D-0702", 702},
		{Number, "33.33333333333334", `"£"0.00`, "33.33333333333334", "£33.33", 33.33333333333334},
		{Number, "7", "0%", "7", "7%", 0.07},
		{Date, "2027-03-01", "d mmm", "2027-03-01", "2027-03-01", 46447},
		{Date, "2027-03-01 06:00:00", "d mmm h:mm", "2027-03-01 06:00:00", "2027-03-01 06:00:00", 46447.25},
		{Elapsed, "-25:30:00", "[h]:mm", "-25:30:00", "-25:30:00", -1.0625},
	} {
		cell := Cell{Text: c.text, Kind: c.kind, Format: numfmt.Parse(c.code)}
		if cell.Name() != c.name || cell.Shown() != c.shown || cell.Stored() != (Stored{c.stored, cell.Format}) {
			t.Errorf("%+v: got %q, %q and %v", c, cell.Name(), cell.Shown(), cell.Stored())
		}
	}
	if stored := (Cell{Text: "1234567890123456789", Kind: Number, Format: numfmt.General}).Stored(); stored != (Stored{}) {
		t.Errorf("a long number is rounded to %v", stored.Number)
	}
}

func TestDittoMarksOpenNoCell(t *testing.T) {
	for text, want := range map[string][]string{
		"a,b,c\nd,\",e\nf,g,h\ni,\",\"\n": {"a b c", `d " e`, "f g h", `i " "`},
		"a,b\nc,\"\nd,\"\n":               {"a b", `c "`, `d "`},
		"a,b,c\nd,\",\",e\n":              {"a b c", "d , e"},
		"a,b\nc,\"\nd\"\n":                {"a b", "c \nd"},
	} {
		top, err := Dialect{Separator: ',', MaxCells: 9}.Table(text).Top()
		var got []string
		for _, row := range top {
			got = append(got, row.String())
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}
