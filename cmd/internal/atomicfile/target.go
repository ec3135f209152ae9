package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// maxLinks ends the walk along a loop of symbolic links.
const maxLinks = 40

// target is where the bytes for a path go.
type target struct {
	path     string
	existing fs.FileInfo // nil for a new file
	inPlace  bool        // it must not be renamed over
	stream   *os.File    // set when it is our standard output or error
}

func locate(path string) (target, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		info = nil
	case err != nil:
		return target{}, err
	case info.IsDir():
		return target{}, errors.New("it is a folder")
	default:
		// /dev/stdout leads to a regular file when the shell redirects it. Replacing that would cut the stream off.
		for _, stream := range []*os.File{os.Stdout, os.Stderr} {
			if IsOpenAs(path, stream) {
				return target{path: path, existing: info, inPlace: true, stream: stream}, nil
			}
		}
		if !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") {
			return target{path: path, existing: info, inPlace: true}, nil
		}
	}
	path, err = followLinks(path)
	return target{path: path, existing: info}, err
}

// followLinks is filepath.EvalSymlinks for a path whose last part need not exist.
func followLinks(path string) (string, error) {
	for range maxLinks {
		folder, name := filepath.Split(path)
		if name == "" {
			return "", errors.New("it has no file name")
		}
		folder, err := filepath.EvalSymlinks(folder + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if path = next; !filepath.IsAbs(next) {
			path = folder + string(filepath.Separator) + next
		}
	}
	return "", errors.New("too many links")
}

// Same reports whether writing one path would replace the content of the other, through links of either kind too.
// The files need not exist.
func Same(a, b string) bool {
	first, errFirst := locate(a)
	second, errSecond := locate(b)
	switch {
	case errFirst != nil || errSecond != nil:
		return false
	case first.existing != nil && second.existing != nil:
		return first.existing.Mode().IsRegular() && os.SameFile(first.existing, second.existing)
	}
	firstFolder, errFirst := os.Stat(filepath.Dir(first.path))
	secondFolder, errSecond := os.Stat(filepath.Dir(second.path))
	if errFirst != nil || errSecond != nil || !os.SameFile(firstFolder, secondFolder) {
		return false
	}
	firstName, secondName := filepath.Base(first.path), filepath.Base(second.path)
	ignoresCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	return firstName == secondName || ignoresCase && strings.EqualFold(firstName, secondName)
}

// IsStream reports whether path leads to a device, a pipe or one of the program's own streams.
func IsStream(path string) bool {
	to, err := locate(path)
	return err == nil && to.inPlace
}

// IsOpenAs reports whether path names the file behind an open one, such as a redirected standard input.
func IsOpenAs(path string, file *os.File) bool {
	named, errNamed := os.Stat(path)
	open, errOpen := file.Stat()
	return errNamed == nil && errOpen == nil && sameFile(runtime.GOOS, named, open)
}

// sameFile is os.SameFile, but for Windows' devices and pipes. Those have no identity, so that os.SameFile takes NUL,
// the console and every pipe for one file.
func sameFile(system string, a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && (system != "windows" || a.Mode().IsRegular() && b.Mode().IsRegular())
}
