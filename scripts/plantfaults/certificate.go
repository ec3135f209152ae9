package main

import (
	"cmp"
	"slices"
	"strings"
)

// The faults of the certificate's frame and of the version 1 checker: at least one for each guard. The lying prover
// must catch those that let a false bound pass. The others break a rule of the format, or a limit.
func plainCheckerFaults() []fault { return slices.Concat(frameFaults(), caseFaults(), boundFaults()) }

const checkers = "verify/certificate/internal/"

var (
	lie        = tests{checkers + "plain", "TestALyingProver"}
	refusals   = tests{checkers + "plain", "TestRefusals|TestLimits"}
	framing    = tests{checkers + "frame", "Test"}
	arithmetic = tests{checkers + "exact", "AtTheEdges"}
)

// guard is a fault of a certificate's checker, in short.
type guard struct {
	name         string
	catchers     tests
	right, wrong string
}

func guardsOf(file string, guards []guard) (faults []fault) {
	folder, _, _ := strings.Cut(file, "/")
	checker := cmp.Or(map[string]string{"shops": "shop", "factories": "factory"}[folder], "plain") + " checker: "
	for _, g := range guards {
		faults = append(faults, fault{name: checker + g.name, file: checkers + file, right: g.right, wrong: g.wrong, catchers: g.catchers})
	}
	return faults
}

func frameFaults() []fault {
	return slices.Concat(
		guardsOf("frame/frame.go", []guard{
			{"any first line will do", framing,
				`if r.Expect("cddsolve-certificate") != nil {`, `if r.Expect("cddsolve-certificate") != nil && false {`},
			{"there is a version 0", framing,
				"r.LastNumber(1, math.MaxInt64)", "r.LastNumber(0, math.MaxInt64)"},
			{"the last line may be missing", framing,
				`"end"); err != nil {`, `"end"); false {`},
			{"text may follow the end", framing,
				"return bound, r.finish()", "return bound, nil"},
			{"a failed read is a verdict", framing,
				"case lines.failure != nil:", "case false:"},
			{"a cancelled check gives a verdict", framing,
				"case ctx.Err() != nil:", "case false:"},
			{"a lack of memory is a verdict", framing,
				"case errors.Is(err, ErrMemory):", "case false:"},
			{"any memory fits", framing,
				"return bytes <= b.memory", "return true"},
		}),
		guardsOf("frame/reader.go", []guard{
			{"a word may come from the next line", framing,
				"if !r.more {", "if false {"},
			{"the last word needs no end of line", framing,
				`return "", errCutShort`, "r.more = false\n\t\t\treturn string(word[:length]), nil"},
			{"the file may be a byte too large", framing,
				"r.size > MaxBytes", "r.size > MaxBytes+1"},
			{"a word may be a byte too long", framing,
				"const maxWord = 80", "const maxWord = 81"},
			{"a line may have more words", framing,
				"if r.more {", "if false {"},
			{"a read that fails within a word is a verdict", framing,
				"if err != io.EOF {", "if false {"},
			{"a read that fails after the end is ignored", framing,
				"case err != io.EOF:", "case false:"},
			{"a fixed line may have more words", framing,
				"return r.EndLine()", "return nil"},
			{"a last number need not be last", framing,
				"err = r.EndLine()", "_ = r.EndLine()"},
			{"any line is the expected one", framing,
				"err == nil && found != step", `err == nil && found == ""`},
			{"any word is the expected one", framing,
				"if found != want {", `if found == "" {`},
			{"a word that is no number counts as 0", framing,
				"err != nil || x < least", "err != nil && false || x < least"},
			{"a number may be one too low", framing,
				"x < least ||", "x+1 < least ||"},
			{"a number may be one too high", framing,
				"x > most {", "x-1 > most {"},
		}),
		guardsOf("exact/exact.go", []guard{
			{"a sum wraps", arithmetic,
				" || int64((high^a.high)&(high^b.high)) < 0", ""},
			{"a difference wraps", arithmetic,
				" || int64((a.high^high)&(a.high^b.high)) < 0", ""},
			{"a product wraps", arithmetic,
				"top != signWord(high)", "top != signWord(high) && false"},
			{"a sum ignores a large term", arithmetic,
				"b.large != nil || int64((high^a.high)", "int64((high^a.high)"},
			{"a difference ignores a large term", arithmetic,
				"b.large != nil || int64((a.high^high)", "int64((a.high^high)"},
			{"a product ignores a large factor", arithmetic,
				"a.large != nil || top", "top"},
			{"a quotient ignores a large dividend", arithmetic,
				"a.large == nil && divisor.isInt64()", "divisor.isInt64()"},
			{"a quotient cuts its divisor to a word", arithmetic,
				" && divisor.isInt64()", ""},
			{"a comparison ignores a large number", arithmetic,
				"a.large != nil || b.large != nil {", "a.large != nil {"},
			{"a large number passes for a word", arithmetic,
				"a.large == nil && a.high ==", "a.high =="},
			{"a quotient may take the sign bit", arithmetic,
				"int64(high) >= 0 {", "true {"},
			{"a quotient may need three words", arithmetic,
				"top^flip < divisor.low", "true"},
			{"a large number is cut to 128 bits", arithmetic,
				"if !high.IsInt64() {", "if false {"},
		}),
	)
}

func caseFaults() []fault {
	return slices.Concat(
		guardsOf("plain/check.go", []guard{
			{"the digest is not compared", refusals,
				"digest.Sum(nil))); err != nil {", "digest.Sum(nil))); false {"},
			{"the due date is not compared", refusals,
				"fmt.Sprint(in.DueDate)); err != nil {", "fmt.Sprint(in.DueDate)); false {"},
			{"any line may state the bound", refusals,
				`err := c.Expect("bound")`, "_, err := c.NextStep()"},
			{"the bound may be negative", refusals,
				"c.LastNumber(0, int64", "c.LastNumber(-1, int64"},
			{"the bound may pass the cost limit", refusals,
				"int64(problem.CostLimit))", "int64(problem.CostLimit)+1)"},
			{"a bound of 1 needs no steps", refusals,
				"done := c.bound == 0", "done := c.bound <= 1"},
			{"steps ignore the clock", refusals,
				"c.budget.Err(); err != nil {", "c.budget.Err(); false {"},
			{"open cases take no memory", refusals,
				"int64(len(c.open))*openBytes + ", ""},
			{"changes take no memory", refusals,
				" + int64(len(c.undo))*changeBytes", ""},
			{"a step may have more words", refusals,
				"err = c.EndLine()", "_ = c.EndLine()"},
			{"a point outlives a change of the case", lie,
				"c.tangent = nil", "_ = c.tangent"},
			{"the second part of a case is skipped", lie,
				"case closed && len(c.open) == 0:", "case closed:"},
			{"the second part of a case is the first again", lie,
				"c.open[len(c.open)-1]()\n", ""},
			{"the end closes a case", refusals,
				`err = fmt.Errorf("%d cases are still open", len(c.open)+1)`, "closed = true"},
			{"an unknown step is skipped", refusals,
				`err = errors.New("there is no such step")`, `_ = errors.New("there is no such step")`},
		}),
		guardsOf("plain/space.go", []guard{
			{"jobs of length 0 get a number", refusals,
				"if job.Length == 0 {", "if false {"},
			{"the due date is cut below the total length", lie,
				"min(int64(in.DueDate), s.total)", "min(int64(in.DueDate), max(s.total-1, 0))"},
			{"jobs with β = 1 go last too", lie,
				"if k.weight[tardy] == 0 {", "if k.weight[tardy] <= 1 {"},
			{"a job of length 2 is no candidate", lie,
				"k.length > 1 &&", "k.length > 2 &&"},
			{"no job straddles a due date of 1", lie,
				"0 < s.due &&", "1 < s.due &&"},
			{"no job straddles just before the end", lie,
				"s.due < s.total\n", "s.due < s.total-1\n"},
			{"the orders go by weight, not by ratio", lie,
				"cmp.Compare(b.weight[side]*a.length, a.weight[side]*b.length)", "cmp.Compare(b.weight[side], a.weight[side])"},
			{"going back keeps the straddler", lie,
				"s.undo[:mark], straddler", "s.undo[:mark], cmp.Or(s.straddler, straddler)"},
			{"going back keeps the last change", lie,
				"slices.Backward(s.undo[mark:])", "slices.Backward(s.undo[mark:max(mark, len(s.undo)-1)])"},
			{"the least load beside a straddler is one too high", lie,
				"room-s.straddler.most)", "room-s.straddler.most+1)"},
			{"the most load beside a straddler is one too low", lie,
				"room-s.straddler.least)", "room-s.straddler.least-1)"},
			{"the early jobs may not fill the room", lie,
				"return 0, min(freeLoad, room)", "return 0, min(freeLoad, room-1)"},
		}),
		guardsOf("plain/lists.go", []guard{
			{"there is a kind 0", refusals,
				"frame.Parse(word, 1, int64(len(s.kinds)))", "frame.Parse(word, 0, int64(len(s.kinds)))"},
			{"there is one kind more", refusals,
				"int64(len(s.kinds)))", "int64(len(s.kinds))+1)"},
			{"a kind needs no free job", refusals,
				"k.free > 0 {", "k.free >= 0 {"},
			{"a kind may be listed twice", refusals,
				"if l.named[k.index] {", "if false {"},
			{"a listed value may be negative", refusals,
				"frame.Parse(text, 0, value)", "frame.Parse(text, -1, value)"},
			{"a listed value may pass the free jobs", refusals,
				"frame.Parse(text, 0, value)", "frame.Parse(text, 0, value+1)"},
		}),
		guardsOf("plain/parts.go", []guard{
			{"the due date may be lifted at any step", refusals,
				`if c.previous != "" {`, "if false {"},
			{"a lifted due date is one short", lie,
				"c.due = c.total", "c.due = c.total - 1"},
			{"candidates outlive a lifted due date", refusals,
				"k.candidate = false", "_ = k"},
			{"a case with one load counts as empty", lie,
				"least <= most {", "least < most {"},
			{"a branch may take a candidate", lie,
				"if k.candidate {", "if false {"},
			{"a branch may commit no job", refusals,
				"c.Number(1, k.free)", "c.Number(0, k.free)"},
			{"a branch may commit more jobs than are free", refusals,
				"c.Number(1, k.free)", "c.Number(1, k.free+1)"},
			{"a branch skips a count below", lie,
				"k.free-count+1)", "min(k.free-count+2, k.free))"},
			{"a branch skips a count above", lie,
				"c.commit(k, early, count)", "c.commit(k, early, min(count+1, k.free))"},
			{"any kind may straddle", refusals,
				"if !k.candidate {", "if false {"},
			{"one excluded kind excludes the first too", lie,
				"func() { c.change(k).candidate = false }", "func() { c.change(k).candidate, c.change(c.kinds[0]).candidate = false, false }"},
			{"candidates remain beside a straddler", refusals,
				"if other.candidate {", "if other == k {"},
			{"the straddler stays free too", lie,
				"c.change(k).free--", ""},
			{"a straddler has at least 2 early", lie,
				"straddler{k, 1, k.length - 1}", "straddler{k, 2, k.length - 1}"},
			{"a straddler has at least 2 tardy", lie,
				"straddler{k, 1, k.length - 1}", "straddler{k, 1, k.length - 2}"},
			{"a split needs no straddler", refusals,
				"if c.straddler.kind == nil {", "if false {"},
			{"a split may lie below the range", refusals,
				"c.Number(c.straddler.least, ", "c.Number(c.straddler.least-1, "},
			{"a split may lie at the top of the range", refusals,
				"c.straddler.most-1)", "c.straddler.most)"},
			{"a split skips a part above", lie,
				"least = part + 1", "least = part + 2"},
			{"a split skips a part below", lie,
				"c.straddler.most = part", "c.straddler.most = part - 1"},
		}),
	)
}
