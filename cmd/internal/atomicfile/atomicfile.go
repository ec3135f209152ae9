// Package atomicfile replaces files in one step, so that a reader sees the old content or the new and never a part.
// Windows promises that only on NTFS; elsewhere there, a crash during the step may leave neither.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"
)

const bufferSize = 64 << 10

// ErrAbandoned is returned once Writer.Abandon has been called.
var ErrAbandoned = errors.New("writing was abandoned")

// Writer writes files and knows their temporary names, so that a program that quits can leave none behind.
// The zero value is ready, and its methods may be called concurrently.
type Writer struct {
	mu        sync.Mutex
	pending   map[*os.File]struct{}
	abandoned bool
}

// Check reports why Write would be unable to write path. It leaves the file as it is.
func (w *Writer) Check(path string) error {
	to, err := locate(path)
	if err != nil || to.inPlace {
		return describe(path, err)
	}
	if to.existing != nil {
		// Renaming would get past a read-only file, which its owner meant to keep.
		file, err := os.OpenFile(to.path, os.O_WRONLY, 0)
		if err != nil {
			return describe(path, err)
		}
		file.Close()
	}
	temporary, err := w.create(to)
	if err == nil {
		w.discard(temporary)
	}
	return describe(path, err)
}

// Write replaces the file at path with what fill writes. A link is followed, and the permissions are kept. A device,
// a pipe or one of the program's own streams is written to directly.
func (w *Writer) Write(path string, fill func(io.Writer) error) error {
	return w.write(path, fill, true)
}

// WriteOneOfMany is Write without the wait for the disk, which takes longer than making a small file. A power cut may
// then damage the file, so it suits content that is checked when read and can be made again.
func (w *Writer) WriteOneOfMany(path string, fill func(io.Writer) error) error {
	return w.write(path, fill, false)
}

func (w *Writer) write(path string, fill func(io.Writer) error, durable bool) error {
	to, err := locate(path)
	switch {
	case err != nil:
	case to.stream != nil:
		err = buffered(to.stream, fill)
	case to.inPlace:
		err = writeInPlace(to.path, fill)
	default:
		err = w.replace(to, fill, durable)
	}
	return describe(path, err)
}

// Abandon removes every temporary file and makes later writes fail.
func (w *Writer) Abandon() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.abandoned = true
	for file := range w.pending {
		file.Close()
		os.Remove(file.Name())
	}
	clear(w.pending)
}

func (w *Writer) replace(to target, fill func(io.Writer) error, durable bool) error {
	file, err := w.create(to)
	if err != nil {
		return err
	}
	defer w.discard(file)
	if to.existing != nil {
		// Some file systems have no permissions to set, and the content matters more.
		_ = file.Chmod(to.existing.Mode().Perm())
	}
	if err := buffered(file, fill); err != nil {
		return err
	}
	if durable {
		if err := file.Sync(); err != nil {
			return err
		}
	}
	if err := file.Close(); err != nil {
		return err
	}
	if err := rename(file.Name(), to.path); err != nil {
		return w.keep(file, err)
	}
	return nil
}

// rename moves a file onto another in the same folder.
func rename(from, to string) error {
	if runtime.GOOS == "windows" {
		// os.Rename calls MoveFileEx, which is not promised to be atomic. A Root asks for POSIX semantics.
		if folder, err := os.OpenRoot(filepath.Dir(to)); err == nil {
			defer folder.Close()
			if folder.Rename(filepath.Base(from), filepath.Base(to)) == nil {
				return nil
			}
		}
	}
	return os.Rename(from, to)
}

// keep saves a complete temporary file from removal when it cannot take the target's place, as on Windows once a
// spreadsheet program has opened the target. It may hold hours of work.
func (w *Writer) keep(file *os.File, cause error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.abandoned {
		return ErrAbandoned
	}
	delete(w.pending, file)
	return fmt.Errorf("%w; the new content is in %s", errors.Unwrap(cause), file.Name())
}

// create opens a temporary file beside the target, since a rename cannot cross file systems.
func (w *Writer) create(to target) (*os.File, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.abandoned {
		return nil, ErrAbandoned
	}
	name := filepath.Join(filepath.Dir(to.path), ".cddsolve-"+rand.Text()[:12]+".tmp")
	// os.CreateTemp would give 0600; this leaves a new file's permissions to the umask.
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if w.pending == nil {
		w.pending = map[*os.File]struct{}{}
	}
	w.pending[file] = struct{}{}
	return file, nil
}

// discard forgets a temporary file, and removes it unless it has been renamed or kept.
func (w *Writer) discard(file *os.File) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, pending := w.pending[file]; pending {
		file.Close()
		os.Remove(file.Name())
		delete(w.pending, file)
	}
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	if err := buffered(file, fill); err != nil {
		file.Close()
		return err
	}
	return file.Close()
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, bufferSize)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// describe names the path that the user gave, in place of a temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
