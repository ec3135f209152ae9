package proof

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/wide"
	"github.com/cddsolve/cddsolve/problem"
)

func expectSteps(t *testing.T, n *Node, lines ...string) {
	t.Helper()
	var got strings.Builder
	size, err := n.WriteTo(&got)
	if want := strings.Join(lines, "\n") + "\n"; err != nil || got.String() != want || size != int64(len(want)) {
		t.Errorf("got %q in %d bytes, %v; want %q", got.String(), size, err, want)
	}
}

// Threads close cases in any order, and the file must not show it.
func TestPartsAreWrittenDepthFirst(t *testing.T) {
	root := &Node{}
	does, not := root.Straddle(0)
	enough, fewer := not.Branch(2, 4)
	fewer.Sweep(false, 10, 0)
	atMost, more := does.Split(7)
	enough.Close()
	more.Sweep(true, 1, 512)
	atMost.Empty()
	expectSteps(t, root, "straddle 1", "split 7", "empty", "sweep inward 66 512", "branch 3 4", "close", "sweep outward 84 0")
}

func TestListsLeaveOutWhatTheFormatImplies(t *testing.T) {
	c := &cases.Case{Items: []cases.Item{{Kind: 4, Free: 2}, {Kind: 0, Free: 3, MayStraddle: true}, {Kind: 1, Free: 5}}}
	n := &Node{}
	n.Point(c, &cases.Tangent{Price: wide.From(-9), Point: []int64{2 << cases.FractionBits, 0, 17}})
	n.Screen(c)
	n.Fix(c, []int32{2, -1, 0})
	expectSteps(t, n, "point -9 5 2:17", "screen 1", "fix 1:2 2:5")
}

// Each pass of the search goes on from the same first steps, and the proof of an earlier pass must stay whole.
func TestAContinuationIsApartFromItsStart(t *testing.T) {
	start := &Node{}
	start.Unrestricted()
	first, rest := start.Then()
	rest.Close()
	start.Positions(3)
	expectSteps(t, first, "unrestricted", "close")
	expectSteps(t, start, "unrestricted", "positions 3")
}

func TestAFailedWriteIsReported(t *testing.T) {
	reader, writer := io.Pipe()
	full := errors.New("the disk is full")
	reader.CloseWithError(full)
	in := &problem.Instance{Jobs: []problem.Job{{Length: 2, Alpha: 1, Beta: 1}}}
	for _, lines := range []int{1, 10_000} {
		steps := &Node{}
		for range lines {
			steps.Close()
		}
		if err := Write(writer, in, 1, steps); !errors.Is(err, full) {
			t.Errorf("%d steps gave %v", lines, err)
		}
	}
}
