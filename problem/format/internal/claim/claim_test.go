package claim

import (
	"cmp"
	"errors"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func TestOf(t *testing.T) {
	for want, titles := range map[string][]string{
		"name":         {"Job", "Part No.", "Work order", "Auftrag"},
		"length":       {"Duration", "p_j", "Processing time", "Backzeit"},
		"length min":   {"Run time (min)", "duration_min", "Minutes", "Baking [min]", "Minutes per batch", "Operation (min)"},
		"piece s":      {"Cycle time (s)", "Seconds per sheet"},
		"piece min/pc": {"Run time (min/pc)", "Minutes per piece", "Mixing (min/kg)"},
		"speed pcs/h":  {"Units per hour", "Speed (sheets/h)", "Throughput (kg/h)"},
		"setup min":    {"Set-up (min)", "Rüstzeit in min"},
		"cleanup h":    {"Cleaning hours"},
		"quantity":     {"Qty", "Order quantity", "Stückzahl"},
		"alpha €/d":    {"Holding cost (€/day)", "Lagerkosten EUR pro Tag"},
		"beta per h":   {"Cost per hour late", "Fine per hour"},
		"penalty":      {"Early/late cost"},
		"due":          {"Due date", "Ship date", "Customer due date", "Delivery window"},
		"due-from":     {"Due from", "Earliest delivery"},
		"release":      {"rj", "Available from", "Material ready"},
		"machine":      {"Machine", "Allowed machines", "Work center"},
		"-":            {"Customer", "Colour", "Amount due", "Early bonus"},
		"- mm":         {"Length (mm)"},
		"- d":          {"Days late", "Lead time (days)"},
	} {
		for _, title := range titles {
			c := Of(title)
			if got := strings.TrimSpace(c.Role.String() + " " + c.Unit.String()); got != want {
				t.Errorf("%q: got %q, want %q", title, got, want)
			}
		}
	}
}

func TestWhatLooksLikeAPenalty(t *testing.T) {
	for title, want := range map[string]bool{
		"wj": true, "Price (€)": false, "Waste (€/h)": true, "Refund (€)": true, "Weight": true,
		"Weight (kg)": false, "Customer": false, "Order value (€)": false, "Feed": false,
	} {
		if Of(title).priced != want {
			t.Errorf("%q: want %t", title, want)
		}
	}
}

func tableOf(text, columns string) (Table, error) {
	rows, _ := table.Dialect{Separator: ',', MaxCells: 64}.Table(text).Top()
	choice, err := schema.ParseChoice(columns, Vocabulary)
	t := Table{Noun: "column", Choice: choice}
	if len(rows) > 0 {
		for _, cell := range rows[0].Cells {
			t.Titles = append(t.Titles, cell.Text)
		}
		t.Rows = rows[1:]
	}
	return t, err
}

// resolved returns the role of each column, or else the error or the doubt.
func resolved(text, columns string) (string, error) {
	t, err := tableOf(text, columns)
	if err != nil {
		return "", err
	}
	c, err := Resolve(t)
	var roles []string
	for column := range c.Titles {
		roles = append(roles, c.RoleAt(column))
	}
	return strings.Join(roles, " "), cmp.Or(err, c.DueDoubt)
}

// contests give the roles, or after "?" those under the first answer to the question that they raise.
var contests = map[string]string{
	"Length,Duration\n900,4":                  "- length",
	"Duration,Processing time\n4,5":           "? length -",
	"Length,Baking (min)\n900,4":              "? length -",
	"Qty,Min/pc,Load (h)\n30,4,2":             "- - length",
	"Qty,Min/pc,Oven (min)\n30,4,7":           "quantity piece -",
	"Duration M1,Duration M2\n4,5":            "length@M1 length@M2",
	"p,Ready,Line\n4,yes,1\n4,yes,2\n4,yes,3": "length - -",
	"p,Oven\n4,220":                           "length -",
	"p,Due date,Time\n4,2027-03-01,10:00":     "length due due-time",
	"Due date,Time\n2027-03-01,10:00":         "due length",
	"p,Due from,Due\n4,1,2":                   "length due-from due-to",
	"p,Due,Due to\n4,1,2":                     "? length due-from due-to",
	"p,Waste (€/h),Rush (€/h)\n4,1,2":         "? length alpha beta",
	"Recipe,p\nRye,4\nBuns,5":                 "name length",
	"Site,p\nNorth,4\nNorth,5":                "- length",
}

func TestResolve(t *testing.T) {
	for text, want := range contests {
		got, err := resolved(text, "")
		if question, ok := errors.AsType[*message.Doubt](err); ok {
			got, err = resolved(text, question.Choices[0].Flags[1])
			got = "? " + got
		}
		if got != want || err != nil {
			t.Errorf("%q: got %q (%v), want %q", text, got, err, want)
		}
	}
}

func TestStacked(t *testing.T) {
	for rows, want := range map[[2]string]string{
		{"Cost (€/h)", "Early"}: "Cost Early (€/h)", {"Duration", "min"}: "Duration (min)", {"Order data", "Job"}: "Job", {"Due", "-"}: "Due",
	} {
		if got := Stacked(rows[0], rows[1]); got != want {
			t.Errorf("%q: got %q, want %q", rows, got, want)
		}
	}
}

// FuzzResolve holds that a table without an error has a length, and that --columns takes every answer that is offered.
func FuzzResolve(f *testing.F) {
	for text := range contests {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		given, _ := tableOf(text, "")
		c, err := Resolve(given)
		if err == nil && len(c.Times()) == 0 {
			t.Fatal("neither a length nor an error")
		}
		question, ok := errors.AsType[*message.Doubt](err)
		if !ok {
			return
		}
		for _, answer := range question.Choices {
			if answer.Flags[0] != "--columns" {
				continue
			}
			choice, err := schema.ParseChoice(answer.Flags[1], Vocabulary)
			if err == nil {
				_, err = choice.Picks(given.Titles)
			}
			if err != nil {
				t.Fatalf("%q: %v", answer.Flags, err)
			}
		}
	})
}

func TestSummaryOf(t *testing.T) {
	for want, labels := range map[Summary][]string{
		{}:                                     {"Saw", "Part 12", "Totally new", "Summer dress", "Assumption"},
		{Kind: Total, Bare: true}:              {"Total", "**SUM:**", "Σ", "Gesamt"},
		{Kind: Total, Bare: true, Trail: true}: {"Grand total", "Sub-total"},
		{Kind: Total, Trail: true}:             {"Acme Total", "Line 2 (subtotal)"},
		{Kind: Total}:                          {"Total refit", "Sum-4", "Acme total hours"},
		{Kind: WeakTotal}:                      {"Grand piano"},
		{Kind: Average, Bare: true}:            {"Average"},
		{Kind: Statistic}:                      {"Max"},
	} {
		for _, label := range labels {
			if got := SummaryOf(label); got != want {
				t.Errorf("%q: got %+v, want %+v", label, got, want)
			}
		}
	}
}
