package flow

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/internal/suggest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// This file opens a saved project: a workbook that is the input, the settings and the previous plan at once.

var (
	// rivals exclude each other, so giving one sets aside a project's others.
	rivals = [][]string{{"due-date", "due-factor", "makespan"}, {"portfolio", "method"}, {"method", "race"}}
	// answers settle doubts one at a time, so those that are given add to a project's.
	answers = []string{"columns", "ignore-table", "cell", "done"}
	// lists may be repeated. Giving one sets aside all of a project's, which is easy to overlook.
	lists = []string{"break", "hours", "holiday", "pin", "running", "set-up-for"}
	// keeping are the settings that need a previous plan.
	keeping = []string{"frozen-until", "move-cost", "switch-cost"}
	// replanning are all that only solve and verify take.
	replanning = slices.Concat(keeping, []string{"pin", "running"})
)

// lasts reports whether a project holds a setting. The others are about one run, or name files.
func lasts(name string) bool {
	return !strings.HasPrefix(name, "previous") && !slices.Contains([]string{"explain", "promise", "table"}, name)
}

// recorded makes some settings note each value that they are given, for a project to hold.
func (f *Input) recorded(settings ...setting.List) setting.List {
	all := slices.Concat(settings...)
	for i, s := range all {
		all[i].Value = s.Value.Then(func(text string) { f.given = append(f.given, format.Setting{Name: s.Name, Value: text}) })
	}
	return all
}

func (f *Input) gives(names ...string) bool {
	return slices.ContainsFunc(f.given, func(s format.Setting) bool { return slices.Contains(names, s.Name) })
}

// Project loads the file, which may be a saved project. It returns nil only if the file cannot be opened.
func (file File) Project() (*format.Project, error) {
	if file.project != nil {
		return file.project, nil
	}
	stream, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	return format.OpenProject(stream, file.Name)
}

func heldFile(name string, open func() io.Reader) *File {
	return &File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(open()), nil }}
}

// adopt loads a file. If it is a saved project, those of its settings that are in the list and have not been given take effect.
func (f *Input) adopt(l Listener, file File, settings setting.List) (_ File, err error) {
	if file.project, err = file.Project(); err != nil || !file.project.Saved() {
		return file, err
	}
	given := slices.Clone(f.given)
	overruled := func(name string) bool {
		return !slices.Contains(answers, name) && slices.ContainsFunc(given, func(s format.Setting) bool {
			return s.Name == name || slices.ContainsFunc(rivals, func(set []string) bool { return slices.Contains(set, name) && slices.Contains(set, s.Name) })
		})
	}
	// The project's answers go first, so that later ones win.
	f.reading.Columns, f.reading.IgnoreTables, f.reading.Cells, f.reading.Done = "", nil, nil, nil
	f.given = slices.DeleteFunc(slices.Clone(given), func(s format.Setting) bool { return slices.Contains(answers, s.Name) })
	known := slices.DeleteFunc(new(Solve).Settings().Names(), func(name string) bool { return !lasts(name) })
	var taken, dropped []string
	for _, s := range file.project.Settings() {
		name, err := suggest.Choose("setting", s.Name, known)
		switch flag := flagText(s); {
		case err != nil:
		case strings.TrimSpace(s.Value) == "" && !slices.ContainsFunc(settings, func(is setting.Setting) bool { return is.Name == name && is.Value.IsSwitch() }):
		case slices.ContainsFunc(given, func(g format.Setting) bool { return g.Name == name && g.Value == s.Value }):
		case overruled(name) && slices.Contains(lists, name), !slices.Contains(settings.Names(), name) && slices.Contains(replanning, name):
			dropped = append(dropped, flag)
		case !overruled(name) && slices.Contains(settings.Names(), name):
			err, taken = settings.Set(name, s.Value), append(taken, flag)
		}
		if err != nil {
			return file, &format.Error{Location: s.Location, Err: err}
		}
	}
	for _, s := range given {
		if slices.Contains(answers, s.Name) {
			_ = settings.Set(s.Name, s.Value) // it has been accepted once
		}
	}
	if taken != nil {
		l.notef("%s: the project sets %s", file.Name, strings.Join(taken, " "))
	}
	if dropped != nil {
		l.notef("%s: this run goes without the project's %s", file.Name, strings.Join(dropped, " "))
	}
	return file, nil
}

func flagText(s format.Setting) string {
	if strings.ContainsFunc(s.Value, func(r rune) bool { return r <= ' ' }) {
		return fmt.Sprintf("--%s %q", s.Name, s.Value)
	}
	return "--" + s.Name + " " + s.Value
}

// open is adopt for a solve, which also takes a project's plan as the previous one unless another is given.
func (f *Solve) open(l Listener, file File) (_ File, err error) {
	if file.project, err = file.Project(); err != nil {
		return file, err
	}
	project, settings := file.project, f.Settings()
	f.edited = project.IsRevised() || f.Replacing && (project.Edited() || f.tables != nil || slices.ContainsFunc(f.given, func(s format.Setting) bool { return lasts(s.Name) }))
	if f.ownPlan = f.Replan.Previous == nil && project.Plan() != nil; f.ownPlan {
		f.Replan.Previous = heldFile(file.Name, project.Plan)
	}
	if f.Replan.Previous == nil {
		settings = slices.DeleteFunc(settings, func(s setting.Setting) bool { return slices.Contains(keeping, s.Name) })
	}
	if file, err = f.adopt(l, file, settings); err != nil {
		return file, err
	}
	if previous := f.Replan.Previous; previous != nil && f.gives(keeping...) {
		if f.before, err = previous.Project(); err != nil {
			return file, err
		}
		f.Replan.Previous = heldFile(previous.Name, f.before.Content) // a pipe can be read only once
	}
	additions, err := project.Additions(f.tables)
	switch lost := strings.Join(additions, "; "); {
	case err != nil || additions == nil:
	case f.Replacing:
		err = fmt.Errorf("%s: saving over the project would lose, %s. To keep it, move it to the sheet of jobs, whose columns the plan repeats, "+
			"or rename its sheet, or save under another name", file.Name, lost)
	default:
		l.notef("%s: a new plan neither reads nor keeps, %s", file.Name, lost)
	}
	return file, err
}

// recallFrom takes the previous plan from a project, unless another is given. The project's own result was made against
// the plan before it, and any other against the project's.
func (f *Verify) recallFrom(project *format.Project, name string, solutions []format.Solution) error {
	if f.Replan.Previous != nil || !f.input.gives(keeping...) || project.Plan() == nil {
		return nil
	}
	f.Replan.Previous = heldFile(name, project.Plan)
	saved, err := readSolutions(Listener{}, *f.Replan.Previous, format.Options{})
	if err != nil {
		return err
	}
	if ours, theirs := saved[0].Objective, solutions[0].Objective; project.PlanBefore() != nil && ours != nil && theirs != nil && ours.Cmp(*theirs) == 0 {
		f.Replan.Previous = heldFile(name+", the plan before", project.PlanBefore)
	}
	return nil
}

// keepOrder lists a plan that has not changed as it was listed before, also where jobs start at the same time.
func (s *Solved) keepOrder() {
	if s.Previous == nil || len(s.Previous.Plan.Schedule) != len(s.Schedule) {
		return
	}
	byJob := func(schedule problem.Schedule) problem.Schedule {
		return slices.SortedFunc(slices.Values(schedule), func(a, b problem.Slot) int { return cmp.Compare(a.Job, b.Job) })
	}
	before := s.Previous.Plan.Schedule
	if slices.IsSortedFunc(before, func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) }) && slices.Equal(byJob(before), byJob(s.Schedule)) {
		s.Schedule = slices.Clone(before)
	}
}
