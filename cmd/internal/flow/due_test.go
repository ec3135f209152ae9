package flow

import (
	"slices"
	"testing"
)

func TestCommasWithinADateDoNotPartIt(t *testing.T) {
	for list, want := range map[string][]string{
		"20,30":                        {"20", "30"},
		"3h,4 h,90 min,2020":           {"3h", "4 h", "90 min", "2020"},
		"14:00,15:00":                  {"14:00", "15:00"},
		"2027-03-05,2027-03-06":        {"2027-03-05", "2027-03-06"},
		"2027-03-05 14:00,15:00":       {"2027-03-05 14:00", "15:00"},
		"2027-03-05, 14:00":            {"2027-03-05 14:00"},
		"5 March, 2027":                {"5 March 2027"},
		"Fri, March 5, 2027, 2:30 pm":  {"Fri March 5 2027 2:30 pm"},
		"Mar 5, 2027,Mon, Mar 8, 2027": {"Mar 5 2027", "Mon Mar 8 2027"},
	} {
		if got := splitDates(list); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", list, got, want)
		}
	}
}
