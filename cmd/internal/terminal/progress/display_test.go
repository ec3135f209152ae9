package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// watchFor runs a display for a while on a simulated clock, prints a message, and returns all that was written.
func watchFor(t *testing.T, length time.Duration, columns func() int) string {
	var out strings.Builder
	synctest.Test(t, func(*testing.T) {
		display, began := New(&out, columns), time.Now()
		stop := display.Watch("Ctrl-C stops", func() []string { return []string{"searching for " + time.Since(began).String()} })
		time.Sleep(length)
		display.Println("done\x1b")
		stop()
	})
	return out.String()
}

func TestDisplay(t *testing.T) {
	narrow := func() int { return 18 }
	for name, c := range map[string]struct {
		length  time.Duration
		columns func() int
		want    string
	}{
		"quick work is silent": {990 * time.Millisecond, narrow, ""},
		"plain lines thin out": {10 * time.Second, nil, "searching for 1s\nsearching for 3s\nsearching for 7s\n"},
		"a live line fits and is erased": {
			1150 * time.Millisecond, narrow, "\rsearching for 1s\rsearching for 1.…\r" + strings.Repeat(" ", 17) + "\r",
		},
	} {
		if got, want := watchFor(t, c.length, c.columns), c.want+"done\\x1b\n"; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestFitKeepsTheHintBeforeTheDetail(t *testing.T) {
	for room, want := range map[int]string{30: "cost 12, gap 1%; hint", 20: "gap 1%; hint", 11: "gap 1%"} {
		if got := fit([]string{"cost 12, gap 1%", "gap 1%"}, "hint", room); got != want {
			t.Errorf("in %d columns: got %q, want %q", room, got, want)
		}
	}
}
