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
	reduced := &problem.Instance{DueDate: min(in.DueDate, in.TotalLength())}
	var positions []int
	for j, job := range in.Jobs {
		if job.Length > 0 {
			reduced.Jobs, positions = append(reduced.Jobs, job), append(positions, j)
		}
	}
	if err := checkExport(reduced, model, format); err != nil {
		return fmt.Errorf("%w: %w", ErrNotExportable, err)
	}
	built := &linear.Model{}
	if len(reduced.Jobs) > 0 {
		built = model.build(reduced, linear.Paper)
	}
	comments := []string{fmt.Sprintf("Model %s of a common due date problem with due date %d", model, reduced.DueDate)}
	comments = append(comments, legend(model)...)
	if shift := in.DueDate - reduced.DueDate; shift > 0 {
		comments = append(comments, fmt.Sprintf("Add %d to each time for the original due date", shift))
	}
	if empty := len(in.Jobs) - len(reduced.Jobs); empty > 0 {
		comments = append(comments, fmt.Sprintf("Jobs of length 0 cost nothing and are left out: %d", empty))
	}
	for k, j := range positions {
		// Some readers limit the length of a line. Quoting keeps the name on its line and in ASCII.
		comments = append(comments, fmt.Sprintf("Job %d is %s", k+1, strconv.QuoteToASCII(fmt.Sprintf("%.20s", in.Label(j)))))
	}
	if format == MPS {
		return modelfile.New(string(model), built, comments).WriteMPS(w)
	}
	return modelfile.New(string(model), built, comments).WriteLP(w)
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
	return []string{"z_j_c is 1 if job j ends at time c"}
}

func checkExport(in *problem.Instance, model Model, format FileFormat) error {
	switch {
	case format != LP && format != MPS:
		return fmt.Errorf("unknown format %q: use %s or %s", string(format), LP, MPS)
	case model == F2F3:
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
