package main

import (
	"bytes"
	"compress/gzip"
	"encoding/ascii85"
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
	if _, err := goTool("build", "-C", root, "-modfile", modfile, "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, program); err != nil {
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

// pack turns bytes into text that can stand in a script element: gzip, and then ascii85, which is shorter than
// base64. It has ~ for <, and no short form for zeros.
func pack(content []byte) (string, error) {
	var text bytes.Buffer
	letters := ascii85.NewEncoder(&text)
	packer := gzip.NewWriter(letters)
	_, err := packer.Write(content)
	err = errors.Join(err, packer.Close(), letters.Close())
	return strings.NewReplacer("<", "~", "z", "!!!!!").Replace(text.String()), err
}
