package chart

import (
	"slices"
	"testing"
)

func TestFirstHourStaysIfOtherDaysHaveIt(t *testing.T) {
	const hour = 60 * 60
	for _, c := range []struct {
		hours calendar
		want  []string
	}{
		{calendar{{0, 8 * hour, 16 * hour}, {8 * hour, 32 * hour, 40 * hour}}, []string{"08:00", "12:00", "15:00"}},
		{calendar{{0, 8 * hour, 24 * hour}}, []string{"09:00", "12:00", "15:00"}},
	} {
		var got []string
		for _, at := range c.hours.hours(16*20, true)[:3] {
			got = append(got, clockText(at.at, false))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.hours, got, c.want)
		}
	}
}
