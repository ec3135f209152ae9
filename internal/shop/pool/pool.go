// Package pool shares short pieces of work between a few goroutines, which it calls workers.
//
// The pieces take well under a millisecond, and waking a sleeping thread takes a good part of that. So a worker that has
// finished looks out for the next piece for a while before it sleeps. Whoever hands out pieces also takes those that are
// left, so a worker that is slow to come holds nobody up.
//
// One worker may be a helper: it has a long job of its own, which it sets aside whenever there are pieces.
package pool

import (
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	// MostWorkers limits Workers, as our work is bound by memory beyond it.
	MostWorkers = 4
	patience    = 2000 // times that a waiting goroutine yields before it sleeps
)

// Pool has the threads that its callers leave idle. Its first caller counts as worker 0, and a nil *Pool has only that
// one.
type Pool struct {
	threads int
	callers atomic.Int32
	wake    []chan struct{} // of each further worker
	batch   atomic.Pointer[batch]
	closed  atomic.Bool
	running sync.WaitGroup
	fault   atomic.Pointer[any] // of a worker that panicked
}

type batch struct {
	work         func(piece int)
	pieces       int32
	taken, ended atomic.Int32
	open         sync.WaitGroup
}

// New returns a pool for that many threads. Close ends it. help, unless nil, is the helper's job. It must call yield
// about every 50 µs, and return once that says false.
func New(threads int, help func(yield func() bool)) *Pool {
	p := &Pool{threads: min(threads, runtime.GOMAXPROCS(0))}
	if p.threads < 2 {
		return nil
	}
	p.callers.Store(1)
	p.wake = make([]chan struct{}, min(p.threads, MostWorkers)-1)
	for i := range p.wake {
		p.wake[i] = make(chan struct{}, 1)
		p.running.Go(func() {
			defer p.catch()
			if i == len(p.wake)-1 && help != nil {
				help(func() bool { return p.serve(i) })
			}
			for p.serve(i) {
				<-p.wake[i]
			}
		})
	}
	return p
}

// serve waits until worker i + 1 has a thread, and then takes pieces for as long as they keep coming. It returns false
// once the pool is closed.
func (p *Pool) serve(i int) bool {
	for left := 1; left > 0 && !p.closed.Load(); {
		if i+1 >= p.Workers() {
			<-p.wake[i]
		} else if p.run(p.batch.Load()) {
			left = patience
		} else if left--; left > 0 {
			runtime.Gosched()
		}
	}
	return !p.closed.Load()
}

// run does the pieces that nobody has taken, and reports whether there were any.
func (p *Pool) run(b *batch) (found bool) {
	for b != nil && b.taken.Load() < b.pieces {
		if piece := b.taken.Add(1) - 1; piece < b.pieces {
			p.do(b, int(piece))
			found = true
		}
	}
	return found
}

func (p *Pool) do(b *batch, piece int) {
	defer b.open.Done()
	defer b.ended.Add(1)
	defer p.catch()
	b.work(piece)
}

// Workers returns how many workers are free to share a caller's pieces, with the caller.
func (p *Pool) Workers() int {
	if p == nil {
		return 1
	}
	return max(min(len(p.wake), p.threads-int(p.callers.Load())), 0) + 1
}

// Occupy notes that some more goroutines, or fewer, keep a thread busy. They may call Each too.
func (p *Pool) Occupy(more int32) {
	if p != nil {
		p.callers.Add(more)
		p.signal()
	}
}

// Each calls work once for each of that many pieces, and waits for them all.
func (p *Pool) Each(pieces int, work func(piece int)) {
	if p == nil || pieces <= 1 {
		for piece := range pieces {
			work(piece)
		}
		return
	}
	b := &batch{work: work, pieces: int32(pieces)}
	b.open.Add(pieces)
	p.batch.Store(b)
	p.signal()
	p.run(b)
	for left := patience; left > 0 && b.ended.Load() < b.pieces; left-- {
		runtime.Gosched()
	}
	b.open.Wait()
	p.batch.CompareAndSwap(b, nil)
	p.rethrow()
}

func (p *Pool) signal() {
	for _, wake := range p.wake {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
}

// catch keeps a worker's panic for rethrow, which raises it in a caller, where the solver turns it into an error.
func (p *Pool) catch() {
	if cause := recover(); cause != nil {
		p.fault.Store(&cause)
	}
}

func (p *Pool) rethrow() {
	if cause := p.fault.Load(); cause != nil {
		panic(*cause)
	}
}

// Close waits for the other workers to leave.
func (p *Pool) Close() {
	if p != nil {
		p.closed.Store(true)
		p.signal()
		p.running.Wait()
		p.rethrow()
	}
}
