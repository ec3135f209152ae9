package fuzz_test

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// readerOptions lets one fuzzed byte reach every option.
func readerOptions(choice byte) format.Options {
	return [...]format.Options{
		{},
		{Decimal: format.DecimalComma},
		{Decimal: format.DecimalPoint, JobIDs: format.FromZero},
		{Columns: "name,length,alpha,beta"},
		{Columns: "length=2,penalty=w"},
		{Columns: "-,start,name"},
		{Encoding: "shift_jis", JobIDs: format.ByName},
		{Separator: "space", Sheet: "1"},
	}[choice%8]
}

// checkRefusal wants every error that is not about an option to say where it is, in text that is safe to print.
func checkRefusal(t *testing.T, err error) {
	t.Helper()
	var located *format.Error
	if !errors.As(err, &located) && !strings.HasPrefix(err.Error(), "--") {
		t.Fatalf("the error names no file: %v", err)
	}
	if strings.Contains(err.Error(), "runtime error") || strings.Contains(err.Error(), "%!") && !strings.Contains(err.Error(), `"`) {
		t.Fatalf("the error hides a fault of the reader: %v", err)
	}
	checkPrintable(t, err.Error())
}

func checkPrintable(t *testing.T, message string) {
	t.Helper()
	if strings.ContainsFunc(message, unicode.IsControl) {
		t.Fatalf("a message holds a control character: %q", message)
	}
}

// checkJobFile wants a refusal, or valid lists that the text formats write and read back unchanged.
func checkJobFile(t *testing.T, file []byte, options format.Options) {
	t.Helper()
	lists, notes, err := format.ReadJobs(bytes.NewReader(file), "input", options)
	if err != nil {
		checkRefusal(t, err)
		return
	}
	if len(lists) == 0 {
		t.Fatal("neither a list nor an error")
	}
	for _, note := range notes {
		checkPrintable(t, note.String())
	}
	for _, list := range lists {
		if err := (&problem.Instance{Jobs: list.Jobs}).Validate(); err != nil {
			t.Fatal(err)
		}
	}
	checkJobsReadBack(t, format.JSON, lists)
	checkJobsReadBack(t, format.CSV, lists)
}

func checkJobsReadBack(t *testing.T, kind format.Kind, lists []format.JobList) {
	t.Helper()
	var file bytes.Buffer
	if err := format.WriteJobs(&file, kind, lists); err != nil {
		t.Fatal(err)
	}
	again, _, err := format.ReadJobs(bytes.NewReader(file.Bytes()), "written", format.Options{})
	if err != nil || !reflect.DeepEqual(inUserUnits(again), inUserUnits(lists)) {
		t.Fatalf("%s: %v\nwrote %q\nread  %q\nfrom %q", kind, err, inUserUnits(lists), inUserUnits(again), file.Bytes()[:min(file.Len(), 500)])
	}
}

func inUserUnits(lists []format.JobList) [][]string {
	all := make([][]string, len(lists))
	for i, list := range lists {
		for _, job := range list.Jobs {
			all[i] = append(all[i], job.Name, list.Scale.Time(job.Length).String(),
				list.Scale.Weight(job.Alpha).String(), list.Scale.Weight(job.Beta).String())
		}
		if list.DueDate != nil {
			all[i] = append(all[i], list.DueDate.String())
		}
	}
	return all
}

// FuzzReadJobs covers the encodings, OR-Library, delimited text and JSON.
func FuzzReadJobs(f *testing.F) {
	for choice, seed := range []string{
		"Week 9,,,\n,,,\njob,duration,early cost,late cost,due\n\"Saw, big\",4,1,2,7\n007,6.5,3,5,7\nTotal,10.5,,,\n\nthe end\n",
		"Auftrag;Dauer;alpha;beta\r\n;min;-;-\r\nS\xe4ge;1.234,5;0,5;2 \x80\r\n",
		"2\n2\n4 1 2\n6 3 5\n1\n7 7 7\n",
		"Saw,4,1,2;\nDrill,6,3,5;\n",
		"job\tx\tw\nSaw\t4\t1\n",
		`{"due_date":7,"jobs":[{"name":"S\u00e4ge","p":4,"alpha":1,"beta":2}]}`,
		`{"p":[4,6],"alpha":[1,3],"beta":[2,5],"d":[7,7]}`,
		"# d = 7\n# p alpha beta\n2\n4 1 2\n6 3 5\n",
		`{"alpha":1,"beta":2,"instances":[{"jobs":{"a":{"p":1}}},{"n":1,"jobs":[[4,1,2]]}]}`,
		"{\"due\":7}\n{\"p\":4}\n{\"p\":1e1}\n",
		"\xff\xfep\x00\n\x004\x00\n\x00",
		"sep=|\n|instance|p|\n|---|---|\n|a|4|\n|b|=\"6\"|\n",
	} {
		f.Add([]byte(seed), byte(0))
		f.Add([]byte(seed), byte(choice))
	}
	f.Fuzz(func(t *testing.T, file []byte, choice byte) { checkJobFile(t, file, readerOptions(choice)) })
}
