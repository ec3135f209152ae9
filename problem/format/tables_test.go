package format_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/cddsolve/cddsolve/problem/format"
)

// mangled moves, empties or repeats some cells and rows of a file.
func mangled(file string, seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 0))
	var rows [][]string
	for line := range strings.SplitSeq(strings.TrimSpace(file), "\n") {
		rows = append(rows, strings.Split(line, ","))
	}
	for range 1 + r.IntN(4) {
		i, other := r.IntN(len(rows)), rows[r.IntN(len(rows))]
		switch row, c := rows[i], r.IntN(len(rows[i])); r.IntN(6) {
		case 0:
			row[c] = []string{"", "0", "-", "any", "yes", "08:00", "2027-03-02", "[]", "-1", "External"}[r.IntN(10)]
		case 1:
			rows = slices.Insert(rows, i, slices.Clone(other))
		case 2:
			rows[i] = row[:c+1]
		case 3:
			rows[i] = []string{""}
		default:
			row[c] = other[r.IntN(len(other))]
		}
	}
	var lines []string
	for _, row := range rows {
		lines = append(lines, strings.Join(row, ","))
	}
	return strings.Join(lines, "\n") + "\n"
}

// FuzzTables holds that a damaged factory gives an error or a valid factory, and never a panic.
func FuzzTables(f *testing.F) {
	f.Add(uint64(0))
	f.Fuzz(func(t *testing.T, seed uint64) {
		var cases []sheetCase
		for _, name := range []string{"factories", "tables"} {
			for _, entry := range txtar.Parse([]byte(contentOf(t, "testdata/sheets/"+name+".txtar"))).Files {
				cases = slices.AppendSeq(cases, casesOf(entry))
			}
		}
		c := cases[seed%uint64(len(cases))]
		if factory, _, err := readSheet(mangled(c.file, seed), c.args...); err == nil {
			if err := factory.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestOneFaultyListLeavesTheOthers(t *testing.T) {
	for _, file := range []string{
		"instance,p,due\n1,4,9\n2,x,9\n3,6,9\n",
		`{"due_date":9,"jobs":[{"p":4}]}` + "\n" + `{"due_date":9,"jobs":[{"p":"x"}]}` + "\n" + `{"due_date":9,"jobs":[{"p":6}]}`,
	} {
		reading, err := format.ReadFactories(strings.NewReader(file), "f", format.FactoryOptions{})
		if err != nil || len(reading.Factories) != 3 {
			t.Fatalf("%s: got %v", file, err)
		}
		_, err = reading.Factories[1].WithDueFactor("0.5")
		wantError(t, err, `the length "x" is not a number`)
		if last, err := reading.Factories[2].WithOwnDueDates(); err != nil || spellFactory(last) != "6 1 1 d=9" {
			t.Errorf("%s: the last list gives %v", file, err)
		}
		_, err = format.ReadShops(strings.NewReader(file), "f", format.ShopOptions{})
		wantError(t, err, `the length "x" is not a number`)
	}
}

func TestDoubtsKeepTheirAnswersApart(t *testing.T) {
	_, _, err := readSheet("Job,Duration,Setup,Due,Priority\nSaw,4,1,9,1\nDrill,6,1,9,2\n")
	doubts := format.Doubts(err)
	if len(doubts) != 2 {
		t.Fatalf("got %v", doubts)
	}
	for i, want := range []string{"--columns setup=Setup", "--priority rank"} {
		if d := doubts[i]; strings.Contains(d.Text, "--") || strings.Join(d.Choices[0].Flags, " ") != want || !strings.Contains(d.String(), want) || d.Line != 1 {
			t.Errorf("got %#v, want the answer %s", d, want)
		}
	}
	if got := doubts[1].Choices[2].Flags[1]; got != "ignore=Priority" {
		t.Errorf("the answer %s holds what the reader only assumed", got)
	}
}
