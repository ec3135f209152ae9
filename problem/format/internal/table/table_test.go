package table

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// shown spells each row as "line:cell|cell".
func shown(t *Table) string {
	rows, err := t.Top()
	if err != nil {
		return "error: " + err.Error()
	}
	var lines []string
	for _, row := range rows {
		lines = append(lines, fmt.Sprint(row.Line, ":", strings.Join(textsOf(row), "|")))
	}
	return strings.Join(lines, " ")
}

func textsOf(row Row) (texts []string) {
	for _, cell := range row.Cells {
		texts = append(texts, cell.Text)
	}
	return texts
}

func commas(text string) *Table { return Dialect{Separator: ',', MaxCells: MaxColumns}.Table(text) }

func TestSniff(t *testing.T) {
	headings := func(row *Row) (known int) {
		for _, text := range textsOf(*row) {
			if slices.Contains([]string{"job", "run time", "due"}, text) {
				known++
			}
		}
		return known
	}
	for text, want := range map[string]string{
		"job;run time\nA;1,5\n":               "1:job|run time 2:A|1,5",
		"job,run time\rA b,1\r\n\nC,2":        "1:job|run time 2:A b|1 4:C|2",
		"job    run time\nBig saw    4\n":     "1:job|run time 2:Big saw|4",
		"4 1 2\n6\t3  5\n":                    "1:4|1|2 2:6|3|5",
		"4,1,2;\n6,3,5;\n":                    "1:4|1|2 2:6|3|5",
		"sep=~\na~b\n":                        "2:a|b",
		"job,due\n---,---\n\"a\nb\",1\nc,2\n": "1:job|due 3:a\nb|1 5:c|2",
		"due,5 May 10 am,6 May 9 am\njob,A,B": "1:due|5 May 10 am|6 May 9 am 2:job|A|B",
		"job,due\n\"A,1\n":                    "error: a quotation mark opens a cell and is never closed",
	} {
		if got := shown(Sniff(text, Hints{Header: headings})); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestEdits(t *testing.T) {
	for texts, want := range map[string]string{
		"b1=x":        "1:a|x 3:c|d",
		"D3= x ":      "1:a|b 3:c|d||x",
		"A2=x;A5=y":   "1:a|b 2:x 3:c|d 5:y",
		"A1:Z2=":      "3:c|d",
		"A1:B3=;B3=x": "3:|x",
	} {
		var edits []Edit
		for text := range strings.SplitSeq(texts, ";") {
			edit, err := ParseEdit(text)
			if err != nil {
				t.Fatal(err)
			}
			edits = append(edits, edit)
		}
		if got := shown(commas("a,b\n\nc,d\n").Edited(edits)); got != want {
			t.Errorf("%s: got %q, want %q", texts, got, want)
		}
	}
	for _, text := range []string{"B3", "3=x", "B0=x", "B2:A2=", "A1:B2=x", "ZZZ1=x"} {
		if edit, err := ParseEdit(text); err == nil {
			t.Errorf("%s is read as %+v", text, edit)
		}
	}
}

func TestLettersNameEveryColumn(t *testing.T) {
	if got := Letters(0) + " " + Letters(26) + " " + Letters(MaxColumns-1); got != "A AA XFD" {
		t.Errorf("got %s", got)
	}
	for column := range MaxColumns {
		if edit, _ := ParseEdit(Letters(column) + "1="); edit.Left != column {
			t.Fatalf("column %d is called %s", column, Letters(column))
		}
	}
}

func TestTurnedKeepsThePlaceOfEachCell(t *testing.T) {
	upright := commas("a,,b\n\nc,,d,e\n")
	rows, _ := upright.Top()
	if got, want := shown(upright.Turned(rows)), "1:a||c 3:b||d 4:||e"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// FuzzCellsSurvive holds the splitter against encoding/csv, and Unguard against Guard.
func FuzzCellsSurvive(f *testing.F) {
	for _, seed := range []string{"plain", "a,\"b\"\nc", "=1+1", "'=x", " -3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if Unguard(Guard(text)) != text {
			t.Fatalf("%q is guarded as %q", text, Guard(text))
		}
		var file strings.Builder
		if err := csv.NewWriter(&file).WriteAll([][]string{{"1", Guard(text + ","), "2"}}); err != nil {
			t.Fatal(err)
		}
		rows, err := commas(file.String()).Top()
		if err != nil || len(rows) != 1 || !slices.Equal(textsOf(rows[0]), []string{"1", text + ",", "2"}) {
			t.Fatalf("%q is read as %+v, %v", file.String(), rows, err)
		}
	})
}
