//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	ossignal "os/signal"
	"strings"
	"syscall"
	"testing"
	"time"
)

// awaitLine reads until a line holds the text.
func awaitLine(t *testing.T, lines *bufio.Scanner, text string) {
	t.Helper()
	for lines.Scan() {
		if strings.Contains(lines.Text(), text) {
			return
		}
	}
	t.Fatalf("the output ended without %q", text)
}

func start(t *testing.T, stdout io.Writer, args ...string) (process *exec.Cmd, stderr *bufio.Scanner) {
	t.Helper()
	process = exec.CommandContext(t.Context(), "cddsolve", args...)
	process.Stdout = stdout
	pipe, err := process.StderrPipe()
	must(t, err)
	must(t, process.Start())
	return process, bufio.NewScanner(pipe)
}

func finish(process *exec.Cmd, stderr *bufio.Scanner) (messages string, status int) {
	for stderr.Scan() {
		messages += stderr.Text() + "\n"
	}
	return messages, statusOf(process.Wait())
}

func TestSignalKeepsAFactorysPlanOrTheNearest(t *testing.T) {
	t.Chdir(t.TempDir())
	// No bound sees the changeovers of so many jobs, and so nothing is proved in time.
	for deadline, want := range map[int]struct {
		status int
		result string
	}{9000: {0, `"status":"feasible","stop_reason":"interrupted"`}, 300: {4, `"nearest":{"overrun":`}} {
		var jobs []string
		for j := range 200 {
			jobs = append(jobs, fmt.Sprintf(`{"p":1,"family":"f%d","hard_deadline":%d}`, j, deadline))
		}
		must(t, os.WriteFile("f.json", []byte(`{"changeovers":[[null,null,1,1],["f0",null,0]],"jobs":[`+strings.Join(jobs, ",")+`]}`), 0o600))
		var stdout bytes.Buffer
		process, stderr := start(t, &stdout, "--method", "localsearch", "--json", "--verbose", "f.json")
		awaitLine(t, stderr, "solve")
		must(t, process.Process.Signal(syscall.SIGTERM))
		if messages, status := finish(process, stderr); status != want.status || !strings.Contains(stdout.String(), want.result) {
			t.Errorf("exit status %d with %.300s\n%s", status, &stdout, messages)
		}
	}
}

func TestSignalKeepsTheWholeBatch(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "gen", "--jobs", "30", "--count", "4", "--due-factor", "0.4", "--output", "jobs.csv")
	for signal, awaited := range map[syscall.Signal]string{syscall.SIGINT: " s: 0 of 4 done; #1: cost ", syscall.SIGTERM: "solve", syscall.SIGHUP: "solve"} {
		if ossignal.Ignored(signal) {
			continue // the program would inherit that
		}
		var stdout bytes.Buffer
		// Linear ordering is far from a proof at 30 jobs.
		process, stderr := start(t, &stdout, "--method", "lo", "--threads", "2", "--json", "--verbose", "--output", "plan.csv", "jobs.csv")
		awaitLine(t, stderr, awaited)
		must(t, process.Process.Signal(signal))
		if messages, status := finish(process, stderr); status != 0 {
			t.Fatalf("%v: exit status %d\n%s", signal, status, messages)
		}
		results, checked := parseLines(t, stdout.String()), parseLines(t, succeed(t, "verify", "--json", "jobs.csv", "plan.csv"))
		if len(results) != 4 || len(checked) != 4 {
			t.Fatalf("%v: %d results printed and %d saved", signal, len(results), len(checked))
		}
		for i, got := range results {
			if got.Instance != i+1 || got.Status != "feasible" || got.StopReason != "interrupted" || got.Objective != checked[i].Objective {
				t.Errorf("%v: printed %+v and saved %+v", signal, got, checked[i])
			}
		}
		must(t, os.Remove("plan.csv"))
	}
}

func TestSignalKeepsAShopsPlanAndProof(t *testing.T) {
	t.Chdir(t.TempDir())
	// No proof is in reach at this size.
	succeed(t, "gen", "m5+own+b2", "--jobs", "1000", "--output", "shop.json")
	var stdout bytes.Buffer
	process, stderr := start(t, &stdout, "--json", "--output", "plan.csv", "--gantt", "plan.svg", "--certificate", "plan.cert", "shop.json")
	awaitLine(t, stderr, " s: cost ")
	must(t, process.Process.Signal(os.Interrupt))
	if messages, status := finish(process, stderr); status != 0 {
		t.Fatalf("exit status %d\n%s", status, messages)
	}
	got := parseLines(t, stdout.String())[0]
	checked := parseLines(t, succeed(t, "verify", "--json", "--certificate", "plan.cert", "shop.json", "plan.csv"))[0]
	if got.Status != "feasible" || got.StopReason != "interrupted" || got.Objective != checked.Objective || got.Bound != checked.Bound {
		t.Errorf("printed %s (%s) at %s with the bound %s, and saved %+v", got.Status, got.StopReason, got.Objective, got.Bound, checked)
	}
	if chart, err := os.ReadFile("plan.svg"); !bytes.Contains(chart, []byte("</svg>")) {
		t.Errorf("the chart is not whole: %v", err)
	}
}

func TestSecondSignalQuits(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "gen", "--jobs", "1000", "--due-factor", "0.4", "--output", "jobs.csv")
	must(t, os.WriteFile("plan.csv", []byte("old"), 0o600))
	// Nobody reads this pipe, so the program cannot finish by itself.
	unread, stdout, err := os.Pipe()
	must(t, err)
	defer unread.Close()
	defer stdout.Close()
	process, stderr := start(t, stdout, "--json", "--output", "plan.csv", "jobs.csv")
	_, err = unread.Read(make([]byte, 1))
	must(t, err)
	go func() {
		for process.Process.Signal(os.Interrupt) == nil {
			time.Sleep(2 * signalEcho)
		}
	}()
	_, status := finish(process, stderr)
	content, err := os.ReadFile("plan.csv")
	must(t, err)
	if files, _ := os.ReadDir("."); status != int(exitAborted) || string(content) != "old" || len(files) != 2 {
		t.Errorf("exit status %d, leaving %.20q among %v", status, content, files)
	}
}

func TestClosedPipeStillSaves(t *testing.T) {
	saved := t.TempDir() + "/plan.json"
	reader, stdout, err := os.Pipe()
	must(t, err)
	defer stdout.Close()
	must(t, reader.Close())
	messages, status := finish(start(t, stdout, "--due-factor", "0.2,0.4", "--output", saved, checkout+"examples/jobs.csv"))
	content, err := os.ReadFile(saved)
	must(t, err)
	if results := parseLines(t, string(content)); status != 0 || messages != "" || len(results) != 2 {
		t.Errorf("exit status %d, %d results saved, and %q", status, len(results), messages)
	}
}
