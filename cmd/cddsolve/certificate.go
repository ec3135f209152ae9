package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// certificateSuffix ends the name of a task's certificate in a folder. The name begins with that of its job file.
func (t task) certificateSuffix() string {
	return fmt.Sprintf("-k%d-d%v.cert", t.source.number, t.dueDate())
}

func (t task) certificateName() string {
	file := filepath.Base(t.source.file)
	return strings.ReplaceAll(strings.TrimSuffix(file, filepath.Ext(file)), " ", "-") + t.certificateSuffix()
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// certificateFiles writes each result's certificate as soon as it is solved.
type certificateFiles struct {
	to      []destination // for each task
	written map[string]problem.Cost
}

// planCertificates names each task's certificate: the flag's file for a single one, and else a file in the flag's
// folder, which it makes. It sees that they can be written, beside the other outputs.
func (c *console) planCertificates(flag destination, tasks []task, inputs []string, others ...destination) (*certificateFiles, error) {
	files := &certificateFiles{written: map[string]problem.Cost{}}
	if len(tasks) == 1 && !isFolder(flag.path) && !os.IsPathSeparator(flag.path[len(flag.path)-1]) {
		files.to = []destination{flag}
		return files, c.checkDestinations(inputs, append(others, flag)...)
	}
	if flag.isStdout() {
		return nil, fmt.Errorf("%s needs a folder for a batch, not standard output", flag.flag)
	}
	if err := os.Mkdir(flag.path, 0o777); err != nil && !isFolder(flag.path) {
		return nil, fmt.Errorf("%s %s: a batch needs a folder, and this one cannot be made: %w", flag.flag, flag.path, errors.Unwrap(err))
	}
	owners := map[string]string{}
	for i, t := range tasks {
		to := destination{flag.flag, filepath.Join(flag.path, t.certificateName())}
		if owner, taken := owners[to.path]; taken && owner != t.source.file {
			return nil, fmt.Errorf("%s: %s and %s would both write %s", flag.flag, owner, t.source.file, to.path)
		}
		owners[to.path], files.to = t.source.file, append(files.to, to)
		// One trial shows that the folder takes new files. Only those that exist can be an input or read-only.
		if _, err := os.Lstat(to.path); i == 0 || err == nil {
			if err := c.checkDestinations(inputs, append(others, to)...); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}

// save writes the certificate of one task. Where two due factors give the same due date, the higher bound stays.
func (f *certificateFiles) save(c *console, index int, result solver.Result) error {
	to := f.to[index]
	if bound, exists := f.written[to.path]; exists && bound >= result.Bound {
		return nil
	}
	f.written[to.path] = result.Bound
	if len(f.to) > 1 {
		return c.files.WriteOneOfMany(to.path, result.Certificate.Write)
	}
	return c.save(to, result.Certificate.Write)
}

// certify checks the certificate for a feasible schedule, and adds to the verdict its bound or its fault.
func (v *verdict) certify(path string, p pair, limits solver.Options) error {
	path, err := findCertificate(path, p.task)
	if err != nil {
		v.faults = append(v.faults, err.Error())
		return nil
	}
	file := os.Stdin
	if path != standardStream {
		if file, err = os.Open(path); err != nil {
			return fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
		}
		defer file.Close()
	}
	if info, err := file.Stat(); err == nil && info.Size() > certificate.MaxBytes {
		v.faults = append(v.faults, inputName(path)+": the certificate passes the limit of 2 GiB")
		return nil
	}
	proved, err := checkWithin(limits, p, file)
	if _, faulty := errors.AsType[*certificate.StepError](err); faulty {
		v.faults = append(v.faults, fmt.Sprintf("%s: %v", inputName(path), err))
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot check %s: %w", inputName(path), err)
	}

	bound, cost, claims := p.Scale.Cost(proved), v.Scale.Cost(v.cost), p.solution
	switch v.certified = &bound; {
	case bound.Cmp(cost) > 0:
		return fmt.Errorf("%w: the checker accepted the bound %v, above this schedule's cost %v", solver.ErrInternal, bound, cost)
	case claims.Status == format.Optimal && bound != cost:
		v.faults = append(v.faults, fmt.Sprintf("the status is optimal at %v, but the certificate proves only %v", cost, bound))
	case claimsMore(claims, bound):
		v.faults = append(v.faults, fmt.Sprintf("the claimed bound is %v, but the certificate proves only %v", *claims.Bound, bound))
	}
	return nil
}

// claimsMore reports whether a solution claims a higher bound than the one proved.
func claimsMore(claims *format.Solution, proved format.Decimal) bool {
	const floatError = 1e-12 // of a relaxation's value
	if claims.Bound != nil && claims.Relaxed {
		return claims.Bound.Float64() > proved.Float64()*(1+floatError)
	}
	return claims.Bound != nil && claims.Bound.Cmp(proved) > 0
}

func checkWithin(limits solver.Options, p pair, proof io.Reader) (problem.Cost, error) {
	ctx := context.Background()
	if limits.TimeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithTimeout(ctx, limits.TimeLimit)
		defer release()
	}
	bound, err := certificate.CheckWithin(ctx, &p.Instance.Instance, proof, int64(cmp.Or(limits.MemoryLimit, solver.DefaultMemoryLimit)))
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("the time limit ran out")
	}
	return bound, err
}

// findCertificate returns path itself, or the task's certificate within it if it is a folder. The job file may have
// been renamed since, as long as only one certificate has the task's number and due date.
func findCertificate(path string, t task) (string, error) {
	if !isFolder(path) {
		return path, nil
	}
	own := filepath.Join(path, t.certificateName())
	if _, err := os.Stat(own); err == nil {
		return own, nil
	}
	entries, _ := os.ReadDir(path) // an unreadable folder holds none
	var matches []string
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), t.certificateSuffix()) {
			matches = append(matches, filepath.Join(path, entry.Name()))
		}
	}
	if len(matches) != 1 {
		return "", fmt.Errorf("the certificate %s is missing", own)
	}
	return matches[0], nil
}

// certifiedOptimal reports whether a certificate's bound meets the schedule's cost.
func (v verdict) certifiedOptimal() bool {
	return v.certified != nil && *v.certified == v.Scale.Cost(v.cost)
}

func (v verdict) certification() string {
	if v.certifiedOptimal() {
		return "The certificate holds: it is optimal."
	}
	return fmt.Sprintf("The certificate holds, but does not show it optimal: no schedule costs less than %v.", *v.certified)
}
