package frame

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cddsolve/cddsolve/problem"
)

// sample reads a body of two lines: "for us", and "bound" with a number from 1 to 9.
func sample(_ int64, lines *Reader, budget Budget) (problem.Cost, error) {
	if err := lines.ExactLine("it is for others", "for", "us"); err != nil {
		return 0, err
	}
	if err := lines.Expect("bound"); err != nil {
		return 0, err
	}
	bound, err := lines.LastNumber(1, 9)
	if err == nil && !budget.Fits(bound) {
		err = ErrMemory
	}
	return problem.Cost(bound), err
}

const sound = "cddsolve-certificate 1\nfor us\nbound 5\nend\n"

func TestRefusalsNameTheirLineAndCause(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"\n", "\r\n", "<nil>"},
		{"5", strings.Repeat("0", 78) + "5", "<nil>"},
		{"5", strings.Repeat("0", 79) + "5", `line 3, step "bound": a word is longer than 79 bytes`},
		{"cddsolve-", "", `line 1, step "certificate": this is not a cddsolve certificate`},
		{" 1", " 0", `line 1, step "cddsolve-certificate": "0" is not a whole number from 1`},
		{"us", "them", `line 2, step "for": it is for others: it says "them" where the instance has "us"`},
		{"us", "us all", `line 2, step "for": the line has too many words`},
		{"bound", "limit", `line 3, step "limit": expected "bound" here`},
		{"bound ", "bound\n", `line 3, step "bound": the line ends too soon`},
		{"5", "5 5", `line 3, step "bound": the line has too many words`},
		{"5", "0", `line 3, step "bound": "0" is not a whole number from 1 to 9`},
		{"5", "10", `line 3, step "bound": "10" is not a whole number from 1 to 9`},
		{"end\n", "end", "line 4: the certificate is cut short"},
		{"end\n", "", "line 4: the certificate is cut short"},
		{"end\n", "end\n\n", `line 4, step "end": text follows the end`},
	} {
		bound, err := Check(t.Context(), strings.NewReader(strings.ReplaceAll(sound, test.old, test.new)), 9, sample)
		if !strings.HasPrefix(fmt.Sprint(err), test.want) || (bound == 5) != (err == nil) {
			t.Errorf("%q for %q: got %d, %v; want %s", test.new, test.old, bound, err, test.want)
		}
	}
	if x, err := Parse("five", 0, 9); err == nil {
		t.Errorf("a word is read as %d", x)
	}
}

func TestTheSizeIsLimited(t *testing.T) {
	for read, refused := range map[int64]bool{MaxBytes - 4: false, MaxBytes - 3: true} {
		r := newReader(strings.NewReader("end\n"))
		r.size = read
		if _, err := r.NextStep(); (err != nil) != refused {
			t.Errorf("four bytes after %d gave %v", read, err)
		}
	}
}

func TestOutsideFailuresAreNoVerdict(t *testing.T) {
	broken := errors.New("the disk is gone")
	for _, length := range []int{30, len(sound)} {
		source := io.MultiReader(strings.NewReader(sound[:length]), iotest.ErrReader(broken))
		if _, err := Check(t.Context(), source, 9, sample); !errors.Is(err, broken) {
			t.Errorf("a read that fails after %d bytes gave %v", length, err)
		}
	}
	if _, err := Check(t.Context(), strings.NewReader(sound), 4, sample); !errors.Is(err, ErrMemory) {
		t.Errorf("too little memory gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, strings.NewReader(sound), 9, sample); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled check gave %v", err)
	}
}
