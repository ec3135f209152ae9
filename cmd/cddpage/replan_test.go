package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// joinery has two orders of two steps. Work ends at 12:00, in the middle of a step.
var joinery = workbook(nil,
	"Orders", "Start,2027-03-01 08:00\nWorking hours,Mon-Fri 08:00-12:00\nOrder,Product,Colour,Due,Early cost per hour,Late cost per hour\n"+
		"W-1,Shelf,Red,2027-03-01 11:00,0,10\nW-2,Table,White,2027-03-02 09:00,0,5\nW-3,Shelf,White,2027-03-02 11:00,0,1",
	"Routings", "Product,Step,Operation,Machine,Duration (min)\nShelf,1,Cut,Saw,60\nShelf,2,Paint,Booth,120\nTable,1,Cut,Saw,270\nTable,2,Paint,Booth,60",
	"Changeovers", "Machine,From,To,Time (min)\nBooth,Red,White,120\nBooth,White,Red,30")

func (p *planner) job(name string) int {
	return slices.Index(p.desk.current().task.Handles(), name)
}

// nextDay takes all to have gone by the plan.
func (p *planner) nextDay(settings ...flag) *planner {
	day, _ := ask[nextDay](p, "nextDay", nextDayArgs{}, nil)
	args := moveOnArgs{Key: day.Key, NewDay: true, Settings: append([]flag{{Name: "start", Value: day.Start}}, settings...)}
	for _, s := range day.Begun {
		switch {
		case s.Changeover:
			args.Ready = append(args.Ready, runningJob{s.Job, map[bool]string{false: s.End}[s.Done]})
		case s.Done:
			args.Done = append(args.Done, s.Job)
		default:
			args.Running = append(args.Running, runningJob{s.Job, s.End})
		}
	}
	return p.do("moveOn", args)
}

// A day that goes by the plan leaves the rest of it as it was, also if it ends with a changeover or within one.
func TestAWeekThatGoesByThePlan(t *testing.T) {
	p := newPlanner(t).open(
		"jobs.csv", "Start,2027-03-01 08:00\nWorking hours,Mon-Fri 08:00-12:00\nJob,Colour,Duration (h),Due,Early cost per hour,Late cost per hour\n"+
			"Door,Red,2,2027-03-01 10:00,0,9\nGate,White,7,2027-03-03 11:00,0,9\nSign,Red,3,2027-03-04 10:00,0,1\n",
		"changeovers.csv", "From,To,Time (h)\nRed,White,2\nWhite,Red,2\n").want("Total cost 2")
	for range 3 {
		p.nextDay().want("Total cost 2", "Proved")
		equal(t, strings.Contains(p.report.Details.Changes.Remark, "another"), false)
	}
	equal(t, fmt.Sprint(p.desk.current().task.Handles()), "[Sign]")
}

func TestTheDayAfter(t *testing.T) {
	p := newPlanner(t).open("joinery.xlsx", joinery).want("Proved")
	cost := p.report.Head
	p.nextDay(flag{Name: "frozen-until", Value: "1h"}).want(cost, "Proved", "not: before")
	equal(t, fmt.Sprint(p.view.Settings), "[{running W-2 / Cut=2027-03-02 09:30@Saw false} {set-up-for White@Booth false} {start 2027-03-02 08:00 false} {frozen-until 1h false} "+
		"{break 2027-03-02 08:00..2027-03-02 09:30@Booth false}]")
	equal(t, strings.Contains(p.shows(""), "hour,Status\nW-1,Shelf,Red,2027-03-01 11:00,0,10,done\nW-2"), true)
	equal(t, p.report.Details.Changes.Remark, "2 gone; 4 as before.")

	p.do("moveOn", moveOnArgs{Key: p.reading.Key, Done: []int{p.job("W-2 / Cut")}}).want("Proved")
	equal(t, fmt.Sprint(p.desk.now().jobs().values("done"), p.desk.now().jobs().values("running"), p.job("W-2 / Cut")), "[W-2 / Cut] [] -1")
	p.typeIn("A7", "W-4\tShelf\tRed\t2027-03-02 11:00\t0\t50").want("more than before")
	equal(t, strings.Contains(p.report.Details.Changes.Remark, "2 new"), true)

	name, book := p.save()
	equal(t, "Total cost "+commandLineCost(t, name, book), p.report.Head)
	again := newPlanner(t).open(name, book).want(p.report.Head)
	equal(t, again.shows(""), p.shows(""))
	equal(t, len(again.view.Settings), len(p.view.Settings))
	equal(t, again.report.Details.Changes.Remark, "None.")
	again.set("frozen-until").want("Proved").press(again.view.Others, "Stays near").want("Proved")
	equal(t, again.desk.current().task.Previous, nil)
}

func TestAPinHasAPrice(t *testing.T) {
	p := newPlanner(t).open("jobs.csv", threeJobs+"Rye,1,0,0,9\n").set("machines", "Oven,Hob").want("Total cost 2")
	p.do("pin", pinArgs{p.reading.Key, 1, 1, "6"}).want("Total cost 14", "12 more than before")
	p.do("pin", pinArgs{p.reading.Key, 3, 1, "7"}).want("No plan exists", "Rolls and Rye cannot both keep their fixed starts")
	equal(t, fmt.Sprint(p.desk.now().jobs().values("pin"), p.report.Details.Pinned), "[Rolls=6@Hob Rye #2=7@Hob] [1 3]")
	p.do("pin", pinArgs{Key: p.reading.Key, Job: 3}).want("Total cost 14")
	p.do("pin", pinArgs{Key: "stale", Job: 1}).wantNotice(true, "changed meanwhile")
	name, book := p.save()
	equal(t, commandLineCost(t, name, book), "14")

	p.typeIn("F1", "Status").typeIn("F3", "done").want("Proved").undo()
	p.typeIn("A3", "Buns").want(`there is no job "Rolls"`).press(p.reading.Question.Choices, "back").want("Total cost 2")
}

func TestQuestionsAboutAnOrder(t *testing.T) {
	p := newPlanner(t).open("joinery.xlsx", joinery)
	question := func(kind, job string) (askReply, error) {
		_, text := ask[nothing](p, "store", storeArgs{true, true}, nil)
		reply, _, err := try[askReply](new(program), "ask", askArgs{kind, job}, text)
		return reply, err
	}
	equal(t, p.report.Details.Late.Rows[0].Cells[0], "W-2")
	equal(t, strings.HasPrefix(must(question("explain", "W-2")).Text, "W-2 is 90 min late"), true)
	if _, err := question("explain", "Z"); err == nil || !strings.HasPrefix(err.Error(), `There is no job or order "Z"`) {
		t.Errorf("got %v", err)
	}

	p.typeIn("A7", "W-4\tShelf\tWhite\t\t0\t5").want("cannot be planned")
	promise := must(question("promise", "W-4"))
	equal(t, strings.HasPrefix(promise.Text, "W-4 can be done by 2027-03-03") && len(promise.Offers) > 0, true)
	p.press([]action{*promise.Take}, "due date").want("Proved", "The same cost as before")
}

func TestWorkIsMarkedAsDoneOrThePageSaysWhyNot(t *testing.T) {
	first := func(p *planner) *planner { return p.do("moveOn", moveOnArgs{Key: p.reading.Key, Done: []int{0}}) }
	p := first(newPlanner(t).open("beside.csv", "Job,Duration,Due,,Town,Phone\nRye,4,4,,Ely,123\nPie,2,4,,Rye,456\n"))
	equal(t, fmt.Sprint(p.want("Total cost 0").desk.current().task.Handles()), "[Pie]")
	first(newPlanner(t).open("orders.csv", "Order,Product,Due\nS-1,Hub,3\n", "routings.csv", "Product,Machine,Duration\nHub,Saw,2\nHub,Lathe,3\n").
		set("columns", "steps-of=Product")).wantNotice(true, "a name or a number")
	first(newPlanner(t).open("paint.csv", "Job,Duration,After,Wait after,Due\nPaint,4,,6,4\nPack,2,Paint,,12\n")).wantNotice(false, "Pack was to wait until 10")
	first(newPlanner(t).open(onDisk("../../examples/factory.json")...)).wantNotice(true, "no table")
}
