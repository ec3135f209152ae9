// Package progress keeps a status line on a terminal, and writes occasional plain lines anywhere else.
package progress

import (
	"io"
	"strings"
	"sync"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
)

const (
	// quietStart is how long work may take before it is worth a status.
	quietStart = time.Second
	liveEvery  = 100 * time.Millisecond
	// Plain lines come at doubling intervals between these two, so that a long run leaves a short log.
	firstPlainGap = 2 * time.Second
	lastPlainGap  = 30 * time.Second
)

// Display owns a stream of messages, so that the status line never mixes with other output.
// Its methods may be called concurrently.
type Display struct {
	out     io.Writer
	columns func() int

	mu    sync.Mutex
	shown int // columns that the status line covers now
}

// New returns a Display on out. For a terminal, columns returns its present width; otherwise it is nil.
func New(out io.Writer, columns func() int) *Display {
	return &Display{out: out, columns: columns}
}

// Println writes a message that stays. Control characters in it are spelled out.
func (d *Display) Println(message string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.erase()
	d.write(termtext.Safe(message) + "\n")
}

// Suspend takes the status line away while write runs, which may then use the same terminal.
func (d *Display) Suspend(write func() error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.erase()
	return write()
}

// Watch shows status from one second on, until stop is called. status returns wordings of one line, the fullest first,
// or none. A terminal shows the first that leaves room for the hint, and the hint after it.
func (d *Display) Watch(hint string, status func() []string) (stop func()) {
	done := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		timer := time.NewTimer(quietStart)
		defer timer.Stop()
		for gap := firstPlainGap; ; gap = min(2*gap, lastPlainGap) {
			select {
			case <-done:
				return
			case <-timer.C:
			}
			if d.columns != nil {
				d.draw(fit(status(), hint, d.columns()-1))
				timer.Reset(liveEvery)
				continue
			}
			if wordings := status(); len(wordings) > 0 {
				d.Println(wordings[0])
			}
			timer.Reset(gap)
		}
	})
	return sync.OnceFunc(func() {
		close(done)
		watcher.Wait()
		d.draw("")
	})
}

// fit returns the fullest wording that has room. If none has room for the hint, the hint goes.
func fit(wordings []string, hint string, room int) (line string) {
	for _, suffix := range []string{"; " + hint, ""} {
		for _, wording := range wordings {
			if line = wording + suffix; termtext.Width(line) <= room {
				return line
			}
		}
	}
	return line
}

// draw rewrites the status line. It uses only carriage returns and spaces, which every terminal understands.
func (d *Display) draw(status string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if status == "" {
		d.erase()
		return
	}
	// A line that reached the last column would wrap, out of a carriage return's reach.
	room := d.columns() - 1
	status = termtext.Truncate(termtext.Safe(status), room)
	width := termtext.Width(status)
	d.write("\r" + status + strings.Repeat(" ", max(0, min(d.shown, room)-width)))
	d.shown = width
}

func (d *Display) erase() {
	if d.shown > 0 {
		// Two more columns take in the ^C that a terminal echoes after the line.
		d.write("\r" + strings.Repeat(" ", max(0, min(d.shown+2, d.columns()-1))) + "\r")
		d.shown = 0
	}
}

// write drops errors: messages that cannot be shown must not cost the user a result.
func (d *Display) write(text string) { _, _ = io.WriteString(d.out, text) }
