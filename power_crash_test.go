package precedent

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/precedent-mt/precedent/internal/check"
	"github.com/precedent-mt/precedent/internal/testenv"
	"github.com/precedent-mt/precedent/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A machine is a store on a simulated disk, and a plain list of the sources that it should hold.
type machine struct {
	t       *testing.T
	random  *rand.Rand
	disk    *vfs.MemFS
	store   *Store
	sources []string
	made    int

	mutex   sync.Mutex // Pebble also writes in the background
	onWrite func(errorfs.Op) error
}

func newMachine(t *testing.T, seed uint64) *machine {
	m := &machine{t: t, random: rand.New(rand.NewPCG(seed, 1))}
	m.boot(vfs.NewCrashableMem())
	t.Cleanup(func() { m.store.Close() })
	return m
}

func (m *machine) boot(disk *vfs.MemFS) {
	if m.store != nil {
		m.store.Close()
	}
	opened, err := store.OpenOn(errorfs.Wrap(disk, errorfs.InjectorFunc(func(op errorfs.Op) error {
		m.mutex.Lock()
		defer m.mutex.Unlock()
		if m.onWrite == nil || op.Kind.ReadOrWrite() != errorfs.OpIsWrite {
			return nil
		}
		return m.onWrite(op)
	})))
	must(m.t, err)
	m.disk, m.store = disk, newStore(opened, Options{Threads: 1})
}

func (m *machine) watch(onWrite func(errorfs.Op) error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.onWrite = onWrite
}

func (m *machine) sentence() string {
	m.made++
	return fmt.Sprintf("das %c%c ist %c hier %d", 'a'+m.random.IntN(5), 'a'+m.random.IntN(5), 'k'+m.random.IntN(9), m.made)
}

// plan chooses a write, and returns the sources that are there once it is done. Additions and
// imports merge segments, and a bulky import, or a full log, makes a checkpoint.
func (m *machine) plan() (kind string, write func() error, after []string) {
	ctx, after := m.t.Context(), slices.Clone(m.sources)
	memory, _ := m.store.Memory("de", "en")
	switch choice := m.random.IntN(10); {
	case len(after) < 10 || choice < 4 && len(after) < 150:
		var lines strings.Builder
		kind, bulk := "import", 0
		if m.random.IntN(3) > 0 {
			kind, bulk = "bulky import", 4<<20 // in the name of one document
		}
		for range 10 + m.random.IntN(30) {
			after = append(after, m.sentence())
			fmt.Fprintf(&lines, "{\"source\":%q,\"target\":%q,\"document\":\"%s\"}\n", after[len(after)-1], "the "+after[len(after)-1][4:], strings.Repeat("d", bulk))
			bulk = 0
		}
		return kind, func() error {
			_, err := memory.Import(ctx, []File{{Path: "new.jsonl", Reader: strings.NewReader(lines.String())}}, ImportOptions{})
			return err
		}, after
	case choice < 6:
		examples, err := memory.List(ctx, ListOptions{})
		must(m.t, err)
		var ids []uint32
		for _, example := range examples[len(examples)/3:] { // the oldest, so that bulk does not pile up
			ids = append(ids, example.ID)
		}
		return "remove", func() error { _, err := m.store.Remove(ctx, ids...); return err }, after[len(ids):]
	case choice < 8:
		source := m.sentence()
		return "add", func() error {
			_, err := memory.Add(ctx, Example{Source: source, Target: "the " + source[4:]})
			return err
		}, append(after, source)
	default:
		return "train", func() error { _, err := memory.Train(ctx, TrainOptions{NoTune: true}); return err }, after
	}
}

// contents returns a store's sources, and a description of all its blobs.
func contents(t *testing.T, s *store.Store) (sources []string, blobs string) {
	t.Helper()
	view, err := s.Snapshot()
	must(t, err)
	defer view.Close()
	for _, memory := range view.Memories() {
		for example, err := range view.Examples(memory.ID, 0) {
			must(t, err)
			sources = append(sources, example.Source)
		}
		for _, name := range view.Blobs(memory.ID, "") {
			data, err := view.Blob(memory.ID, name)
			must(t, err)
			blobs += fmt.Sprintln(name, crc32.ChecksumIEEE(data))
		}
	}
	return sources, blobs
}

// A snapshot is what a store holds at one time.
type snapshot struct {
	sources []string
	blobs   string
}

// now checks the store against the plain list.
func (m *machine) now() snapshot {
	m.t.Helper()
	sources, blobs := contents(m.t, m.store.store)
	if !slices.Equal(sources, m.sources) {
		m.t.Fatalf("the store has %d examples, and the list %d", len(sources), len(m.sources))
	}
	return snapshot{sources, blobs}
}

// survives returns the place among the allowed states of that which a disk holds. It must pass the check.
func survives(t *testing.T, disk *vfs.MemFS, allowed ...snapshot) int {
	t.Helper()
	s, err := store.OpenOn(disk)
	must(t, err)
	defer s.Close()
	sources, blobs := contents(t, s)
	i := slices.IndexFunc(allowed, func(a snapshot) bool { return slices.Equal(a.sources, sources) && a.blobs == blobs })
	if found, err := check.Store(t.Context(), s, check.Options{Threads: 1}); i < 0 || err != nil || len(found.Problems) > 0 {
		t.Fatalf("state %d, with %d examples and the blobs\n%s%v, %v", i, len(sources), blobs, found.Problems, err)
	}
	return i
}

// The power fails in the middle of each write, and just after it. None, some or all of what was
// not synced survives; all is what a kill leaves. Now and then work goes on from such a disk.
func TestPowerCuts(t *testing.T) {
	const cutsPerWrite = 5
	m, luck := newMachine(t, 1), rand.New(rand.NewPCG(2, 3))
	cuts, undone := map[string]int{}, 0
	for total := 0; total < testenv.Count(60, 1000); {
		kind, write, after := m.plan()
		before := m.now()
		var crashed []*vfs.MemFS
		calls := 0
		m.watch(func(errorfs.Op) error { // samples the calls evenly, however many there will be
			cut := func() *vfs.MemFS {
				return m.disk.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: 50 * luck.IntN(3), RNG: luck})
			}
			if calls++; calls <= cutsPerWrite {
				crashed = append(crashed, cut())
			} else if i := luck.IntN(calls); i < cutsPerWrite {
				crashed[i] = cut()
			}
			return nil
		})
		must(t, write())
		m.watch(nil)
		m.sources = after
		states := []snapshot{m.now(), before}
		survives(t, m.disk.CrashClone(vfs.CrashCloneCfg{}), states[0])
		for _, disk := range crashed {
			state := survives(t, disk, states...)
			total, cuts[kind], undone = total+1, cuts[kind]+1, undone+state
			if m.random.IntN(15) == 0 {
				m.boot(disk)
				m.sources = states[state].sources
			}
		}
	}
	if t.Logf("cuts: %v; %d undid their write", cuts, undone); len(cuts) < 4 || undone == 0 {
		t.Error("too few kinds of write were cut")
	}
}

// The disk fills up, or one sync fails, at a random point of each write.
func TestFailingDisk(t *testing.T) {
	m, failures := newMachine(t, 4), map[string]int{}
	for total := 0; total < testenv.Count(15, 200); {
		kind, write, after := m.plan()
		before := m.now()
		full, left := m.random.IntN(2) == 0, m.random.IntN(2)
		if kind == "bulky import" {
			left = m.random.IntN(map[bool]int{true: 90, false: 25}[full])
		}
		m.watch(func(op errorfs.Op) error {
			if !full && op.Kind != errorfs.OpFileSync && op.Kind != errorfs.OpFileSyncData {
				return nil
			}
			if left--; full && left < 0 {
				return syscall.ENOSPC
			} else if left == -1 {
				return syscall.EIO
			}
			return nil
		})
		err := write()
		m.watch(nil)
		if err == nil || errors.Is(err, store.ErrUnconfirmed) {
			m.sources = after
		} else if m.now().blobs != before.blobs {
			t.Fatalf("%s failed with %v, and yet changed the store", kind, err)
		}
		if err == nil {
			survives(t, m.disk.CrashClone(vfs.CrashCloneCfg{}), m.now())
			continue
		}
		if !errors.Is(err, syscall.ENOSPC) && !errors.Is(err, syscall.EIO) || errors.Is(err, store.ErrDamaged) {
			t.Fatalf("%s: %v", kind, err)
		}
		total, failures[kind] = total+1, failures[kind]+1

		// Once the disk is well again, a write makes all before it durable.
		memory, _ := m.store.Memory("de", "en")
		m.sources = append(m.sources, m.sentence())
		_, err = memory.Add(t.Context(), Example{Source: m.sources[len(m.sources)-1], Target: "the next one is here"})
		must(t, err)
		survives(t, m.disk.CrashClone(vfs.CrashCloneCfg{}), m.now())
	}
	t.Log("failures:", failures)
}
