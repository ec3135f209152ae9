package chart

import (
	"bytes"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/generate"
)

func TestPageInChromium(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	const far = 1 << 61
	small := inOrder(t, threeJobs(), far, far+6, far+4)
	for i := range small.Results {
		small.Results[i].Units = Units{PerTime: 10, PerWeight: 100}
	}
	page := render(t, WriteHTML, small,
		inOrder(t, generate.ORLibrary(1000, 1), 0, 4000),
		inOrder(t, generate.ORLibrary(100_000, 1), 0, 400_000),
		inOrder(t, nil, 0, 0),
		workshop(t),
		inOrder(t, generate.ORLibrary(200, 1), 0, 800),
		paintShop(t, 20))
	visit, err := os.ReadFile("testdata/visit.js")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "page.html")
	if err := os.WriteFile(path, slices.Concat(page, []byte(`<script type="module">`), visit, []byte("</script>")), 0o600); err != nil {
		t.Fatal(err)
	}

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--window-size=1200,900",
		"--user-data-dir=" + filepath.Join(folder, "profile"),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	command := exec.CommandContext(t.Context(), chromium, append(args, "--dump-dom", address.String())...)
	var messages bytes.Buffer
	command.Stderr = &messages
	dom, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, messages.String())
	}
	if _, body, _ := strings.Cut(string(dom), "<body>"); !strings.HasPrefix(body, "every expectation held") {
		t.Errorf("%.3000s", body)
	}
}
