package factories_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/samples"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// paint has the optimum 16: the wall, a changeover, and the door. With a deadline of 7 for both it has no plan.
func paint(deadline problem.Time) *problem.Factory {
	f := problem.NewFactory(&problem.Shop{Due: problem.At(3), Jobs: []problem.Job{{Length: 3, Beta: 2}, {Length: 4, Beta: 4}}})
	f.SetFamily(0, "Red")
	f.SetFamily(1, "White")
	f.AddChangeover(problem.Changeover{From: "Red", To: "White", Machine: problem.AllMachines, Time: 4, Cost: 10})
	f.AddChangeover(problem.Changeover{From: "White", To: "Red", Machine: problem.AllMachines, Time: 1, Cost: 2})
	for j := 0; j < 2 && deadline > 0; j++ {
		f.SetDeadline(j, deadline)
	}
	return f
}

// routed has the optimum 6: its first job would like to end at 9, and the second that waits for it at 6.
func routed() *problem.Factory {
	f := problem.NewFactory(&problem.Shop{
		Machines: 2, Jobs: []problem.Job{{Length: 3, Alpha: 1, Beta: 1}, {Length: 3, Beta: 2}},
		Terms: []problem.Terms{{Due: new(problem.At(9))}, {Due: new(problem.At(6))}},
	})
	f.AddPredecessor(1, problem.Predecessor{Job: 0})
	return f
}

func textOf(f *problem.Factory, bound problem.Cost, steps string) string {
	return proptest.Claim(f, bound) + strings.ReplaceAll(steps, ";", "\n") + "\n"
}

// Every release must accept these unchanged.
func TestShortProofsOfEachKind(t *testing.T) {
	for _, c := range []struct {
		factory *problem.Factory
		bound   problem.Cost
		steps   string
	}{
		{paint(0), 16, "search;next 1 1;closed;next 2 1;next 1 1;closed;closed;closed"},
		{paint(0), 16, "network 1 1 13 17;waits;class 12 0 2 1 1;state 1;state 2;cut 1 0 12 1 1 2;closed"},
		{paint(0), 4, "shop;parts 1;part 4 2;earnings 0 4"},
		{paint(0), 10, "shop;earnings 0 8 12"},
		{routed(), 6, "capacity 3 1 2 0;class 1 2;rates 0;closed"},
		{paint(0), 6, "capacity 2 1 0 0;class 1;rates 2 1;closed"},
		{paint(6), problem.CostLimit, "load 1 2"},
		{paint(7), problem.CostLimit, "conflict 2 2 1;search;next 1 1;closed;next 2 1;closed;closed"},
		{routed(), 6, "search;next 1 1;next 2 1;closed;next 2 2;until 1 2;flows 0 0 1;closed;closed;closed"},
	} {
		text := textOf(c.factory, c.bound, c.steps+";end")
		if bound, err := proptest.Proved(c.factory, text); bound != c.bound || err != nil {
			t.Errorf("%s proves %d: %v", c.steps, bound, err)
		}
	}
}

func requireRefusal(t *testing.T, f *problem.Factory, text string, line int, cause string) {
	t.Helper()
	_, err := proptest.Proved(f, text)
	if refusal, is := errors.AsType[*certificate.StepError](err); !is || refusal.Line != line || !strings.Contains(refusal.Cause, cause) {
		t.Errorf("got %v, want %q in line %d of\n%.400s", err, cause, line, text)
	}
}

// The last line of each row is the one at fault.
func TestRefusalsNameTheLineAndCause(t *testing.T) {
	const (
		tolled  = "search;prices 1 0 0;tolls"
		placed  = "search;next 1 1;next 2 2;"
		waited  = "network 1 1 0 0;waits;"
		stated  = waited + "class 9 0 2 1 1;state 1;state 2;"
		tooHigh = " 2199023255553"
	)
	for _, c := range []struct {
		factory *problem.Factory
		bound   problem.Cost
		causes  map[string]string
	}{
		{paint(0), 17, map[string]string{
			"guess":                       "no such kind of proof",
			"end":                         "no such kind of proof",
			"search 1":                    "too many words",
			"search;closed":               "leave room for a plan",
			"search;end":                  "no such step",
			"search;until 1 1":            "no such step",
			"search;next 3 1":             "from 1 to 2",
			"search;next 1 2":             "from 0 to 1",
			"search;next 1 0":             "cannot come next",
			"search;next 1 1;next 1 1":    "cannot come next",
			"search;next 2 1;closed":      "leave room for a plan",
			"search;next 1 1;closed 1":    "too many words",
			"search;like 1":               "from 1 to 0",
			"search;keep 2 1;like 1":      "not closed yet",
			"search;prices 0 0 0":         "from 1 to",
			"search;prices 1 0":           "ends too soon",
			"search;prices 1 0 0 0":       "too many words",
			"search;prices 1 0" + tooHigh: "to 2199023255552",
			tolled + ";grids 0 1":         "from 1 to",
			tolled + ";grids 1 65537":     "from 0 to 65536",
			tolled + ";grids 1 1 1":       "too many words",

			tolled + ";grids 4611686018427387904 2":                           "from 0 to 1",
			"search;keep 1 1;closed;next 2 1;like 1":                          "placed other jobs",
			"search;next 2 1;next 1 1;next 1 1":                               "no such step",
			"search;next 2 1;next 1 1;closed":                                 "leave room for a plan",
			"search;next 1 1;keep 2 1;closed;closed;next 2 1;next 1 1;like 1": "may cost more",

			"network 0 1 0 0":                                         "from 1 to",
			"network 1 1 0 0 0":                                       "too many words",
			waited + "closed":                                         `expected "class"`,
			waited + "class 9 0 2 0 2":                                "from 1 to 1",
			waited + "class 9 0 2 0 1 1":                              "in a class already",
			waited + "class 9 0 1 0 1;state 1 2":                      "another family",
			waited + "class 9 1 1 0 1;state 1 1":                      "named twice",
			waited + "class 9 1 1 0 1;state 1":                        "in no state",
			stated + "cut -1 0 9 1 1":                                 "from 0 to",
			stated + "cut 1 0 10 1 1":                                 "from 0 to 9",
			stated + "cut 1 0 9 1 3":                                  "from 1 to 2",
			stated + "cut 1 0 9 1 1 1":                                "a state twice",
			stated + "cut 100000000000000000 0 9 1 1":                 "could pass 2^60",
			stated + "cut 0 0 9 1 1;closed":                           "prove only 0/1",
			"network 4611686018427387904 1 0 0;waits;class 2 0 2 0 1": "past 2^62",

			"load 1 2":       "have time",
			"load 1 1":       "names a job twice",
			"conflict 3 1 2": "from 1 to 2",
			"conflict 2 1":   "ends too soon",
			"conflict 1 1 1": "names a job twice",

			"conflict 2 1 2;shop":                          "no such kind of proof",
			"shop 1":                                       "too many words",
			"shop;search":                                  `expected "rents"`,
			"shop;earnings 0 -1 0":                         "from 0 to",
			"shop;earnings 0 2305843009213693952 0":        "from 0 to",
			"shop;earnings 0 8 12":                         "do not prove the bound",
			"shop;parts 3":                                 "from 1 to 2",
			"shop;parts 1;part 16 1 2":                     "fall short by 1",
			"shop;parts 1;part 17 1 2;parts 1":             `expected "rents"`,
			"shop;parts 2;part 4 2;earnings 0 4;part 13 2": "named twice",
			"shop;parts 2;part 5 2;earnings 0 4":           "do not prove the bound",
		}},
		{paint(7), problem.CostLimit, map[string]string{
			"shop":                                  "no such kind of proof",
			"load 1 2":                              "have time",
			"search;next 1 1;next 2 1":              "cannot come next",
			"conflict 1 1 2;search;next 1 1;closed": "leave room for a plan",
		}},
		{routed(), 7, map[string]string{
			"search;next 2 1":                                         "cannot come next",
			tolled + " 1 1 0 0 0":                                     "from 1 to 0",
			tolled + " 2 1 16 0 0":                                    "from 0 to 15",
			tolled + " 2 1 0 -1 0":                                    "from 0 to",
			tolled + " 2 1 0 0 2199023255552":                         "add up to more than",
			placed + "until 1 -1":                                     "from 0 to 15",
			placed + "flows 0 0 1":                                    "leave room for a plan",
			placed + "flows 0 0 -1":                                   "from 0 to",
			"capacity 1 1 0 1":                                        "parent does not wait",
			"capacity 1 1 2 0;class 1;rates;closed":                   `expected "class"`,
			"capacity 1 1 2 0;class 1 2;rates -1":                     "from 0 to",
			"capacity 1 1 2 0;class 1 2;rates 1152921504606846976":    "could pass 2^61",
			"capacity 1 1 2 0;class 1 2;rates;closed":                 "prove only 6/1",
			"network 1 1 0 0;waits 2 1 3 -1":                          "from 0 to",
			placed + strings.Repeat("until 1 9;", 4096) + "until 1 9": "too deep",
		}},
	} {
		for steps, cause := range c.causes {
			requireRefusal(t, c.factory, textOf(c.factory, c.bound, steps), 4+strings.Count(steps, ";"), cause)
		}
	}
}

func TestLimitsOnNumbersAndSize(t *testing.T) {
	dear := problem.NewFactory(&problem.Shop{Jobs: []problem.Job{{Length: 1 << 30, Beta: 1 << 30}}})
	requireRefusal(t, dear, textOf(dear, 1<<60+1, "search;prices 5 0"), 5, "past 2^62")
	// The limits of the plain problem are wider than those of a factory.
	wide := problem.NewFactory(&problem.Shop{Due: problem.At(1 << 59), Jobs: []problem.Job{{Length: 1, Alpha: 1 << 20, Beta: 1}}})
	requireRefusal(t, wide, textOf(wide, 1, "search"), 4, "too large")
	many := problem.NewFactory(&problem.Shop{Jobs: slices.Repeat([]problem.Job{{Length: 1}}, 1025)})
	requireRefusal(t, many, textOf(many, 1, "search"), 4, "at most 1024 jobs")
	empty := problem.NewFactory(&problem.Shop{})
	for steps, cause := range map[string]string{
		"search;closed": "leave room", "load": "have time", "shop;earnings 0": "do not prove",
		"network 1 1;waits;class 0 0 0 0 1;closed": "only 0/1", "capacity 1 1;class 1;rates;closed": "only 0/1",
	} {
		requireRefusal(t, empty, textOf(empty, 1, steps), 4+strings.Count(steps, ";"), cause)
	}
	unlike := routed()
	unlike.AddPause(problem.Pause{From: 1, To: 2})
	requireRefusal(t, unlike, textOf(unlike, 1, "network 1 1 0 0;waits;class 9 0 2 0 1 2"), 6, "unlike the first")
}

func TestACertificateIsForOneFactory(t *testing.T) {
	requireRefusal(t, paint(99), textOf(paint(0), 0, "end"), 2, "made for another factory")
	// A shop's bound holds for its factory too, but the file is not the one that was asked for.
	_, text := certify(t, "the shop", problem.NewFactory(routed().Base()), solver.Options{})
	requireRefusal(t, routed(), text, 1, "version 2 knows nothing of predecessors")
}

func TestLimitsOnTimeAndMemory(t *testing.T) {
	f := paint(0)
	for _, steps := range []string{
		"search;prices 1 0 0;tolls;grids 1 65536",
		"network 1 1 0 0;waits;class 1000000000 0 2 0 1;state 1",
		"search;" + strings.Repeat("keep 1 1;closed;", 5000) + "closed",
	} {
		if _, err := certificate.CheckFactory(t.Context(), f, strings.NewReader(textOf(f, 17, steps)), 1<<19); !errors.Is(err, certificate.ErrMemory) {
			t.Errorf("%.60s: %v", steps, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := certificate.CheckFactory(ctx, f, strings.NewReader(textOf(f, 16, "search")), 1<<30); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// frozenBounds are those of the solver's certificates in testdata. Every release must accept them unchanged.
var frozenBounds = map[string]problem.Cost{"works": 308, "timed": 27, "seconds": 905868}

func frozen(t *testing.T, name string) (*problem.Factory, string) {
	all, err := samples.Load("testdata/" + name + ".json")
	text, unread := os.ReadFile("testdata/" + name + ".cert")
	if err := errors.Join(err, unread); err != nil {
		t.Fatal(err)
	}
	return all[0].Factory, strings.ReplaceAll(string(text), "\r\n", "\n")
}

func TestFrozenCertificatesStillCheck(t *testing.T) {
	for name, want := range frozenBounds {
		f, text := frozen(t, name)
		for _, text := range []string{text, strings.ReplaceAll(text, "\n", "\r\n")} {
			if bound, err := proptest.Proved(f, text); bound != want || err != nil {
				t.Errorf("%s gave %d, %v", name, bound, err)
			}
		}
	}
}

func TestACutCertificateIsRefused(t *testing.T) {
	f, text := frozen(t, "timed")
	for length := len("cddsolve-certificate "); length < len(text); length++ {
		requireRefusal(t, f, text[:length], 1+strings.Count(text[:length], "\n"), "cut short")
	}
}

func TestAnAlteredCertificateProvesNoMore(t *testing.T) {
	f, text := frozen(t, "timed")
	random, words := rand.New(rand.NewPCG(1, 2)), strings.Fields(proptest.StepsOf(text))
	opening := proptest.Claim(f, frozenBounds["timed"]+1)
	for range 1500 {
		lines := strings.SplitAfter(proptest.StepsOf(text), "\n")
		for range 1 + random.IntN(3) {
			at, other := random.IntN(len(lines)-1), random.IntN(len(lines)-1)
			switch own := strings.Fields(lines[at]); random.IntN(4) {
			case 0:
				lines = slices.Delete(lines, at, at+1)
			case 1:
				lines = slices.Insert(lines, at, lines[other])
			default:
				own[random.IntN(len(own))] = words[random.IntN(len(words))]
				lines[at] = strings.Join(own, " ") + "\n"
			}
		}
		_, err := proptest.Proved(f, opening+strings.Join(lines, ""))
		if _, named := errors.AsType[*certificate.StepError](err); !named {
			t.Fatalf("got %v for\n%s", err, strings.Join(lines, ""))
		}
	}
}
