package jobwriter

import (
	"errors"
	"io"

	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// WriteShops writes shops so that package joblist returns them again.
func WriteShops(w io.Writer, kind own.Kind, shops []*scaled.Shop) error {
	lists := make([]scaled.List, len(shops))
	for i, shop := range shops {
		in, plain := shop.Plain()
		scale, decimal := shop.Units.Scale()
		if !plain || !decimal {
			return errors.New("only plain shops can be written")
		}
		lists[i] = scaled.List{Jobs: in.Jobs, Scale: scale, DueDate: new(scale.Time(in.DueDate))}
	}
	return Write(w, kind, lists)
}
