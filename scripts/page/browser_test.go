package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

// patience only keeps a broken page from hanging a test.
const patience = time.Minute

var (
	scratch   string
	builtPage = sync.OnceValues(func() (string, error) {
		path := filepath.Join(scratch, "cddsolve.html")
		return path, write(path, "v1.2.3")
	})
	builtProgram = sync.OnceValues(func() (string, error) {
		path := filepath.Join(scratch, "cddsolve.exe")
		if output, err := exec.Command("go", "build", "-o", path, module+"/cmd/cddsolve").CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w\n%s", err, output)
		}
		return path, nil
	})
)

func TestMain(m *testing.M) {
	scratch = must(os.MkdirTemp("", "page-test"))
	defer os.RemoveAll(scratch)
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// result is a line that the command-line program prints with --json.
type result struct {
	Status            string
	Objective         json.Number
	Seconds           float64
	Feasible, Optimal bool
}

// cddsolve runs the command-line program in a folder. It returns no results if that refuses its input.
func cddsolve(t testing.TB, folder string, args ...string) (results []result) {
	t.Helper()
	command := exec.CommandContext(t.Context(), must(builtProgram()), append(args, "--json")...)
	command.Dir = folder
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil && command.ProcessState.ExitCode() != 2 {
		t.Fatalf("cddsolve %q: %v\n%s%s", args, err, output, messages.String())
	} else if err != nil {
		t.Logf("cddsolve %q: %s", args, messages.String())
	}
	for line := range strings.Lines(string(output)) {
		var r result
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatal(err)
		}
		results = append(results, r)
	}
	return results
}

// visit is the page, open from a file in Chromium.
type visit struct {
	testing.TB
	ctx    context.Context
	folder string // downloads arrive here
}

func open(t testing.TB, options ...chromedp.ExecAllocatorOption) *visit {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(must(builtPage())), "/")}
	// chromedp's own options turn off background networking and sync, and the sandbox for root.
	options = append(append(chromedp.DefaultExecAllocatorOptions[:], options...), chromedp.ExecPath(chromium), chromedp.DisableGPU,
		chromedp.Flag("disable-lcd-text", true), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WindowSize(1300, 1000))
	v := &visit{TB: t, folder: t.TempDir()}
	ctx, closeBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(closeBrowser)
	v.ctx, closeBrowser = chromedp.NewContext(ctx)
	t.Cleanup(closeBrowser)
	if err := chromedp.Do(v.ctx, chromedp.Navigate(address.String())); err != nil {
		t.Fatal(err)
	}
	must(chromedp.CallBrowser(v.ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: v.folder}))
	v.text(`window.faults = [];
		for (const kind of ["error", "unhandledrejection", "securitypolicyviolation"]) {
			addEventListener(kind, (event) => faults.push(event.message ?? event.reason?.stack ?? event.violatedDirective));
		}`)
	t.Cleanup(func() { v.want("faults.join()", "") })
	v.await("ready")
	return v
}

func (v *visit) do(steps ...chromedp.Action[chromedp.Void]) {
	v.Helper()
	ctx, release := context.WithTimeout(v.ctx, patience)
	defer release()
	if err := chromedp.Do(ctx, steps...); err != nil {
		v.Fatal(err)
	}
}

// text runs a script in which $ finds an element and $$ the texts of several, and returns its last value as text.
func (v *visit) text(script string) string {
	v.Helper()
	value, err := chromedp.Run(v.ctx, chromedp.Evaluate[any](`{
		const $ = (selector) => document.querySelector(selector);
		const $$ = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent).join("|");
		`+script+`; }`, chromedp.EvalAwaitPromise))
	if err != nil {
		v.Fatalf("%s: %v", script, err)
	}
	return fmt.Sprint(value)
}

func (v *visit) want(script, want string) {
	v.Helper()
	if got := v.text(script); got != want {
		v.Errorf("%s: got %q, want %q", script, got, want)
	}
}

func (v *visit) status() string { return v.text(`$("[role=status]").textContent`) }

func (v *visit) wantStatus(parts ...string) {
	v.Helper()
	for _, part := range parts {
		if status := v.status(); !strings.Contains(status, part) {
			v.Errorf("the status is %q, with no %q", status, part)
		}
	}
}

func eventually(limit time.Duration, holds func() bool) bool {
	for began := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > limit {
			return false
		}
	}
	return true
}

func (v *visit) until(condition string) {
	v.Helper()
	if !eventually(patience, func() bool { return v.text("Boolean("+condition+")") == "true" }) {
		v.Fatalf("%s never held; the status is %q", condition, v.status())
	}
}

const atRest = `!["starting", "reading", "solving"].includes(document.body.dataset.state)`

// settle returns the state in which the page comes to rest.
func (v *visit) settle() string {
	v.Helper()
	v.until(atRest)
	return v.text("document.body.dataset.state")
}

func (v *visit) await(state string) {
	v.Helper()
	if got := v.settle(); got != state {
		v.Fatalf("the page is %s, not %s: %s", got, state, v.status())
	}
}

func (v *visit) upload(path string) {
	v.Helper()
	v.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{path}))
	v.until(`!$("input[type=file]").value`)
}

// uploadText saves a file beside the downloads, and opens it.
func (v *visit) uploadText(name, content string) {
	v.Helper()
	if err := os.WriteFile(filepath.Join(v.folder, name), []byte(content), 0o600); err != nil {
		v.Fatal(err)
	}
	v.upload(filepath.Join(v.folder, name))
}

func (v *visit) click(selector string) {
	v.Helper()
	v.text(fmt.Sprintf(`$(%q).scrollIntoView({block: "center"})`, selector))
	v.do(chromedp.Click(chromedp.CSS(selector)))
}

// enter types into a field as a user would.
func (v *visit) enter(selector, text string) {
	v.Helper()
	v.text(fmt.Sprintf(`$(%[1]q).focus(); $(%[1]q).select()`, selector))
	v.do(chromedp.KeyEvent(text + kb.Enter))
}

// choose sets a list or a field at once.
func (v *visit) choose(selector, value string) {
	v.Helper()
	v.text(fmt.Sprintf(`$(%[1]q).value = %[2]q; $(%[1]q).dispatchEvent(new Event("change"))`, selector, value))
}

// download clicks a button, and returns the content of the file that it saves.
func (v *visit) download(selector, name string) []byte {
	v.Helper()
	path := filepath.Join(v.folder, name)
	_ = os.Remove(path) // else the browser picks another name
	v.click(selector)
	var content []byte
	if !eventually(patience, func() bool { content, _ = os.ReadFile(path); return len(content) > 0 }) {
		v.Fatalf("%s did not arrive: %s", name, v.text(`$$("[role=status], #certificate-help")`))
	}
	return content
}

// shown runs the command that an element shows, in the folder of the downloads.
func (v *visit) shown(selector string) result {
	v.Helper()
	_, command, _ := strings.Cut(v.text(fmt.Sprintf("$$(%q)", selector)), "cddsolve ")
	return v.run(samples.Words(command)...)
}

func (v *visit) run(args ...string) result {
	v.Helper()
	results := cddsolve(v, v.folder, args...)
	if len(results) != 1 {
		v.Fatalf("cddsolve %q gave %d results", args, len(results))
	}
	return results[0]
}
