package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent"
)

// A trained is a store in the work folder, with the record of its making.
type trained struct {
	*corpus
	record
	path string
	// note says so if the store is another binary's.
	note string
}

// A record is written beside a store once that is complete.
type record struct {
	Binary        string // its hash
	Examples      int
	Import, Train cost
	Report        precedent.TrainReport // for the reproductions only
}

func (r record) total() cost { return r.Import.then(r.Train) }

// tuned returns a store tuned on the development set, on two threads. That takes
// minutes, so one made by an earlier binary is reused too.
func (b *bench) tuned(ctx context.Context, set dataSet) (*trained, error) {
	c, err := b.prepare(set)
	if err != nil {
		return nil, err
	}
	return b.build(ctx, c, "tuned", 2, true)
}

// untuned returns a store whose making is what is measured, so it is this binary's.
func (b *bench) untuned(ctx context.Context, c *corpus, threads int) (*trained, error) {
	return b.build(ctx, c, "untuned-"+strconv.Itoa(threads), threads, false)
}

func (b *bench) build(ctx context.Context, c *corpus, name string, threads int, tune bool) (*trained, error) {
	s := &trained{corpus: c, path: filepath.Join(c.dir, name+".db")}
	binary, err := hashFile(b.binary)
	if err != nil {
		return nil, err
	}
	if s.readRecord() && (tune || s.Binary == binary) {
		if s.Binary != binary {
			s.note = fmt.Sprintf("**The tuned %s store was made by another build.**", c.name)
			fmt.Fprintf(b.log, "reusing a store made by another build; remove %s to train it again\n", s.recordPath())
		}
		return s, nil
	}
	if err := errors.Join(os.RemoveAll(s.recordPath()), os.RemoveAll(s.path)); err != nil {
		return nil, err
	}
	s.Binary = binary
	if err := b.importAndTrain(ctx, s, threads, tune); err != nil {
		return nil, err
	}
	return s, s.writeRecord()
}

func (s *trained) recordPath() string { return strings.TrimSuffix(s.path, ".db") + ".json" }

func (s *trained) readRecord() bool {
	saved, err := os.ReadFile(s.recordPath())
	return err == nil && json.Unmarshal(saved, &s.record) == nil
}

func (s *trained) writeRecord() error {
	saved, err := json.Marshal(s.record)
	if err != nil {
		return err
	}
	return os.WriteFile(s.recordPath(), saved, 0o644)
}

func (b *bench) importExamples(ctx context.Context, s *trained, threads int) error {
	args := []string{"import", "--db", s.path, "--threads", strconv.Itoa(threads), "--json", "--from", s.from, "--to", s.to, "--parallel", s.train.source, s.train.target}
	if s.origins {
		args = append(args, "--origins", s.train.origins)
	}
	if s.tokenized {
		args = append(args, "--tokenized")
	}
	printed, spent, err := b.precedent(ctx, args...)
	if err != nil {
		return err
	}
	var imported precedent.ImportReport
	if err := json.Unmarshal(printed, &imported); err != nil {
		return err
	}
	s.Import, s.Examples = spent, imported.Added
	return nil
}

func (b *bench) importAndTrain(ctx context.Context, s *trained, threads int, tune bool) error {
	err := b.importExamples(ctx, s, threads)
	if err != nil {
		return err
	}
	args := []string{"--no-tune"}
	if tune {
		args = []string{"--dev-source", s.dev.source, "--dev-reference", s.dev.target}
	}
	if _, s.Train, err = b.precedent(ctx, append([]string{"train", "--db", s.path, "--threads", strconv.Itoa(threads)}, args...)...); err != nil {
		return err
	}
	// Whatever a first reader builds is part of the store, not of the first figure taken.
	_, _, err = b.precedent(ctx, "translate", "--db", s.path, "--", s.sources[0])
	return err
}

// scratchCopy returns the path of a copy of a store, for a section that changes it. The caller removes it.
func (b *bench) scratchCopy(ctx context.Context, s *trained, name string) (string, error) {
	path := filepath.Join(s.dir, name+".db")
	if err := os.RemoveAll(path); err != nil {
		return path, err
	}
	_, _, err := b.precedent(ctx, "backup", "--db", s.path, path)
	return path, err
}

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// withMemory opens a store in this process, for one thread.
func withMemory(path string, use func(*precedent.Memory) error) error {
	store, err := precedent.Open(path, precedent.Options{Threads: 1})
	if err != nil {
		return err
	}
	memory, err := store.Memory("", "")
	if err == nil {
		err = use(memory)
	}
	return errors.Join(err, store.Close())
}

// diskSize returns the megabytes in a folder's files, counting hard links once.
func diskSize(dir string) (float64, error) {
	var counted []fs.FileInfo
	var size int64
	err := filepath.Walk(dir, func(_ string, file fs.FileInfo, err error) error {
		if err == nil && file.Mode().IsRegular() && !slices.ContainsFunc(counted, func(other fs.FileInfo) bool { return os.SameFile(file, other) }) {
			counted, size = append(counted, file), size+file.Size()
		}
		return err
	})
	return float64(size) / megabyte, err
}
