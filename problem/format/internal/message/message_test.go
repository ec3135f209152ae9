package message

import (
	"errors"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

func TestQuoteIsShortAndSafe(t *testing.T) {
	if got := Quote("\x1b[2J" + strings.Repeat("é", 100)); got != `"\x1b[2J`+strings.Repeat("é", 38)+`…"` {
		t.Errorf("got %s", got)
	}
	if got := QuoteAll(strings.Split("abcdefghij", "")); !strings.HasSuffix(got, `"h", and 2 more`) {
		t.Errorf("got %s", got)
	}
}

func TestAskIsReadyToPaste(t *testing.T) {
	got := Ask(2, "two columns fit", Choice{"it is the first", []string{"--columns", "length=Run time"}}, Choice{"none is", []string{"--unit", "h"}})
	if want := `two columns fit; pass --columns "length=Run time" if it is the first; or --unit h if none is`; Worded(got) != want {
		t.Errorf("got %v", got)
	}
}

func TestLocate(t *testing.T) {
	fault := &source.Error{Line: 3, Err: Ask(2, "pass --sheet")}
	for want, n := range map[string]Notebook{
		"f, line 3: pass --sheet":                {Place: Location{File: "f"}},
		`f, sheet "Plan", row 3: pass --sheet`:   {Place: Location{File: "f", Sheet: "Plan"}},
		"f, line 3: pass --schedule-sheet":       {Place: Location{File: "f"}, OfSchedule: true},
		"f, line 2: column C: pass --sheet":      {Place: Location{File: "f"}, Turned: true},
		"f, line 3: in this model, pass --sheet": {Place: Location{File: "f"}, ReadAs: "model"},
	} {
		err := n.Locate(fault)
		if _, asks := errors.AsType[*Doubt](err); err.Error() != want || !asks && !n.OfSchedule {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestNotesStayFew(t *testing.T) {
	var n Notebook
	for line := range MaxNotes + 4 {
		n.NoteOnce(line, "the same")
		n.Note(line, "row %d", line)
	}
	if notes := n.All(); len(notes) != MaxNotes+1 || notes[2].Text != "row 1" || notes[MaxNotes].Text != "and 5 more notes" {
		t.Errorf("got %v", notes)
	}
}
