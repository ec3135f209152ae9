package catalog

import (
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// variant is a linear model under a name that tells its settings.
type variant struct {
	formulations.Method
	name string
}

func (v variant) Name() string { return v.name }

// Variants returns a linear model once for each engine and each level of cuts that changes it, with names such as
// "f3/paper/highs" that leave out what does not vary. Any other method is its own only variant.
func Variants(method plugin.Method, engines []formulations.Engine, levels []formulations.Cuts) []plugin.Method {
	linear, ok := method.(formulations.Method)
	if !ok {
		return []plugin.Method{method}
	}
	if linear.Model == formulations.LO || linear.Model == formulations.TI {
		levels = levels[:1]
	}
	var variants []plugin.Method
	for _, linear.Cuts = range levels {
		for _, linear.Engine = range engines {
			name := linear.Name()
			if len(levels) > 1 {
				name += "/" + string(linear.Cuts)
			}
			if len(engines) > 1 {
				name += "/" + string(linear.Engine)
			}
			variants = append(variants, variant{linear, name})
		}
	}
	return variants
}
