// Package cachefile keeps derived data in a folder, each piece under a stamp of all
// that it was derived from. A file ends with its stamp and a checksum, so whatever
// happens to it costs only the time to derive it again. No failure is an error.
package cachefile

import (
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"
)

// A Folder is the path of a cache. The empty one keeps nothing.
type Folder string

const trailerSize = 16

func name(stamp uint64) string { return fmt.Sprintf("%016x", stamp) }

func trailer(stamp uint64, data []byte) []byte {
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, stamp), xxhash.Sum64(data))
}

// Read returns the data that has a stamp, or nil unless it is there and sound.
func (f Folder) Read(stamp uint64) []byte {
	if f == "" {
		return nil
	}
	content, err := os.ReadFile(filepath.Join(string(f), name(stamp)))
	size := len(content) - trailerSize
	if err != nil || size < 0 || !slices.Equal(content[size:], trailer(stamp, content[:size])) {
		return nil
	}
	return content[:size]
}

// Write keeps data under a stamp. Other processes see the whole file or none.
func (f Folder) Write(stamp uint64, data []byte) {
	if f == "" || os.MkdirAll(string(f), os.ModePerm) != nil {
		return
	}
	path := filepath.Join(string(f), name(stamp))
	temporary := path + "." + rand.Text()
	file, err := os.Create(temporary)
	if err != nil {
		return
	}
	_, dataErr := file.Write(data)
	_, trailerErr := file.Write(trailer(stamp, data))
	if errors.Join(dataErr, trailerErr, file.Close()) != nil || os.Rename(temporary, path) != nil {
		_ = os.Remove(temporary)
	}
}

// Damaged returns the paths of the finished files that are not sound.
func (f Folder) Damaged() (paths []string) {
	files, _ := os.ReadDir(string(f))
	for _, file := range files {
		if stamp, err := strconv.ParseUint(file.Name(), 16, 64); err == nil && f.Read(stamp) == nil {
			paths = append(paths, filepath.Join(string(f), file.Name()))
		}
	}
	return paths
}

// Keep removes the files of all stamps but the given ones.
func (f Folder) Keep(stamps []uint64) {
	if f == "" {
		return
	}
	files, _ := os.ReadDir(string(f))
	for _, file := range files {
		if !slices.ContainsFunc(stamps, func(stamp uint64) bool { return strings.HasPrefix(file.Name(), name(stamp)) }) {
			_ = os.Remove(filepath.Join(string(f), file.Name()))
		}
	}
}
