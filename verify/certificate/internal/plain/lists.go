package plain

import (
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// freeKind returns the kind that a word names, which must have a free job.
func (s *space) freeKind(word string) (*kind, error) {
	number, err := frame.Parse(word, 1, int64(len(s.kinds)))
	if err != nil {
		return nil, err
	}
	if k := s.kinds[number-1]; k.free > 0 {
		return k, nil
	}
	return nil, fmt.Errorf("kind %d has no free job", number)
}

func (c *checker) readKind() (*kind, error) {
	word, err := c.Word()
	if err != nil {
		return nil, err
	}
	return c.freeKind(word)
}

// list is what a line says of each kind, by its index.
type list struct {
	named  []bool
	values []int64 // 0 for a kind that is not named
}

// readList reads the rest of the line: free kinds, each at most once, as "kind" or "kind:value". A value lies in
// 0..unit·free, and is the latter if left out.
func (c *checker) readList(unit int64) (list, error) {
	l := list{make([]bool, len(c.kinds)), make([]int64, len(c.kinds))}
	for c.More() {
		word, err := c.Word()
		if err != nil {
			return l, err
		}
		name, text, hasValue := strings.Cut(word, ":")
		k, err := c.freeKind(name)
		if err != nil {
			return l, err
		}
		if l.named[k.index] {
			return l, fmt.Errorf("%v is listed twice", k)
		}
		value := unit * k.free
		if hasValue {
			if value, err = frame.Parse(text, 0, value); err != nil {
				return l, err
			}
		}
		l.named[k.index], l.values[k.index] = true, value
	}
	return l, nil
}
