package kv

import (
	"errors"
	"maps"
	"math/rand/v2"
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
