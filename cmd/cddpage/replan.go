package main

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// This file mends a plan: it pins jobs, marks work as done, and moves on to the next day.

// places returns a test of whether a pin, or a running job, is for a job.
func places(handle string) func(string) bool {
	return func(value string) bool { return flow.ParsePlacing(value).Job == handle }
}

// plannedAs is planned for a call that names jobs by their numbers in a plan.
func (d *desk) plannedAs(key string, jobs ...int) (*work, flow.Solved, error) {
	w, s, err := d.planned()
	if err == nil && (w.key != key || slices.ContainsFunc(jobs, func(j int) bool { return j < 0 || j >= len(s.Jobs) })) {
		err = errChanged
	}
	return w, s, err
}

// momentText gives a time as a setting takes it.
func momentText(t flow.Task, at problem.Time, byClock func(problem.Time) string) string {
	if clock, clocked := t.Units.Clock(); clocked && clock.Dated() {
		return byClock(at)
	}
	return t.Units.Time(at).String() + t.Units.TimeUnit()
}

type pinArgs struct {
	Key     string `json:"key"`
	Job     int    `json:"job"`
	Machine int    `json:"machine"`
	Start   string `json:"start"` // in the solver's time, or "" to take the pin back
}

func (d *desk) pin(args pinArgs) error {
	_, s, err := d.plannedAs(args.Key, args.Job)
	if err != nil {
		return err
	}
	next, handle := d.now().changed(), s.Handles()[args.Job]
	pins := slices.DeleteFunc(next.jobs().values("pin"), places(handle))
	if args.Start == "" {
		next.jobs().put("pin", false, pins...)
		d.change("unpin "+handle, next)
		return nil
	}
	start, err := strconv.ParseInt(args.Start, 10, 64)
	switch {
	case err != nil || args.Machine < 0 || args.Machine >= s.MachineCount():
		return errChanged
	case slices.ContainsFunc(next.jobs().values("running"), places(handle)):
		return errors.New(handle + " is running, so it cannot be moved")
	}
	placing := s.Placing(handle, momentText(s.Task, problem.Time(start), s.StartAt), problem.Machine(args.Machine))
	next.jobs().put("pin", false, append(pins, placing.String())...)
	if err := d.try(next, "pin"); err != nil {
		return errors.New(err.Error()) // not beside the field, which is out of sight
	}
	d.change("pin "+handle, next)
	return nil
}

// keepPlan makes the present plan the previous one of a project.
func (d *desk) keepPlan(next *project) error {
	_, s, err := d.planned()
	if err != nil || s.Planless() {
		return errNoPlan
	}
	var content bytes.Buffer
	if err := flow.WriteResults(&content, format.JSON, []flow.Solved{s}); err != nil {
		return err
	}
	name := "the earlier plan"
	if clock, clocked := s.Units.Clock(); clocked && clock.Dated() {
		name = clock.Start(0).Format("the plan of Mon 2 Jan")
	}
	f, err := newFile(name, content.Bytes())
	d.files[f.id], next.jobs().Previous = f, f.id
	return err
}

type nextDayArgs struct {
	Start string `json:"start"` // or "" for the beginning of the next working day
}

// nextDay is what will have happened by a new start, if all goes by the plan.
type nextDay struct {
	Key   string `json:"key"`
	Dated bool   `json:"dated"` // else the start cannot be moved
	Start string `json:"start"`
	Begun []step `json:"begun,omitempty"`
}

type step struct {
	Job     int    `json:"job"`
	Name    string `json:"name"`
	Machine string `json:"machine"`
	Start   string `json:"start"`
	End     string `json:"end"`
	Done    bool   `json:"done"` // else it is running
	// Changeover says that this is only the one before the job, which has yet to begin.
	Changeover bool `json:"changeover"`
}

func (d *desk) nextDay(args nextDayArgs) (nextDay, error) {
	w, s, err := d.planned()
	if err != nil || s.Planless() {
		return nextDay{}, errors.New(inPageWords(errNoPlan.Error()))
	}
	clock, clocked := s.Units.Clock()
	day := nextDay{Key: w.key, Dated: clocked && clock.Dated(), Start: fixNow(args.Start)}
	if !day.Dated {
		return day, nil
	}
	if days := s.Days(problem.Window{To: problem.HorizonLimit}, 1); strings.TrimSpace(day.Start) == "" {
		day.Start = s.StartAt(days[0].To)
	}
	start, _, err := s.Moment("start", day.Start)
	if err != nil {
		return day, errors.New(inPageWords(err.Error()))
	}
	account, facts := s.Account(), review.New(s.Factory.Factory)
	for _, slot := range s.Schedule {
		j, m := slot.Job, s.Plan().MachineOf(slot.Job)
		end := slot.Start + s.Length(j, m)
		if account != nil {
			end = account.Jobs[j].End
			if c := account.Jobs[j].Changeover; slot.Start >= start && c.Time > 0 && c.Start < start {
				over := facts.Open(m, problem.Window{From: c.Start, To: start}) >= c.Time
				day.Begun = append(day.Begun, step{j, "Changeover to " + string(s.Factory.Family(j)), s.MachineLabel(m), s.StartAt(c.Start), s.EndAt(slot.Start), over, true})
			}
		}
		if slot.Start < start && end > slot.Start {
			day.Begun = append(day.Begun, step{j, s.Label(j), s.MachineLabel(m), s.StartAt(slot.Start), s.EndAt(end), end <= start, false})
		}
	}
	slices.SortStableFunc(day.Begun, func(a, b step) int { return cmp.Compare(a.Start, b.Start) })
	return day, nil
}

type moveOnArgs struct {
	Key     string       `json:"key"`
	Done    []int        `json:"done,omitempty"`
	Running []runningJob `json:"running,omitempty"`
	Ready   []runningJob `json:"ready,omitempty"` // the jobs whose changeover has begun, with its end if it is not over
	// NewDay makes the plan the previous one, and Settings are then those for the next.
	NewDay   bool   `json:"newDay,omitempty"`
	Settings []flag `json:"settings,omitempty"`
}

type runningJob struct {
	Job int    `json:"job"`
	End string `json:"end"`
}

// moveOn marks work as done or running, and perhaps begins a new day.
func (d *desk) moveOn(args moveOnArgs) error {
	named := slices.Clone(args.Done)
	for _, r := range args.Running {
		named = append(named, r.Job)
	}
	var ready []int
	for _, r := range args.Ready {
		ready = append(ready, r.Job)
	}
	w, s, err := d.plannedAs(args.Key, slices.Concat(named, ready)...)
	if err != nil {
		return err
	}
	next, handles, label := d.now().changed(), s.Handles(), "mark work as done"
	jobs, done := next.jobs(), withPredecessors(s.Task, args.Done)
	if err := d.markDone(next, w, done); err != nil {
		return err
	}
	over := map[string]bool{}
	for j, handle := range handles {
		over[handle] = done[j] || slices.Contains(named, j)
	}
	for _, name := range []string{"pin", "running"} {
		jobs.put(name, false, slices.DeleteFunc(jobs.values(name), func(value string) bool {
			return over[flow.ParsePlacing(value).Job] || args.NewDay && name == "running"
		})...)
	}
	for _, r := range args.Running {
		jobs.put("running", false, append(jobs.values("running"), s.Placing(handles[r.Job], r.End, s.Shown().MachineOf(r.Job)).String())...)
	}
	if args.NewDay {
		label = "plan the next day"
		if err := d.keepPlan(next); err != nil {
			return err
		}
	}
	keepSetUps(jobs, s, func(j int) bool { return done[j] || slices.Contains(ready, j) })
	for _, f := range args.Settings {
		if jobs.put(f.Name, false); strings.TrimSpace(f.Value) != "" {
			jobs.put(f.Name, false, strings.TrimSpace(fixNow(f.Value)))
		}
	}
	if args.NewDay {
		holdForChangeovers(jobs, s, args.Ready)
	}
	later := d.load(next)
	if q := d.question(later); q != nil && (q.Setting == "running" || q.Setting == "break" && ready != nil || slices.ContainsFunc(args.Settings, func(f flag) bool { return f.Name == q.Setting })) {
		return &notice{Text: q.Text}
	}
	if later.fault != nil && d.worksheet(next, jobs) == nil {
		return errors.New("this file is no table, so its jobs cannot be marked as done here")
	}
	if later.fault == nil && slices.ContainsFunc(jobs.values("done"), func(name string) bool {
		return !slices.Contains(d.now().jobs().values("done"), name) && !slices.Contains(later.reading.Finished(), name)
	}) {
		return errors.New("a single step can be marked as done only if it has a name or a number; give the steps a column for that")
	}
	if args.NewDay {
		jobs.Plan = nil // it has other work, so its cost is nothing to compare with
		if later.fault == nil && datesMoved(s.Task, later.task) {
			d.tell("The sheet counts its due dates from the start, so they have moved with it. Give them as dates if they should stay.")
		}
	}
	d.tellOfWaits(s, jobs.setting("start"), done, over)
	d.change(label, next)
	return nil
}

// withPredecessors marks some jobs, and the earlier steps of their orders.
func withPredecessors(t flow.Task, jobs []int) []bool {
	done := make([]bool, len(t.Jobs))
	for jobs = slices.Clone(jobs); len(jobs) > 0; jobs = jobs[1:] {
		if j := jobs[0]; !done[j] {
			done[j] = true
			for _, before := range t.Factory.Predecessors(j) {
				if order, _ := t.Factory.Step(j); order != "" && t.OrderOf(before.Job) == order {
					jobs = append(jobs, before.Job)
				}
			}
		}
	}
	return done
}

// markDone writes "done" in the status of each row whose work is all done. A step without a row of its own goes into the
// setting done instead.
func (d *desk) markDone(next *project, w *work, done []bool) error {
	t, jobs := w.task, next.jobs()
	open, rows := map[int]bool{}, map[int]bool{}
	for j := range t.Jobs {
		_, longest := t.LengthRange(j)
		open[t.Line(j)], rows[t.Line(j)] = open[t.Line(j)] || !done[j] && longest > 0, true
	}
	status, canWrite := d.statusColumn(next, w, len(rows))
	names, handles := jobs.values("done"), t.Handles()
	var edits []cellEdit
	for j := range t.Jobs {
		order, step := t.Factory.Step(j)
		switch name := strings.TrimSuffix(cmp.Or(order, t.Jobs[j].Name)+" / "+step, " / "); {
		case !done[j]:
		case canWrite && !open[t.Line(j)]:
			edits = append(edits, cellEdit{status.rows[t.Line(j)-1], status.column, status.word})
			names = slices.DeleteFunc(names, func(name string) bool { return order != "" && strings.HasPrefix(name, order+" / ") && status.routed })
		case name == "" || slices.Contains(handles, strings.TrimSpace(t.Label(j))+" #2"):
			return errors.New("only a job with a name of its own can be marked as done here; remove its row instead")
		case !isMarker(t, j):
			names = append(names, name)
		}
	}
	if edits != nil {
		jobs.write(d.worksheet(next, jobs), append(edits, status.heading...))
	}
	jobs.put("done", false, names...)
	return nil
}

// isMarker reports whether a job is a step that takes no time and only opens or closes its order, as the reader adds them.
func isMarker(t flow.Task, j int) bool {
	_, step := t.Factory.Step(j)
	_, longest := t.LengthRange(j)
	return longest == 0 && (step == "sent" || step == "done")
}

// status is where a table says that a row is done.
type status struct {
	rows    []rowID // by line
	column  int
	word    string
	heading []cellEdit // that adds the column
	routed  bool       // a row is a whole order, whose steps come from a routing
}

// statusColumn reports false unless each of the table's rows has work of its own, and can be given a status.
func (d *desk) statusColumn(p *project, w *work, rowsWithWork int) (s status, ok bool) {
	sheet, read := d.worksheet(p, p.jobs()), w.reading.Sheet(0)
	if sheet == nil || sheet.Partial || read.Turned || len(w.reading.Factories) > 1 {
		return s, false
	}
	s.rows = p.jobs().rows(sheet, 0)
	asides, filled, width := w.reading.Asides(), 0, 0
	for _, id := range s.rows {
		cells := p.jobs().text(sheet, id)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		filled, width = filled+min(len(cells), 1), max(width, len(cells))
	}
	header := slices.IndexFunc(asides, func(row format.Row) bool { return row.Kind == format.HeadingRow })
	if header < 0 || filled-len(asides) > rowsWithWork { // as where a step has a row for each machine
		return s, false
	}
	having := func(role string) int {
		return slices.IndexFunc(read.Columns, func(c format.Column) bool { return c.Role == role })
	}
	s.routed = having("steps-of") < 0 && having("step") < 0
	if s.column, s.word = having("done"), "yes"; s.column < 0 {
		s.column, s.word = having("status"), "done"
	}
	if s.column < 0 {
		// Beyond a gap there may be another table, which the column would join.
		if width > len(read.Columns) || slices.ContainsFunc(read.Columns[:width], func(c format.Column) bool { return c.Heading == "" }) {
			return s, false
		}
		s.column, s.heading = width, []cellEdit{{s.rows[asides[header].Line-1], width, "Status"}}
	}
	return s, s.column < mostColumns
}

// keepSetUps notes what each machine was last set up for, given the jobs that it has run or been prepared for.
func keepSetUps(jobs *table, s flow.Solved, reached func(job int) bool) {
	if !s.Rules.Has(problem.Changeovers) {
		return
	}
	values := jobs.values("set-up-for")
	for _, slot := range slices.SortedStableFunc(slices.Values(s.Schedule), func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) }) {
		m := s.Plan().MachineOf(slot.Job)
		changes := slices.ContainsFunc(s.Factory.Changeovers(), func(c problem.Changeover) bool { return c.Machine == m || c.Machine == problem.AllMachines })
		if on := "@" + s.MachineLabel(m); changes && reached(slot.Job) && s.Length(slot.Job, m) > 0 {
			values = append(slices.DeleteFunc(values, func(value string) bool { return strings.HasSuffix(value, on) }), string(s.Factory.Family(slot.Job))+on)
		}
	}
	jobs.put("set-up-for", false, values...)
}

// holdForChangeovers gives a machine a break for the rest of one that is running. Those of the day before are over.
func holdForChangeovers(jobs *table, s flow.Solved, ready []runningJob) {
	start, _, _ := s.Moment("start", jobs.setting("start")) // if it is no time, the whole change is refused
	breaks := slices.DeleteFunc(jobs.values("break"), func(value string) bool {
		rest, fromStart := strings.CutPrefix(value, s.StartAt(0)+"..")
		until, _, _ := strings.Cut(rest, "@")
		end, _, err := s.Moment("break", until)
		return fromStart && err == nil && end <= start
	})
	for _, r := range ready {
		if r.End != "" {
			breaks = append(breaks, jobs.setting("start")+".."+r.End+"@"+s.MachineLabel(s.Plan().MachineOf(r.Job)))
		}
	}
	jobs.put("break", false, breaks...)
}

// tellOfWaits names the first job that must wait beyond a new start, since a wait is left out with the job that it follows.
func (d *desk) tellOfWaits(s flow.Solved, start string, done []bool, begun map[string]bool) {
	account, handles := s.Account(), s.Handles()
	now, _, err := s.Moment("start", start)
	if err != nil { // the start has not been moved
		now = 0
	}
	for j := 0; account != nil && j < len(handles); j++ {
		for _, before := range s.Factory.Predecessors(j) {
			if until := account.Jobs[before.Job].End + before.Wait; done[before.Job] && !begun[handles[j]] && before.Wait > 0 && until > now {
				d.tell("A wait after finished work no longer counts. " + s.Label(j) + " was to wait until " + s.StartAt(until) + ", so pin it if it comes too early.")
				return
			}
		}
	}
}

// datesMoved reports whether a job that is due in the future has got another date by the clock.
func datesMoved(before, after flow.Task) bool {
	dues := map[string]string{}
	for j, handle := range before.Handles() {
		dues[handle] = before.Window(before.DueOf(j))
	}
	for j, handle := range after.Handles() {
		if due := dues[handle]; due != "" && after.Dated(j) && after.DueOf(j).From > 0 && !strings.Contains(handle, " #") {
			return due != after.Window(after.DueOf(j))
		}
	}
	return false
}
