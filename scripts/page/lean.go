package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// cut replaces some text in a dependency's file, in the page's build alone. Each takes away the only reference to code
// or tables that the page never uses, and that the linker would otherwise keep. What is cut panics if it is reached.
type cut struct{ file, old, new string }

// cuts are listed by module.
var cuts = map[string][]cut{
	"github.com/xuri/excelize/v2": {
		// Only a file that is embedded in a sheet needs net/http, whose initialisers bring in all of TLS.
		{"sheet.go", `"net/http"`, ""},
		{"sheet.go", "http.DetectContentType(opts.File)", `func() string { panic("left out") }()`},
		// The reader refuses a workbook with a password before excelize sees it, and the writer sets none.
		{"excelize.go", "Decrypt(b, f.options)", `func() ([]byte, error) { panic("left out") }()`},
		{"file.go", "Encrypt(buf.Bytes(), f.options)", `func() ([]byte, error) { panic("left out") }()`},
		{"crypt.go", `"crypto/rand"`, ""},
		{"crypt.go", "rand.Read(b)", `func() (int, error) { panic("left out") }()`},
	},
	// The page reads East Asian character sets, and writes only UTF-8. The tables for writing are the larger ones.
	"golang.org/x/text": {
		{"encoding/japanese/eucjp.go", "Encoder: eucJPEncoder{}", "Encoder: nil"},
		{"encoding/japanese/iso2022jp.go", "return new(iso2022JPEncoder)", "return nil"},
		{"encoding/japanese/shiftjis.go", "Encoder: shiftJISEncoder{}", "Encoder: nil"},
		{"encoding/korean/euckr.go", "Encoder: eucKREncoder{}", "Encoder: nil"},
		{"encoding/simplifiedchinese/gbk.go", "Encoder: gbkEncoder{gb18030: false}", "Encoder: nil"},
		{"encoding/simplifiedchinese/gbk.go", "Encoder: gbkEncoder{gb18030: true}", "Encoder: nil"},
		{"encoding/simplifiedchinese/hzgb2312.go", "return new(hzGB2312Encoder)", "return nil"},
		{"encoding/traditionalchinese/big5.go", "Encoder: big5Encoder{}", "Encoder: nil"},
	},
}

// leanModule writes a go.mod into a folder, and returns its path. It leads to copies of the modules that have cuts, and
// to internal/deepcopy in place of the library of that name. That package says why.
func leanModule(root, folder string) (string, error) {
	const replaced = "github.com/tiendc/go-deepcopy"
	var files reader
	standIn := filepath.Join(folder, "deepcopy")
	modfile := files.text(root, "go.mod") + fmt.Sprintf("\nreplace %s => %q\n", replaced, standIn)
	for module, list := range cuts {
		copied := filepath.Join(folder, module)
		if err := copyWithCuts(root, module, copied, list); err != nil {
			return "", err
		}
		modfile += fmt.Sprintf("replace %s => %q\n", module, copied)
	}
	err := os.Mkdir(standIn, 0o700)
	for name, content := range map[string]string{
		"page.mod":             modfile,
		"page.sum":             files.text(root, "go.sum"),
		"deepcopy/go.mod":      "module " + replaced + "\ngo 1.24\n",
		"deepcopy/deepcopy.go": files.text(root, "scripts/page/internal/deepcopy/deepcopy.go"),
	} {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	return filepath.Join(folder, "page.mod"), errors.Join(files.err, err)
}

func copyWithCuts(root, module, target string, list []cut) error {
	// Unlike a list of modules, a list of packages downloads what is missing.
	source, err := goTool("list", "-C", root, "-f", "{{.Module.Dir}}", filepath.ToSlash(filepath.Join(module, filepath.Dir(list[0].file))))
	if err != nil {
		return err
	}
	if err := os.CopyFS(target, os.DirFS(source)); err != nil {
		return err
	}
	for _, c := range list {
		path := filepath.Join(target, c.file)
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if count := strings.Count(string(text), c.old); count != 1 {
			return fmt.Errorf("%s/%s has %s %d times, not once; adapt scripts/page/lean.go to this version", module, c.file, c.old, count)
		}
		if err := os.WriteFile(path, []byte(strings.Replace(string(text), c.old, c.new, 1)), 0o600); err != nil {
			return err
		}
	}
	return nil
}
