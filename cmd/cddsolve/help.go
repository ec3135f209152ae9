package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/internal/suggest"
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
	text.WriteString("cddsolve plans when, and on which machine, each job should run so that ending early or late costs\n" +
		"as little as possible. It proves that no plan costs less.\n\nCommands:\n")
	all := commands()
	for _, cmd := range all {
		fmt.Fprintf(&text, "  %-11s %s\n", cmd.name, cmd.summary)
	}
	fmt.Fprintf(&text, "\nUsage: cddsolve [%s] [flags] %s\n\n%s", all[0].name, all[0].operands, all[0].reference())
	text.WriteString("\nExit status: 0 done, even under a limit; 1 a check found a fault; 2 bad usage, input or output,\n" +
		"or a method that does not fit; 3 an internal fault.\n\n" +
		"docs/guide.md takes one sheet to a printed plan, and docs/command-line.md explains every flag.\n")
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
	text.WriteString(flagsByTopic(flags))
	return text.String()
}

// flagsByTopic lists the flags that have no topic, and then each topic in the order of its first flag.
func flagsByTopic(flags *pflag.FlagSet) string {
	const general = "Flags, which also work with one dash"
	topics, members := []string{general}, map[string][]*pflag.Flag{}
	flags.VisitAll(func(flag *pflag.Flag) {
		topic := cmp.Or(strings.Join(flag.Annotations[topicKey], ""), general)
		if !slices.Contains(topics, topic) {
			topics = append(topics, topic)
		}
		members[topic] = append(members[topic], flag)
	})
	var text strings.Builder
	for _, topic := range topics {
		group := pflag.NewFlagSet(topic, pflag.ContinueOnError)
		group.SortFlags = false
		for _, flag := range members[topic] {
			group.AddFlag(flag)
		}
		const switchSuffix = "[=true|false]" // pflag adds it to every switch
		usages := strings.ReplaceAll(group.FlagUsagesWrapped(helpWidth), switchSuffix, strings.Repeat(" ", len(switchSuffix)))
		fmt.Fprintf(&text, "\n%s:\n%s", topic, usages)
	}
	return text.String()
}

func versionLine() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("cddsolve %s (%s, %s/%s)\n", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
