// Package pool shares short pieces of work between a few goroutines, which it calls hands.
//
// The pieces take well under a millisecond, and waking a sleeping thread takes a good part of that. So a hand that has
// finished looks out for the next piece for a while before it sleeps.
package pool

import (
	"runtime"
	"sync"
)

const (
	mostHands = 4    // our work is bound by memory beyond that
	patience  = 2000 // times that a waiting goroutine yields before it sleeps
)

// Crew serves one goroutine, which is its first hand. A nil *Crew has only that one.
type Crew struct {
	orders  []chan func(hand int)
	done    chan struct{}
	started bool
	running sync.WaitGroup
}

// New returns a crew for that many threads. Close ends it.
func New(threads int) *Crew {
	hands := min(threads, mostHands, runtime.GOMAXPROCS(0))
	if hands < 2 {
		return nil
	}
	c := &Crew{done: make(chan struct{}, hands)}
	for range hands - 1 {
		c.orders = append(c.orders, make(chan func(int), 1))
	}
	return c
}

// Hands returns the number of hands.
func (c *Crew) Hands() int {
	if c == nil {
		return 1
	}
	return len(c.orders) + 1
}

// Each calls work once for each of that many hands, at the same time, and waits for them all.
func (c *Crew) Each(hands int, work func(hand int)) {
	if hands == 1 {
		work(0)
		return
	}
	if !c.started {
		c.start()
	}
	for _, orders := range c.orders[:hands-1] {
		orders <- work
	}
	work(0)
	for range hands - 1 {
		await(c.done)
	}
}

func (c *Crew) start() {
	c.started = true
	for i, orders := range c.orders {
		c.running.Go(func() {
			for work := await(orders); work != nil; work = await(orders) {
				work(i + 1)
				c.done <- struct{}{}
			}
		})
	}
}

func await[T any](from <-chan T) T {
	for range patience {
		select {
		case value := <-from:
			return value
		default:
			runtime.Gosched()
		}
	}
	return <-from
}

// Close waits for the other hands to leave.
func (c *Crew) Close() {
	if c == nil {
		return
	}
	for _, orders := range c.orders {
		close(orders)
	}
	c.running.Wait()
}
