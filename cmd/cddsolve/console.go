package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/cddsolve/cddsolve/cmd/internal/atomicfile"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/progress"
)

// signalEcho is the time within which two signals count as one. timeout(1), for one, signals both its child and the
// child's group.
const signalEcho = 25 * time.Millisecond

// console is a command's way to the outside: its streams, the files that it writes, and signals.
type console struct {
	stdout  *bufio.Writer // use it only within write
	display *progress.Display
	files   atomicfile.Writer
	quiet   bool

	// stopSearch, once set, is what the first signal calls. Until then a signal ends the program.
	stopSearch atomic.Pointer[context.CancelFunc]
}

func newConsole() *console {
	var columns func() int
	if isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb" {
		columns = func() int {
			if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	c := &console{stdout: bufio.NewWriter(os.Stdout), display: progress.New(os.Stderr, columns)}

	// A closed pipe then comes as an error, and the files that were asked for can still be written.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go c.handle(signals)
	return c
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (c *console) handle(signals <-chan os.Signal) {
	<-signals
	if stop := c.stopSearch.Load(); stop != nil {
		first := time.Now()
		(*stop)()
		// The message may wait behind blocked output, and the second signal must not.
		go c.note("stopping with the best results so far; Ctrl-C again quits")
		for again := range signals {
			// A terminal that closes may hang up more than once, and nobody is there to insist.
			if again != syscall.SIGHUP && time.Since(first) > signalEcho {
				break
			}
		}
	}
	c.files.Abandon()
	os.Exit(int(exitAborted))
}

// interruptible returns a context that the first Ctrl-C, SIGTERM or SIGHUP cancels, in place of ending the program.
func (c *console) interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	c.stopSearch.Store(&cancel)
	return ctx
}

// note tells the user something on standard error, unless --quiet.
func (c *console) note(format string, args ...any) {
	if !c.quiet {
		c.display.Println("cddsolve: " + fmt.Sprintf(format, args...))
	}
}

// listener passes the flow's notes and progress to the user.
func (c *console) listener() flow.Listener {
	return flow.Listener{
		Note:  func(text string) { c.note("%s", text) },
		Table: c.inputFile,
		Watch: func(progress func() flow.Progress) func() {
			return c.watchWordings(keepsThePlan, func() []string { return statusLines(progress()) })
		},
	}
}

// watch shows the status of long work until stop is called, unless --quiet.
func (c *console) watch(status func() string) (stop func()) {
	return c.watchWordings("Ctrl-C keeps the results so far", func() []string { return []string{status()} })
}

func (c *console) watchWordings(hint string, status func() []string) (stop func()) {
	if c.quiet {
		return func() {}
	}
	return c.display.Watch(hint, status)
}

// write sends what fill writes to standard output, clear of the status line.
func (c *console) write(fill func(io.Writer) error) error {
	err := c.display.Suspend(func() error {
		if err := fill(c.stdout); err != nil {
			return err
		}
		return c.stdout.Flush()
	})
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write to standard output: %w", pathErr.Err)
	}
	return err
}

func (c *console) print(text string) error {
	return c.write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// isClosedPipe reports whether the reader of our output has had enough, as head does. That is no fault.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}
