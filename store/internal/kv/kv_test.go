package kv

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

const testKeys = 40

func testKey(i int) string { return fmt.Sprintf("key%02d", i) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openOn(fs vfs.FS, upgrades ...func(*Tx) error) (*DB, error) {
	return Open("store", Options{FS: fs, Create: true, Upgrades: upgrades})
}

// content reads everything by Scan, and checks that Get agrees.
func content(t *testing.T, r *Reader) map[string]string {
	t.Helper()
	found := map[string]string{}
	last := ""
	check(t, r.Scan([]byte("k"), []byte("l"), func(key, value []byte) bool {
		if string(key) <= last {
			t.Fatalf("%s follows %s", key, last)
		}
		last, found[string(key)] = string(key), string(value)
		return true
	}))
	keys := slices.Collect(maps.Keys(found))
	for i := range testKeys {
		keys = append(keys, testKey(i))
	}
	for _, key := range keys {
		if value, _, err := r.Get([]byte(key)); err != nil || string(value) != found[key] {
			t.Fatalf("%s: Get gives %q, %v, and Scan %q", key, value, err, found[key])
		}
	}
	return found
}

func latest(t *testing.T, db *DB) map[string]string {
	t.Helper()
	state, err := db.Latest()
	check(t, err)
	defer state.Release()
	return content(t, &state.Reader)
}

// scribble makes the same random changes to a transaction and to a plain map.
func scribble(t *testing.T, random *rand.Rand, tx *Tx, model map[string]string, appended *[]string) {
	for range random.IntN(12) {
		switch key := testKey(random.IntN(testKeys)); random.IntN(20) {
		case 0:
			check(t, tx.spill())
		case 1, 2, 3, 4, 5:
			delete(model, key)
			check(t, tx.Delete([]byte(key)))
		case 6, 7, 8, 9:
			key = fmt.Sprint("key99-", 1000+len(*appended))
			model[key], *appended = "appended", append(*appended, key)
			check(t, tx.Append([]byte(key), []byte(model[key])))
		case 10:
			if len(*appended) > 0 {
				key = (*appended)[len(*appended)-1]
				delete(model, key)
				check(t, tx.Delete([]byte(key)))
			}
		default:
			model[key] = fmt.Sprint(random.Int())
			check(t, tx.Set([]byte(key), []byte(model[key])))
		}
	}
}

func TestAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	db, err := openOn(vfs.NewMem())
	check(t, err)
	defer db.Close()
	model := map[string]string{}
	var appended []string
	givenUp := errors.New("given up")
	for round := range 200 {
		old, err := db.Latest()
		check(t, err)
		before, changed := model, maps.Clone(model)
		err = db.Update(t.Context(), func(tx *Tx) error {
			if scribble(t, random, tx, changed, &appended); !maps.Equal(content(t, &tx.Reader), changed) {
				t.Fatalf("round %d: a transaction does not see its own writes", round)
			}
			if random.IntN(4) == 0 {
				return givenUp
			}
			return nil
		})
		if !errors.Is(err, givenUp) {
			check(t, err)
			model = changed
		}
		if !maps.Equal(latest(t, db), model) || !maps.Equal(content(t, &old.Reader), before) {
			t.Fatalf("round %d: wrong content", round)
		}
		old.Release()
	}
	if left, err := db.checkpoints(); len(left) != 1 {
		t.Errorf("checkpoints left: %v, %v", left, err)
	}
}

// The power fails before some of the writes of each transaction, and after it.
func TestPowerCuts(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	disk := vfs.NewCrashableMem()
	var (
		mutex   sync.Mutex // Pebble also writes in the background
		luck    = rand.New(rand.NewPCG(5, 6))
		crashed []*vfs.MemFS
	)
	db, err := openOn(errorfs.Wrap(disk, errorfs.InjectorFunc(func(op errorfs.Op) error {
		mutex.Lock()
		defer mutex.Unlock()
		if op.Kind.ReadOrWrite() == errorfs.OpIsWrite && luck.IntN(3) == 0 {
			crashed = append(crashed, disk.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: 50 * luck.IntN(3), RNG: luck}))
		}
		return nil
	})))
	check(t, err)
	defer db.Close()
	survives := func(fs vfs.FS, allowed ...map[string]string) {
		db, err := openOn(fs)
		check(t, err)
		defer db.Close()
		found := latest(t, db)
		if !slices.ContainsFunc(allowed, func(m map[string]string) bool { return maps.Equal(m, found) }) {
			t.Fatalf("found %v, want one of %v", found, allowed)
		}
		check(t, db.Update(t.Context(), func(tx *Tx) error { return tx.Set([]byte(testKey(0)), []byte("later")) }))
		if found[testKey(0)] = "later"; !maps.Equal(latest(t, db), found) {
			t.Fatal("a write after the crash went wrong")
		}
	}
	model := map[string]string{}
	var appended []string
	for range 25 {
		before := maps.Clone(model)
		check(t, db.Update(t.Context(), func(tx *Tx) error { scribble(t, random, tx, model, &appended); return nil }))
		for _, fs := range crashed {
			survives(fs, before, model)
		}
		crashed = nil
		survives(disk.CrashClone(vfs.CrashCloneCfg{}), model)
	}
}

func FuzzDecodeRecords(f *testing.F) {
	f.Add(encodeRecord(changes{"a": []byte("1"), "b": nil}))
	f.Fuzz(func(t *testing.T, data []byte) {
		first, second := changes{}, changes{}
		if used, err := decodeRecords(data, first); err != nil || used == 0 {
			return
		}
		if _, err := decodeRecords(encodeRecord(first), second); err != nil || !maps.EqualFunc(first, second, bytes.Equal) {
			t.Errorf("%v came back as %v, %v", first, second, err)
		}
	})
}
