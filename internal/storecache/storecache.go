// Package storecache keeps the stores that "translate --corpus" has trained, so that the next
// run with the same files need not train again. Any number of processes may share the cache:
// of those that want the same entry, one builds it and the others wait.
//
// A key costs one reading of all the files, since a name and a date do not show that a file
// is unchanged.
package storecache

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	// An entry goes when it has not been used for a month, or for a day if there are
	// enough newer ones. No run takes that long, so none loses the store that it has open.
	keptEntries           = 8
	keptShortly, keptLong = 24 * time.Hour, 30 * 24 * time.Hour
	// unfinished ends the name of an entry that is being built, or removed.
	unfinished = ".unfinished"
	lockRetry  = 50 * time.Millisecond
)

// A Cache is a folder of trained stores, each named by a hash of all that went into
// it. An entry appears by a rename, so it is either whole or not there.
type Cache struct{ dir string }

// Open returns the user's cache.
func Open() (Cache, error) {
	dir, err := os.UserCacheDir()
	if err == nil {
		dir = filepath.Join(dir, "precedent", "corpora")
		err = os.MkdirAll(dir, 0o700) // memories are often confidential
	}
	if err != nil {
		return Cache{}, fmt.Errorf("there is no folder for the cache: %w; use import and train with --db", err)
	}
	return Cache{dir}, nil
}

// Key hashes the program, some settings, and the names and bytes of files and folders.
func Key(ctx context.Context, settings, paths []string) (string, error) {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %s\n", settings, programIdentity())
	for _, path := range paths {
		root, err := filepath.EvalSymlinks(path)
		if err != nil {
			return "", fmt.Errorf("%w; check the path", err)
		}
		err = filepath.WalkDir(root, func(name string, _ fs.DirEntry, err error) error {
			if err := errors.Join(err, ctx.Err()); err != nil {
				return err
			}
			switch info, err := os.Stat(name); {
			case err == nil && info.Mode().IsRegular():
				fmt.Fprintf(hash, "%q %q %d\n", filepath.Base(path), name[len(root):], info.Size())
				return copyFile(hash, name)
			case err == nil && name == root && !info.IsDir():
				return fmt.Errorf("%s can be read only once; save it to a file first", path)
			}
			return nil
		})
		if err != nil {
			return "", err
		}
	}
	return hex.EncodeToString(hash.Sum(nil)[:16]), nil
}

func copyFile(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

// programIdentity is the version, or for a build that has none of its own, the file's size and date.
func programIdentity() string {
	if build, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(build.Main.Version, "v") && !strings.HasSuffix(build.Main.Version, "+dirty") {
		return build.Main.Version
	}
	path, _ := os.Executable()
	if info, err := os.Stat(path); err == nil {
		return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
	}
	return ""
}

// lock returns the lock of an entry. Entries share 256 files, which are never removed,
// since to remove a lock's file lets two processes hold it.
func (c Cache) lock(key string) *flock.Flock {
	return flock.New(filepath.Join(c.dir, key[:2]+".lock"))
}

// Get returns the folder of an entry. If it is missing or does not pass check, build makes
// it; a second run that wants it meanwhile calls onWait, and waits.
func (c Cache) Get(ctx context.Context, key string, check, build func(dir string) error, onWait func()) (string, error) {
	dir := filepath.Join(c.dir, key)
	usable := func() bool { return os.Chtimes(dir, time.Now(), time.Now()) == nil && check(dir) == nil }
	defer c.clean()
	if usable() {
		return dir, nil
	}
	lock := c.lock(key)
	defer lock.Close()
	locked, err := lock.TryLock()
	if err == nil && !locked {
		onWait()
		_, err = lock.TryLockContext(ctx, lockRetry)
	}
	if err != nil || usable() {
		return dir, err
	}
	draft := dir + unfinished
	defer os.RemoveAll(draft)
	if err := errors.Join(os.RemoveAll(dir), os.RemoveAll(draft)); err != nil {
		return "", err
	}
	if err := build(draft); err != nil {
		return "", err
	}
	return dir, os.Rename(draft, dir)
}

// clean removes old entries, and what interrupted runs have left. A failure costs only room.
func (c Cache) clean() {
	var entries []fs.FileInfo
	found, _ := os.ReadDir(c.dir)
	for _, entry := range found {
		if info, err := entry.Info(); err == nil && info.IsDir() && len(info.Name()) > 2 {
			entries = append(entries, info)
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for i, entry := range entries {
		age, key := time.Since(entry.ModTime()), strings.TrimSuffix(entry.Name(), unfinished)
		if key == entry.Name() && age < keptLong && (i < keptEntries || age < keptShortly) {
			continue
		}
		lock, draft := c.lock(key), filepath.Join(c.dir, key+unfinished)
		if locked, _ := lock.TryLock(); locked {
			_ = os.Rename(filepath.Join(c.dir, entry.Name()), draft)
			_ = os.RemoveAll(draft)
		}
		_ = lock.Close()
	}
}
