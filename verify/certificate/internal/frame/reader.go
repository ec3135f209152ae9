package frame

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// maxWord is longer than any word of a sound certificate.
const maxWord = 80

var errCutShort = errors.New("the certificate is cut short")

// Reader splits a certificate into lines of words, holding one word at a time.
type Reader struct {
	source  *bufio.Reader
	size    int64
	failure error // of the source itself

	line int
	step string
	more bool // the current line has more words
}

func newReader(source io.Reader) *Reader { return &Reader{source: bufio.NewReader(source)} }

// More reports whether the current line has more words.
func (r *Reader) More() bool { return r.more }

// NextStep begins a line and returns its first word.
func (r *Reader) NextStep() (step string, err error) {
	r.line++
	r.step, r.more = "", true
	r.step, err = r.Word()
	return r.step, err
}

// Word returns the next word of the line. One space parts two words, and LF or CR LF ends a line.
func (r *Reader) Word() (string, error) {
	if !r.more {
		return "", errors.New("the line ends too soon")
	}
	var word [maxWord]byte
	for length := range word {
		b, err := r.source.ReadByte()
		if err != nil {
			if err != io.EOF {
				r.failure = err
			}
			return "", errCutShort
		}
		if r.size++; r.size > MaxBytes {
			return "", errors.New("the certificate passes the limit of 2 GiB")
		}
		if b == ' ' || b == '\n' {
			r.more = b == ' '
			return strings.TrimSuffix(string(word[:length]), "\r"), nil
		}
		word[length] = b
	}
	return "", fmt.Errorf("a word is longer than %d bytes", maxWord-1)
}

// EndLine sees that the line has no more words.
func (r *Reader) EndLine() error {
	if r.more {
		return errors.New("the line has too many words")
	}
	return nil
}

func (r *Reader) finish() error {
	switch _, err := r.source.ReadByte(); {
	case err == nil:
		return errors.New("text follows the end")
	case err != io.EOF:
		r.failure = err
	}
	return nil
}

// Expect begins a line whose first word must be step.
func (r *Reader) Expect(step string) error {
	found, err := r.NextStep()
	if err == nil && found != step {
		err = fmt.Errorf("expected %q here", step)
	}
	return err
}

// ExactLine reads a line that must have exactly the given words.
func (r *Reader) ExactLine(mismatch, step string, words ...string) error {
	if err := r.Expect(step); err != nil {
		return err
	}
	for _, want := range words {
		found, err := r.Word()
		if err != nil {
			return err
		}
		if found != want {
			return fmt.Errorf("%s: it says %q where the instance has %q", mismatch, found, want)
		}
	}
	return r.EndLine()
}

// Number reads a word that is an integer within least..most.
func (r *Reader) Number(least, most int64) (int64, error) {
	word, err := r.Word()
	if err != nil {
		return 0, err
	}
	return Parse(word, least, most)
}

// LastNumber is Number for the last word of a line.
func (r *Reader) LastNumber(least, most int64) (int64, error) {
	x, err := r.Number(least, most)
	if err == nil {
		err = r.EndLine()
	}
	return x, err
}

// Parse returns the integer that a word spells, which must lie within least..most.
func Parse(word string, least, most int64) (int64, error) {
	x, err := strconv.ParseInt(word, 10, 64)
	if err != nil || x < least || x > most {
		return 0, fmt.Errorf("%q is not a whole number from %d to %d", word, least, most)
	}
	return x, nil
}
