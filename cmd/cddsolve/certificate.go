package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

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
func (c *console) planCertificates(flag destination, tasks []flow.Task, inputs []string, others ...destination) (*certificateFiles, error) {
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
		to := destination{flag: flag.flag, path: filepath.Join(flag.path, t.CertificateName())}
		if owner, taken := owners[to.path]; taken && owner != t.Source.File {
			return nil, fmt.Errorf("%s: %s and %s would both write %s", flag.flag, owner, t.Source.File, to.path)
		}
		owners[to.path], files.to = t.Source.File, append(files.to, to)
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

// certificateOf returns what finds a task's certificate at path.
func (c *console) certificateOf(path string) func(flow.Task) (flow.File, error) {
	return func(t flow.Task) (flow.File, error) {
		found, err := findCertificate(path, t)
		if err != nil {
			return flow.File{}, err
		}
		if info, err := os.Stat(found); err == nil && info.Size() > certificate.MaxBytes {
			return flow.File{}, errors.New(found + ": the certificate passes the limit of 2 GiB")
		}
		return c.inputFile(found), nil
	}
}

// findCertificate returns path itself, or the task's certificate within it if it is a folder. The job file may have
// been renamed since, as long as only one certificate has the task's number and due date.
func findCertificate(path string, t flow.Task) (string, error) {
	if !isFolder(path) {
		return path, nil
	}
	own := filepath.Join(path, t.CertificateName())
	if _, err := os.Stat(own); err == nil {
		return own, nil
	}
	entries, _ := os.ReadDir(path) // an unreadable folder holds none
	var matches []string
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), t.CertificateSuffix()) {
			matches = append(matches, filepath.Join(path, entry.Name()))
		}
	}
	if len(matches) != 1 {
		return "", fmt.Errorf("the certificate %s is missing", own)
	}
	return matches[0], nil
}
