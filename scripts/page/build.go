package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"
)

const (
	module  = "github.com/cddsolve/cddsolve"
	program = module + "/cmd/cddpage"
)

// parts fill cmd/cddpage/web/index.html.
type parts struct {
	Version, Licences   string
	Style, ViewerMarkup string
	App, Worker         string // scripts
	Program             string // WebAssembly, as pack gives it
	Examples            []example
}

type example struct {
	Name, Title string
	Settings    string // JSON, from a flag's name to its value
	Content     string // in base64
}

func examples() []example {
	return []example{
		{Name: "orders.csv", Title: "A workshop's week", Settings: `{"hours": "Mon-Fri 08:00-12:00,13:00-17:00"}`},
		{Name: "metalworks.xlsx", Title: "A factory in five tables", Settings: "{}"},
		{Name: "jobs.csv", Title: "Eight jobs, one due date", Settings: "{}"},
		{Name: "shop.csv", Title: "Two unlike machines", Settings: "{}"},
	}
}

func build(version string) ([]byte, error) {
	root, err := goTool("list", "-m", "-f", "{{.Dir}}", module)
	if err != nil {
		return nil, err
	}
	goroot, err := goTool("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	p := parts{Version: version, Examples: examples()}
	if p.Program, err = compile(root); err != nil {
		return nil, err
	}
	if p.Licences, err = licences(root, goroot); err != nil {
		return nil, err
	}

	var files reader
	const chart, web = "cmd/internal/chart/web/", "cmd/cddpage/web/"
	p.Style = files.text(root, chart+"chart.css", chart+"viewer.css", web+"page.css")
	p.ViewerMarkup = files.text(root, chart+"viewer.html")
	if p.App, err = bundle(root, web+"app"); err != nil {
		return nil, err
	}
	// Go's support script must be of the same release as the compiler.
	p.Worker = files.text(goroot, "lib/wasm/wasm_exec.js") + files.text(root, web+"load.js", web+"worker.js")
	for i := range p.Examples {
		content, err := os.ReadFile(filepath.Join(root, "examples", p.Examples[i].Name))
		p.Examples[i].Content, files.err = base64.StdEncoding.EncodeToString(content), errors.Join(files.err, err)
	}
	layout, err := template.New("page").Funcs(template.FuncMap{"hash": policyHash}).Parse(files.text(root, web+"index.html"))
	if err = errors.Join(files.err, err); err != nil {
		return nil, err
	}
	var page bytes.Buffer
	err = layout.Execute(&page, p)
	return page.Bytes(), err
}

// policyHash names one script or style sheet in the content security policy, which allows no others.
func policyHash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

var licenceFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

// licences gathers the notices of all code in the page, since the page is passed on without the files around it.
func licences(root, goroot string) (string, error) {
	listed, err := goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", program)
	if err != nil {
		return "", err
	}
	modules := slices.Compact(slices.Sorted(strings.SplitSeq(listed, "\n")))
	var (
		all   strings.Builder
		files reader
	)
	for _, line := range append([]string{module + " " + root, "Go " + goroot}, modules...) {
		name, folder, ok := strings.Cut(line, " ")
		if !ok {
			continue
		}
		entries, err := os.ReadDir(folder)
		if err != nil {
			return "", err
		}
		for _, entry := range entries {
			if !entry.IsDir() && licenceFile.MatchString(entry.Name()) {
				fmt.Fprintf(&all, "== %s ==\n\n%s\n", name, files.text(folder, entry.Name()))
			}
		}
	}
	return all.String(), files.err
}

// reader keeps the faults of many reads.
type reader struct{ err error }

// text joins the files that match the patterns. It ends lines as a browser does before it checks a policyHash.
func (r *reader) text(folder string, patterns ...string) string {
	var all strings.Builder
	for _, pattern := range patterns {
		names, err := fs.Glob(os.DirFS(folder), pattern)
		if len(names) == 0 {
			r.err = errors.Join(r.err, err, fmt.Errorf("%s has no %s", folder, pattern))
		}
		for _, name := range names {
			content, err := os.ReadFile(filepath.Join(folder, name))
			r.err = errors.Join(r.err, err)
			all.Write(content)
		}
	}
	return strings.ReplaceAll(all.String(), "\r\n", "\n")
}
