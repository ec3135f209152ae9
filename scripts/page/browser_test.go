package main

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
)

// patience only keeps a broken page from hanging a test.
const patience = time.Minute

// driver works a browser as a user does, with real keys and a real mouse.
type driver interface {
	navigate(address string) error
	// evaluate returns the value of an expression, or of the promise that it gives, as a string.
	evaluate(expression string) (string, error)
	press(strokes []stroke) error
	// mouse presses the button so many times at the first point, and lets go at the last.
	mouse(clicks int, points ...point) error
	upload(paths []string) error
	// tab turns to one, counting from 0, and opens it if it is the next.
	tab(index int) error
	// quit closes the browser in good order, so that it writes out what it stores.
	quit()
}

// stroke is a letter, or a key by its name in a keyboard event.
type stroke struct {
	key              string
	ctrl, shift, alt bool
}

type point struct{ x, y float64 }

type browser struct {
	name     string
	programs []string
	start    func(program, profile, downloads string) (driver, error)

	mu     sync.Mutex
	folder string // downloads arrive here
	driver driver // it serves all tests, since a browser takes longer to start than most of them to run
}

var (
	chromium = &browser{name: "chromium", programs: []string{"chromium"}, start: func(program, profile, downloads string) (driver, error) {
		return startChromium(program, profile, downloads)
	}}
	firefox = &browser{name: "firefox", programs: []string{"firefox", "firefox-esr"}, start: startFirefox}
)

func (b *browser) program(t testing.TB) string {
	for _, name := range b.programs {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("%s is not on PATH", b.name)
	return ""
}

func (b *browser) launch(t testing.TB) {
	b.folder = filepath.Join(scratch, b.name, "downloads")
	must(0, os.MkdirAll(b.folder, 0o700))
	b.driver = must(b.start(b.program(t), filepath.Join(scratch, b.name, "profile"), b.folder))
}

func closeBrowsers() {
	for _, b := range []*browser{chromium, firefox} {
		if b.driver != nil {
			b.driver.quit()
		}
	}
}

// visit is the page, open from a file.
type visit struct {
	testing.TB
	*browser
}

// inBoth runs a test in each browser, side by side.
func inBoth(t *testing.T, test func(*visit)) {
	for _, b := range []*browser{chromium, firefox} {
		t.Run(b.name, func(t *testing.T) {
			t.Parallel()
			test(b.open(t))
		})
	}
}

// open returns the page as it is on a first visit.
func (b *browser) open(t testing.TB) *visit {
	b.program(t)
	must(builtPage())
	b.mu.Lock()
	t.Cleanup(b.mu.Unlock)
	if b.driver == nil {
		b.launch(t)
	}
	v := &visit{t, b}
	t.Cleanup(func() {
		v.want("faults.join()", "")
		v.text(`localStorage.clear(), sessionStorage.clear(), Storage.prototype.setItem = () => {}`)
		v.check(v.driver.navigate("about:blank")) // which ends its searches
		for _, file := range must(os.ReadDir(b.folder)) {
			must(0, os.RemoveAll(filepath.Join(b.folder, file.Name())))
		}
	})
	v.load().await("ready")
	return v
}

// load opens the page anew. The drivers say yes to any warning on leaving.
func (v *visit) load() *visit {
	v.Helper()
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(must(builtPage())), "/")}
	if v.text("window.faults !== undefined") == "true" {
		v.want("faults.splice(0).join()", "")
	}
	v.check(v.driver.navigate(address.String()))
	v.text(`window.faults = [], ["error", "unhandledrejection", "securitypolicyviolation"].forEach((kind) =>
		window.addEventListener(kind, (event) => faults.push(event.message ?? event.reason + event.reason?.stack ?? event.violatedDirective)))`)
	return v
}

// restart closes the browser, and opens the page in a new one with the same profile.
func (v *visit) restart() *visit {
	v.want("faults.join()", "")
	v.driver.quit()
	v.launch(v)
	return v.load()
}

func (v *visit) check(err error) {
	v.Helper()
	if err != nil {
		v.Fatal(err)
	}
}

// text gives the value of an expression in which $ finds an element, and $$ the texts of several. "#bar >> Stop" is the first
// button or label in sight within #bar whose text holds Stop.
func (v *visit) text(expression string) string {
	v.Helper()
	value, err := v.driver.evaluate(`(async () => {
		const $ = (selector) => {
			const [within, label] = selector.split(" >> ");
			return label === undefined ? document.querySelector(within) :
				[...document.querySelectorAll(within + " :is(button, label, summary)")].find((node) => node.checkVisibility() && node.textContent.includes(label));
		};
		const $$ = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent).join("|");
		return String(await (` + expression + `));
	})()`)
	if err != nil {
		v.Fatalf("%s: %v", expression, err)
	}
	return value
}

func quoted(text string) string { return string(must(json.Marshal(text))) }

func (v *visit) number(expression string) float64 {
	return must(strconv.ParseFloat(v.text(expression), 64))
}

func eventually(limit time.Duration, holds func() bool) bool {
	for began := time.Now(); !holds(); time.Sleep(40 * time.Millisecond) {
		if time.Since(began) > limit {
			return false
		}
	}
	return true
}

// want waits for an expression to have a value.
func (v *visit) want(expression, want string) *visit {
	v.Helper()
	var got string
	if !eventually(patience/2, func() bool { got = v.text(expression); return got == want }) {
		v.Fatalf("%s: got %q, want %q; the page says %q", expression, got, want, v.text(`$$("[role=status], [role=alert]:not(:empty)")`))
	}
	return v
}

func (v *visit) until(condition string) *visit {
	v.Helper()
	return v.want("Boolean("+condition+")", "true")
}

// says waits for an element to hold a text.
func (v *visit) says(selector, text string) *visit {
	v.Helper()
	return v.want(fmt.Sprintf(`$$(%s).includes(%s) || $$(%[1]s)`, quoted(selector), quoted(text)), "true")
}

const atRest = `!["starting", "reading", "solving"].includes(document.body.dataset.state)`

// settle returns the state in which the page comes to rest.
func (v *visit) settle() string {
	v.Helper()
	if !eventually(patience, func() bool { return v.text(atRest) == "true" }) {
		v.Fatalf("the page does not come to rest: %s", v.text(`$$("[role=status]") + faults`))
	}
	return v.text("document.body.dataset.state")
}

// await waits for the page to come to rest in a state, with some texts in its status.
func (v *visit) await(state string, parts ...string) *visit {
	v.Helper()
	v.settle()
	v.want("document.body.dataset.state", state)
	for _, part := range parts {
		v.says("[role=status]", part)
	}
	return v
}

// costs waits for a proved plan.
func (v *visit) costs(cost string, parts ...string) *visit {
	v.Helper()
	return v.await("proved").want(`$$("#status-head")`, "Total cost "+cost).await("proved", parts...)
}

func (v *visit) upload(paths ...string) *visit {
	v.Helper()
	for i, path := range paths {
		paths[i] = must(filepath.Abs(path))
	}
	v.text(`window.chosen = false, $("#file").addEventListener("change", () => window.chosen = true, {once: true})`)
	v.check(v.driver.upload(paths))
	return v.until(`window.chosen && !$("input[type=file]").value`)
}

// write saves a file beside the downloads, and returns its path.
func (v *visit) write(name, content string) string {
	must(0, os.WriteFile(filepath.Join(v.folder, name), []byte(content), 0o600))
	return filepath.Join(v.folder, name)
}

func (v *visit) uploadText(name, content string) *visit {
	v.Helper()
	return v.upload(v.write(name, content))
}

// middle brings an element into sight, and returns where it is once nothing covers it.
func (v *visit) middle(selector string) (p point) {
	v.Helper()
	v.want(`(() => {
		const node = $(`+quoted(selector)+`);
		if (!node?.checkVisibility()) return "it is not there";
		let over;
		for (const block of ["nearest", "center"]) {
			node.scrollIntoView({block, inline: "nearest"});
			const {x, y, width, height} = node.getBoundingClientRect();
			window.middle = [x + width / 2, y + height / 2];
			over = document.elementFromPoint(...window.middle);
			if (node.contains(over) || node.closest("svg")?.contains(over)) return "";
		}
		return "it lies under " + over?.outerHTML.slice(0, 200);
	})()`, "")
	must(fmt.Sscan(v.text(`window.middle.join(" ")`), &p.x, &p.y))
	return p
}

func (v *visit) click(selector string) *visit {
	v.Helper()
	v.check(v.driver.mouse(1, v.middle(selector)))
	return v
}

func (v *visit) doubleClick(selector string) *visit {
	v.Helper()
	v.check(v.driver.mouse(2, v.middle(selector)))
	return v
}

func cell(name string) string { return `[data-key="` + name + `"]` }

var namedKey = regexp.MustCompile(`\{([^}]+)\}|(?s:.)`)

// keys types a text, in which other keys stand as in {Enter} and {Ctrl+Shift+z}.
func (v *visit) keys(text string) *visit {
	v.Helper()
	var strokes []stroke
	for _, match := range namedKey.FindAllStringSubmatch(text, -1) {
		s := stroke{key: match[0]}
		if match[1] != "" {
			s.key, s.ctrl = strings.CutPrefix(match[1], "Ctrl+")
			s.key, s.shift = strings.CutPrefix(s.key, "Shift+")
			s.key, s.alt = strings.CutPrefix(s.key, "Alt+")
		}
		strokes = append(strokes, s)
	}
	v.check(v.driver.press(strokes))
	return v
}

// enter types over what a field holds, and presses Enter.
func (v *visit) enter(selector, text string) *visit {
	v.Helper()
	v.text(fmt.Sprintf(`$(%s).closest("details")?.setAttribute("open", "")`, quoted(selector)))
	// A click misses if the page shifts after the field was measured, and a user would then click again.
	missed := fmt.Sprintf(`Boolean($(%s)?.matches("input:not(:focus)"))`, quoted(selector))
	if v.click(selector).text(missed) == "true" {
		v.click(selector)
	}
	return v.keys("{Ctrl+a}{Delete}" + text + "{Enter}")
}

// choose sets a list or a field at once.
func (v *visit) choose(selector, value string) *visit {
	v.Helper()
	v.text(fmt.Sprintf(`$(%s).value = %s, $(%[1]s).dispatchEvent(new Event("change"))`, quoted(selector), quoted(value)))
	return v
}

// copyCells puts cells on the clipboard as a spreadsheet does: as text, and as a table that the page must not take.
func (v *visit) copyCells(text string) *visit {
	v.Helper()
	v.text(`window.copied = false, window.addEventListener("copy", (event) => {
		event.clipboardData.setData("text/plain", ` + quoted(text) + `);
		event.clipboardData.setData("text/html", "<table><tr><td>markup</td></tr></table>");
		event.preventDefault();
		event.stopImmediatePropagation();
		window.copied = true;
	}, {capture: true, once: true})`)
	return v.keys("{Ctrl+c}").until("window.copied")
}

// arrived waits for a download, and returns its content.
func (v *visit) arrived(name string) []byte {
	v.Helper()
	var content []byte
	if !eventually(patience/2, func() bool {
		content, _ = os.ReadFile(filepath.Join(v.folder, name))
		return len(content) > 0 && len(must(filepath.Glob(filepath.Join(v.folder, "*.part")))) == 0
	}) {
		v.Fatalf("%s did not arrive: %s", name, v.text(`$$("[role=status], #notice, #certificate-help")`))
	}
	return content
}

// download clicks a button, and returns the content of the file that it saves.
func (v *visit) download(selector, name string) []byte {
	v.Helper()
	_ = os.Remove(filepath.Join(v.folder, name)) // else the browser picks another name
	return v.click(selector).arrived(name)
}

// shown runs the command that an element shows, in the folder of the downloads.
func (v *visit) shown(selector string) result {
	v.Helper()
	_, command, _ := strings.Cut(v.text(fmt.Sprintf("$$(%q)", selector)), "run: cddsolve ")
	if command == "" {
		command = strings.TrimPrefix(v.text(fmt.Sprintf("$$(%q)", selector)), "cddsolve ")
	}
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

// warnsOnClosing waits until the page would warn, or would not.
func (v *visit) warnsOnClosing(warns bool) *visit {
	v.Helper()
	return v.want(`!window.dispatchEvent(new Event("beforeunload", {cancelable: true}))`, strconv.FormatBool(warns))
}
