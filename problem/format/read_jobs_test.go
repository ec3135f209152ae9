package format_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cddsolve/cddsolve/problem/format"
)

// show spells lists as "name:p/α/β … d=due", with " | " between them.
func show(lists []format.JobList) string {
	var shown []string
	for _, l := range lists {
		var parts []string
		for _, job := range l.Jobs {
			parts = append(parts, strings.TrimPrefix(fmt.Sprintf("%s:%v/%v/%v", job.Name,
				l.Scale.Time(job.Length), l.Scale.Weight(job.Alpha), l.Scale.Weight(job.Beta)), ":"))
		}
		if l.DueDate != nil {
			parts = append(parts, "d="+l.DueDate.String())
		}
		shown = append(shown, strings.Join(parts, " "))
	}
	return strings.Join(shown, " | ")
}

// jobCase wants either the lists as show spells them and a part of the notes, where "" means no note at all, or an
// error with the part after "error: ".
type jobCase struct {
	name, file string
	options    format.Options
	want, note string
}

func runJobCases(t *testing.T, cases []jobCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			lists, notes, err := format.ReadJobs(strings.NewReader(c.file), "f", c.options)
			if part, fails := strings.CutPrefix(c.want, "error: "); fails {
				if wantError(t, err, part); err == nil {
					t.Log("read", show(lists), notes)
				}
				return
			}
			if got := show(lists); err != nil || got != c.want {
				t.Fatalf("got %q (%v), want %q", got, err, c.want)
			}
			if got := fmt.Sprint(notes); !strings.Contains(got, c.note) || c.note == "" && len(notes) > 0 {
				t.Errorf("the notes are %s, want %q", got, c.note)
			}
		})
	}
}

const (
	head    = "job,p,alpha,beta\n"
	twoRows = "Saw,4,1,2\nDrill,6,3,5\n"
	named   = "Saw:4/1/2 Drill:6/3/5"
	unnamed = "4/1/2 6/3/5"
)

func columns(text string) format.Options { return format.Options{Columns: text} }

func TestSeparatorsAndQuotes(t *testing.T) {
	with := func(separator string) string { return strings.ReplaceAll(head+twoRows, ",", separator) }
	runJobCases(t, []jobCase{
		{name: "commas", file: with(","), want: named},
		{name: "semicolons", file: with(" ; "), want: named},
		{name: "tabs", file: with("\t"), want: named},
		{name: "blanks", file: with("   "), want: named},
		{name: "sep line", file: "sep=~\r\n" + with("~"), want: named},
		{name: "given", file: with(":"), options: format.Options{Separator: ":"}, want: named},
		{name: "old Mac", file: strings.ReplaceAll(with(","), "\n", "\r"), want: named},
		{name: "DOS end mark", file: with(",") + "\x1a", want: named},
		{name: "Markdown", file: "```\n| job | p | alpha | beta |\n|---|--:|---|---|\n| Saw | 4 | 1 | 2 |\n| Drill | 6 | 3 | 5 |\n```", want: named},
		{name: "aligned words", file: "job name  processing time  early cost  late cost\nBig saw   4   1   2\n", want: "Big saw:4/1/2"},
		{name: "line terminators", file: "4,1,2;\n6,3,\"5\";\n", want: unnamed, note: "no header"},
		{name: "quotes", file: head + "\"a,\"\"b\"\"\r\nc \" , 4,1,2\n\"A\" frame,6,3,5\n7\" pipe,1,1,1", want: "a,\"b\"\r\nc :4/1/2 \"A\" frame:6/3/5 7\" pipe:1/1/1"},
		{name: "guards", file: head + "=\"007\",4,1,2\n'=A1,6,3,5\n'tis,1,1,1", want: "007:4/1/2 =A1:6/3/5 'tis:1/1/1"},
		{name: "line after a quoted break", file: head + "\"a\nb\",4,1,2\nc,x,1,1", want: `error: line 4: job "c": the length "x" is not a number`},
		{name: "open quote", file: head + "\"Saw,4,1,2\n", want: "error: line 2: a quotation mark"},
		{name: "unquoted decimal comma", file: head + "Saw,4,5,1,2\n", want: "error: line 2: the row has 5 cells"},
		{name: "the same before notes", file: "job,p,alpha,beta,notes\nSaw,4,5,1,2,\n", want: "error: line 2: the row has 6 cells"},
		{name: "short aligned row", file: "job p alpha beta lot\nSaw 4 1 2\n", want: "error: line 2: the row has 4 cells"},
	})
}

func TestHeadings(t *testing.T) {
	runJobCases(t, []jobCase{
		{name: "words", file: "Cost per day late,EarlinessPenalty,Processing Time (days),TASK\n2,1,4,Saw", want: "Saw:4/1/2"},
		{name: "symbols", file: "p_j,α_j,β_j\n4,1,2", want: "4/1/2"},
		{name: "German", file: "Auftrag;Dauer;Verfrühungskosten;Verspätungskosten;Liefertermin\nSaw;4;1;2;9", want: "Saw:4/1/2 d=9"},
		{name: "vague", file: "id,time,a,b\nSaw,4,1,2", want: "Saw:4/1/2", note: `took the column "time" as the length`},
		{name: "a length in space", file: "job,Length (mm),alpha,beta\nSaw,4,1,2", want: `error: --columns "length=Length (mm)"`},
		{name: "the same, settled", file: "job,Length (mm),alpha,beta\nSaw,4,1,2", options: columns("length=Length (mm)"), want: "Saw:4/1/2", note: `took the column "Length (mm)" as the length`},
		{name: "a length in time", file: "job,Length (min),alpha,beta\nSaw,4,1,2", want: "Saw:4/1/2"},
		{name: "storage", file: "job;Dauer;Lagerkosten;Late penalty €/h\nSaw;4;1;2", want: "Saw:4/1/2", note: "taken as hours"},
		{name: "an unknown penalty", file: "job,p,Shelf,beta\nSaw,4,1,2", want: `error: --columns alpha=Shelf if "Shelf" is the earliness penalty`},
		{name: "a formula's digits", file: head + "Saw,1.66666666666667,1,2", want: "Saw:1.66666666666667/1/2", note: "ROUND"},
		{name: "too many of them", file: head + "Saw,0.833333333333333,1,2\nDrill,6,1.5,12.25", want: `error: round "0.833333333333333" (line 2)`},
		{name: "clear beats vague", file: "length,duration,alpha,beta\n900,4,1,2", want: "4/1/2", note: `ignored the column "length"`},
		{name: "name beats number", file: "#,id,name,p,alpha,beta\n1,7,Saw,4,1,2", want: "Saw:4/1/2", note: `"#", "id"`},
		{name: "no heading", file: ",p,alpha,beta\n0,4,1,2", want: "4/1/2", note: "ignored column 1"},
		{name: "no penalties", file: "job,duration\nSaw,4\n", want: "Saw:4/1/1", note: "each is 1"},
		{name: "one column", file: "duration\n4,5\n6\n", want: "4.5/1/1 6/1/1", note: "each is 1"},
		{name: "header only", file: head, want: "", note: "no jobs"},
		{name: "one penalty", file: "job,p,beta\nSaw,4,2", want: "error: no column gives the earliness penalty"},
		{name: "a weight", file: "job,p,weight\nSaw,4,2", want: "error: --columns penalty="},
		{name: "a weight, settled", file: "job,p,weight\nSaw,4,2", options: columns("penalty=Weight"), want: "Saw:4/2/2"},
		{name: "a weight, left out", file: "job,p,weight\nSaw,4,2", options: columns("name,length,-"), want: "Saw:4/1/1", note: "each is 1"},
		{name: "two lengths", file: "p,duration,alpha,beta\n9,4,1,2", want: `error: both "p" and "duration"`},
		{name: "two lengths, settled", file: "p,duration,alpha,beta\n9,4,1,2", options: columns("length=2"), want: "4/1/2", note: `ignored the column "p"`},
		{name: "unknown", file: "foo,bar,baz\n1,2,4\n", want: "error: --columns"},
		{name: "unknown, listed", file: "foo,bar,baz\n1,2,4\n", options: columns("alpha,beta,p"), want: "4/1/2", note: "skipped"},
		{name: "unknown, paired", file: "foo,bar,baz\n1,2,4\n", options: columns("alpha=foo,beta=BAR,p=baz"), want: "4/1/2"},
		{name: "missing heading", file: head + twoRows, options: columns("p=Dauer"), want: `error: no column is headed "Dauer"`},
		{name: "a schedule", file: "job,start,earliness,tardiness\nSaw,0,1,0", want: "error: is a schedule"},
		{name: "a schedule with lengths", file: "job,p,start,earliness,tardiness\nSaw,4,0,1,0", want: "error: --columns"},
		{name: "instances", file: "instance,p,alpha,beta,due\nx,4,1,2,5\ny,1,1,1,2\nx,6,3,5,5", want: unnamed + " d=5 | 1/1/1 d=2", note: "2 instances"},
		{name: "bad role", file: head, options: columns("name,size"), want: `error: --columns: "size"`},
		{name: "role twice", file: head, options: columns("p,length"), want: "error: twice"},
	})
}

func TestNoHeader(t *testing.T) {
	runJobCases(t, []jobCase{
		{name: "three", file: "4 1 2\n6 3 5", want: unnamed, note: "length, alpha, beta"},
		{name: "names first", file: "Week 9 plan\n" + twoRows, want: named, note: "line 1: skipped"},
		{name: "names last", file: "4,1,2,Saw\n6,3,5,Drill", want: named, note: "beta, name"},
		{name: "a job named like a heading", file: "time,4,1,2\np,6,3,5", want: "time:4/1/2 p:6/3/5", note: "no header"},
		{name: "numbered", file: "1,4,1,2\n2,6,3,5\n3,1,1,1", want: "1:4/1/2 2:6/3/5 3:1/1/1", note: "name, length"},
		{name: "four numbers", file: "4,1,2,9\n6,3,5,9", want: "error: --columns"},
		{name: "four numbers, listed", file: "4,1,2,9\n6,3,5,9", options: columns("p,alpha,beta,due"), want: unnamed + " d=9"},
		{name: "two numbers", file: "4,1\n6,3\n7,7", want: "error: --columns"},
		{name: "lengths", file: "4\n6\n9\n", want: "4/1/1 6/1/1 9/1/1", note: "each is 1"},
		{name: "lengths or a count", file: "3\n6\n9\n8", want: "error: counts or lengths"},
		{name: "lengths, listed", file: "2\n6,5\n9", options: columns("length"), want: "2/1/1 6.5/1/1 9/1/1", note: "each is 1"},
		{name: "bad first row", file: "4,x,2\n6,3,5", want: "error: line 1"},
		{name: "gap in first row", file: "4,,2\n6,3,5", want: "error: line 1"},
		{name: "no first length", file: ",1,2\n6,3,5", want: "error: line 1: job 1: the length is missing"},
		{name: "title with known words", file: "Jobs due this week\n4,1,2\n6,3,5", want: unnamed, note: "skipped"},
		{name: "unknown, beside row numbers", file: ",x,y,z\nA,4,1,2", want: "error: are unknown"},
		{name: "short first row", file: "4,1\n6,3,5\n7,7,7", want: "error: line "},
		{name: "empty", file: " \n\n", want: "error: empty"},
		{name: "prose", file: "Dear all\nsee below", want: "error: found no jobs"},
	})
}

func TestCounts(t *testing.T) {
	runJobCases(t, []jobCase{
		{name: "count", file: "2\n4 1 2\n6 3 5", want: unnamed},
		{name: "OR-Library", file: "  3\r\n 2\r\n 4\t1 2\r\n 6 3 5\r\n0\r\n1\r\n7 7 7\r\n", want: unnamed + " |  | 7/7/7", note: "instance 2 has no jobs"},
		{name: "lists in a row", file: "1\n4 1 2\n1\n6 3 5", want: "4/1/2 | 6/3/5"},
		{name: "commas", file: "2,,\n4,1,2\n6,3,5", want: unnamed},
		{name: "with a due date", file: "2 7\n4 1 2\n6 3 5", want: unnamed + " d=7", note: "as the due date"},
		{name: "above a header", file: "2\n" + head + twoRows, want: named},
		{name: "below a comment", file: "# beta alpha p\n2\n2 1 4\n# second\n5 3 6", want: unnamed, note: "skipped the comment"},
		{name: "no jobs", file: "0\n", want: "", note: "no jobs"},
		{name: "one list of none", file: "1\n0\n", want: "", note: "no jobs"},
		{name: "too few", file: "1\n3\n4 1 2\n6 3 5", want: "error: line 2: 3 jobs are announced here, but the file ends after 2"},
		{name: "none of them", file: "1\n7\n", want: "error: 7 jobs"},
		{name: "too many", file: "1\n4 1 2\n6 3 5", want: "error: line 3: there are more jobs"},
		{name: "too few lists", file: "2\n1\n4 1 2\n", want: "error: 2 instances"},
		{name: "too many lists", file: "1\n1\n4 1 2\n1\n6 3 5", want: "error: line 4"},
		{name: "short row", file: "2\n4 1 2\n6 3\n", want: "error: line 3"},
		{name: "long row", file: "3\n4 1 2\n6 3 5 1\n1 1 1", want: "error: line 3"},
		{name: "negative count", file: "-1\n4 1 2\n", want: "error: line 1"},
	})
}

func TestRowsThatAreNoJobs(t *testing.T) {
	runJobCases(t, []jobCase{
		{name: "title", file: "Plan; week 9,,,\n,,,\n" + head + "Saw,4,1,2\n,,,\n \nDrill,6,3,5\n", want: named, note: "line 1: skipped"},
		{name: "units", file: head + ",min,€/min,€/min\n" + twoRows, want: named, note: "units"},
		{name: "total", file: head + twoRows + "Total,10,4,7\n", want: named, note: "line 4: skipped the summary"},
		{name: "subtotals", file: head + "Saw,4,1,2\nSubtotal,4,,\nDrill,6,3,5\nSubtotal,6,3,5\nGrand total,10,,", want: named, note: "line 6"},
		{name: "total without a label", file: head + twoRows + ",10,4,7\n", want: named, note: "summary"},
		{name: "total of unnamed jobs", file: "lot,p,alpha,beta\nx,4,1,2\nx,6,3,5\nSumme,10,4,7\n", want: unnamed, note: "summary"},
		{name: "what may be a total", file: "p,alpha,beta\n4,1,2\n6,3,5\n10,4,7", want: unnamed + " 10/4/7", note: "line 4: took the last row as a job"},
		{name: "average", file: head + twoRows + "Average,5,2,3.5\n", want: named, note: "summary"},
		{name: "wrong total", file: head + twoRows + "Total,11,,\n", want: named, note: "add up to 10"},
		{name: "stale total", file: head + twoRows + "Total,11,4,7\n", want: "error: line 4"},
		{name: "job called Total", file: head + twoRows + "Total,3,1,1\n", want: named + " Total:3/1/1", note: "as a job"},
		{name: "job that begins so", file: head + twoRows + "Total refit,30,1,1\nSummer,40,1,1", want: named + " Total refit:30/1/1 Summer:40/1/1"},
		{name: "and lacks a penalty", file: head + twoRows + "Total refit,30,,1\n", want: "error: line 4"},
		{name: "and equals the sum", file: head + twoRows + "Grand piano,10,1,1\n", want: named + " Grand piano:10/1/1"},
		{name: "unnamed job that equals the sum", file: head + twoRows + ",10,1,1\n", want: named + " 10/1/1"},
		{name: "comment", file: head + "# first\n#12,4,1,2\n", want: "#12:4/1/2", note: "comment"},
		{name: "spreadsheet error", file: "p,alpha,beta\n#DIV/0!,1,2\n", want: `error: "#DIV/0!" is not a number`},
		{name: "footer", file: head + twoRows + "\nPrinted on Monday\n", want: named, note: "below the table"},
		{name: "job without numbers", file: head + twoRows + "Lathe,,,\n", want: "error: line 4"},
		{name: "text between jobs", file: head + "Saw,4,1,2\n\nLathe\nDrill,6,3,5", want: "error: line 4"},
		{name: "second header", file: head + twoRows + head + twoRows, want: "error: line 4: the header comes again"},
		{name: "header below jobs", file: twoRows + head, want: "error: line 1"},
	})
}

func TestNumbers(t *testing.T) {
	const semi = "p;alpha;beta\n"
	runJobCases(t, []jobCase{
		{name: "places grow", file: semi + "4;1;2\n0.25;3;0.5\n1.50;1e1;+2.", want: "4/1/2 0.25/3/0.5 1.5/10/2"},
		{name: "decimal comma", file: semi + "1.234,5;0,5;2", want: "1234.5/0.5/2", note: "decimal comma"},
		{name: "grouped", file: semi + "1\u00a0234;1'000;1,234,567", want: "1234/1000/1234567"},
		{name: "money and wide digits", file: semi + "４２;€1.50;2 €", want: "42/1.5/2"},
		{name: "two currencies", file: semi + "4;$1;€2", want: "error: is in EUR, while other costs are in $"},
		{name: "doubtful point", file: semi + "1.234;1;2", want: "error: line 2: \"1.234\" could be"},
		{name: "doubtful comma", file: "p,alpha,beta\n\"1,234\",1,2", want: "error: --decimal"},
		{name: "settled as comma", file: semi + "1.234;1,250;2", options: format.Options{Decimal: format.DecimalComma}, want: "1234/1.25/2"},
		{name: "settled as point", file: semi + "1.234;1,250;2", options: format.Options{Decimal: "."}, want: "1.234/1250/2"},
		{name: "settled by a later comma", file: semi + "1.234;1;2\n4;0,5;1", want: "1234/1/2 4/0.5/1", note: `as "0,5" shows`},
		{name: "settled by a later point", file: semi + "1,234;1;2\n4;0.5;1", want: "1234/1/2 4/0.5/1", note: "thousands"},
		{name: "both marks", file: semi + "1.234;1.5;2,5", want: "error: --decimal"},
		{name: "point among commas", file: "p,alpha,beta\n1.234,1,2", want: "1.234/1/2"},
		{name: "point among tabs", file: "p\talpha\tbeta\n1.234\t1\t2", want: "1.234/1/2", note: "--decimal comma"},
		{name: "against the option", file: semi + "1,5;1;2", options: format.Options{Decimal: format.DecimalPoint}, want: "error: decimal mark"},
		{name: "negative", file: head + "Saw,4,(1),2", want: `error: line 2: job "Saw": the earliness penalty "(1)" is negative`},
		{name: "minus sign", file: head + "Saw,\u22124,1,2", want: "error: negative"},
		{name: "unit", file: head + "Saw,4 h,1,2", want: "Saw:4/1/2"},
		{name: "unknown unit", file: head + "Saw,4 ticks,1,2", want: "error: not a number"},
		{name: "NaN", file: head + "Saw,NaN,1,2", want: "error: not a number"},
		{name: "missing", file: head + "Saw,4,1", want: "error: the tardiness penalty is missing"},
		{name: "long", file: head + "Saw,99999999999999999999,1,2", want: "error: 63 bits"},
		{name: "huge exponent", file: head + "Saw,1e999999999,1,2", want: "error: 63 bits"},
		{name: "overflow", file: head + twoRows + "Big,4000000000,4000000000,1", want: `error: line 4: job "Big": costs could pass 2^62`},
		{name: "overflow by places", file: head + "Saw,0.333333333333333,5000,1\nDrill,6,3,5", want: `error: round "0.333333333333333" (line 2)`},
	})
}

func TestDueDates(t *testing.T) {
	runJobCases(t, []jobCase{
		{name: "column", file: "p,alpha,beta,Deadline\n4,1,2,7.5\n6,3,5,7.50", want: unnamed + " d=7.5"},
		{name: "first row only", file: "p,alpha,beta,due\n4,1,2,7\n6,3,5,", want: unnamed + " d=7", note: "also for"},
		{name: "another unit", file: "p (min),alpha,beta,due (h)\n4,1,2,7", want: "4/1/2 d=420"},
		{name: "above", file: "Due date,7,,\n" + head + twoRows, want: named + " d=7", note: "as the due date"},
		{name: "comment", file: "# d = 7\n4 1 2\n6 3 5", want: unnamed + " d=7", note: "as the due date"},
		{name: "below", file: "job,p\nD,4\nDue date,7", want: "D:4/1/1 d=7", note: "as the due date"},
	})
	for file, cause := range map[string]string{
		"p,due\n4,7\n6,8":               "line 3: the due date 8 differs from 7 in line 2; jobs with different due dates are another problem",
		"due: 6\np,due\n4,7":            "differs",
		"p,due\n4,2027-01-05":           "--start",
		"p,due\n4,soon":                 "not a number",
		"p,due\n4,-1":                   "negative",
		"p (min),due (months)\n4,7":     "cannot be converted to minutes",
		`[{"p":1,"d":3},{"p":1,"d":4}]`: "differs",
	} {
		lists, _, err := format.ReadJobs(strings.NewReader(file), "f", format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		_, err = lists[0].WithOwnDueDate()
		wantError(t, err, cause)
		if _, err := lists[0].WithDueDate(decimal(t, "3")); err != nil {
			t.Errorf("overriding the due date of %q: %v", file, err)
		}
	}
	if _, err := new(format.JobList).WithOwnDueDate(); !errors.Is(err, format.ErrNoDueDate) {
		t.Errorf("got %v, want ErrNoDueDate", err)
	}
}

func TestJSON(t *testing.T) {
	const saw, drill = `{"name":"Saw","p":4,"alpha":1,"beta":2}`, `{"beta":5,"alpha":"3","Duration":6e0,"job":"Dr\u0069ll"}`
	const jobs = "[" + saw + "," + drill + "]"
	runJobCases(t, []jobCase{
		{name: "object", file: `{"jobs":` + jobs + `,"dueDate":7.5,"n":2}`, want: named + " d=7.5"},
		{name: "a key like a length", file: `{"time":3,"jobs":` + jobs + `}`, want: named, note: `ignored the key "time"`},
		{name: "array", file: jobs, want: named},
		{name: "lines of jobs", file: `{"due":7}` + "\n" + saw + "\r\n\n" + drill, want: named + " d=7"},
		{name: "lines of lists", file: `{"jobs":[` + saw + `],"due":1}` + "\n" + `{"jobs":[` + drill + `]}`, want: "Saw:4/1/2 d=1 | Drill:6/3/5"},
		{name: "instances", file: `{"instances":[{"jobs":` + jobs + `},{"jobs":[]}]}`, want: named + " | ", note: "no jobs"},
		{name: "wrapped", file: "// export\n" + `{"data":{"tasks":` + jobs + `},"by":"me"}`, want: named, note: `ignored the key "by"`},
		{name: "columns", file: `{"p":[4,6],"alpha":[1,3],"beta":[2,5],"d":7}`, want: unnamed + " d=7"},
		{name: "rows", file: `{"jobs":[[4,1,2],[6,3,5]]}`, want: unnamed, note: "no header"},
		{name: "rows under a header", file: `[["beta","alpha","p"],[2,1,4],[5,3,6]]`, want: unnamed},
		{name: "keyed", file: `{"jobs":{"Saw":{"p":4,"alpha":1,"beta":2},"Drill":{"p":6,"alpha":3,"beta":5}}}`, want: named},
		{name: "shared penalties", file: `{"alpha":2,"beta":0.5,"jobs":[{"p":4},{"p":6,"beta":9}]}`, want: "4/2/0.5 6/2/9"},
		{name: "numbers as names", file: `[{"id":7.10,"p":1.234,"alpha":1,"beta":2,"tags":["a}"]}]`, want: "7.10:1.234/1/2", note: "tags"},
		{name: "all digits", file: `[{"p":9007199254740993,"alpha":1,"beta":2}]`, want: "9007199254740993/1/2"},
		{name: "title in brackets", file: "[draft] plan\n" + head + twoRows, want: named, note: "skipped"},
		{name: "null", file: "[\n" + saw + ",\n" + `{"p":null,"alpha":1,"beta":2}]`, want: "error: line 3: job 2: the length is missing"},
		{name: "true", file: `[{"p":true}]`, want: "error: not a number"},
		{name: "missing key", file: "[" + saw + `,{"p":6,"alpha":3}]`, want: "error: job 2: no key gives the tardiness"},
		{name: "missing keys", file: "[" + saw + `,{"p":6}]`, want: "error: others have none"},
		{name: "repeated key", file: `[{"p":4,"p":5}]`, want: "error: both"},
		{name: "repeated list", file: `{"jobs":[],"jobs":` + jobs + `}`, want: "error: both"},
		{name: "uneven columns", file: `{"p":[4,6],"alpha":[1],"beta":[2,5]}`, want: "error: differ in length"},
		{name: "wrong count", file: `{"n":3,"jobs":` + jobs + `}`, want: "error: 3 jobs are announced"},
		{name: "shared weight", file: `{"late_cost":3,"jobs":[{"p":4}]}`, want: "error: earliness penalty"},
		{name: "cut short", file: "[\n" + saw + ",\n{", want: "error: line 3: the JSON is malformed"},
		{name: "trailing comma", file: "[" + saw + ",]", want: "error: malformed"},
		{name: "no jobs key", file: `{"stuff":[1]}`, want: `error: no "jobs"`},
		{name: "later version", file: `{"cddsolve_format":4,"jobs":[]}`, want: "error: later release"},
	})
}

func TestEncodings(t *testing.T) {
	encoded := func(e encoding.Encoding, name string) string {
		text, err := e.NewEncoder().String(head + name + ",4,1,2\n")
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	runJobCases(t, []jobCase{
		{name: "UTF-8 mark", file: encoded(unicode.UTF8BOM, "Säge"), want: "Säge:4/1/2"},
		{name: "UTF-16BE", file: encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "Säge🔧"), want: "Säge🔧:4/1/2"},
		{name: "UTF-16LE unmarked", file: encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "Säge"), want: "Säge:4/1/2", note: "UTF-16LE"},
		{name: "UTF-32", file: encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "Säge"), want: "Säge:4/1/2"},
		{name: "Western", file: encoded(charmap.Windows1252, "Größe €"), want: "Größe €:4/1/2", note: "Windows-1252"},
		{name: "mixed", file: "\ufeff" + head + "Säge \xe9,4,1,2", want: "Säge é:4/1/2", note: "Windows-1252"},
		{name: "Cyrillic", file: encoded(charmap.Windows1251, "Сверло"), want: "error: line 2: the text is neither"},
		{name: "Cyrillic, named", file: encoded(charmap.Windows1251, "Сверло"), options: format.Options{Encoding: "cp1251"}, want: "Сверло:4/1/2"},
		{name: "Japanese, named", file: encoded(japanese.ShiftJIS, "表ポ"), options: format.Options{Encoding: "cp932"}, want: "表ポ:4/1/2"},
		{name: "wrongly named", file: encoded(charmap.Windows1252, "Säge"), options: format.Options{Encoding: "utf-8"}, want: "error: line 2: the text is not valid"},
		{name: "unknown name", file: head, options: format.Options{Encoding: "morse"}, want: "error: --encoding"},
		{name: "binary", file: "\x7fELF\x02\x01\x01\x00", want: "error: not plain text"},
		{name: "old Excel", file: "\xd0\xcf\x11\xe0\xa1\xb1", want: "error: .xls"},
	})
}
