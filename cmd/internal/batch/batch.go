// Package batch solves many instances across the threads and hands the results over in order.
package batch

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Batch is a list of solves with common options.
type Batch struct {
	Factories []*problem.Factory
	// Options hold for each solve, except that Threads and MemoryLimit are shared among those running at once.
	Options solver.FactoryOptions
	// Adjust, if set, changes the options of one solve.
	Adjust func(index int, options *solver.FactoryOptions)

	// Start, if set, is called as a solve begins, and returns the observer of its events or nil.
	Start func(index int) func(solver.Event)
	// Finish, if set, is called as soon as a solve ends. Like Start, it may be called from several goroutines.
	Finish func(index int)
	// Emit receives each outcome in order, on the goroutine that called Run. An error from it ends the batch.
	Emit func(index int, result solver.FactoryResult, err error) error
}

type outcome struct {
	result solver.FactoryResult
	err    error
}

// Run returns the first error of Emit. Once ctx is cancelled, each remaining instance still gets a schedule.
// With one thread, solving and emitting take turns.
func (b *Batch) Run(ctx context.Context) error {
	whole := b.Options
	whole.Threads = cmp.Or(whole.Threads, runtime.GOMAXPROCS(0))
	whole.MemoryLimit = cmp.Or(whole.MemoryLimit, solver.DefaultMemoryLimit)
	workers := min(whole.Threads, len(b.Factories))
	if workers > 1 {
		return b.runAcross(ctx, whole, workers)
	}
	for index := range b.Factories {
		done := b.solve(ctx, index, whole, whole, nil)
		if err := b.Emit(index, done.result, done.err); err != nil {
			return err
		}
	}
	return nil
}

func (b *Batch) runAcross(ctx context.Context, whole solver.FactoryOptions, workers int) error {
	var (
		group         sync.WaitGroup
		next, retired atomic.Int64
		alone         = make(chan struct{}) // closed when only one worker is left
		outcomes      = make([]chan outcome, len(b.Factories))
	)
	for index := range outcomes {
		outcomes[index] = make(chan outcome, 1)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer func() {
		next.Store(int64(len(outcomes)))
		cancel()
		group.Wait()
	}()

	for worker := range workers {
		share := whole
		share.Threads = (whole.Threads + worker) / workers
		share.MemoryLimit = max(1, whole.MemoryLimit/plugin.Bytes(workers))
		group.Go(func() {
			for index := int(next.Add(1) - 1); index < len(outcomes); index = int(next.Add(1) - 1) {
				outcomes[index] <- b.solve(ctx, index, share, whole, alone)
			}
			if int(retired.Add(1)) == workers-1 {
				close(alone)
			}
		})
	}
	for index, pending := range outcomes {
		done := <-pending
		if err := b.Emit(index, done.result, done.err); err != nil {
			return err
		}
	}
	return nil
}

// solve runs one instance on its share of the resources, and on the whole of them if alone is closed early enough.
func (b *Batch) solve(ctx context.Context, index int, share, whole solver.FactoryOptions, alone <-chan struct{}) (done outcome) {
	if b.Adjust != nil {
		b.Adjust(index, &share)
		b.Adjust(index, &whole)
	}
	if b.Start != nil {
		share.Observe = b.Start(index)
		whole.Observe = share.Observe
	}
	if b.Finish != nil {
		defer b.Finish(index)
	}
	if alone == nil || share.Relax {
		done.result, done.err = solver.SolveFactory(ctx, b.Factories[index], share)
	} else {
		done.result, done.err = solveAndWiden(ctx, b.Factories[index], share, whole, alone)
	}
	return done
}
