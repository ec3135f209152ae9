package modeldata

import (
	"encoding/json"
	"strings"
	"testing"
)

var cases = []struct {
	text     string
	language Language
	want     string
}{
	{"% five jobs\nn = 2; d = 14;\np = [6,\n 3.50];", MiniZinc, "{\n\"n\":2,\"d\":14,\n\"p\":[6,\n3.5]}"},
	{`JOB = {Saw, Drill}; MACHINES = 1..2; p = array1d(JOB, [6, 3,])`, MiniZinc, `{"name":["Saw","Drill"],"machines":2,"p":[6,3]}`},
	{`Jobs = 1..2; m = 3; due = [-1, 5];`, MiniZinc, `{"machines":3,"due":[-1,5]}`},
	{`/* data */ nbMachines = 2; names = ["a; b" "7"]; p = [6 3];`, OPL, `{"machines":2,"names":["a; b","7"],"p":[6,3]}`},
	{"n = 2;\nsetup = [| 0, 1 | 1, 0 |];", MiniZinc, `error: "setup" is more than`},
	{`p = [2*3, 4];`, MiniZinc, `error: "p" is more than`},
	{`Jobs = {<1, 6>, <2, 3>};`, OPL, `error: "Jobs" is more than`},
	{"int: n = 2;\narray[1..n] of int: p = [6, 3];", MiniZinc, "error: part of a model"},
	{
		"data; param d := 14; set JOBS := a b; param p := b 3 a 6; param w default 1 := [b] 5; end; # done", AMPL,
		`{"d":14,"p":[6,3],"w":[1,5],"name":["a","b"]}`,
	},
	{"param: J: p alpha := 1 6 2, 2 3 4;", AMPL, `{"p":[6,3],"alpha":[2,4],"name":[1,2]}`},
	{"param p := 1 6 2 3; param w := 1 5;", AMPL, `error: "w" has no value for the job "2"`},
	{"param p: 1 2 := 1 6 2 2 3 4;", AMPL, `error: "p" is more than`},
	{"set PREC := (1,2); param p := 1 6 2 3;", AMPL, `error: "PREC" is more than`},

	{"d = 14\n6;2;5\n3;4;1", "", ""},
	{"job;p;note\nSaw;4;x=[1]", "", ""},
	{`{"note":"a; p = [1]"}`, "", ""},
}

func TestToJSON(t *testing.T) {
	for _, c := range cases {
		if language := Detect(c.text); language != c.language {
			t.Errorf("%q is taken for %q", c.text, language)
		}
		if c.language == "" {
			continue
		}
		got, err := ToJSON(c.text, c.language)
		if cause, fails := strings.CutPrefix(c.want, "error: "); fails != (err != nil) || fails && !strings.Contains(err.Error(), cause) || !fails && got != c.want {
			t.Errorf("%q: got %s, %v", c.text, got, err)
		}
	}
}

func FuzzToJSON(f *testing.F) {
	for _, c := range cases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, language := range []Language{Detect(text), MiniZinc, AMPL} {
			if got, err := ToJSON(text, language); err == nil && !json.Valid([]byte(got)) {
				t.Errorf("%q became %s", text, got)
			}
		}
	})
}
