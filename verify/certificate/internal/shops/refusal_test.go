package shops_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

// threeJobs has two classes and the optimum 4: two of the jobs end on time, and the third ends 2 early.
func threeJobs() *problem.Shop {
	job := problem.Job{Length: 2, Alpha: 2, Beta: 3}
	return &problem.Shop{Jobs: []problem.Job{job, job, job}, Due: problem.At(4), Machines: 2, Breaks: []problem.Break{{From: 5, To: 6}}}
}

func TestRefusalsNameTheLineAndCause(t *testing.T) {
	const (
		rents  = "rents 0 0 0 1;rates 0;rates 0;"
		built  = rents + "build 4;"
		priced = built + "prices 0 0 0 0;"
		parted = built + "start 1 99;"
	)
	// Each row claims 5. Its last line is the one at fault.
	for steps, cause := range map[string]string{
		"build 4":                       `expected "rents" here`,
		"rents 61 0 0 1":                "from 0 to 60",
		"rents -1 0 0 1":                "from 0 to 60",
		"rents 0 -1 0 1":                "from 0 to 2305843009213693952",
		"rents 0 0 62 1":                "from 0 to 61",
		"rents 0 0 61 3":                "from 1 to 2",
		"rents 0 0 0 0":                 "from 1 to",
		"rents 0 0 0 1 1":               "too many words",
		"rents 0 0 0 1;rates -1":        "from 0 to",
		"rents 0 0 0 2;rates 1":         "ends too soon",
		"rents 0 0 0 1;rates 1 1":       "too many words",
		"rents 0 0 0 1;rates 0;build 4": `expected "rates" here`,
		"rents 0 0 59 2;rates 1 2":      "add up to more than",

		rents + "rates 0":                   `expected "build" or "closed"`,
		rents + "closed":                    "the rents do not prove the bound",
		rents + "build 3":                   "only plans that cost up to 3, and the bound needs all up to 4",
		rents + "build 4 4":                 "too many words",
		rents + "build 4611686018427387905": "from 0 to 4611686018427387904",

		built + "build 4":                          "no such step",
		built + "end":                              "1 cases are still open",
		built + "closed":                           "leave room for a plan below the bound",
		built + "drop 4":                           "no prices yet",
		built + "watch 4 1":                        "no prices yet",
		built + "sweep":                            "no prices yet",
		built + "pair 1":                           "too many words",
		built + "prices 61 0 0 0":                  "from 0 to 60",
		built + "prices 0 0 0":                     "ends too soon",
		built + "prices 0 0 0 0 0":                 "too many words",
		built + "prices 58 0 0 0":                  "too large for this graph",
		built + "prices 0 576460752303423489 0 0":  "to 576460752303423488",
		built + "prices 0 -576460752303423489 0 0": "from -576460752303423488",
		built + "prices 0 576460752303423488 576460752303423488 0": "too large for this graph",
		built + "start 0 1":   "from 1 to 3",
		built + "start 4 1":   "from 1 to 3",
		built + "start 1 -1":  "from 0 to",
		built + "start 1 1 1": "too many words",
		built + "class 1 0":   "from 1 to 2",
		built + "class 1 3":   "from 1 to 2",

		priced + "drop 3":                   "only plans that cost up to 3",
		priced + "drop 4611686018427387904": "too large for this graph",
		priced + "watch 3 1":                "only plans that cost up to 3",
		priced + "watch 4":                  "ends too soon",
		priced + "watch 4 1 2 1":            "names a job twice",
		priced + "sweep":                    "finds a plan that costs less than the bound",
		priced + "start 1 99;sweep":         "no prices yet",

		built + "tilt 9 0 0 0 0":                    "no prices yet",
		priced + "tilt 2147483648 0 0 0 0":          "from 0 to 2147483647",
		priced + "tilt 9 10 0 0 0":                  "from 0 to 9",
		priced + "tilt 9 0 0 0":                     "ends too soon",
		priced + "tilt 9 0 0 0 0 0":                 "too many words",
		priced + "tilt 9 0 192153584101141163 0 0":  "to 192153584101141162",
		priced + "tilt 9 0 -192153584101141163 0 0": "from -192153584101141162",

		parted + "end":                              "2 cases are still open",
		parted + "closed":                           "leave room",
		built + "class 1 1;class 1 2;closed 1":      "too many words",
		built + "class 1 1;class 1 2;closed;closed": "leave room",
	} {
		lines := strings.Split(steps, ";")
		requireRefusal(t, threeJobs(), claim(threeJobs(), 5, lines...), headerLines+len(lines), cause)
	}
}

func requireRefusal(t *testing.T, shop *problem.Shop, text string, line int, cause string) {
	t.Helper()
	_, err := check(shop, text)
	if verdict := refusal(err); verdict == nil || verdict.Line != line || !strings.Contains(verdict.Cause, cause) {
		t.Errorf("got %v, want line %d and %q, for\n%.2000s", err, line, cause, text)
	}
}

func TestRefusalsOfTheFirstAndLastLines(t *testing.T) {
	shop := threeJobs()
	proof := claim(shop, 4, "rents 0 0 0 1", "rates 0", "rates 0", "build 3", "prices 0 0 0 0", "sweep", "closed")
	if bound, err := check(shop, proof); bound != 4 || err != nil {
		t.Fatalf("the true proof gave %d, %v", bound, err)
	}
	for _, test := range []struct {
		old, new string
		line     int
		cause    string
	}{
		{"shop 3 2", "shop 4 2", 2, "made for another shop"},
		{"shop 3 2", "shop 3 1", 2, "made for another shop"},
		{"shop 3 2 ", "shop 3 2 0", 2, "made for another shop"},
		{"bound 4", "due 4", 3, `expected "bound" here`},
		{"bound 4", "bound -1", 3, "from 0 to"},
		{"bound 4", "bound 4611686018427387905", 3, "to 4611686018427387904"},
		{"bound 4", "bound 0", 4, `expected "end" here`},
		{"closed", "closed now", 10, "too many words"},
		{"closed", "closed\nclosed", 11, `expected "end" here`},
	} {
		requireRefusal(t, shop, strings.Replace(proof, test.old, test.new, 1), test.line, test.cause)
	}
	overdue := &problem.Shop{Jobs: []problem.Job{{Length: 1, Beta: 1}}, Due: problem.At(-1)}
	requireRefusal(t, overdue, claim(overdue, 2, "rents 0 0 0 1", "rates 0", "closed now"), 6, "too many words")
}

func TestRefusalsOfWhatCouldOverflow(t *testing.T) {
	for _, in := range []problem.Instance{
		{Jobs: []problem.Job{{Length: 1, Beta: 1}}, DueDate: 1<<61 - 1},
		{Jobs: []problem.Job{{Length: 1, Alpha: 1 << 32, Beta: 1}}, DueDate: 1<<30 - 1},
		{Jobs: []problem.Job{{Length: 1, Alpha: 1, Beta: 1 << 32}}, DueDate: 1<<30 - 1},
	} {
		requireRefusal(t, in.Shop(), claim(in.Shop(), 1), headerLines, "too large for version 2")
		in.DueDate--
		requireRefusal(t, in.Shop(), claim(in.Shop(), 1), headerLines+1, `expected "rents" here`)
	}

	// The only machine must run both jobs, so a price below 0 raises the value of every path.
	two := &problem.Shop{Jobs: []problem.Job{{Length: 1, Beta: 1}, {Length: 1, Beta: 1}}, Due: problem.At(0)}
	requireRefusal(t, two, claim(two, 4, "rents 0 0 0 1", "rates 0", "build 3", "prices 0 -576460752303423488 0"), 7, "too large for this graph")
	// This cost wraps to 0 when it is shifted, and only the guard on an offer's own cost sees it.
	dear := &problem.Shop{Jobs: []problem.Job{{Length: 1, Beta: 16}}, Due: problem.At(0)}
	requireRefusal(t, dear, claim(dear, 17, "rents 0 0 0 1", "rates 0", "build 16", "prices 60 0"), 7, "too large for this graph")

	// A path of this shop runs two jobs. The tilts lower its value too far, raise it too far, and take it out of range.
	const third, half = 1 << 59 / 3, 1 << 59 / 2
	for _, test := range []struct{ price, move int64 }{{0, third}, {third, -third}, {half, 100}} {
		prices, tilt := fmt.Sprint("prices 0 ", test.price, test.price, test.price), fmt.Sprint("tilt 999 0 ", test.move, test.move, test.move)
		requireRefusal(t, threeJobs(), claim(threeJobs(), 5, append(noRents(threeJobs()), "build 4", prices, tilt, "sweep")...), 10, "too large for this graph")
	}

	many, watch := &problem.Shop{Due: problem.At(0)}, "watch 9999"
	for j := range 65 {
		many.Jobs, watch = append(many.Jobs, problem.Job{Length: 1, Beta: 1}), fmt.Sprint(watch, " ", j+1)
	}
	requireRefusal(t, many, claim(many, 10000, "rents 0 0 0 1", "rates 0", "build 9999", "prices 0"+strings.Repeat(" 0", 65), watch), 8, "too many words")
}
