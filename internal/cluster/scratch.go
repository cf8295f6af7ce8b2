package cluster

import (
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	lockName = "precedent.lock"
	// lockingTime is far more than a process needs from making its lock to taking it.
	lockingTime = time.Minute
)

// A Scratch is a folder that lasts no longer than it must, even if its process is killed. The
// process holds a lock in it, and the next to make such a folder removes those whose lock is free.
type Scratch struct {
	Path string
	lock *flock.Flock
}

// NewScratch makes a folder under parent whose name begins with prefix, and removes those that
// killed processes have left there.
func NewScratch(parent, prefix string) (*Scratch, error) {
	others, _ := os.ReadDir(parent) // a failure costs only room
	for _, other := range others {
		if other.IsDir() && strings.HasPrefix(other.Name(), prefix) {
			scratchAt(filepath.Join(parent, other.Name())).removeIfOrphaned()
		}
	}
	path, err := os.MkdirTemp(parent, prefix)
	if err != nil {
		return nil, err
	}
	s := scratchAt(path)
	if err := s.lock.Lock(); err != nil {
		s.Remove()
		return nil, err
	}
	return s, nil
}

func scratchAt(path string) *Scratch { return &Scratch{path, flock.New(filepath.Join(path, lockName))} }

// removeIfOrphaned spares a folder with no lock, which is not ours, and a new one with nothing
// else, whose process may be about to take it.
func (s *Scratch) removeIfOrphaned() {
	lock, err := os.Lstat(s.lock.Path())
	if err != nil || !lock.Mode().IsRegular() {
		return
	}
	if files, _ := os.ReadDir(s.Path); len(files) == 1 && time.Since(lock.ModTime()) < lockingTime {
		return
	}
	if free, _ := s.lock.TryLock(); free {
		s.Remove()
	}
}

// Remove removes the folder. The lock goes last, so that the next process removes what stays.
func (s *Scratch) Remove() {
	files, err := os.ReadDir(s.Path)
	emptied := err == nil
	for _, file := range files {
		if file.Name() != lockName && os.RemoveAll(filepath.Join(s.Path, file.Name())) != nil {
			emptied = false
		}
	}
	_ = s.lock.Close() // Windows removes no open file
	if emptied {
		_ = os.RemoveAll(s.Path)
	}
}
