package pool_test

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/internal/shop/pool"
)

func TestEachWorkerWorksOnceInEveryRound(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for threads, want := range map[int]int{0: 1, 1: 1, 2: 2, 3: 3, 64: 4} {
		p := pool.New(threads, nil)
		if p.Workers() != want {
			t.Fatalf("%d threads give %d workers, want %d", threads, p.Workers(), want)
		}
		for round := range 200 {
			workers, calls := 1+round%want, make([]int, want)
			p.Each(workers, func(worker int) { calls[worker]++ })
			if !slices.Equal(calls, append(slices.Repeat([]int{1}, workers), make([]int, want-workers)...)) {
				t.Fatalf("%d of %d workers were called %v times", workers, want, calls)
			}
		}
		p.Close()
	}
}

func TestWorkersWorkAtTheSameTime(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	p, meeting, got := pool.New(2, nil), make(chan int), 0
	defer p.Close()
	p.Each(2, func(worker int) {
		if worker == 0 {
			got = <-meeting
		} else {
			meeting <- worker
		}
	})
	if got != 1 {
		t.Errorf("the first worker met worker %d", got)
	}
}

func TestTheHelperYieldsToPiecesAndToCallers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	var rounds atomic.Int64
	p, meeting := pool.New(2, func(yield func() bool) {
		for yield() {
			rounds.Add(1)
		}
	}), make(chan int)
	defer p.Close()
	awaitRounds := func() {
		for until := rounds.Load() + 2; rounds.Load() < until; {
			runtime.Gosched()
		}
	}
	awaitRounds()
	p.Each(2, func(piece int) {
		if piece == 0 {
			<-meeting
		} else {
			meeting <- piece
		}
	})
	awaitRounds()

	p.Occupy(1)
	before, done := rounds.Load(), 0
	p.Each(3, func(int) { done++ })
	if time.Sleep(5 * time.Millisecond); done != 3 || p.Workers() != 1 || rounds.Load() > before+1 {
		t.Errorf("without a spare thread, %d workers did %d pieces, and the helper %d rounds", p.Workers(), done, rounds.Load()-before)
	}
	p.Occupy(-1)
	awaitRounds()
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer func() {
		if cause := recover(); cause != "planted" {
			t.Errorf("got %v", cause)
		}
	}()
	pool.New(2, func(func() bool) { panic("planted") }).Close()
}
