package joblist

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// collector gathers the jobs of a file, in any format, into lists.
type collector struct {
	*intake.Reader
	drafts   []*draft
	current  *draft
	byKey    map[string]*draft // by the text in the instance column
	capacity int               // how many jobs the next list is likely to have
	// shared are the penalties that JSON gives once for all jobs of a list, as α and β.
	shared [2]table.Cell
}

// draft is a job list in the making.
type draft struct {
	scaled.List
	key     string
	lines   []int32 // of each job
	due     intake.Sighting
	dueGaps bool // some row leaves the due date empty
	// finest are the numbers that set the scale of times and of penalties.
	finest [2]intake.Sighting
	sums   runningSums
}

func (c *collector) startList(line int) error {
	if len(c.drafts) == intake.MaxLists {
		return source.Errorf(line, "the file holds more than the limit of %d instances", intake.MaxLists)
	}
	c.current = &draft{List: scaled.List{Jobs: make([]problem.Job, 0, c.capacity)}, lines: make([]int32, 0, c.capacity)}
	c.drafts, c.capacity = append(c.drafts, c.current), 0
	return nil
}

// selectList makes the list that a row belongs to the current one.
func (c *collector) selectList(layout *heading.Layout, row *table.Row) error {
	key := strings.TrimSpace(row.At(layout[heading.Instance]).Text)
	switch {
	case key == "" && layout.Has(heading.Instance):
		return source.Errorf(row.Line, "the instance is missing")
	case c.current != nil && c.current.key == key:
		return nil
	case c.byKey[key] != nil:
		c.current = c.byKey[key]
		return nil
	case c.byKey == nil:
		c.byKey = map[string]*draft{}
	}
	if err := c.startList(row.Line); err != nil {
		return err
	}
	c.current.key, c.byKey[key] = key, c.current
	return nil
}

// addRow adds a job to the list that the row names, or else to the current one.
func (c *collector) addRow(layout *heading.Layout, row *table.Row) error {
	if c.current == nil || layout.Has(heading.Instance) {
		if err := c.selectList(layout, row); err != nil {
			return err
		}
	}
	d := c.current
	if layout.Has(heading.Due) {
		c.setDue(d, row.At(layout[heading.Due]), row.Line)
	}
	if d.addPlain(layout, row) {
		return nil
	}
	cells := [...]table.Cell{row.At(layout[heading.Length]), row.At(layout[heading.Alpha]), row.At(layout[heading.Beta])}
	job := problem.Job{Name: row.At(layout[heading.Name]).Name()}
	if layout.Has(heading.Instance) && len(d.Jobs) == 0 && job.Name == "" && cells == [3]table.Cell{} {
		return nil // the row of a list without jobs
	}
	if !layout.Has(heading.Alpha) {
		cells[1] = c.sharedPenalty(0)
	}
	if !layout.Has(heading.Beta) {
		cells[2] = c.sharedPenalty(1)
	}
	if len(d.Jobs) == problem.MaxJobs {
		return source.Errorf(row.Line, "there are more than the limit of %d jobs", problem.MaxJobs)
	}
	d.Jobs, d.lines = append(d.Jobs, job), append(d.lines, int32(row.Line))
	for i, cell := range cells {
		if err := c.setNumber(quantity(i), cell, row.Line); err != nil {
			return source.Errorf(row.Line, "%s: the %v %w", d.describe(len(d.Jobs)-1), quantity(i), err)
		}
	}
	return nil
}

// addPlain is the short way for a job of three whole numbers, in a list of such jobs.
func (d *draft) addPlain(layout *heading.Layout, row *table.Row) bool {
	p, a, b := row.Whole(layout[heading.Length]), row.Whole(layout[heading.Alpha]), row.Whole(layout[heading.Beta])
	if p|a|b < 0 || d.Scale != (scaled.Scale{}) || len(d.Jobs) == problem.MaxJobs {
		return false
	}
	job := problem.Job{Name: row.At(layout[heading.Name]).Name(), Length: problem.Time(p), Alpha: problem.Weight(a), Beta: problem.Weight(b)}
	d.Jobs, d.lines = append(d.Jobs, job), append(d.lines, int32(row.Line))
	return true
}

func (c *collector) sharedPenalty(side int) table.Cell {
	if c.shared[side].Text != "" {
		return c.shared[side]
	}
	return table.Cell{Text: "1"}
}

// quantity is one of a job's three numbers.
type quantity int

const (
	length quantity = iota
	alpha
	beta
)

func (q quantity) String() string {
	return [...]string{"length", "earliness penalty", "tardiness penalty"}[q]
}

// setNumber completes the last job of the current list.
func (c *collector) setNumber(q quantity, cell table.Cell, line int) error {
	value, err := c.Numbers.Read(cell, line)
	if err != nil {
		return err
	}
	if value.Units < 0 {
		return fmt.Errorf("%s is negative", message.Quote(cell.Text))
	}
	d := c.current
	places := &d.Scale.WeightPlaces
	if q == length {
		places = &d.Scale.TimePlaces
	}
	fits := true
	if extra := value.Places - int(*places); extra > 0 {
		fits = value.Places <= scaled.MaxPlaces && d.refine(q, extra)
		*places, d.finest[min(q, alpha)] = uint8(value.Places), intake.Sighting{Text: cell.Text, Line: line}
	} else if extra < 0 {
		value.Units, fits = value.At(int(*places))
	}
	if !fits {
		return fmt.Errorf("%s takes the numbers past 2^62%s", message.Quote(cell.Text), c.adviceOnPlaces(d))
	}
	switch job := &d.Jobs[len(d.Jobs)-1]; q {
	case length:
		job.Length = problem.Time(value.Units)
	case alpha:
		job.Alpha = problem.Weight(value.Units)
	case beta:
		job.Beta = problem.Weight(value.Units)
	}
	return nil
}

// refine gives the lengths, or the penalties, more decimal places. That happens at most maxPlaces times for each.
func (d *draft) refine(q quantity, extra int) bool {
	d.sums = runningSums{}
	if q == length {
		return scaled.ShiftLengths(d.Jobs, extra)
	}
	for j := range d.Jobs {
		if !scaled.Shift(&d.Jobs[j].Alpha, extra) || !scaled.Shift(&d.Jobs[j].Beta, extra) {
			return false
		}
	}
	return true
}

// unroundedPlaces is how many decimal places mark a number that a formula made, such as 0.333333333333333.
const unroundedPlaces = 10

const roundingAdvice = "in a spreadsheet use ROUND(…, 2), since a cell's format only hides digits"

// finestNumber returns the number with the most decimal places, and how many it has.
func (d *draft) finestNumber() (intake.Sighting, uint8) {
	if d.Scale.WeightPlaces > d.Scale.TimePlaces {
		return d.finest[1], d.Scale.WeightPlaces
	}
	return d.finest[0], d.Scale.TimePlaces
}

// adviceOnPlaces names the likely cause of an overflow.
func (c *collector) adviceOnPlaces(d *draft) string {
	finest, places := d.finestNumber()
	if places == 0 {
		return ""
	}
	return fmt.Sprintf("; numbers are scaled to integers, so round %s (%s) and the like to fewer decimal places; %s",
		message.Quote(finest.Text), c.At(finest.Line).LineName(), roundingAdvice)
}

func (d *draft) describe(j int) string {
	if name := d.Jobs[j].Name; name != "" {
		return "job " + message.Quote(name)
	}
	return fmt.Sprint("job ", j+1)
}

// setDue records a due date. A fault in it waits until the caller asks for the file's due date.
func (c *collector) setDue(d *draft, cell table.Cell, line int) {
	if cell.Empty() {
		d.dueGaps = true
		return
	}
	if d.DueDateFault != nil || cell.Text == d.due.Text {
		return
	}
	value, err := c.Numbers.Read(cell, line)
	switch due := value; {
	case err != nil:
		c.rejectDue(d, line, fmt.Errorf("the due date %w", err))
	case value.Units < 0:
		c.rejectDue(d, line, fmt.Errorf("the due date %s is negative", message.Quote(cell.Text)))
	case d.DueDate == nil:
		d.DueDate, d.due = &value, intake.Sighting{Text: cell.Text, Line: line}
	case *d.DueDate != due:
		c.rejectDue(d, line, fmt.Errorf("the due date %v differs from %v in %s; jobs with different due dates are "+
			"another problem, and cddsolve needs one due date for all", due, *d.DueDate, c.At(d.due.Line).LineName()))
	}
}

func (c *collector) rejectDue(d *draft, line int, cause error) {
	d.DueDate, d.DueDateFault = nil, &message.Error{Location: c.At(line), Err: cause}
}

func (c *collector) finish() ([]scaled.List, error) {
	lists := make([]scaled.List, len(c.drafts))
	for i, d := range c.drafts {
		var fault *problem.JobError
		if err := (&problem.Instance{Jobs: d.Jobs}).Validate(); errors.As(err, &fault) {
			return nil, source.Errorf(int(d.lines[fault.Job]), "%s: %s%s", d.describe(fault.Job), fault.Cause, c.adviceOnPlaces(d))
		} else if err != nil {
			return nil, err
		}
		if finest, places := d.finestNumber(); places >= unroundedPlaces {
			c.NoteOnce(finest.Line, "took a number with many decimal places exactly, so results will have as many; "+roundingAdvice)
		}
		if d.DueDate != nil && d.dueGaps {
			c.Note(d.due.Line, "took the due date %v also for the jobs that have none", *d.DueDate)
		}
		if len(d.Jobs) == 0 {
			c.Note(0, "instance %d has no jobs", i+1)
		}
		lists[i] = d.List
	}
	if len(c.byKey) > 1 {
		c.Note(0, "the instance column splits the jobs into %d instances, numbered as they first appear", len(c.byKey))
	}
	return lists, nil
}

// readCount reads the number of jobs or instances that a file announces. No memory is set aside on its word alone.
func readCount(cell table.Cell, line int, what string, limit int) (int, error) {
	value, err := number.Plain(strings.TrimSpace(cell.Text))
	switch {
	case errors.Is(err, number.ErrRange) || err == nil && value.Places == 0 && value.Units > int64(limit):
		return 0, source.Errorf(line, "the file announces %s %s, and the limit is %d", message.Quote(cell.Text), what, limit)
	case err != nil || value.Places != 0 || value.Units < 0:
		return 0, source.Errorf(line, "%s should be the number of %s", message.Quote(cell.Text), what)
	}
	return int(value.Units), nil
}
