package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// compile returns the page's program, packed.
func compile(root string) (string, error) {
	folder, err := os.MkdirTemp("", "cddpage")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	modfile, err := leanModule(root, folder)
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, "cddpage.wasm")
	build := []string{"build", "-C", root, "-modfile", modfile, "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path}
	// The page must stay under 7 MB, so only the solver and the standard library have their calls inlined.
	for _, packages := range []string{module + "/problem/format", module + "/cmd", "github.com/xuri"} {
		build = append(build, "-gcflags="+packages+"/...=-l")
	}
	if _, err := goTool(append(build, program)...); err != nil {
		return "", err
	}
	wasm, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	return pack(wasm)
}

// leanModule writes a go.mod in which internal/deepcopy replaces the library of that name, and returns its path.
// That package says why.
func leanModule(root, folder string) (string, error) {
	const replaced = "github.com/tiendc/go-deepcopy"
	var files reader
	standIn := filepath.Join(folder, "deepcopy")
	err := os.Mkdir(standIn, 0o700)
	for name, content := range map[string]string{
		"page.mod":             files.text(root, "go.mod") + fmt.Sprintf("\nreplace %s => %q\n", replaced, standIn),
		"page.sum":             files.text(root, "go.sum"),
		"deepcopy/go.mod":      "module " + replaced + "\ngo 1.24\n",
		"deepcopy/deepcopy.go": files.text(root, "scripts/page/internal/deepcopy/deepcopy.go"),
	} {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	return filepath.Join(folder, "page.mod"), errors.Join(files.err, err)
}

// pack turns bytes into text that can stand in a script element: gzip, and then a letter for each seven bits. The
// three letters that HTML would change or stop at get 128 added.
//
// Base64 would take the page past its limit of 7 MB.
func pack(content []byte) (string, error) {
	var packed bytes.Buffer
	packer, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err != nil {
		return "", err
	}
	_, err = packer.Write(content)
	err = errors.Join(err, packer.Close())

	var text strings.Builder
	put := func(letter rune) {
		if letter &= 127; letter == 0 || letter == '\r' || letter == '<' {
			letter += 128
		}
		text.WriteRune(letter)
	}
	bits, count := rune(0), 0
	for _, b := range packed.Bytes() {
		for bits, count = bits<<8|rune(b), count+8; count >= 7; count -= 7 {
			put(bits >> (count - 7))
		}
	}
	put(bits << (7 - count))
	return text.String(), err
}
