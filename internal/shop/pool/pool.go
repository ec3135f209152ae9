// Package pool shares short pieces of work between a few goroutines, which it calls workers.
//
// The pieces take well under a millisecond, and waking a sleeping thread takes a good part of that. So a worker that has
// finished looks out for the next piece for a while before it sleeps.
package pool

import (
	"runtime"
	"sync"
)

const (
	mostWorkers = 4    // our work is bound by memory beyond that
	patience    = 2000 // times that a waiting goroutine yields before it sleeps
)

// Pool serves one goroutine, which is its first worker. A nil *Pool has only that one.
type Pool struct {
	orders  []chan func(worker int)
	done    chan struct{}
	started bool
	running sync.WaitGroup
}

// New returns a pool for that many threads. Close ends it.
func New(threads int) *Pool {
	workers := min(threads, mostWorkers, runtime.GOMAXPROCS(0))
	if workers < 2 {
		return nil
	}
	p := &Pool{done: make(chan struct{}, workers)}
	for range workers - 1 {
		p.orders = append(p.orders, make(chan func(int), 1))
	}
	return p
}

// Workers returns the number of workers.
func (p *Pool) Workers() int {
	if p == nil {
		return 1
	}
	return len(p.orders) + 1
}

// Each calls work once for each of that many workers, at the same time, and waits for them all.
func (p *Pool) Each(workers int, work func(worker int)) {
	if workers == 1 {
		work(0)
		return
	}
	if !p.started {
		p.start()
	}
	for _, orders := range p.orders[:workers-1] {
		orders <- work
	}
	work(0)
	for range workers - 1 {
		await(p.done)
	}
}

func (p *Pool) start() {
	p.started = true
	for i, orders := range p.orders {
		p.running.Go(func() {
			for work := await(orders); work != nil; work = await(orders) {
				work(i + 1)
				p.done <- struct{}{}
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

// Close waits for the other workers to leave.
func (p *Pool) Close() {
	if p == nil {
		return
	}
	for _, orders := range p.orders {
		close(orders)
	}
	p.running.Wait()
}
