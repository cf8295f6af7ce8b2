// Precedent keeps past translations in a store, looks them up, and translates new
// text from them. Run "precedent help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/pprof"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/corpus/pairfile"
	"github.com/precedent-mt/precedent/internal/engine"
)

func commands() []*cli.Command {
	return []*cli.Command{
		importCommand(),
		exportCommand(),
		trainCommand(),
		translateCommand(),
		lookupCommand(),
		searchCommand(),
		analyzeCommand(),
		addCommand(),
		removeCommand(),
		originsCommand(),
		glossaryCommand(),
		dictionaryCommand(),
		analogyCommand(),
		scoreCommand(),
		compareCommand(),
		alignCommand(),
		corpusCommand(),
		syntaxCommand(),
		serveCommand(),
		workerCommand(),
		infoCommand(),
		enginesCommand(),
		checkCommand(),
		backupCommand(),
		versionCommand(),
		completionCommand(),
		manualCommand(),
	}
}

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once, which is safe too
	os.Exit(run(ctx, os.Args[1:]))
}

func run(ctx context.Context, args []string) int {
	app := &cli.App{
		Name:                      "precedent",
		HelpName:                  "precedent",
		Usage:                     "translate by example, from the translations you already have",
		UsageText:                 "precedent COMMAND [options] [arguments]",
		Commands:                  commands(),
		DisableSliceFlagSeparator: true, // file names may hold commas
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	prepare(app.Commands)
	path, args, err := arrange(app.Commands, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if err == nil {
		return 0
	}
	if !errors.As(err, new(failure)) {
		fmt.Fprintf(os.Stderr, "precedent: %v\nSee \"%s --help\".\n", err, strings.Join(append([]string{app.Name}, path...), " "))
		return exitUsage
	}
	fmt.Fprintf(os.Stderr, "precedent: %v\n", explain(err))
	return exitFailure
}

// A usageError says that a command was called wrongly.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A failure is any other error of a command that ran. All errors that the cli
// package makes itself are about usage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// explain adds the remedies that only the command line can name.
func explain(err error) string {
	switch {
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.Is(err, precedent.ErrNoStore):
		return err.Error() + `; make one with "precedent import", or name another with --db`
	case errors.Is(err, precedent.ErrUntrained) && !errors.As(err, new(*engine.MissingError)):
		return err.Error() + `; run "precedent train" first`
	case errors.Is(err, precedent.ErrNoMemory):
		return err.Error() + "; check --from and --to"
	default:
		return err.Error()
	}
}

// prepare gives each command what all have in common.
func prepare(commands []*cli.Command) { prepareBelow("precedent", commands) }

func prepareBelow(parent string, commands []*cli.Command) {
	for _, command := range commands {
		name := parent + " " + command.Name
		command.UsageText = synopsis(name, command)
		command.HideHelpCommand = true // "help" may be the text to work on
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return err }
		if len(command.Subcommands) > 0 {
			prepareBelow(name, command.Subcommands)
			continue
		}
		for _, flag := range commonFlags() {
			if findFlag(command, flag.Names()[0]) == nil {
				command.Flags = append(command.Flags, flag)
			}
		}
		command.CustomHelpTemplate = helpTemplate(name, command)
		action := command.Action
		command.Action = func(c *cli.Context) error { return classify(perform(c, action)) }
	}
}

// classify makes the error of a command that ran a failure, unless it is about usage.
func classify(err error) error {
	switch {
	case err == nil, errors.As(err, new(usageError)), errors.As(err, new(*engine.UsageError)), errors.As(err, new(*pairfile.UsageError)):
		return err
	case errors.Is(err, precedent.ErrDirection):
		return usagef("%w; say which with --from and --to", err)
	}
	return failure{err}
}

// perform runs an action under the flags that concern the whole process.
func perform(c *cli.Context, action cli.ActionFunc) error {
	if threads := c.Int("threads"); threads > 0 {
		// Holds the garbage collector and the libraries to the limit too.
		runtime.GOMAXPROCS(min(threads, runtime.GOMAXPROCS(0)))
	}
	if path := c.String("cpu-profile"); path != "" {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	return action(c)
}
