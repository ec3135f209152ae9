package formulations

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/formulations/internal/modelfile"
	"github.com/cddsolve/cddsolve/problem"
)

// maxSubsetJobs bounds an exported F1 or F3, whose 2·(2^n − 1) subset rows then take a few megabytes.
const maxSubsetJobs = 12

// ErrNotExportable is wrapped by the error of Export when it refuses a model. Nothing has been written then.
var ErrNotExportable = errors.New("the model cannot be exported")

// Export writes the published form of a model, whose optimal value is the instance's optimum. F1 and F3 come with all
// their subset rows, and so take at most 12 jobs. F2F3 is a procedure and has no file.
//
// Jobs of length 0 are left out, and a due date past the total length is brought forward to it, which changes no
// cost. Comments in the file say so, and give each job's name. An invalid instance gives problem.ErrInvalid.
func Export(w io.Writer, in *problem.Instance, model Model, format FileFormat) error {
	if err := in.Validate(); err != nil {
		return err
	}
	return ExportShop(w, in.Shop(), model, format)
}

// ExportShop is Export for any shop. Unless the shop is plain, the model must be TI.
//
// Like machines share their columns, so the file says when each job ends and on which group of machines. Jobs of length
// 0 have no columns, and their cost is that of a column fixed at 1.
func ExportShop(w io.Writer, shop *problem.Shop, model Model, format FileFormat) error {
	return ExportFactory(w, problem.NewFactory(shop), model, format)
}

// ExportFactory is ExportShop for a factory, with all its rules. If the factory has no plan, the model has no integer
// point. With any rule, jobs of length 0 have columns like the others.
func ExportFactory(w io.Writer, factory *problem.Factory, model Model, format FileFormat) error {
	if err := factory.Validate(); err != nil {
		return err
	}
	if err := format.check(); err != nil {
		return fmt.Errorf("%w: %w", ErrNotExportable, err)
	}
	e, err := newExported(factory, model)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNotExportable, err)
	}
	return format.write(w, modelfile.New(string(model), e.built, e.comments))
}

// exported is a model as its file has it, with what leads back to the factory.
type exported struct {
	factory  *problem.Factory
	built    *linear.Model
	timed    *linear.TimeIndexed // nil unless the model is TI
	comments []string

	// The model of a plain problem has the jobs at these positions, and its times are earlier by the shift.
	plain     bool
	positions []int
	shift     problem.Time
}

func newExported(factory *problem.Factory, model Model) (*exported, error) {
	e := &exported{factory: factory, built: &linear.Model{}}
	if in, plain := factory.Base().Plain(); plain && factory.Rules() == 0 {
		return e, e.buildPlain(in, model)
	}
	grid, err := model.checkGrid(factory, math.MaxInt64)
	if err != nil && model != TI {
		err = fmt.Errorf("%w; only the model %s takes a %s", err, TI, nounFor(factory))
	}
	if err == nil {
		e.timed = grid.Model()
		e.built, e.comments = e.timed.Model, shopLegend(grid)
	}
	return e, err
}

func (e *exported) buildPlain(in *problem.Instance, model Model) error {
	reduced := &problem.Instance{DueDate: min(in.DueDate, in.TotalLength())}
	for j, job := range in.Jobs {
		if job.Length > 0 {
			reduced.Jobs, e.positions = append(reduced.Jobs, job), append(e.positions, j)
		}
	}
	if err := checkExport(reduced, model); err != nil {
		return err
	}
	if model == TI {
		e.timed = linear.TI(reduced)
		e.built = e.timed.Model
	} else if len(reduced.Jobs) > 0 {
		e.built = model.build(reduced, linear.Paper)
	}
	e.comments = append([]string{fmt.Sprintf("Model %s of a common due date problem with due date %d", model, reduced.DueDate)}, legend(model)...)
	if e.plain, e.shift = true, in.DueDate-reduced.DueDate; e.shift > 0 {
		e.comments = append(e.comments, fmt.Sprintf("Add %d to each time for the original due date", e.shift))
	}
	if empty := len(in.Jobs) - len(reduced.Jobs); empty > 0 {
		e.comments = append(e.comments, fmt.Sprintf("Jobs of length 0 cost nothing and are left out: %d", empty))
	}
	for k, j := range e.positions {
		e.comments = append(e.comments, fmt.Sprintf("Job %d is %s", k+1, quoted(in.Label(j))))
	}
	return nil
}

func nounFor(factory *problem.Factory) string {
	if factory.Rules() != 0 {
		return "factory"
	}
	return "shop"
}

func shopLegend(grid *linear.Grid) []string {
	shop := grid.Shop
	comments := append([]string{fmt.Sprintf("Model %s of a %s, in time steps of %d", TI, nounFor(grid.Factory), grid.Step)}, legend(TI)...)
	free := "free"
	if len(grid.Families) > 0 {
		free, comments[2] = "set up for it", "idle_f_c counts the machines, set up for family f, that stand idle in the step that ends at c"
		comments = append(comments, "change_e_f_c counts those that end a job of family e at c, and run one of family f next; e is 0 at the start")
	}
	if grid.Factory.Rules().Has(problem.Precedence) {
		comments = append(comments, "ready_i_j_k is 1 if job i has let job j start by the k-th time that it could, and it has not")
	}
	for f, family := range grid.Families {
		comments = append(comments, fmt.Sprintf("Family %d is %s", f+1, quoted(string(family))))
	}
	if len(grid.Groups) > 1 {
		comments = append(comments, "A last subscript g names a group of like machines by the first of them")
	}
	if shop.MachineCount() > 1 {
		comments = append(comments, "Take a group's jobs by rising start, and put each on any of its machines that is "+free)
		for _, group := range grid.Groups {
			for _, m := range group.Machines {
				comments = append(comments, fmt.Sprintf("Machine %d is %s, in group %d", m+1, quoted(shop.MachineLabel(m)), group.Machines[0]+1))
			}
		}
	}
	for j := range shop.Jobs {
		line := fmt.Sprintf("Job %d is %s", j+1, quoted(shop.Label(j)))
		if least, _ := shop.LengthRange(j); least == 0 && grid.Factory.Rules() == 0 {
			line += "; length 0, costed in one"
		}
		comments = append(comments, line)
	}
	return comments
}

// quoted keeps a name on its line and in ASCII. Some readers limit the length of a line.
func quoted(name string) string { return strconv.QuoteToASCII(fmt.Sprintf("%.20s", name)) }

func (f FileFormat) check() error {
	if f != LP && f != MPS {
		return fmt.Errorf("unknown format %q: use %s or %s", string(f), LP, MPS)
	}
	return nil
}

func (f FileFormat) write(w io.Writer, file *modelfile.File) error {
	if f == MPS {
		return file.WriteMPS(w)
	}
	return file.WriteLP(w)
}

// legend says what a model's columns mean, and how to read a schedule from them.
func legend(model Model) []string {
	const sides = "delta_j is 1 if job j is early, and x_i_j if jobs i and j are on different sides"
	switch model {
	case F1:
		return []string{sides, "Job j ends at the due date - ahead_j + late_j"}
	case F2:
		return []string{sides, "Each side runs away from the due date by falling penalty per unit of length"}
	case F3:
		return []string{sides, "gamma_j marks the job that starts at the due date - a, and b_j is a * delta_j", "Job j ends at the due date - a - ahead_j + late_j"}
	case LO:
		return []string{"Job j starts at s_j, early by ahead_j or late by late_j; y_i_j is 1 if job i runs before job j"}
	}
	return []string{"z_j_c is 1 if job j ends at time c", "idle_c counts the machines that stand idle in the step that ends at c"}
}

func checkExport(in *problem.Instance, model Model) error {
	if model == F2F3 {
		return fmt.Errorf("%s is a procedure on two models: export %s or %s", F2F3, F2, F3)
	}
	err := model.check(in, linear.Paper, math.MaxInt64)
	if err == nil && (model == F1 || model == F3) && len(in.Jobs) > maxSubsetJobs {
		err = fmt.Errorf("%s has two rows for each subset of the jobs, and is written for at most %d jobs, not %d",
			model, maxSubsetJobs, len(in.Jobs))
	}
	if err == nil {
		return nil
	}
	for _, other := range []Model{F2, F3, TI, LO} {
		if (other != F3 || len(in.Jobs) <= maxSubsetJobs) && other.check(in, linear.Paper, math.MaxInt64) == nil {
			return fmt.Errorf("%w; the model %s fits", err, other)
		}
	}
	return err
}
