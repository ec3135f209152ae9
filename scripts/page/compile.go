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
	if wasm, err = joinData(wasm); err != nil {
		return "", err
	}
	return pack(differenced(wasm))
}

// pack turns bytes into text that can stand in a script element, at 8 bytes for 7 where base64 takes 8 for 6. It is the
// length of their gzip, a colon, and then a letter for each seven bits of that. A letter that HTML would change or stop
// at shares a letter of two bytes with the next.
func pack(content []byte) (string, error) {
	var packed bytes.Buffer
	packer, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err != nil {
		return "", err
	}
	_, err = packer.Write(content)
	err = errors.Join(err, packer.Close())

	var text strings.Builder
	fmt.Fprintf(&text, "%d:", packed.Len())
	bits, count, waiting := rune(0), 0, rune(0)
	for _, b := range append(packed.Bytes(), 0, 0) { // the zeros push out the last bits
		for bits, count = bits<<8|rune(b), count+8; count >= 7; count -= 7 {
			letter := bits >> (count - 7) & 127
			if barred := strings.IndexRune("\x00\r<", letter); barred >= 0 && waiting == 0 {
				waiting = rune(barred+1) << 7
			} else {
				text.WriteRune(waiting | letter)
				waiting = 0
			}
		}
	}
	return text.String(), err
}
