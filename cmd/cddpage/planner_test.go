package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
)

// threeJobs cost 11 at best, in this order from time 0.
const threeJobs = "Job,Duration,Early cost,Late cost,Due\nRye,4,1,5,9\nRolls,5,3,6,9\nScones,2,4,3,9\n"

// planner does what the page's script does, through the same messages.
type planner struct {
	*testing.T
	program
	view    view
	reading reading
	report  report
	solves  int
}

func newPlanner(t *testing.T) *planner { return &planner{T: t} }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func try[Reply any](p *program, name string, args any, content []byte) (reply Reply, _ []byte, err error) {
	text, content, err := p.answer(name, must(json.Marshal(args)), content)
	if err == nil {
		err = json.Unmarshal(text, &reply)
	}
	return reply, content, err
}

func ask[Reply any](p *planner, name string, args any, content []byte) (Reply, []byte) {
	p.Helper()
	reply, content, err := try[Reply](&p.program, name, args, content)
	if err != nil {
		p.Fatalf("%s: %v", name, err)
	}
	return reply, content
}

// do makes a change, reads the project, and solves it if it has no plan.
func (p *planner) do(name string, args any, content ...byte) *planner {
	p.Helper()
	if p.view, _ = ask[view](p, name, args, content); p.view.Name == "" {
		return p
	}
	p.reading, _ = ask[reading](p, "read", nothing{}, nil)
	if p.report = (report{}); p.reading.Report != nil {
		p.report = *p.reading.Report
	}
	if p.reading.Solve {
		p.search()
	}
	return p
}

func (p *planner) search() {
	p.Helper()
	reached, slots := p.solve(orderArgs{Key: p.reading.Key}, solveArgs{Live: true})
	reply, _ := ask[reportReply](p, "report", reportArgs{Key: p.reading.Key, Standing: reached, End: finished}, slots)
	p.report = *reply.Report
	p.solves++
}

func (p *planner) solve(what orderArgs, how solveArgs) (_ packedStanding, slots []byte) {
	p.Helper()
	_, order := ask[nothing](p, "order", what, nil)
	worker := program{tell: func(e event, content []byte) {
		if e == planEvent {
			slots = content
		}
	}}
	reply, _, err := try[solveReply](&worker, "solve", how, order)
	if err != nil {
		p.Fatal(err)
	}
	return reply.Standing, slots
}

// press makes the call of the first button whose label holds a text.
func (p *planner) press(buttons []action, label string) *planner {
	p.Helper()
	at := slices.IndexFunc(buttons, func(a action) bool { return strings.Contains(a.Label, label) })
	if at < 0 {
		p.Fatalf("there is no button %q among %+v", label, buttons)
	}
	return p.do(buttons[at].Call, json.RawMessage(buttons[at].Args))
}

// open takes each file's name and then its content.
func (p *planner) open(files ...string) *planner {
	p.Helper()
	return p.openAs(asJobs, files...)
}

func (p *planner) openAs(as usage, files ...string) *planner {
	p.Helper()
	args, content := openArgs{As: as}, ""
	for pair := range slices.Chunk(files, 2) {
		args.Files, content = append(args.Files, givenFile{pair[0], len(pair[1])}), content+pair[1]
	}
	return p.do("open", args, []byte(content)...)
}

func onDisk(paths ...string) (files []string) {
	for _, path := range paths {
		files = append(files, filepath.Base(path), string(must(os.ReadFile(path))))
	}
	return files
}

func (p *planner) set(name string, values ...string) *planner {
	p.Helper()
	return p.do("set", setArgs{name, values})
}

func (p *planner) undo() *planner { return p.do("travel", travelArgs{-1}) }

// tab returns the table of a name, or that of the jobs for "".
func (p *planner) tab(name string) tableView {
	p.Helper()
	at := slices.IndexFunc(p.view.Tables, func(t tableView) bool { return t.Name == name || name == "" && t.Jobs })
	if at < 0 {
		p.Fatalf("there is no table %q", name)
	}
	return p.view.Tables[at]
}

func (t tableView) ids() (ids []rowID) {
	for _, r := range t.Rows {
		for id := r[0]; id <= r[1]; id++ {
			ids = append(ids, id)
		}
	}
	return ids
}

// typeIn pastes a text at a cell such as B3, or Routings!B3.
func (p *planner) typeIn(cell, text string) *planner {
	p.Helper()
	cut := strings.IndexByte(cell, '!')
	t := p.tab(cell[:max(cut, 0)])
	column, row, _ := excelize.CellNameToCoordinates(cell[cut+1:])
	return p.do("paste", pasteArgs{Table: t.ID, Text: text, Rows: t.ids()[row-1:], Column: column - 1})
}

// shows returns the rows of a table that are not blank, as CSV without quotes.
func (p *planner) shows(name string) string {
	sheet, t, _ := p.desk.sheetOf(p.tab(name).ID)
	var text strings.Builder
	for _, id := range t.rows(sheet, 0) {
		if line := strings.TrimRight(strings.Join(t.text(sheet, id), ","), ","); line != "" {
			text.WriteString(line + "\n")
		}
	}
	return text.String()
}

func (p *planner) status() string {
	if q := p.reading.Question; q != nil {
		return q.Head + ". " + q.Text
	}
	return p.report.Head + ". " + p.report.Badge + ". " + p.report.More
}

func (p *planner) want(parts ...string) *planner {
	p.Helper()
	for _, part := range parts {
		if absent, negated := strings.CutPrefix(part, "not: "); strings.Contains(p.status(), absent) == negated {
			p.Fatalf("want %q, and the status is %q; the notice is %+v", part, p.status(), p.view.Notice)
		}
	}
	return p
}

func (p *planner) wantNotice(refused bool, part string) *planner {
	p.Helper()
	if n := p.view.Notice; n == nil || n.Refused != refused || !strings.Contains(n.Text, part) {
		p.Fatalf("want a notice with %q, got %+v", part, n)
	}
	return p
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// reload returns a new page with what this one has stored.
func (p *planner) reload() *planner {
	p.Helper()
	_, text := ask[nothing](p, "store", storeArgs{}, nil)
	return newPlanner(p.T).do("restore", restoreArgs{}, text...)
}

func (p *planner) save() (name, content string) {
	p.Helper()
	reply, book := ask[saveReply](p, "save", saveArgs{"xlsx"}, nil)
	return reply.Name, string(book)
}

// commandLineCost plans a file as cddsolve does when it is given nothing else.
func commandLineCost(t *testing.T, name, content string) (cost string) {
	t.Helper()
	var solve flow.Solve
	solve.Limits.Threads = 1
	tasks, err := solve.Load(flow.Listener{}, flow.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }})
	if err == nil {
		err = flow.Run(context.Background(), flow.Listener{}, tasks, must(solve.Options()), func(_ int, s flow.Solved, err error) error {
			cost = s.CostText()
			return err
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return cost
}

// workbook takes each sheet's name and then its rows as CSV without quotes.
func workbook(finish func(*excelize.File), sheets ...string) string {
	book := excelize.NewFile()
	for pair := range slices.Chunk(sheets, 2) {
		must(book.NewSheet(pair[0]))
		for i, line := range strings.Split(pair[1], "\n") {
			for k, text := range strings.Split(line, ",") {
				if text != "" {
					must(0, book.SetCellDefault(pair[0], must(excelize.CoordinatesToCellName(k+1, i+1)), text))
				}
			}
		}
	}
	if must(0, book.DeleteSheet("Sheet1")); finish != nil {
		finish(book)
	}
	var content bytes.Buffer
	must(0, book.Write(&content))
	return content.String()
}
