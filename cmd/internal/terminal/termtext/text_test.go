package termtext

import (
	"slices"
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	for _, c := range [][2]string{
		{Safe("Crème, 日本"), "Crème, 日本"},
		{Safe("a\x1b[2J\r\n"), `a\x1b[2J\r\n`},
		{Safe("\u009b\u202e\xff\x7f"), `\u009b\u202e\xff\x7f`},
		{Truncate("abcdef", 6), "abcdef"},
		{Truncate("abcdef", 4), "abc…"},
		{Truncate("日本語です", 6), "日本…"},
		{Truncate("abc", 0), ""},
		{Percent(0), "0%"},
		{Percent(0.125), "12.50%"},
		{Percent(3e-9), "3e-07%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestTableAlignsWideCharacters(t *testing.T) {
	var out strings.Builder
	table := NewTable(Left("job"), Right("cost"))
	if err := table.WriteAll(&out, slices.Values([][]string{{"日本語", "1"}, {"é\t", "12345"}})); err != nil {
		t.Fatal(err)
	}
	if want := "job      cost\n日本語      1\né\\t     12345\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}
