package formulations

// Model names a formulation.
type Model string

// The models.
const (
	F1   Model = "f1"   // earliness and tardiness variables; needs d ≥ P
	F2   Model = "f2"   // the compact model of the early/tardy partition; needs d ≥ P
	F3   Model = "f3"   // F1 measured from the start of a marked job; any due date
	F2F3 Model = "f2f3" // F2, and then F3 unless F2's early jobs fit before the due date
	LO   Model = "lo"   // linear ordering, a baseline
	TI   Model = "ti"   // time-indexed, a baseline; the one model that also takes a shop
)

// Cuts selects the inequalities of F1, F2 and F3. The zero value means CutsAll.
type Cuts string

// The choices of Cuts.
const (
	CutsPaper     Cuts = "paper"     // the published model alone
	CutsTriangles Cuts = "triangles" // with the triangle inequalities
	CutsAll       Cuts = "all"       // with our own tightening too
)

// Engine selects the solver of the linear programs. The zero value means EngineAuto.
type Engine string

// The engines.
const (
	EngineAuto    Engine = "auto"    // the faster one on these models, which is the built-in one
	EngineBuiltin Engine = "builtin" // our own dual simplex
	EngineHiGHS   Engine = "highs"   // libhighs 1.7.0 or later, loaded at run time
)

// FileFormat is a format that Export writes.
type FileFormat string

// The formats.
const (
	LP  FileFormat = "lp"  // CPLEX LP
	MPS FileFormat = "mps" // free MPS
)
