package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/progress"
	"github.com/cddsolve/cddsolve/problem/format"
)

func TestLiveLineKeepsGapAndHintAt80Columns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		c := &console{display: progress.New(&screen, func() int { return 80 })}
		stop := c.listener().Watch(func() flow.Progress {
			return flow.Progress{
				Elapsed: 10 * time.Hour, Done: 27999, Total: 28000, Oldest: 27999, Task: flow.Task{Shop: new(format.Shop)},
				Standing: flow.Standing{Objective: 4_000_000_000_000_000_000, Bound: 3_999_999_000_000_000_000},
			}
		})
		time.Sleep(1050 * time.Millisecond)
		stop()
		line := strings.Split(screen.String(), "\r")[1]
		if len(line) >= 80 || !strings.HasSuffix(line, "gap 2.5e-05%; "+keepsThePlan) {
			t.Errorf("got %q", line)
		}
	})
}

// scripts/released holds the other exit codes to their records, but no command line can be relied on to give these.
func TestReleasedExitCodesRemain(t *testing.T) {
	if exitInternal != 3 || exitAborted != 130 {
		t.Errorf("an internal fault exits with %d, and an abort with %d", exitInternal, exitAborted)
	}
}
