package pool_test

import (
	"runtime"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/pool"
)

func TestEachWorkerWorksOnceInEveryRound(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for threads, want := range map[int]int{0: 1, 1: 1, 2: 2, 3: 3, 64: 4} {
		p := pool.New(threads)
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
	p, meeting, got := pool.New(2), make(chan int), 0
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
