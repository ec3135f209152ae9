package pool_test

import (
	"runtime"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/pool"
)

func TestEachHandWorksOnceInEveryRound(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for threads, want := range map[int]int{0: 1, 1: 1, 2: 2, 3: 3, 64: 4} {
		c := pool.New(threads)
		if c.Hands() != want {
			t.Fatalf("%d threads give %d hands, want %d", threads, c.Hands(), want)
		}
		for round := range 200 {
			hands, calls := 1+round%want, make([]int, want)
			c.Each(hands, func(hand int) { calls[hand]++ })
			if !slices.Equal(calls, append(slices.Repeat([]int{1}, hands), make([]int, want-hands)...)) {
				t.Fatalf("%d of %d hands were called %v times", hands, want, calls)
			}
		}
		c.Close()
	}
}

func TestHandsWorkAtTheSameTime(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	c, meeting, got := pool.New(2), make(chan int), 0
	defer c.Close()
	c.Each(2, func(hand int) {
		if hand == 0 {
			got = <-meeting
		} else {
			meeting <- hand
		}
	})
	if got != 1 {
		t.Errorf("the first hand met hand %d", got)
	}
}
