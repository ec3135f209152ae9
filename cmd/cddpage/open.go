package main

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem/format"
)

// usage is what a file or a table is for.
type usage string

const (
	asJobs     usage = "jobs" // of a file: a project of its own
	asTable    usage = "table"
	asPrevious usage = "previous"
	asTemplate usage = "template" // no file is given, but the template is opened
	asNothing  usage = "nothing"  // a table stays, and is left out of the plan
	asGone     usage = "gone"
)

type openArgs struct {
	Files    []givenFile `json:"files,omitempty"` // whose bytes follow each other
	As       usage       `json:"as"`
	Sample   bool        `json:"sample,omitempty"`
	Pasted   bool        `json:"pasted,omitempty"`
	Settings []flag      `json:"settings,omitempty"`
}

type givenFile struct {
	Name string `json:"name"`
	Size int    `json:"size"`
}

func (d *desk) open(args openArgs, content []byte) error {
	if args.As == asTemplate {
		var book bytes.Buffer
		if err := format.WriteTemplate(&book, time.Now()); err != nil {
			return err
		}
		args, content = openArgs{Files: []givenFile{{"factory.xlsx", book.Len()}}, As: asJobs, Sample: true}, book.Bytes()
	}
	if len(args.Files) == 1 && isStored(content) {
		return d.restore(restoreArgs{}, content)
	}
	if d.now() == nil {
		args.As = asJobs
	}
	files, err := d.take(args, content)
	switch {
	case err != nil:
		return err
	case args.As == asPrevious:
		return d.keepTo(d.now().changed(), files[0].id)
	case args.As == asTable:
		return d.replace(d.now(), files, args)
	}
	files = jobsFirst(files)
	if earlier := d.earlierWith(files); earlier != nil && !args.Sample && !args.Pasted {
		return d.replace(earlier, files, args)
	}
	return d.begin(files, args)
}

// take opens the files of a call, unless one cannot be read.
func (d *desk) take(args openArgs, content []byte) (files []*file, err error) {
	encoding := (&table{Settings: args.Settings}).setting("encoding")
	for _, given := range args.Files {
		if given.Size < 0 || given.Size > len(content) {
			return nil, errors.New("a file did not arrive whole")
		}
		name := given.Name
		for n := 2; args.Pasted && args.As == asTable && d.fileNamed(d.now(), name) != nil; n++ {
			name = fmt.Sprintf("%d %s", n, given.Name)
		}
		f, err := newFile(name, content[:given.Size])
		if content = content[given.Size:]; err == nil {
			var sheets []*format.Worksheet
			sheets, err = f.worksheets(cut{encoding: encoding})
			if len(sheets) > 0 && !slices.ContainsFunc(sheets, func(s *format.Worksheet) bool { return s.Lines() > 0 || s.Partial }) {
				err = errors.New("it is empty")
			}
		}
		if err != nil {
			return nil, unreadable(name, err)
		}
		if d.files == nil {
			d.files = map[fileID]*file{}
		}
		if d.files[f.id] == nil {
			d.files[f.id] = f
		}
		files = append(slices.DeleteFunc(files, func(other *file) bool { return other.name == name }), d.files[f.id])
	}
	if files == nil {
		return nil, errors.New("no file was chosen")
	}
	return files, nil
}

func unreadable(name string, err error) error {
	cause := err.Error()
	if placed, ok := errors.AsType[*format.Error](err); ok {
		if cause = placed.Err.Error(); placed.Line > 0 {
			cause = fmt.Sprintf("line %d: %s", placed.Line, cause)
		}
	}
	refusal := &notice{Text: termtext.Safe(name) + " cannot be opened, so nothing has changed. " + inPageWords(cause)}
	if format.NeedsEncoding(err) {
		refusal.Text = termtext.Safe(name) + " is not text in a character set that can be told from it, so nothing has changed. If it is text, try one of these."
		refusal.Encodings = []string{"windows-1250", "windows-1251", "windows-1252", "shift_jis", "gbk", "big5", "euc-kr", "utf-16le"}
	}
	return refusal
}

func (d *desk) fileNamed(p *project, name string) *file {
	for _, id := range p.files() {
		if d.files[id].name == name {
			return d.files[id]
		}
	}
	return nil
}

// tablesOf returns a file's, without corrections.
func tablesOf(f *file, c cut) []table {
	sheets, _ := f.worksheets(c) // take has opened it
	tables := make([]table, max(len(sheets), 1))
	for i := range tables {
		tables[i] = table{File: f.id, Sheet: i}
	}
	return tables
}

// begin opens a new project, whose jobs are in the first file.
func (d *desk) begin(files []*file, args openArgs) error {
	faulty := d.now() != nil && d.current().fault != nil
	next := &project{Lineage: d.newLineage(), Sample: args.Sample || args.Pasted, Unsaved: args.Pasted}
	for _, f := range files {
		next.Tables = append(next.Tables, tablesOf(f, cut{})...)
	}
	next.jobs().Settings = args.Settings
	if err := d.settle(next, ""); err != nil {
		return err
	}
	before := d.now()
	if before != nil && before.Unsaved {
		d.tell("Your changes to "+d.name(before)+" are not lost.", button("Go back to them", "resume", resumeArgs{before.Lineage}))
	}
	d.commit("open "+files[0].name, next)
	if before != nil && !args.Sample && d.fileNamed(before, files[0].name) == nil && len(next.Tables) == 1 && d.worksheet(next, next.jobs()) != nil &&
		(faulty || d.current().fault != nil) {
		d.tell("If this table goes with "+d.name(before)+", they can be planned together.", button("Use them together", "join", resumeArgs{before.Lineage}))
	}
	return nil
}

// join makes one project of the present one and an earlier one, for a planner who has opened their tables one by one.
func (d *desk) join(args resumeArgs) error {
	earlier, err := d.lastOf(args.Lineage)
	if err != nil {
		return err
	}
	old, added := d.filesOf(earlier), d.filesOf(d.now())
	if all := jobsFirst(slices.Concat(old, added)); all[0] != old[0] {
		return d.begin(all, openArgs{})
	}
	return d.replace(earlier, added, openArgs{As: asTable})
}

func (d *desk) filesOf(p *project) (files []*file) {
	for _, id := range p.files() {
		files = append(files, d.files[id])
	}
	return files
}

// jobsFirst moves the file of jobs to the front.
func jobsFirst(files []*file) []*file {
	if len(files) < 2 {
		return files
	}
	opened := make([]*format.Project, len(files))
	for i, f := range files {
		opened[i] = f.opened
	}
	main := format.JobsAmong(opened)
	return slices.Concat(files[main:main+1], files[:main], files[main+1:])
}

// settle completes a project whose file of jobs is new. It takes over what a saved project holds, and finds the sheet
// of jobs, which is the named one if there is such.
func (d *desk) settle(next *project, sheet string) error {
	main, jobs := d.files[next.jobs().File], *next.jobs()
	if main.opened.Saved() {
		if jobs.Settings, jobs.Previous = nil, ""; main.opened.Plan() != nil {
			jobs.Previous = main.id
		}
		for _, s := range main.opened.Settings() {
			switch name := strings.ToLower(s.Name); {
			case name == "sheet":
				sheet = s.Value
			case strings.TrimSpace(s.Value) != "" && (jobs.Previous != "" || !slices.Contains(keeping, name)):
				jobs.Settings = append(jobs.Settings, flag{Name: name, Value: s.Value, Answer: isAnswer(name)})
			}
		}
		if lost, _ := main.opened.Additions(nil); lost != nil { // reading meets the error again
			d.tell("A new plan neither reads nor keeps, " + termtext.Safe(strings.Join(lost, "; ")) + ".")
		}
	}
	first := next.Jobs
	hand := func(to int) { // what the stand-in has
		next.jobs().Settings, next.jobs().Previous, next.jobs().Plan = nil, "", nil
		next.Jobs = to
		next.jobs().Settings, next.jobs().Previous, next.jobs().Plan = jobs.Settings, jobs.Previous, jobs.Plan
	}
	hand(first)
	sheets, _ := main.worksheets(next.cutOf(main.id))
	find := func() int {
		return slices.IndexFunc(sheets, func(s *format.Worksheet) bool { return s.Name == sheet })
	}
	switch {
	case len(sheets) == 0:
		// A file without cells cannot be corrected here, so only a question is worth opening it for.
		if w := d.load(next); w.fault != nil && !w.isOpenQuestion() && w.isFaultOfFile() {
			return unreadable(main.name, w.fault)
		}
	case len(sheets) > 1 && find() < 0:
		next.Unsure = true
		if w := d.load(next); w.reading != nil {
			sheet = w.reading.Sheet(0).Name
		}
	}
	if next.Unsure = len(sheets) > 1 && find() < 0; find() >= 0 {
		hand(first + find())
	}
	return nil
}

// tell adds to the notice on the change that is being made.
func (d *desk) tell(text string, actions ...action) {
	if d.notice == nil {
		d.notice = &notice{}
	}
	d.notice.Text, d.notice.Actions = strings.TrimSpace(d.notice.Text+" "+text), append(d.notice.Actions, actions...)
}

// reset opens the project's files afresh.
func (d *desk) reset(nothing) error {
	jobs := d.now().jobs()
	args := openArgs{Sample: d.now().Sample}
	if encoding := jobs.setting("encoding"); encoding != "" {
		args.Settings = []flag{{Name: "encoding", Value: encoding}}
	}
	return d.begin(d.filesOf(d.now()), args)
}

type useArgs struct {
	Table tableID `json:"table"`
	As    usage   `json:"as"`
}

// use says what a table is for.
func (d *desk) use(args useArgs) error {
	next := d.now().changed()
	t, err := next.table(args.Table)
	if err != nil {
		return err
	}
	name, old := d.label(next, t), next.jobs()
	include := func(name string) {
		next.jobs().put("ignore-table", true, slices.DeleteFunc(next.jobs().values("ignore-table"), func(other string) bool { return other == name })...)
	}
	leaveOut := func(name string) {
		include(name)
		next.jobs().put("ignore-table", true, append(next.jobs().values("ignore-table"), name)...)
	}
	switch args.As {
	case asJobs:
		if t.Settings == nil { // the shop is the same, but what was said of one list is not true of another
			t.Settings = slices.DeleteFunc(slices.Clone(old.Settings), func(f flag) bool {
				return !next.Unsure && (f.Answer || slices.Contains(ofJobs, f.Name) || slices.Contains(keeping, f.Name))
			})
		}
		if next.Unsure {
			t.Previous = old.Previous
		}
		next.Jobs, next.Unsure = slices.IndexFunc(next.Tables, func(other table) bool { return other.id() == args.Table }), false
		if include(name); old.File != t.File && d.load(next).faultIn(d, old) {
			leaveOut(d.label(next, old))
		}
		d.commit("plan "+name, next.changed())
	case asTable:
		include(name)
		d.change("use "+name, next)
	case asNothing:
		leaveOut(name)
		d.change("leave out "+name, next)
	case asPrevious, asGone:
		gone, jobs := t.File, old.id()
		if gone == old.File {
			return errors.New("that file holds the jobs")
		}
		for i := range next.Tables {
			if next.Tables[i].File == gone {
				include(d.label(next, &next.Tables[i]))
			}
		}
		next.Tables = slices.DeleteFunc(next.Tables, func(other table) bool { return other.File == gone })
		if next.Jobs = slices.IndexFunc(next.Tables, func(other table) bool { return other.id() == jobs }); args.As == asPrevious {
			return d.keepTo(next, gone)
		}
		d.change("remove "+d.files[gone].name, next)
	}
	return nil
}

// keepTo makes a file the previous plan, unless it is none for these jobs.
func (d *desk) keepTo(next *project, id fileID) error {
	before := d.current().fault
	next.jobs().Previous = id
	if w := d.load(next); w.fault != nil && before == nil && !w.isOpenQuestion() {
		return unreadable(d.files[id].name, w.fault)
	}
	d.change("keep near "+d.files[id].name, next)
	return nil
}
