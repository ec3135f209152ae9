package assignment

import (
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/model"
)

const (
	mostBlocks = 12
	blockScale = 0.4 // what a block's variable moves a job of mean length, beside the job's own
)

// blocks are further variables of a minimisation. Each moves the multipliers of the jobs up to some rank in proportion to
// their lengths, as a higher price of machine time would. The bound is nearly flat that way, since the paths can trade
// those jobs only for each other, and so the jobs' own variables would hardly find it.
type blocks struct {
	count   int
	lengths []float64 // scaled
}

func newBlocks(pre *model.Presolved) blocks {
	b, total := blocks{count: min(mostBlocks, len(pre.Jobs)), lengths: make([]float64, len(pre.Jobs))}, 0.0
	for j, job := range pre.Jobs {
		least, _ := pre.Shop.LengthRange(job.Source)
		b.lengths[j], total = float64(least), total+float64(least)
	}
	for j := range b.lengths {
		b.lengths[j] *= blockScale * float64(len(b.lengths)) / total
	}
	return b
}

func (b blocks) of(j int) int { return j * b.count / len(b.lengths) }

// moves returns the move of each multiplier, for the jobs' own variables followed by those of the blocks.
func (b blocks) moves(x, moves []float64) []float64 {
	n, price := len(b.lengths), 0.0
	for j, block := n-1, b.count; j >= 0; j-- {
		for block > b.of(j) {
			block--
			price += x[n+block]
		}
		moves[j] = x[j] + price*b.lengths[j]
	}
	return moves
}

// widen turns a function of the multipliers' moves into one of all variables.
func (b blocks) widen(f lbfgs.Function) lbfgs.Function {
	n := len(b.lengths)
	moves := make([]float64, n)
	return func(x, gradient []float64) float64 {
		value, sum := f(b.moves(x, moves), gradient[:n]), 0.0
		for j, length := range b.lengths {
			sum += length * gradient[j]
			gradient[n+b.of(j)] = sum
		}
		return value
	}
}
