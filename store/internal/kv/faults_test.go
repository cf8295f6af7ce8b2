package kv

import (
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

func set(key, value string) func(*Tx) error {
	return func(tx *Tx) error { return tx.Set([]byte(key), []byte(value)) }
}

func inDraft(write func(*Tx) error) func(*Tx) error {
	return func(tx *Tx) error { return errors.Join(write(tx), tx.needDraft()) }
}

func afterPowerCut(t *testing.T, disk *vfs.MemFS, upgrades ...func(*Tx) error) map[string]string {
	t.Helper()
	db, err := openOn(disk.CrashClone(vfs.CrashCloneCfg{}), upgrades...)
	check(t, err)
	defer db.Close()
	return latest(t, db)
}

// Each write of a transaction fails in turn, alone as a bad sync does, or with all after it as on
// a full disk. The manifest's writes are among them.
func TestEachWriteFails(t *testing.T) {
	for _, c := range []struct{ large, lasting bool }{{false, false}, {false, true}, {true, false}, {true, true}} {
		for nth, struck := int64(1), true; struck; nth++ {
			disk := vfs.NewCrashableMem()
			var armed atomic.Bool
			var writes atomic.Int64
			db, err := openOn(errorfs.Wrap(disk, errorfs.InjectorFunc(func(op errorfs.Op) error {
				if armed.Load() && op.Kind.ReadOrWrite() == errorfs.OpIsWrite {
					if n := writes.Add(1); n == nth || n > nth && c.lasting {
						return syscall.ENOSPC
					}
				}
				return nil
			})))
			check(t, err)
			check(t, db.Update(t.Context(), set("key00", "first")))
			write := set("key01", "second")
			if c.large {
				write = inDraft(write)
			}
			armed.Store(true)
			err = db.Update(t.Context(), write)
			armed.Store(false)
			struck = writes.Load() >= nth

			want := map[string]string{"key00": "first"}
			if err == nil || errors.Is(err, ErrUnconfirmed) {
				want["key01"] = "second"
			}
			if err != nil && !errors.Is(err, syscall.ENOSPC) || !maps.Equal(latest(t, db), want) || err == nil && !maps.Equal(afterPowerCut(t, disk), want) {
				t.Fatalf("%+v, write %d: got %v and %v", c, nth, err, latest(t, db))
			}
			check(t, db.Update(t.Context(), set("key02", "third")))
			if want["key02"] = "third"; !maps.Equal(afterPowerCut(t, disk), want) {
				t.Fatalf("%+v, write %d: after %v, the next write is not durable", c, nth, err)
			}
			db.Close()
		}
	}
}

func TestNothingIsAppendedAfterAFailedSync(t *testing.T) {
	var failing atomic.Bool
	db, err := openOn(errorfs.Wrap(vfs.NewMem(), errorfs.InjectorFunc(func(op errorfs.Op) error {
		if failing.Load() && op.Kind == errorfs.OpFileSyncData {
			return syscall.EIO
		}
		return nil
	})))
	check(t, err)
	defer db.Close()
	check(t, db.Update(t.Context(), set("key00", "first")))
	failing.Store(true)
	if err := db.Update(t.Context(), set("key01", "second")); !errors.Is(err, ErrUnconfirmed) {
		t.Fatalf("got %v", err)
	}
	failing.Store(false)
	check(t, db.Update(t.Context(), set("key02", "third")))
	if newest, err := db.newest(); newest != 2 || len(latest(t, db)) != 3 {
		t.Errorf("checkpoint %d, %v, holds %v", newest, err, latest(t, db))
	}
}

func withFaults(disk vfs.FS, fail func(errorfs.Op) error) vfs.FS {
	return errorfs.Wrap(disk, errorfs.InjectorFunc(fail))
}

func TestWorksWithoutHardLinks(t *testing.T) {
	disk := vfs.NewCrashableMem()
	db, err := openOn(withFaults(disk, func(op errorfs.Op) error {
		if op.Kind == errorfs.OpLink {
			return syscall.EPERM
		}
		return nil
	}))
	check(t, err)
	defer db.Close()
	check(t, db.Update(t.Context(), set("key00", "first")))
	check(t, db.Update(t.Context(), inDraft(set("key01", "second"))))
	if got := afterPowerCut(t, disk); len(got) != 2 {
		t.Errorf("got %v", got)
	}
}

func TestDirectoryIsSyncedAfterAFailedStart(t *testing.T) {
	disk := vfs.NewCrashableMem()
	var struck atomic.Bool
	db, err := openOn(withFaults(disk, func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileSync && !struck.Swap(true) {
			return syscall.EIO
		}
		return nil
	}))
	check(t, err)
	defer db.Close()
	if err := db.Update(t.Context(), set("key00", "first")); !errors.Is(err, syscall.EIO) {
		t.Fatalf("got %v", err)
	}
	check(t, db.Update(t.Context(), set("key00", "second")))
	if got := afterPowerCut(t, disk); got["key00"] != "second" {
		t.Errorf("got %v", got)
	}
}

func TestTooManyOpenFilesAreNoDamage(t *testing.T) {
	db := withLog(t, t.TempDir())
	_, err := Open(db.path, Options{FS: withFaults(vfs.Default, func(op errorfs.Op) error {
		if op.Kind == errorfs.OpOpen {
			return syscall.EMFILE
		}
		return nil
	})})
	if !errors.Is(err, syscall.EMFILE) || errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

// withLog returns a database on the real disk, with key00 in a table and key01 in the log.
func withLog(t *testing.T, dir string) *DB {
	t.Helper()
	db, err := Open(dir, Options{Create: true})
	check(t, err)
	t.Cleanup(db.Close)
	check(t, db.Update(t.Context(), set("key00", "first")))
	check(t, db.Update(t.Context(), set("key01", "second")))
	latest(t, db)
	return db
}

func TestLogWithoutItsFirstSectorIsDamaged(t *testing.T) {
	db := withLog(t, t.TempDir())
	check(t, os.WriteFile(db.current.checkpoint.path(logName), make([]byte, db.current.logEnd), 0o600))
	if _, err := Open(db.path, Options{}); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
	_, err := Rebuild(t.Context(), db.path, Options{}, func(r *Remains, _ *Tx) error {
		if !r.LogDamaged {
			t.Error("the repair does not report the loss")
		}
		return nil
	})
	check(t, err)
}

func TestLogIsCutWhileItIsOpen(t *testing.T) {
	db := withLog(t, t.TempDir())
	check(t, os.Truncate(db.current.checkpoint.path(logName), db.current.logEnd-1))
	if err := db.current.Backup(t.Context(), t.TempDir()); !errors.Is(err, ErrDamaged) {
		t.Errorf("the backup gave %v", err)
	}
	_, err := Rebuild(t.Context(), db.path, Options{}, func(_ *Remains, tx *Tx) error { return set("key00", "repaired")(tx) })
	check(t, err)
	if got := latest(t, db); got["key00"] != "repaired" {
		t.Errorf("after the repair, a reader has %v", got)
	}
}

func TestWriterFollowsARestoredBackup(t *testing.T) {
	dir := t.TempDir()
	db, backup := withLog(t, filepath.Join(dir, "store")), filepath.Join(dir, "backup")
	check(t, db.current.Backup(t.Context(), backup))
	check(t, db.Update(t.Context(), set("key01", "regretted")))
	latest(t, db)
	if err := os.Rename(db.path, filepath.Join(dir, "old")); err != nil {
		t.Skip("this system cannot move a store that is open:", err)
	}
	check(t, os.Rename(backup, db.path))
	check(t, db.Update(t.Context(), set("key02", "third")))
	if got := latest(t, db); !maps.Equal(got, map[string]string{"key00": "first", "key01": "second", "key02": "third"}) {
		t.Errorf("got %v", got)
	}
}

// The steps would show if they ran twice, in the wrong order, or in part.
func TestUpgradeIsAllOrNothing(t *testing.T) {
	suffix := func(suffix string) func(*Tx) error {
		return func(tx *Tx) (failure error) {
			err := tx.Scan([]byte("k"), []byte("l"), func(key, value []byte) bool {
				failure = errors.Join(set(string(key), string(value)+suffix)(tx), tx.spill())
				return failure == nil
			})
			return errors.Join(err, failure)
		}
	}
	upgrades := []func(*Tx) error{suffix("-2"), suffix("-3")}
	old, upgraded := map[string]string{"key00": "a", "key01": "b"}, map[string]string{"key00": "a-2-3", "key01": "b-2-3"}
	disk := vfs.NewCrashableMem()
	db, err := openOn(disk)
	check(t, err)
	check(t, errors.Join(db.Update(t.Context(), set("key00", "a")), db.Update(t.Context(), set("key01", "b"))))
	db.Close()

	_, err = openOn(disk, upgrades[0], func(*Tx) error { return errors.New("no room") })
	if err == nil || !strings.Contains(err.Error(), "could not be upgraded: no room") || !maps.Equal(afterPowerCut(t, disk), old) {
		t.Fatalf("a failed upgrade gave %v", err)
	}

	var writes atomic.Uint64
	crashed := make(chan *vfs.MemFS, 1000)
	db, err = openOn(errorfs.Wrap(disk, errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind.ReadOrWrite() == errorfs.OpIsWrite {
			crashed <- disk.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: 50, RNG: rand.New(rand.NewPCG(7, writes.Add(1)))})
		}
		return nil
	})), upgrades...)
	check(t, err)
	db.Close()
	crashed <- disk
	for len(crashed) > 0 {
		if got := afterPowerCut(t, <-crashed, upgrades...); !maps.Equal(got, upgraded) {
			t.Fatalf("got %v", got)
		}
	}
	if _, err := openOn(disk); !errors.Is(err, ErrNewer) {
		t.Errorf("the old version got %v", err)
	}
}

func FuzzTableEntries(f *testing.F) {
	disk := vfs.NewMem()
	db, err := openOn(disk)
	if err = errors.Join(err, db.Update(f.Context(), set("key00", "value"))); err != nil {
		f.Fatal(err)
	}
	defer db.Close()
	remains, _ := db.remains(f.Context())
	for _, name := range remains.names {
		if table, _ := remains.read(name); strings.HasSuffix(name, tableSuffix) {
			f.Add(table)
			f.Add(table[:len(table)/2])
		}
	}
	f.Fuzz(func(t *testing.T, table []byte) {
		for key, value := range tableEntries(t.Context(), table) {
			if string(key) != nameKey && string(key)+string(value) != "key00value" {
				t.Errorf("%q = %q was never written", key, value)
			}
		}
	})
}
