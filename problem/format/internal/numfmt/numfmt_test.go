package numfmt

import "testing"

var numbers = []struct {
	code, value, shown, unit string
	label                    bool
}{
	{"General", "1.5", "1.5", "", false}, {"0.00", "1.335", "1.34", "", false}, {"#,##0.0#", "1200.5", "1200.5", "", false},
	{"# ?/?", "1.5", "1.5", "", false}, {"0.00E+00", "1200", "1200", "", false}, {"#", "0", "0", "", false}, {"#,##0_ _€", "7", "7", "", false},
	{"[$-409]0", "7", "7", "", false}, {"[>=100]0;0.0", "1.25", "1.25", "", false},
	{`0.0 "h"`, "1.5", "1.5 h", "h", false}, {`0\ \m\i\n`, "90", "90 min", "min", false}, {"0.0 h", "2", "2.0 h", "h", false},
	{`00"h"`, "2", "02h", "h", false}, {`General" days"`, "1.25", "1.25 days", "d", false}, {`"Day "0`, "3", "Day 3", "d", false},
	{`0 "mm"`, "3", "3 mm", "mm", false}, {"0.0%", "12.5", "12.5%", "%", false}, {`0.0 "min/100 pcs"`, "4", "4.0 min/100 pcs", "0.01 min/pc", false},
	{`"£"#,##0.00`, "33.33333333333334", "£33.33", "£", false}, {`[$$-409]#,##0`, "-1234567", "-$1,234,567", "$", false},
	{`#,##0.00 [$€-407];[Red]-#,##0.00 [$€-407]`, "2", "2.00 €", "€", false}, {`0.00 €"/h"`, "2", "2.00 €/h", "€/h", false},
	{`_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)`, "1200", "$1,200.00", "$", false},
	{`0 "k€"`, "5", "5 k€", "1000 €", false}, {`#,##0,"k€"`, "5400", "5k€", "€", false}, {`0.0,,"M€"`, "5400000", "5.4M€", "€", false},
	{`"D-"0000`, "702", "D-0702", "", true}, {`\M0`, "2", "M2", "", true}, {`"H"000`, "12345", "H12345", "", true}, {`000"-S"`, "7", "007-S", "", true},
	{`"No. "0`, "7", "No. 7", "", true}, {"0000", "42", "0042", "", true}, {"00-000", "7042", "07-042", "", true},
	{`"2027/"000`, "5", "2027/005", "", true}, {`"a;b"0`, "5", "a;b5", "", true},
}

func TestNumbers(t *testing.T) {
	for _, c := range numbers {
		f, unit := Parse(c.code), ""
		if f.Unit != nil {
			unit = f.Unit.String()
		}
		if shown := f.Show(c.value); shown != c.shown || unit != c.unit || f.Label != c.label || f.Kind != Number {
			t.Errorf("%+v: got %q in %q, label %t, kind %d", c, shown, unit, f.Label, f.Kind)
		}
	}
}

func TestDatesAndTimes(t *testing.T) {
	type meaning struct {
		Kind
		timed bool
	}
	for want, codes := range map[meaning][]string{
		{Date, false}:      {"yyyy-mm-dd", "DD.MM.YY", "mmm", "[$-F800]dddd, mmmm dd, yyyy", "aaa", `d"th"`, "m/d;@", "[$-th-TH]วว/ดด/ปป"},
		{Date, true}:       {"m/d/yy h:mm", "ddd hh:mm", "yyyy-mm-ddThh:mm:ss.000", "d mmm h AM/PM"},
		{TimeOfDay, false}: {"h:mm", "hh:mm:ss AM/PM", `h"時"mm"分"`, "上午/下午h:mm", `hh:mm "days"`, "[Magenta]h:mm"},
		{Elapsed, false}:   {"[h]:mm", "[mm]", "mm:ss.0", "d hh:mm", "[<1]h:mm;[h]:mm", "[ss].00"},
	} {
		for _, code := range codes {
			if f := Parse(code); (meaning{f.Kind, f.Timed}) != want {
				t.Errorf("%s: got the kind %d, timed %t", code, f.Kind, f.Timed)
			}
		}
	}
}

// FuzzShow holds that no code hides a number, or scales it by nothing.
func FuzzShow(f *testing.F) {
	for _, c := range numbers {
		f.Add(c.code)
	}
	f.Fuzz(func(t *testing.T, code string) {
		if format := Parse(code); format.Show("1234.5") == "" || format.Unit != nil && format.Unit.Factor().Sign() <= 0 {
			t.Errorf("%q is read as %+v", code, format)
		}
	})
}
