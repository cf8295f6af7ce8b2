package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

const (
	host          = runtime.GOOS + "/" + runtime.GOARCH
	checksumsName = "SHA256SUMS"
)

// A release says what to build, and where to put it.
type release struct {
	root, output       string
	goCommand, profile string
	version            string // if empty, the one that the go command finds
	log                io.Writer
}

// make writes an archive for each platform, and then the checksums.
func (r release) make(ctx context.Context, platforms []string) error {
	if err := r.check(platforms); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "precedent-dist-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	// Only the program knows its commands, so one that runs here prints their manual.
	native, err := r.build(ctx, host, scratch)
	if err != nil {
		return err
	}
	shared, err := r.sharedFiles(ctx, native)
	if err != nil {
		return err
	}
	built, err := buildinfo.ReadFile(native)
	if err != nil {
		return err
	}
	version := cmp.Or(r.version, strings.Trim(built.Main.Version, "()"), "devel")

	if err := os.MkdirAll(r.output, 0o755); err != nil {
		return err
	}
	var checksums bytes.Buffer
	for _, platform := range platforms {
		path := native
		if platform != host {
			if path, err = r.build(ctx, platform, scratch); err != nil {
				return err
			}
		}
		program, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		name, archive, err := pack(version, platform, program, shared)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(r.output, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(io.MultiWriter(&checksums, r.log), "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join(r.output, checksumsName), checksums.Bytes(), 0o644)
}

// check finds a slip before minutes are spent on compiling.
func (r release) check(platforms []string) error {
	if !regexp.MustCompile(`^[\w.+-]*$`).MatchString(r.version) {
		return fmt.Errorf("the version %q cannot be part of a file's name; use one such as v1.2.0", r.version)
	}
	wellFormed := regexp.MustCompile(`^\w+/\w+$`)
	if i := slices.IndexFunc(platforms, func(p string) bool { return !wellFormed.MatchString(p) }); i >= 0 {
		return fmt.Errorf("%q is not a platform; use one such as linux/amd64", platforms[i])
	}
	return nil
}

// build compiles the program into a folder under scratch, and returns its path.
func (r release) build(ctx context.Context, platform, scratch string) (string, error) {
	system, processor, _ := strings.Cut(platform, "/")
	path := filepath.Join(scratch, system+"-"+processor, programName(platform))
	// The commit is stamped even beside a given version: by it, workers on different
	// platforms know that they are the same program.
	command := exec.CommandContext(ctx, r.goCommand, "build", "-trimpath", "-buildvcs=auto", "-pgo="+r.profile,
		"-tags=urfave_cli_no_docs", // its Markdown parser is unused, and costs half a millisecond at each start
		"-ldflags=-s -w -X main.stampedVersion="+r.version, "-o", path, "./cmd/precedent")
	command.Dir = r.root
	// The oldest processors, whatever the builder has chosen for its own.
	command.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "GOAMD64=v1", "GOARM64=v8.0")
	if output, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building for %s: %w\n%s", platform, err, output)
	}
	return path, nil
}

// sharedFiles returns what every archive holds beside the program.
func (r release) sharedFiles(ctx context.Context, program string) ([]file, error) {
	var files []file
	for _, printed := range []struct{ name, command string }{
		{"completion/precedent.bash", "completion bash"},
		{"completion/precedent.fish", "completion fish"},
		{"completion/precedent.ps1", "completion powershell"},
		{"completion/precedent.zsh", "completion zsh"},
		{"man/man1/precedent.1", "manual"},
	} {
		content, err := exec.CommandContext(ctx, program, strings.Fields(printed.command)...).Output()
		if err != nil {
			return nil, fmt.Errorf("precedent %s: %w", printed.command, err)
		}
		files = append(files, file{printed.name, plainMode, content})
	}
	source := os.DirFS(r.root)
	for _, top := range []string{"README.md", "api.txt", "docs"} {
		err := fs.WalkDir(source, top, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.Contains(name, "/.") {
				return err
			}
			content, err := fs.ReadFile(source, name)
			files = append(files, file{name, plainMode, content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
