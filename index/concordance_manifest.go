package index

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/store"
)

const (
	manifestSuffix = ".json"
	// concordanceFormat must grow whenever a text would be cut into other terms than its tokens give now.
	concordanceFormat = 1
)

// A coverage says which examples a termIndex has.
type coverage struct {
	Last        uint32   // the highest id indexed
	Fingerprint uint32   // of that example, to notice another store under this cache
	Examples    int      // how many are indexed and not removed
	Removed     []uint32 // the ids known to be gone, ascending
}

func (c *coverage) add(examples int, last store.Example) {
	c.Examples, c.Last, c.Fingerprint = c.Examples+examples, last.ID, fingerprint(last)
}

func (c *coverage) removed() *roaring.Bitmap { return roaring.BitmapOf(c.Removed...) }

func fingerprint(e store.Example) uint32 {
	return crc32.ChecksumIEEE(fmt.Appendf(nil, "%q %q %d", e.Source, e.Target, e.Date.Unix()))
}

// belongsTo reports whether view can have grown from the state that was indexed.
// It has not when, say, a backup was put in the store's place.
func (c *coverage) belongsTo(view *store.View, memory uint32) bool {
	removed, err := view.Removed(memory)
	if err != nil || !roaring.AndNot(c.removed(), removed).IsEmpty() {
		return false
	}
	if c.Last == 0 || removed.Contains(c.Last) {
		return true
	}
	last, err := view.Example(c.Last)
	return err == nil && fingerprint(last) == c.Fingerprint
}

// behind reports whether examples have come or gone. An error counts as a yes, so
// that catching up meets and reports it.
func (c *coverage) behind(view *store.View, memory uint32) bool {
	for range view.Examples(memory, c.Last+1) { //nolint:errcheck // see above
		return true
	}
	removed, err := view.Removed(memory)
	return err != nil || removed.GetCardinality() != uint64(len(c.Removed))
}

// A manifest vouches for the files of a closed termIndex.
type manifest struct {
	Format    int
	Tokenizer string
	Coverage  coverage
	Checksum  uint32 // of the coverage and the files
}

// readManifest returns what the index in dir covers, and whether it is sound.
// bleve trusts its files, so they are checked before it sees them, once for each
// state of the index.
func (c *Concordance) readManifest(dir string) (coverage, bool) {
	data, err := os.ReadFile(dir + manifestSuffix)
	var m manifest
	if err != nil || json.Unmarshal(data, &m) != nil || m.Format != concordanceFormat || m.Tokenizer != tokenizerFingerprint {
		return coverage{}, false
	}
	state := string(data) + listFiles(dir)
	if known, _ := c.verified.Load(dir); known != state {
		if sum, err := checksum(dir, m.Coverage); err != nil || sum != m.Checksum {
			return coverage{}, false
		}
		c.verified.Store(dir, state)
	}
	return m.Coverage, true
}

// listFiles describes dir in a way that changes when one of its files does.
func listFiles(dir string) string {
	var list []byte
	entries, _ := os.ReadDir(dir) // a failure changes the list too
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			list = fmt.Appendln(list, info.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return string(list)
}

func writeManifest(dir string, covered coverage) error {
	sum, err := checksum(dir, covered)
	if err != nil {
		return err
	}
	data, err := json.Marshal(manifest{Format: concordanceFormat, Tokenizer: tokenizerFingerprint, Coverage: covered, Checksum: sum})
	if err != nil {
		return err
	}
	return os.WriteFile(dir+manifestSuffix, data, 0o600)
}

func checksum(dir string, covered coverage) (uint32, error) {
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	if err := json.NewEncoder(sum).Encode(covered); err != nil {
		return 0, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return 0, err
	}
	for _, entry := range entries {
		file, err := os.Open(filepath.Join(dir, entry.Name()))
		if err != nil {
			return 0, err
		}
		_, err = io.Copy(sum, file)
		if err = errors.Join(err, file.Close()); err != nil {
			return 0, err
		}
	}
	return sum.Sum32(), nil
}
