// Package highs is an LP engine on the simplex solver of HiGHS (https://highs.dev).
//
// It loads HiGHS's shared library when the program runs, so building needs neither cgo nor HiGHS. The
// binding needs HiGHS 1.7.0 or later.
package highs

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"unsafe"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
)

// libraryVariable is the environment variable that holds the path of the library.
const libraryVariable = "CDD_HIGHS_LIB"

// ErrUnavailable is wrapped by the errors of Load.
var ErrUnavailable = errors.New("HiGHS is not available")

var errUnusable = errors.New("the wrong library")

// Library is the loaded C library. It may be shared between goroutines.
//
// HighsInt has 32 or 64 bits, depending on the build. Passing 64 bits and reading 32 back suits both.
type Library struct {
	version      func() string
	versionMajor func() int32
	versionMinor func() int32
	create       func() uintptr
	destroy      func(highs uintptr)
	sizeofInt    func(highs uintptr) int32

	setBool   func(highs uintptr, option string, value int64) int32
	setInt    func(highs uintptr, option string, value int64) int32
	setDouble func(highs uintptr, option string, value float64) int32
	setString func(highs uintptr, option, value string) int32

	addCols      func(highs uintptr, count int64, cost, lower, upper []float64, nonzeros int64, starts, indices unsafe.Pointer, values []float64) int32
	addRows      func(highs uintptr, count int64, lower, upper []float64, nonzeros int64, starts, indices unsafe.Pointer, values []float64) int32
	deleteRows   func(highs uintptr, mask unsafe.Pointer) int32
	changeBounds func(highs uintptr, first, last int64, lower, upper []float64) int32

	run         func(highs uintptr) int32
	clearSolver func(highs uintptr) int32
	modelStatus func(highs uintptr) int32
	iterations  func(highs uintptr, name string, value *int64) int32
	solution    func(highs uintptr, columnValues, columnDuals, rowValues, rowDuals []float64) int32
	dualRay     func(highs uintptr, found *int64, ray []float64) int32
}

// Load opens the library that the environment variable CDD_HIGHS_LIB names, or else looks under the usual names.
// Its error says how to get one.
func Load() (*Library, error) {
	names := usualNames(runtime.GOOS)
	if path := os.Getenv(libraryVariable); path != "" {
		names = []string{path}
	}
	var cause error
	for _, name := range names {
		for _, place := range places(runtime.GOOS, name) {
			library := new(Library)
			err := library.open(place)
			if err == nil {
				return library, nil
			}
			// A library that was found and is of no use says more than one that is missing.
			if cause == nil || errors.Is(err, errUnusable) {
				cause = err
			}
		}
	}
	return nil, fmt.Errorf("%w (%w): install its shared library, 1.7.0 or later, with a package manager (brew install highs, "+
		"conda install -c conda-forge highs) or build it from https://github.com/ERGO-Code/HiGHS, "+
		"and set %s to the file; the builtin engine needs nothing", ErrUnavailable, cmp.Or(cause, os.ErrNotExist), libraryVariable)
}

// Version returns the version of HiGHS, such as "1.15.1".
func (l *Library) Version() string { return l.version() }

func (l *Library) open(name string) error {
	handle, err := openLibrary(name)
	if err != nil {
		return err
	}
	err = errors.Join(
		bind(handle, &l.version, "Highs_version"),
		bind(handle, &l.versionMajor, "Highs_versionMajor"),
		bind(handle, &l.versionMinor, "Highs_versionMinor"),
		bind(handle, &l.create, "Highs_create"),
		bind(handle, &l.destroy, "Highs_destroy"),
		bind(handle, &l.sizeofInt, "Highs_getSizeofHighsInt"),
		bind(handle, &l.setBool, "Highs_setBoolOptionValue"),
		bind(handle, &l.setInt, "Highs_setIntOptionValue"),
		bind(handle, &l.setDouble, "Highs_setDoubleOptionValue"),
		bind(handle, &l.setString, "Highs_setStringOptionValue"),
		bind(handle, &l.addCols, "Highs_addCols"),
		bind(handle, &l.addRows, "Highs_addRows"),
		bind(handle, &l.deleteRows, "Highs_deleteRowsByMask"),
		bind(handle, &l.changeBounds, "Highs_changeColsBoundsByRange"),
		bind(handle, &l.run, "Highs_run"),
		bind(handle, &l.clearSolver, "Highs_clearSolver"),
		bind(handle, &l.modelStatus, "Highs_getModelStatus"),
		bind(handle, &l.iterations, "Highs_getIntInfoValue"),
		bind(handle, &l.solution, "Highs_getSolution"),
		bind(handle, &l.dualRay, "Highs_getDualRay"),
	)
	if err != nil {
		return fmt.Errorf("%w: %s is not HiGHS 1.7.0 or later", errUnusable, name)
	}
	if l.versionMajor() == 1 && l.versionMinor() < 7 {
		return fmt.Errorf("%w: %s is HiGHS %s", errUnusable, name, l.Version())
	}
	if l.versionMajor() == 1 && l.versionMinor() == 10 {
		return fmt.Errorf("%w: %s is HiGHS %s, which gives wrong answers after deleting rows", errUnusable, name, l.Version())
	}
	return nil
}

// check turns a HighsStatus into an error. A warning is none: reaching a limit is one.
func check(status int32, action string) error {
	if status < 0 {
		return fmt.Errorf("%w: HiGHS failed to %s", lp.ErrNumerical, action)
	}
	return nil
}
