// Package flow is the way from files and settings to notes, results and charts. The command line and the page both run
// it, and it touches no terminal, flag set or file system itself.
//
// A source is one job list of one file. A task is a source with its due dates: what the solver takes. A batch is the
// tasks of one run, files outermost, then job lists, then due dates.
//
// To solve, fill a Solve through its Settings, Load the tasks and Run them. WriteResults and WriteChart save what comes
// out, and a Draft saves it as a project, which Load takes in place of a job list.
//
// To check schedules, fill a Verify and Run it.
package flow

import (
	"fmt"
	"io"

	"github.com/cddsolve/cddsolve/problem/format"
)

// File is an input.
type File struct {
	Name string // as messages give it
	Open func() (io.ReadCloser, error)

	project *format.Project // once it is loaded, and any settings that it holds have been taken
}

// Opened returns a file that has been loaded already.
func Opened(name string, project *format.Project) File {
	file := heldFile(name, project.Content)
	file.project = project
	return *file
}

// Listener hears what a run has to say beside its results. Any field may be nil. Note and Log may be called from
// several goroutines.
type Listener struct {
	// Note receives what was assumed or skipped, and warnings. The user should see them.
	Note func(text string)
	// Read receives what the reader made of each file of jobs, even if it failed.
	Read func(*format.Reading)
	// Table finds the file that --table names.
	Table func(name string) File
	// Skip receives the fault of a job list that cannot be read while others can. Without it, any fault ends the loading.
	Skip func(error)
	// Log receives a line for each stage of a solve, and each better schedule or bound.
	Log func(line string)
	// Watch is called as solving begins, and stop as it ends. In between, any goroutine may ask for the progress.
	Watch func(progress func() Progress) (stop func())
}

func (l Listener) notef(format string, args ...any) {
	if l.Note != nil {
		l.Note(fmt.Sprintf(format, args...))
	}
}

func (l Listener) notes(notes []format.Note) {
	for _, note := range notes {
		l.notef("%v", note)
	}
}
