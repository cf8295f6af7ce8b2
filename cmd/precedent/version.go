package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v2"
)

func versionCommand() *cli.Command {
	return &cli.Command{Name: "version", Usage: "print the version", Action: runVersion}
}

func runVersion(c *cli.Context) error {
	if err := wantArguments(c); err != nil {
		return err
	}
	version := "(devel)"
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		version = build.Main.Version // the go command takes it from the checkout's tag or commit
	}
	platform := runtime.GOOS + "/" + runtime.GOARCH
	return report(c, func() (any, string, error) {
		value := map[string]string{"version": version, "go": runtime.Version(), "platform": platform}
		return value, fmt.Sprintf("precedent %s (%s, %s)", version, runtime.Version(), platform), nil
	})
}
