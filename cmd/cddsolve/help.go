package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/suggest"
)

// version is set by scripts/release.sh. Other builds take theirs from the Go toolchain.
var version string

const helpWidth = 100

func helpCommand() command {
	return command{
		name:     "help",
		operands: "[COMMAND]",
		summary:  "Show a command's flags and examples",
		examples: []string{"The flags of gen\ncddsolve help gen"},
		define: func(*pflag.FlagSet) action {
			return func(c *console, operands []string) error {
				if len(operands) == 0 {
					return c.print(overview())
				}
				name, err := suggest.Choose("command", operands[0], commandNames())
				if err != nil {
					return err
				}
				chosen, _ := findCommand(name)
				return c.print(chosen.help())
			}
		},
	}
}

func commandNames() []string {
	var names []string
	for _, cmd := range commands() {
		names = append(names, cmd.name)
	}
	return names
}

// mistypedCommand returns an error when the first operand is no file but looks like a command.
func mistypedCommand(word string) error {
	if _, err := os.Stat(word); !errors.Is(err, fs.ErrNotExist) || strings.ContainsAny(word, `./\`) {
		return nil
	}
	switch nearest := suggest.Nearest(word, append(commandNames(), "--version")); nearest {
	case "":
		return nil
	case word:
		return fmt.Errorf("the command goes before its flags: cddsolve %s [flags]", word)
	default:
		return fmt.Errorf("%q is neither a file nor a command; did you mean %s?", word, nearest)
	}
}

// overview is the list of commands and the help of the default one.
func overview() string {
	var text strings.Builder
	text.WriteString("cddsolve schedules jobs on one machine around a common due date, at the least cost for ending\n" +
		"early or late, and proves the schedule optimal.\n\nCommands:\n")
	all := commands()
	for _, cmd := range all {
		fmt.Fprintf(&text, "  %-11s %s\n", cmd.name, cmd.summary)
	}
	fmt.Fprintf(&text, "\nUsage: cddsolve [%s] [flags] %s\n\n%s", all[0].name, all[0].operands, all[0].reference())
	text.WriteString("\nExit status: 0 done, even under a limit; 1 a check found a fault; 2 bad usage, input or output,\n" +
		"or a method that does not fit; 3 an internal fault.\n")
	return text.String()
}

func (cmd command) help() string {
	usage := strings.TrimSpace(fmt.Sprintf("Usage: cddsolve %s [flags] %s", cmd.name, cmd.operands))
	return fmt.Sprintf("%s.\n\n%s\n\n%s", cmd.summary, usage, cmd.reference())
}

func (cmd command) reference() string {
	var text strings.Builder
	if cmd.details != "" {
		text.WriteString(cmd.details + "\n\n")
	}
	text.WriteString("Examples:\n")
	for _, example := range cmd.examples {
		comment, line, _ := strings.Cut(example, "\n")
		fmt.Fprintf(&text, "  # %s\n  %s\n", comment, line)
	}
	flags, _ := cmd.flagSet()
	const switchSuffix = "[=true|false]" // pflag adds it to every switch
	usages := strings.ReplaceAll(flags.FlagUsagesWrapped(helpWidth), switchSuffix, strings.Repeat(" ", len(switchSuffix)))
	text.WriteString("\nFlags, which also work with one dash:\n" + usages)
	return text.String()
}

func versionLine() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("cddsolve %s (%s, %s/%s)\n", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
