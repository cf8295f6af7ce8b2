package cluster

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestOnlyOrphanedScratchIsSwept(t *testing.T) {
	parent := t.TempDir()
	newScratch := func() *Scratch {
		s, err := NewScratch(parent, "job-")
		check(t, err)
		t.Cleanup(s.Remove)
		return s
	}
	living, killed, killedEarly, starting, foreign := newScratch(), newScratch(), newScratch(), newScratch(), filepath.Join(parent, "job-notes")
	for _, dir := range []string{living.Path, killed.Path, foreign} {
		check(t, os.MkdirAll(filepath.Join(dir, "store"), 0o700))
	}
	check(t, errors.Join(killed.lock.Close(), killedEarly.lock.Close(), starting.lock.Close()))
	check(t, os.Chtimes(killedEarly.lock.Path(), time.Time{}, time.Now().Add(-2*lockingTime)))
	last := newScratch()
	last.Remove()
	for dir, want := range map[string]bool{living.Path: true, starting.Path: true, foreign: true, killed.Path: false, killedEarly.Path: false, last.Path: false} {
		if _, err := os.Stat(dir); (err == nil) != want {
			t.Errorf("%s should stay: %t; got %v", dir, want, err)
		}
	}
}
