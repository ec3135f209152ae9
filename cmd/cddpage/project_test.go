package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// unitless needs to be told its unit. In hours it costs 3, and in minutes 0.
const unitless = "Start,2027-03-01 08:00\nJob,Duration,Early cost per hour,Late cost per hour,Due\nRye,2,0,1,2027-03-01 10:00\nBuns,3,0,1,2027-03-01 10:00\n"

func TestEveryChangeCanBeUndoneAndRedone(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", threeJobs)
	states := []string{p.shows("") + p.report.Head}
	for _, change := range []func(){
		func() { p.typeIn("D4", "1") },
		func() { p.typeIn("A5", "Pie\t1\t1\t1\t9\nTart\t2\t1\t1\t9") },
		func() { p.do("remove", rowsArgs{p.tab("").ID, []rowID{2, 5}}) },
		func() { p.set("break", "9..10", "30..31") },
		func() { p.do("assign", assignArgs{2, "penalty"}) },
		func() { p.open("other.csv", "Job,Duration,Due\nA,5,1\n") },
	} {
		change()
		if states = append(states, p.shows("")+p.report.Head); states[len(states)-1] == states[len(states)-2] || p.report.State != "proved" {
			t.Fatalf("change %d did nothing: %s", len(states)-1, p.status())
		}
	}
	p = p.reload()
	for _, want := range slices.Backward(states[:len(states)-1]) {
		p.undo()
		equal(t, p.shows("")+p.report.Head, want)
	}
	equal(t, p.view.Undo, "")
	for _, want := range states[1:] {
		p.do("travel", travelArgs{1})
		equal(t, p.shows("")+p.report.Head, want)
	}
	equal(t, p.solves, 0)
}

func TestRowsKeepTheirIdentity(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", threeJobs).typeIn("B4", "x")
	p.do("insert", rowsArgs{p.tab("").ID, []rowID{1}}).typeIn("A2", "Pie\t1\t1\t1\t9").do("remove", rowsArgs{p.tab("").ID, []rowID{3}})
	equal(t, p.shows(""), "Job,Duration,Early cost,Late cost,Due\nPie,1,1,1,9\nRye,4,1,5,9\nScones,x,4,3,9\n")
	if q := p.reading.Question; q.Row != 4 || q.Column != 2 || q.Table != p.tab("").ID {
		t.Errorf("the question is %+v", q)
	}
	p.typeIn("B4", "2").want("Proved")
	equal(t, len(p.tab("").Cells), 1)
}

func TestAnAnswerBelongsToItsTable(t *testing.T) {
	hours := func(p *planner) *planner {
		return p.want("One question").press(p.reading.Question.Choices, "Hours").want("Total cost 3")
	}
	p := newPlanner(t).open("weeks.xlsx", workbook(nil, "Week 1", unitless, "Week 2 ", strings.ReplaceAll(unitless, "Rye", "Oat")))
	hours(p.press(p.reading.Question.Choices, "Week 1")).typeIn("A3", "Spelt").set("hours", "Mon-Fri 08:00-16:00")
	p.press(p.tab("Week 2 ").Actions, "as the jobs").want("One question")
	p.press(p.reading.Question.Choices, "Minutes").want("Total cost 0", "not: before")
	equal(t, p.desk.now().jobs().setting("hours"), "Mon-Fri 08:00-16:00")
	solves := p.solves
	p.press(p.tab("Week 1").Actions, "as the jobs").want("Total cost 3")
	equal(t, strings.Contains(p.shows(""), "Spelt") && p.solves == solves, true)

	for _, second := range []string{unitless, unitless + "Pie,0,0,1,2027-03-01 10:00\n"} {
		p = hours(newPlanner(t).open("week.csv", unitless)).open("week.csv", second).want("One question")
		p.press(p.view.Notice.Actions, "same answers").want("Total cost 3")
	}
	hours(newPlanner(t).open("week.csv", unitless)).openAs(asTable, "more.csv", "Job,Set-up\nRye,30\nBuns,10\n").want("One question")
}

func TestCorrectionsFollowAnUpdatedCopy(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", threeJobs+"Pie,1,1,1,9\n").set("break", "30..31")
	p.typeIn("B2", "6").typeIn("B3", "7").typeIn("F1", "Note").typeIn("F4", "rush").typeIn("A6", "Tart\t2\t1\t1\t9\nFlan\t3\t1\t1\t9")
	p.do("remove", rowsArgs{p.tab("").ID, []rowID{5}})
	p.open("wrong.csv", "Name,Phone\nAnn,123\n")
	p.open("jobs.csv", "Job,Due,Duration,Early cost,Late cost\nNew,9,1,1,1\nScones,9,2,4,3\nRolls,9,8,3,6\nPie,9,1,1,1\nRye,12,4,1,5\nFlan,9,3,1,1\n")
	equal(t, p.shows(""), "Job,Due,Duration,Early cost,Late cost,Note\nNew,9,1,1,1\nScones,9,2,4,3,rush\nTart,9,2,1,1\nRolls,9,8,3,6\nRye,12,6,1,5\nFlan,9,3,1,1\n")
	p.wantNotice(false, "and your settings. 1 correction gave way").want("than before")
	equal(t, p.view.Unsaved, true)
	p.press(p.view.Notice.Actions, "without my changes")
	equal(t, len(p.view.Settings)+len(p.tab("").Cells), 0)

	p.open("jobs.csv", "Part,Hours,Needed by\nA,1,1\n").want("not: before")
	equal(t, len(p.view.Settings), 0)
}

func TestUnsavedWorkStaysWithinReach(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", threeJobs).typeIn("D4", "1").open("other.csv", unitless).wantNotice(false, "not lost")
	for i := range mostSteps + 2*mostAside {
		ask[view](p, "edit", editArgs{p.tab("").ID, []cellEdit{{3, 0, fmt.Sprint(i)}}}, nil)
	}
	_, text := ask[nothing](p, "store", storeArgs{Lean: true}, nil)
	p = newPlanner(t).do("restore", restoreArgs{}, text...)
	p.press(p.view.Aside, "jobs.csv").want("Total cost 7")
	p.save()
	p.do("look", nothing{})
	equal(t, fmt.Sprint(p.view.Unsaved, len(p.view.Aside)), "false 1")
}

func TestAFileThatCannotBeReadChangesNothing(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", threeJobs).typeIn("D4", "1")
	for content, cause := range map[string]string{
		"": "empty", "%PDF-1.4": "PDF", workbook(nil, "Jobs", threeJobs)[:900]: "damaged", `{"jobs": [`: "Line 1", `{"jobs": [{"p": "x"}]}`: `"x"`,
		"\x89PNG\r\n\x1a\n\x00\x00": "character set", storeMark + "99}": "later release",
	} {
		p.open("good.csv", threeJobs, "jobs.csv", content)
		if strings.HasPrefix(content, "{") {
			p.open("jobs.csv", content)
		}
		p.wantNotice(true, cause).want("Total cost 7")
		equal(t, p.view.Undo, "edit D4")
	}
	russian := "Job,Duration,Due\n\xd0\xee\xe6\xfc\xfc,4,1\n"
	p.open("ru.csv", russian).wantNotice(true, "character set")
	p.do("open", openArgs{Files: []givenFile{{"ru.csv", len(russian)}}, As: asJobs, Settings: []flag{{Name: "encoding", Value: p.view.Notice.Encodings[1]}}}, []byte(russian)...)
	equal(t, p.want("Total cost 3").shows(""), "Job,Duration,Due\nРожьь,4,1\n")
}

func TestAMistypedSettingChangesNothing(t *testing.T) {
	p := newPlanner(t).open(onDisk("../../examples/orders.csv")...).set("hours", "Mon-Fri 08:00-12:00,13:00-17:00").set("due-factor", "2")
	before, solves := p.status(), p.solves
	for _, f := range [][2]string{
		{"start", "2027-0"}, {"start", "06:00"}, {"hours", "Mon-Fr"}, {"machines", "Rou"}, {"machines", "0"}, {"break", "9.."}, {"holiday", "soon"},
		{"due-date", "2027-03-05"}, {"time-limit", "long"}, {"method", "f3"}, {"late-cost", "x"}, {"pin", "Shelff=8h"}, {"frozen-until", "then"}, {"encoding", "x"},
	} {
		p.set(f[0], f[1])
		if n := p.view.Notice; n == nil || !n.Refused || n.Setting != f[0] || strings.Contains(n.Text, "--") || p.status() != before {
			t.Fatalf("%s: got %+v and %q", f, n, p.status())
		}
	}
	equal(t, fmt.Sprint(p.view.Undo, p.solves-solves, len(p.view.Settings)), "set Due factor0 2")

	// A value that only leads to the next question is taken.
	newPlanner(t).open("jobs.csv", "Job,Duration (h)\nA,4\n").set("due-date", "2027-03-01 10:00").want("One question").set("start", "2027-03-01 08:00").want("Total cost 2")
}

func TestHoursAreAsOnTheCommandLine(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", "Start,2027-03-05 06:00\nJob,Duration,Due\nLong,24h,2027-03-08 14:00\n").set("hours", "Mon-Fri 06:00-14:00; 14:00-22:00").want("Total cost 0")
	_, plan := ask[saveReply](p, "save", saveArgs{"csv"}, nil)
	equal(t, strings.Contains(string(plan), "2027-03-05T06:00:00,2027-03-08T14:00:00"), true)
}

func TestOnlyTheLastRoleOfAListCounts(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", strings.ReplaceAll(strings.Replace(threeJobs, "Due\n", "Due,Lot\n", 1), "9\n", "9,1\n"))
	roles := func() (all string) {
		for _, c := range p.reading.Columns {
			all += c.Role + " "
		}
		return all
	}
	before := roles()
	for _, role := range []string{"name", "length", "alpha", "beta", "penalty", "due", "release"} {
		p.do("assign", assignArgs{5, role})
	}
	equal(t, roles(), "name length alpha beta due release ")
	equal(t, p.undo().view.Undo, "")
	p.do("assign", assignArgs{5, "name"}).do("assign", assignArgs{5, "-"})
	equal(t, roles()+p.view.Undo, before)
}

func TestRetypingACellChangesNothing(t *testing.T) {
	book := workbook(func(f *excelize.File) {
		style := func(code string) int { return must(f.NewStyle(&excelize.Style{CustomNumFmt: &code})) }
		must(0, f.SetCellStyle("Jobs", "C3", "C4", style("yyyy-mm-dd hh:mm")))
		must(0, f.SetCellStyle("Jobs", "B3", "B4", style(`0.0 "h"`)))
		must(0, f.SetCellStr("Jobs", "A3", "Rye\r\nloaf"))
	}, "Jobs", "Start,2027-03-01 20:00\nJob,Duration,Due,Early cost per hour,Late cost per hour\nRye,6,46448,0,1\nBuns,1,46448.5,0,1")
	p := newPlanner(t).open("jobs.xlsx", book).want("Total cost 2")
	equal(t, strings.Contains(p.shows(""), "6.0 h,2027-03-02 00:00,"), true)
	p.typeIn("A3", "\"Rye\nloaf\"\t6.0 h\t2027-03-02 00:00")
	equal(t, p.view.Undo, "")
	p.typeIn("C3", "2027-03-03 00:00").want("Total cost 0").typeIn("B3", "30").want("Total cost 3")
	p.typeIn("A5", "Pie\t20\t2027-03-02 00:00\t0\t1").want("Total cost 40")
	name, saved := p.save()
	equal(t, commandLineCost(t, name, saved), "40")
}

func TestCellsFromTheClipboard(t *testing.T) {
	for text, want := range map[string]string{
		"a\tb\r\nc\td\r\n":                 `[["a" "b"] ["c" "d"]]`,
		"\"two\nlines\"\t4\r\n":            `[["two\nlines" "4"]]`,
		"\"say \"\"hi\"\"\r\nthere\"\tx\n": `[["say \"hi\"\nthere" "x"]]`,
		"12\" pipe\t\"A\"\t\"B\" frame\n":  `[["12\" pipe" "\"A\"" "\"B\" frame"]]`,
		"\"open\t1\nb\t2\n":                `[["\"open" "1"] ["b" "2"]]`,
		"1\n\n\t3\n":                       `[["1"] [""] ["" "3"]]`,
		"1,5":                              `[["1,5"]]`,
		"":                                 `[[""]]`,
	} {
		equal(t, fmt.Sprintf("%q", splitClipboard(text)), want)
	}
	p := newPlanner(t).open("jobs.csv", threeJobs)
	p.do("paste", pasteArgs{Table: p.tab("").ID, Text: "7\r\n", Rows: []rowID{4, 2, 5}, Column: 2, Height: 2, Width: 2})
	equal(t, p.shows(""), "Job,Duration,Early cost,Late cost,Due\nRye,4,7,7,9\nRolls,5,3,6,9\nScones,2,7,7,9\n")
	p.typeIn("A5", strings.Repeat("Pie\t0\t1\t1\t9\n", 50)).want("Proved")
	equal(t, strings.Count(p.shows(""), "\n"), 54)
}

func TestSortingIsForTheEyeOnly(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", "Job,Duration,Due\nA-10,90 min,13.03.2027\nA-9,2 h,\nb,1 h,02.04.2027\nA-100,1 d,01.03.2027\n")
	for args, want := range map[[2]int]string{{0, 0}: "[3 2 5 4]", {1, 0}: "[4 2 3 5]", {2, 0}: "[5 2 4 3]", {2, 1}: "[4 2 5 3]"} {
		reply, _ := ask[sortReply](p, "sort", sortArgs{rowsArgs{p.tab("").ID, []rowID{2, 3, 4, 5}}, args[0], args[1] == 1}, nil)
		equal(t, fmt.Sprint(reply.Rows), want)
	}
}

func TestQuestionsHaveAPlaceAndNoFlags(t *testing.T) {
	for content, want := range map[string]string{
		"Job,Duration,Due\nRye,2h,2027-03-01\n":                          "2 3 start",
		"Job,Duration,Weight,Due\nRye,4,5,4\n":                           "1 3 ",
		"Job,Duration\nRye,4\n":                                          "0 0 due-date",
		threeJobs + strings.Repeat("Buns,1,1,1,9\n", 50) + "P,x,1,1,9\n": "55 2 ",
		"Job,Duration,Due\n":                                             "0 0 ",
	} {
		r := newPlanner(t).open("jobs.csv", content).reading
		equal(t, fmt.Sprint(r.Question.Row, " ", r.Question.Column, " ", r.Question.Setting), want)
		equal(t, strings.Contains(r.Question.Text, "--") || r.Notes != nil, false)
	}
}

func TestRewordingSparesQuotations(t *testing.T) {
	for message, want := range map[string]string{
		"taken as minutes; pass --unit h if hours":                 "taken as minutes; set “Unit of time” to h if hours",
		`job "the length": the length "a \"--unit\"" is no number`: `job "the length": the duration "a \"--unit\"" is no number`,
		"pass either --due-date or --due-factor, not both":         "set either “Due date” or “Due factor”, not both",
		"read this sheet; pass --sheet for another":                "read this sheet; choose its tab for another",
		`an open " leaves the penalty --start alone`:               `an open " leaves the penalty --start alone`,
	} {
		equal(t, withoutFlags(message), want)
	}
}

func TestEveryFieldIsASetting(t *testing.T) {
	solve, _, _ := apply(nil)
	for _, f := range fields() {
		if !slices.Contains(solve.Settings().Names(), f.Name) {
			t.Errorf("there is no setting %s", f.Name)
		}
	}
}

func TestEmptySettingsSayWhatHolds(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", "Start,2027-03-01 08:00\nJob,Duration,Machine,Due\nRye,2h,Oven,2027-03-01 10:00\nBuns,1h,Hob,2027-03-02 09:00\n")
	equal(t, fmt.Sprint(p.reading.Unset), "map[due-date:Each job has its own hours:Day and night, every day machines:Oven, Hob start:2027-03-01 08:00]")
}
