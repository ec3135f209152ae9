package plain_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/plain"
)

func instance(due problem.Time, jobs ...[3]int64) *problem.Instance {
	in := &problem.Instance{DueDate: due}
	for _, job := range jobs {
		in.Jobs = append(in.Jobs, problem.Job{Length: problem.Time(job[0]), Alpha: problem.Weight(job[1]), Beta: problem.Weight(job[2])})
	}
	return in
}

var (
	// Kinds 1 and 2 are candidates, kind 3 is too short to be one, and kind 4 is committed from the start.
	mixed = instance(6, [3]int64{4, 3, 2}, [3]int64{4, 3, 2}, [3]int64{3, 1, 5}, [3]int64{1, 2, 2}, [3]int64{5, 2, 0})
	// Its optimum is 3: the longer job ends at the due date.
	pair = instance(100, [3]int64{3, 1, 1}, [3]int64{5, 1, 1})
	long = instance(1<<40, [3]int64{1 << 23, 100, 100}, [3]int64{1<<23 + 1, 100, 100})
)

// crossed returns jobs whose orders are opposite, so that at most the given number are pending.
func crossed(pending int64) *problem.Instance {
	in := instance(0)
	for j := range pending + 1 {
		in.Jobs = append(in.Jobs, instance(0, [3]int64{1, 1 + j, pending + 1 - j}).Jobs...)
	}
	return in
}

// The last step of each row breaks one rule of the format, by as little as it can. A | parts two lines.
func TestRefusalsNameTheirLineAndCause(t *testing.T) {
	for _, test := range []struct {
		in           *problem.Instance
		steps, cause string
	}{
		{mixed, "guess", "there is no such step"},
		{mixed, "straddle 1|end", "2 cases are still open"},
		{mixed, "straddle 1 2", "too many words"},
		{mixed, "point 0|unrestricted", "only be the first step"},
		{mixed, "empty", "its free early load may be 0 to 6"},
		{mixed, "branch 0 1", "from 1 to 4"},
		{mixed, "branch 5 1", "from 1 to 4"},
		{instance(9, [3]int64{0, 1, 1}, [3]int64{2, 1, 1}), "branch 2 1", "from 1 to 1"},
		{mixed, "branch 4 1", "kind 4 has no free job"},
		{mixed, "branch 1 1", "a job of kind 1 may still straddle"},
		{mixed, "branch 3 0", "from 1 to 1"},
		{mixed, "branch 3 2", "from 1 to 1"},
		{mixed, "straddle 3", "kind 3 is not a candidate"},
		{mixed, "straddle 1|straddle 2", "kind 2 is not a candidate"},
		{mixed, "unrestricted|straddle 2", "kind 2 is not a candidate"},
		{mixed, "split 1", "no straddler is chosen"},
		{mixed, "straddle 1|split 0", "from 1 to 2"},
		{mixed, "straddle 1|split 3", "from 1 to 2"},
		{mixed, "point 0|point 0", "has a point already"},
		{mixed, "point 0.5", "is not a price"},
		{mixed, "point -1", "negative only with a straddler"},
		{mixed, "point 0 1 1:5", "kind 1 is listed twice"},
		{mixed, "point 0 1:-1", "from 0 to 2147483648"},
		{mixed, "point 0 1:2147483649", "from 0 to 2147483648"},
		{mixed, "close", "no point is stated"},
		{mixed, "fix", "no point is stated"},
		{mixed, "screen", "no point is stated"},
		{mixed, "sweep inward 9 0", "no point is stated"},
		{mixed, "point 0|branch 3 1|close", "no point is stated"},
		{mixed, "point 0|close", "the point proves only"},
		{mixed, "point 0|fix 1 2", "the point fixes 0 jobs of kind 3, not 1"},
		{mixed, "point 0|fix 1 2 3", "it fixes nothing"},
		{mixed, "point 0|screen 1", "does not stop a job of kind 2 from straddling"},
		{mixed, "point 0|screen 1 2", "it excludes nothing"},
		{mixed, "point 0|sweep inward 9 0", "some job may still straddle"},
		{mixed, "straddle 1|point 0|sweep outward 9 0", "it must go inward"},
		{mixed, "positions 0", "the same weights"},
		{instance(1, [3]int64{2, 1, 0}), "positions 0", "the same weights"},
		{pair, "positions -1", "from 0 to"},
		{pair, "positions 0", "the price proves only 3, not 1000000000"},
		{pair, "point 0|sweep sideways 9 0", "it must go inward"},
		{pair, "point 0|sweep inward 0 0", "from 1 to 16777280"},
		{pair, "point 0|sweep inward 16777281 0", "from 1 to 16777280"},
		{pair, "point 0|sweep inward 9 -1", "from 0 to 67108864"},
		{pair, "point 0|sweep inward 9 67108865", "from 0 to 67108864"},
		{pair, "point 0|sweep inward 9 16777217", "its tables are too large"},
		{pair, "point 0|sweep outward 3 0", "more than the stated 3 states"},
		{pair, "point 0|sweep inward 8 0", "more than the stated 8 states"},
		{pair, "point 0|sweep outward 4 0", "a schedule that costs less than 1000000000"},
		{pair, "branch 1 1|branch 2 1|point 0|sweep outward 9 0", "no job is free"},
		{long, "point 0 1:536870912 2:536870912|sweep inward 16777280 0", "too many idle times"},
		{long, "point 0 1 2|sweep inward 9 0", "more than the stated 9 states"},
		{crossed(64), "point 0|sweep outward 1 0", "a schedule that costs less"},
		{crossed(65), "point 0|sweep outward 1 0", "more than 64 kinds are pending"},
	} {
		lines := strings.Split(test.steps, "|")
		err := check(t, test.in, 1e9, strings.Join(lines, "\n")+"\n", 8<<30)
		refusal, named := errors.AsType[*certificate.StepError](err)
		if !named || refusal.Line != 4+len(lines) || !strings.HasPrefix(lines[len(lines)-1], refusal.Step) || !strings.Contains(refusal.Cause, test.cause) {
			t.Errorf("%s: got %v, want %q in line %d", test.steps, err, test.cause, 4+len(lines))
		}
	}
}

func TestRefusalsOfTheHeader(t *testing.T) {
	var text strings.Builder
	if err := proof.Write(&text, pair, 3, strings.NewReader("positions 0\n")); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		in         *problem.Instance
		claim, err string
	}{
		{pair, "bound 3", "<nil>"},
		{instance(100, [3]int64{4, 1, 1}, [3]int64{5, 1, 1}), "bound 3", `line 2, step "jobs": it was made for other jobs`},
		{instance(100, [3]int64{3, 2, 1}, [3]int64{5, 1, 1}), "bound 3", `line 2, step "jobs": it was made for other jobs`},
		{&problem.Instance{Jobs: pair.Jobs, DueDate: 99}, "bound 3", `line 3, step "due": it was made for another due date`},
		{pair, "bound -1", `line 4, step "bound"`},
		{pair, "bound 4611686018427387905", `line 4, step "bound"`},
		{pair, "bound 0", `line 5, step "positions": expected "end" here`},
		{pair, "bound 1\nend", `line 5, step "end": 1 cases are still open`},
		{pair, "limit 3", `line 4, step "limit": expected "bound" here`},
	} {
		_, err := certificate.Check(t.Context(), test.in, strings.NewReader(strings.Replace(text.String(), "bound 3", test.claim, 1)))
		if !strings.HasPrefix(fmt.Sprint(err), test.err) {
			t.Errorf("got %v, want %s", err, test.err)
		}
	}
}

// The format sets no limit on a price but the length of a word.
func TestNumbersBeyond128BitsStillCheck(t *testing.T) {
	in, price := instance(0, [3]int64{3, 1, 2}, [3]int64{5, 4, 1}), "point "+strings.Repeat("9", 79)+"\n"
	for _, steps := range []string{price + "close\n", price + "sweep inward 9 4\n", price + "fix\npoint 0\nclose\n"} {
		if err := check(t, in, 14, steps, 1<<30); err != nil {
			t.Errorf("%s: %v", steps, err)
		}
		if check(t, in, 15, steps, 1<<30) == nil {
			t.Errorf("%s proves more than the optimum", steps)
		}
	}
}

func TestLimitsOnMemoryHold(t *testing.T) {
	var deep strings.Builder
	for part := 5000; part > 0; part-- {
		fmt.Fprintln(&deep, "split", part)
	}
	tight, many, opposed := &problem.Instance{Jobs: long.Jobs, DueDate: 1 << 23}, instance(1), crossed(9)
	for j := range int64(5000) {
		many.Jobs = append(many.Jobs, instance(0, [3]int64{2 + j, 1, 1}).Jobs...)
	}
	opposed.DueDate = opposed.TotalLength()
	// The last row's tables fit by themselves, with less to spare than one state takes.
	const memory = 4*(1<<13+1)*16 + 100
	for _, test := range []struct {
		name  string
		in    *problem.Instance
		steps string
	}{
		{"open cases", tight, "straddle 1\n" + deep.String()},
		{"changes of kinds", many, "straddle 1\n"},
		{"states", tight, "unrestricted\npoint 0\nsweep inward 1000000 0\n"},
		{"groups of states", opposed, "point 0\nsweep outward 1000000 0\n"},
		{"tables", tight, "unrestricted\npoint 0\nsweep outward 1 16000000\n"},
		{"states beside tables", tight, "unrestricted\npoint 0\nsweep outward 9 8193\n"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := check(t, test.in, 1<<62, test.steps, memory)
		runtime.ReadMemStats(&after)
		// The total counts the instance and all garbage too.
		if taken := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, certificate.ErrMemory) || taken > 16*memory {
			t.Errorf("%s: got %v, after %d bytes", test.name, err, taken)
		}
	}
}

// counting counts what is read, a byte at a time.
type counting struct {
	io.Reader
	read int
}

func (c *counting) Read(p []byte) (int, error) {
	c.read++
	return c.Reader.Read(p[:1])
}

// Each certificate would go on well past the fiftieth look at the clock, so the checker must stop before its last lines.
func TestLimitsOnTimeHold(t *testing.T) {
	in := instance(0)
	for j := range int64(200) {
		in.Jobs = append(in.Jobs, instance(0, [3]int64{1 + j, 1, 1}).Jobs...)
	}
	var tree strings.Builder
	for kind := range 200 {
		fmt.Fprintln(&tree, "branch", kind+1, 1)
	}
	for name, steps := range map[string]string{
		"steps":      tree.String(),
		"states":     "point 0\nsweep outward 9 0\n",
		"tables":     "point 0\nsweep outward 9 9\n",
		"idle times": "unrestricted\npoint 0\nsweep inward 99 0\n",
	} {
		var text strings.Builder
		if err := proof.Write(&text, in, 1<<40, strings.NewReader(steps)); err != nil {
			t.Fatal(err)
		}
		clock, source := &plain.Polled{Context: t.Context(), Left: 50}, &counting{Reader: strings.NewReader(text.String())}
		_, err := certificate.Check(clock, in, source)
		if !errors.Is(err, context.DeadlineExceeded) || clock.Left < -5 || source.read > 1000 {
			t.Errorf("%s: got %v, after %d more looks and %d bytes", name, err, -clock.Left, source.read)
		}
	}
}
