package storecache

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestCacheKeepsOnlyWholeAndRecentEntries(t *testing.T) {
	cache := Cache{t.TempDir()}
	kept := map[string]bool{}
	plant := func(name string, age time.Duration, keep bool) {
		path, then := filepath.Join(cache.dir, name), time.Now().Add(-age)
		if err := errors.Join(os.Mkdir(path, 0o700), os.Chtimes(path, then, then)); err != nil {
			t.Fatal(err)
		}
		kept[name] = keep
	}
	for i := range keptEntries + 2 {
		plant(fmt.Sprintf("%02dold", i), 2*keptShortly+time.Duration(i)*time.Hour, i < keptEntries)
	}
	plant("aa"+unfinished, 2*keptLong, false)
	plant("bb1"+unfinished, 2*keptLong, true)
	busy := cache.lock("bb1")
	if err := busy.Lock(); err != nil {
		t.Fatal(err)
	}
	defer busy.Close()

	failure := errors.New("interrupted")
	build := func(dir string) error { return errors.Join(os.Mkdir(dir, 0o700), failure) }
	if _, err := cache.Get(t.Context(), "cc1", func(string) error { return nil }, build, nil); !errors.Is(err, failure) {
		t.Fatalf("a failed build gave %v", err)
	}
	kept["cc1"], kept["cc1"+unfinished] = false, false
	for name, want := range kept {
		if _, err := os.Stat(filepath.Join(cache.dir, name)); (err == nil) != want {
			t.Errorf("%s: kept is %v, want %v", name, err == nil, want)
		}
	}
}
