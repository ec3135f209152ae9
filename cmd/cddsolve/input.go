package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
)

// standardStream is the file name of standard input or output.
const standardStream = "-"

// inputFile returns the file at path, or standard input.
func (c *console) inputFile(path string) flow.File {
	return flow.File{Name: inputName(path), Open: func() (io.ReadCloser, error) {
		file, err := c.open(path)
		if err != nil {
			return nil, err
		}
		if info, err := file.Stat(); err == nil && info.IsDir() {
			file.Close()
			return nil, fmt.Errorf("cannot read %s: it is a folder", path)
		}
		return file, nil
	}}
}

func (c *console) open(path string) (*os.File, error) {
	if path == standardStream {
		if isTerminal(os.Stdin) {
			c.note("reading from the keyboard until the end of input")
		}
		return os.Stdin, nil
	}
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	return file, err
}

// load reads the files at the paths into tasks.
func (c *console) load(input *flow.Input, paths []string) ([]flow.Task, error) {
	return input.Load(c.listener(), c.inputFiles(paths)...)
}

func (c *console) inputFiles(paths []string) []flow.File {
	files := make([]flow.File, len(paths))
	for i, path := range paths {
		files[i] = c.inputFile(path)
	}
	return files
}

func inputName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return path
}

func checkInputs(paths []string) error {
	if len(paths) == 0 {
		return errors.New("name a file of jobs, or - for standard input (see cddsolve help)")
	}
	if first := slices.Index(paths, standardStream); first >= 0 && slices.Contains(paths[first+1:], standardStream) {
		return errors.New("standard input can be read only once")
	}
	return nil
}

// mayBlock reports whether reading the path could wait for ever, as on a pipe.
func mayBlock(path string) bool {
	info, err := os.Stat(path)
	return path == standardStream || err == nil && !info.Mode().IsRegular()
}

// noteColumns tells which columns and units were used, where no report does. A plain list of bare numbers goes without.
func (c *console) noteColumns(tasks ...flow.Task) {
	told := map[string]bool{}
	for _, t := range tasks {
		if from := t.Source; from.Summary != "" && !told[from.File] && !t.IsBare() {
			told[from.File] = true
			c.note("%s: %s", from.File, from.Summary)
		}
	}
}
