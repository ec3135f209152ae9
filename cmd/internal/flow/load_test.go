package flow_test

import (
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
)

func TestLoadCountsJobsAndChangeoversInOpenTime(t *testing.T) {
	// The first job pauses over the second day. The changeover takes the last two hours of the third.
	const text = `{"cddsolve_format": 3, "time_unit": "h", "machines": 2, "pauses": [[24, 48, 1], [20, 50, 2]], "changeovers": [["A", "B", 2]],
		"jobs": [{"p": [10, null], "family": "A", "fixed_start": 18}, {"p": [3, null], "family": "B", "fixed_start": 72}, {"p": [null, 1], "fixed_start": 0}]}`
	var solve flow.Solve
	tasks, err := solve.Load(flow.Listener{}, flow.File{Name: "f", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }})
	if err != nil {
		t.Fatal(err)
	}
	err = flow.Run(t.Context(), flow.Listener{}, tasks, flow.Options{}, func(_ int, s flow.Solved, err error) error {
		load := s.Load(7)
		want := [][]flow.Share{{{6, 24}, {6, 24}, {3, 24}}, {{1, 20}, {0, 22}, {0, 24}}}
		if !reflect.DeepEqual(load.ByDay, want) || load.Days[1].Name != "Day 3" || !reflect.DeepEqual(load.Whole, []flow.Share{{15, 51}, {1, 45}}) || load.MoreDays {
			t.Errorf("got %+v", load)
		}
		if brief := s.Load(1); len(brief.Days) != 1 || !brief.MoreDays {
			t.Errorf("got %+v for one day", brief)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
