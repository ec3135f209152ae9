package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/problem/format"
)

func templateCommand() command {
	return command{
		name:     "template",
		operands: "FILE.xlsx",
		summary:  "Write a factory's workbook to fill in",
		details: "It holds a small factory with every kind of table, which plans as it stands, and a sheet that explains each\n" +
			"column. Type over the rows, and delete the sheets and columns that you do not need.",
		examples: []string{"Start a workbook, and plan it\ncddsolve template works.xlsx && cddsolve works.xlsx"},
		define:   func(*pflag.FlagSet) action { return writeTemplate },
	}
}

func writeTemplate(c *console, paths []string) error {
	if len(paths) != 1 {
		return errors.New("name the one workbook to write, as in cddsolve template works.xlsx")
	}
	to := destination{flag: "template", path: paths[0]}
	// It may hold a day's typing by now.
	if info, err := os.Stat(to.path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		return fmt.Errorf("%s exists already; name a new file", to.path)
	}
	kind, err := chooseFormat(to, "", map[string]format.Kind{".xlsx": format.XLSX}, format.XLSX)
	if err == nil {
		err = checkKind(to, kind)
	}
	if err == nil {
		err = c.save(to, func(w io.Writer) error { return format.WriteTemplate(w, time.Now()) })
	}
	if err == nil && !to.isStdout() {
		c.note("wrote %s; its sheet Help explains the columns", to.path)
	}
	return err
}
