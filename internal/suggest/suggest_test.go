package suggest

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"json", "time-limit", "threads", "dp"}
	for word, want := range map[string]string{
		"jsno": "json", "JSON": "json", "timelimit": "time-limit", "time": "time-limit", "pd": "dp", "banana": "",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
