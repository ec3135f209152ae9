package steps_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
)

func wantText(t *testing.T, p *steps.Proof, lines ...string) {
	t.Helper()
	var text strings.Builder
	written, err := p.WriteTo(&text)
	if want := strings.Join(lines, "\n") + "\n"; text.String() != want || written != int64(len(want)) || err != nil {
		t.Errorf("got %d bytes (%v)\n%swant\n%s", written, err, text.String(), want)
	}
}

func takeEveryStep(p *steps.Proof) {
	p.Capacity(capacity.Multipliers{Shift: 4, Origin: 7, Width: 1, Rates: [][]int64{{1, 2}, {3, 0}}})
	p.Build(90)
	p.Assignment(network.Multipliers{Shift: 20, Units: []int64{-5, 6}})
	p.FixArcs(80)
	early, late := p.Child(), p.Child()
	p.Branch(network.Branching{Job: 0, Value: 12}, early, late)
	late.Augment(70, []model.Job{1, 0})
	here, elsewhere := early.Child(), early.Child()
	early.Branch(network.Branching{Job: 1, ByClass: true, Value: 0}, here, elsewhere)
	elsewhere.Sweep(&labelling.Alternative{Moves: []int64{3, -4}, First: 9, Last: 5})
	here.AdjacentDominance()
}

func TestAProofIsWrittenDepthFirstAndCountsFromOne(t *testing.T) {
	p := &steps.Proof{}
	takeEveryStep(p)
	wantText(t, p.Copy(), "rents 4 7 1 2", "rates 1 2", "rates 3 0", "build 90", "prices 20 -5 6", "drop 80",
		"start 1 12", "class 2 1", "pair", "closed", "tilt 9 5 3 -4", "sweep", "closed", "watch 70 2 1", "closed")
	closed, w := io.Pipe()
	closed.Close()
	if _, err := p.WriteTo(w); !errors.Is(err, io.ErrClosedPipe) || p.Bytes() == 0 {
		t.Errorf("a failed write gives %v, and the proof takes %d bytes", err, p.Bytes())
	}
}

func TestLaterStepsLeaveCopiesAlone(t *testing.T) {
	p := &steps.Proof{}
	p.Build(9)
	p.FixArcs(8)
	earlier := p.Copy()
	p.AdjacentDominance()
	copied, frozen := p.Copy(), p.Copy()
	copied.Sweep()
	p.FixArcs(7)
	p.Become(earlier)
	p.FixArcs(6)
	wantText(t, p, "build 9", "drop 8", "drop 6", "closed")
	wantText(t, copied, "build 9", "drop 8", "pair", "sweep", "closed")
	wantText(t, frozen, "build 9", "drop 8", "pair", "closed")
}

func TestANilProofRecordsNothing(t *testing.T) {
	var p *steps.Proof
	takeEveryStep(p)
	if p.Become(p.Copy()); p.Copy() != nil || p.Bytes() != 0 {
		t.Error("a nil proof has a copy or a size")
	}
}
