package main

import (
	"errors"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// bundle returns one script, made of the main.js of a folder and all the modules that it imports. Names such as
// "chart/viewer.js" are looked up in tsconfig.json.
func bundle(root, folder string) (string, error) {
	options := api.BuildOptions{
		AbsWorkingDir: root, EntryPoints: []string{folder + "/main.js"},
		Bundle: true, Format: api.FormatESModule, MinifyWhitespace: true, MinifySyntax: true, // names stay, for stack traces
	}
	result := api.Build(options)
	if faults := append(result.Errors, result.Warnings...); len(faults) > 0 {
		return "", errors.New(strings.Join(api.FormatMessages(faults, api.FormatMessagesOptions{}), ""))
	}
	return string(result.OutputFiles[0].Contents), nil
}
