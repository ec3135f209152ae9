// Package source brings a file into memory within the size limit, and decodes its text.
package source

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// MaxBytes is the size of the largest file, and the most that a workbook may unpack to.
const MaxBytes = 256 << 20

// ErrTooLarge says that the input passes MaxBytes.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)

// heldBytes is how much of a stream of unknown size stays in memory before it is known to end within the limit.
const heldBytes = 16 << 20

// Error is a fault at a line of a file.
type Error struct {
	Line int // from 1, or 0 for the whole file
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }

// Errorf returns an *Error.
func Errorf(line int, format string, args ...any) error {
	return &Error{line, fmt.Errorf(format, args...)}
}

// Held reads what Load has returned, which Load then takes again without a copy.
type Held struct {
	*strings.Reader
	text string
}

// Hold returns a reader of text.
func Hold(text string) Held { return Held{strings.NewReader(text), text} }

// Load returns all of r. Readers cut names out of the one string and so allocate nothing for a job.
func Load(r io.Reader) (string, error) {
	if held, ok := r.(Held); ok {
		return held.text, nil
	}
	if size, known := remaining(r); known {
		return load(r, size)
	}
	var head strings.Builder
	if _, err := io.CopyN(&head, r, heldBytes); errors.Is(err, io.EOF) {
		return head.String(), nil
	} else if err != nil {
		return "", err
	}
	r = io.MultiReader(strings.NewReader(head.String()), r)
	spool, err := os.CreateTemp("", "cddsolve-input-")
	if err != nil {
		return load(r, heldBytes) // without a temporary folder, a refusal merely takes more memory
	}
	// Unix removes an open file, which leaves nothing behind if the program is killed.
	if os.Remove(spool.Name()) != nil {
		defer os.Remove(spool.Name())
	}
	defer spool.Close()
	size, err := io.Copy(spool, io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return "", err
	}
	return load(io.NewSectionReader(spool, 0, size), size)
}

func load(r io.Reader, size int64) (string, error) {
	if size > MaxBytes {
		return "", ErrTooLarge
	}
	var text strings.Builder
	text.Grow(int(size))
	// A size may be out of date, or wrong as for the files of /proc, so the limit holds here too.
	if _, err := io.CopyBuffer(&text, io.LimitReader(r, MaxBytes+1), make([]byte, min(size+512, 64<<10))); err != nil {
		return "", err
	}
	if text.Len() > MaxBytes {
		return "", ErrTooLarge
	}
	return text.String(), nil
}

func remaining(r io.Reader) (size int64, known bool) {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len()), true
	case *os.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			offset, err := r.Seek(0, io.SeekCurrent)
			return max(info.Size()-offset, 0), err == nil
		}
	}
	return 0, false
}

// CountLineEnds counts the line ends of any system in text.
func CountLineEnds(text string) int {
	ends := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		ends += returns - strings.Count(text, "\r\n")
	}
	return ends
}
