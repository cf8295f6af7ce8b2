package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v2"
)

// stampedVersion is set by the linker, for "make dist VERSION=v1.0.0".
var stampedVersion string

func version() string {
	if stampedVersion != "" {
		return stampedVersion
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		return build.Main.Version // the go command takes it from the checkout's tag or commit
	}
	return "(devel)"
}

func versionCommand() *cli.Command {
	return &cli.Command{Name: "version", Usage: "print the version", Action: runVersion}
}

func runVersion(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	platform := runtime.GOOS + "/" + runtime.GOARCH
	return report(c, func() (any, string, error) {
		value := map[string]string{"version": version(), "go": runtime.Version(), "platform": platform}
		return value, fmt.Sprintf("precedent %s (%s, %s)", version(), runtime.Version(), platform), nil
	})
}
