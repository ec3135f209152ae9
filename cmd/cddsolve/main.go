// Command cddsolve finds the schedule whose early and late jobs cost least, and proves it optimal.
//
// Run "cddsolve help", or see docs/command-line.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// exitCode is the status that the program ends with. As an error, it says that the cause has been reported.
type exitCode int

const (
	exitOK       exitCode = 0
	exitFault    exitCode = 1 // a check found a fault
	exitUsage    exitCode = 2 // bad usage, input or output, or a method that does not fit
	exitInternal exitCode = 3
	exitNoPlan   exitCode = 4   // some result is infeasible or unknown, and nothing else went wrong
	exitAborted  exitCode = 130 // what a shell reports after Ctrl-C
)

func (e exitCode) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// command is one subcommand with its help.
type command struct {
	name     string
	operands string
	summary  string
	details  string
	examples []string // each a comment, a line end and a command line
	// define declares the flags and returns what runs once they are parsed.
	define func(flags *pflag.FlagSet) action
}

type action func(c *console, operands []string) error

// commands lists the subcommands in the order of the help. The first runs when none is named.
func commands() []command {
	return []command{solveCommand(), verifyCommand(), templateCommand(), exportCommand(), crosscheckCommand(), genCommand(), benchCommand(), helpCommand()}
}

func main() { os.Exit(int(run(os.Args[1:]))) }

func run(args []string) (code exitCode) {
	c := newConsole()
	defer func() {
		// Go's own status for a panic is 2, which would blame the user.
		if cause := recover(); cause != nil {
			c.files.Abandon()
			fmt.Fprintf(os.Stderr, "cddsolve: %v: %v\n%s", solver.ErrInternal, cause, debug.Stack())
			code = exitInternal
		}
	}()
	return c.report(dispatch(c, args))
}

func dispatch(c *console, args []string) error {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, overview())
		return exitUsage
	}
	chosen, named := findCommand(args[0])
	if named {
		args = args[1:]
	}
	flags, act := chosen.flagSet()
	if err := parseFlags(flags, args); err != nil {
		return fmt.Errorf("%w (see cddsolve help %s)", err, chosen.name)
	}
	switch {
	case isOn(flags, "help") && named:
		return c.print(chosen.help())
	case isOn(flags, "help"):
		return c.print(overview())
	case isOn(flags, "version"):
		return c.print(versionLine())
	}
	if !named && flags.NArg() > 0 {
		if err := mistypedCommand(flags.Arg(0)); err != nil {
			return err
		}
	}
	c.quiet = isOn(flags, "quiet")
	for _, doubt := range givenSettings(flags).Doubts() {
		c.note("%s", doubt)
	}
	return act(c, flags.Args())
}

// findCommand returns the default command, and false, for an unknown name.
func findCommand(name string) (command, bool) {
	all := commands()
	for _, candidate := range all {
		if candidate.name == name {
			return candidate, true
		}
	}
	return all[0], false
}

// flagSet returns the command's own flags followed by those that every command has.
func (cmd command) flagSet() (*pflag.FlagSet, action) {
	flags := pflag.NewFlagSet(cmd.name, pflag.ContinueOnError)
	flags.SortFlags = false
	act := cmd.define(flags)
	flags.BoolP("quiet", "q", false, "print only results and errors")
	flags.BoolP("help", "h", false, "show this help")
	flags.Bool("version", false, "show the version")
	return flags, act
}

// report prints an error unless that is done, and returns the exit code for it.
func (c *console) report(err error) exitCode {
	if err == nil || isClosedPipe(err) {
		return exitOK
	}
	if code, reported := errors.AsType[exitCode](err); reported {
		return code
	}
	c.display.Println("cddsolve: " + err.Error())
	if doubts := format.Doubts(err); len(doubts) > 1 {
		for _, doubt := range doubts[1:] {
			c.display.Println("cddsolve: also, " + doubt.String())
		}
	}
	if errors.Is(err, solver.ErrInternal) {
		return exitInternal
	}
	return exitUsage
}
