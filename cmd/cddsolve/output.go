package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/atomicfile"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem/format"
)

// destination is a file that a flag asks for.
type destination struct {
	flag string
	path string // empty unless the flag was given
	// replaces says that it is the project which is read, and so may be overwritten.
	replaces bool
}

func (d destination) wanted() bool { return d.path != "" }

func (d destination) isStdout() bool {
	return d.path == standardStream || d.wanted() && d.path != os.DevNull && atomicfile.IsOpenAs(d.path, os.Stdout)
}

// chooseFormat returns the format that a flag named, or else the one for the file's extension. A stream has no
// extension to go by, and gets the fallback.
func chooseFormat[T ~string](to destination, named T, extensions map[string]T, fallback T) (T, error) {
	byExtension, known := extensions[strings.ToLower(filepath.Ext(to.path))]
	switch {
	case named != "":
		return named, nil
	case known:
		return byExtension, nil
	case !to.wanted() || to.path == standardStream || atomicfile.IsStream(to.path):
		return fallback, nil
	}
	return "", fmt.Errorf("%s %s: the name must end in one of %s", to.flag, to.path, setting.Join(slices.Sorted(maps.Keys(extensions))))
}

// checkDestinations finds, before any long work, a file that cannot be written or whose writing would destroy another.
func (c *console) checkDestinations(inputs []string, destinations ...destination) error {
	destinations = slices.DeleteFunc(destinations, func(d destination) bool { return !d.wanted() })
	for i, to := range destinations {
		for _, other := range destinations[:i] {
			if atomicfile.Same(to.path, other.path) || to.isStdout() && other.isStdout() {
				return fmt.Errorf("%s and %s name the same file, %s", other.flag, to.flag, to.path)
			}
		}
		if to.path == standardStream {
			continue
		}
		for _, input := range inputs {
			redirected := input == standardStream && atomicfile.IsOpenAs(to.path, os.Stdin) && !atomicfile.IsStream(to.path)
			if redirected || atomicfile.Same(to.path, input) && !to.replaces {
				return fmt.Errorf("%s %s would overwrite the input (%s)", to.flag, to.path, inputName(input))
			}
		}
		if err := c.files.Check(to.path); err != nil {
			return err
		}
	}
	return nil
}

// save replaces a file with what fill writes.
func (c *console) save(to destination, fill func(io.Writer) error) error {
	if to.path == standardStream {
		return c.write(fill)
	}
	return c.files.Write(to.path, fill)
}

func resultExtensions() map[string]format.Kind {
	return map[string]format.Kind{".json": format.JSON, ".jsonl": format.JSON, ".csv": format.CSV, ".xlsx": format.XLSX}
}

// checkKind keeps a workbook's bytes off a terminal.
func checkKind(to destination, kind format.Kind) error {
	if kind == format.XLSX && to.isStdout() && isTerminal(os.Stdout) {
		return fmt.Errorf("a workbook cannot be shown on a terminal; name a file with %s", to.flag)
	}
	return nil
}
