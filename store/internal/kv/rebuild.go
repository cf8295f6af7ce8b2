package kv

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// Rebuild replaces the database in dir, however damaged, by what write makes of its remains
// in an empty one. That is all or nothing. The old files are kept, in the directory returned.
func Rebuild(ctx context.Context, dir string, o Options, write func(*Remains, *Tx) error) (kept string, err error) {
	db := newDB(dir, o)
	defer db.Close()
	if _, err := db.newest(); err != nil {
		return "", err
	}
	unlock, err := db.lockWriter(ctx)
	if err != nil {
		return "", err
	}
	defer unlock()
	remains, err := db.remains(ctx)
	if err != nil {
		return "", err
	}
	tx := db.begin(ctx, &State{})
	defer tx.discardDraft()
	if err := write(remains, tx); err != nil {
		return "", err
	}
	if err := tx.finishDraft(remains.number + 1); err != nil {
		return "", err
	}
	if kept, err = remains.keep(); err != nil {
		return "", err
	}
	if err := remains.sealLog(); err != nil {
		return "", err
	}
	return kept, db.publish(remains.number+1, nil)
}

// Remains are what can still be read of a database.
type Remains struct {
	// LogDamaged says that transactions since the checkpoint may be missing.
	LogDamaged bool

	*checkpoint // only its directory and number
	ctx         context.Context
	whole       *Reader // nil if the database does not open
	names       []string
	synced      int64                // how long the log was before any damage, if its header tells
	records     []changes            // of the spare copy and the log
	bounds      map[string][2]string // the first and last key of each table read so far
}

func (db *DB) remains(ctx context.Context) (*Remains, error) {
	number, err := db.newest()
	if err != nil {
		return nil, err
	}
	r := &Remains{checkpoint: &checkpoint{dir: db.directory, number: number}, ctx: ctx, bounds: map[string][2]string{}}
	if found, err := db.readFormat(checkpointName(number)); err == nil && found < db.format {
		return nil, fmt.Errorf("%s has the older format %d; repair it with the version that wrote it", db.path, found)
	}
	if err := db.refresh(); err == nil {
		r.whole = &db.current.Reader
	} else if !errors.Is(err, ErrDamaged) {
		return nil, err
	}
	if r.names, err = db.fs.List(r.path("")); err != nil {
		return nil, err
	}
	slices.Sort(r.names)
	spare, spareErr := r.read(spareName)
	log, logErr := r.read(logName)
	r.takeRecords(spare)
	header := log[:min(len(log), logHeaderSize)]
	end := int64(logHeaderSize + r.takeRecords(log[len(header):]))
	r.LogDamaged = lacksRecords(header, end, int64(len(log)))
	if synced, ok := syncedLength(header); ok {
		r.synced = min(synced, maxLogSize)
	}
	return r, errors.Join(spareErr, logErr)
}

// read returns as much of a file as there is. To be denied it is no damage, but an error.
func (r *Remains) read(name string) (data []byte, err error) {
	file, err := r.dir.fs.Open(r.path(name))
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(file)
	}
	if isDenial(err) {
		return nil, err
	}
	return data, r.ctx.Err()
}

// takeRecords takes in the records anywhere in data, and returns where the first gap begins.
func (r *Remains) takeRecords(data []byte) (unbroken int) {
	for at := 0; at < len(data); {
		payload := recordAt(data[at:])
		if payload == nil {
			at++
			continue
		}
		end, record := at+recordHeaderSize+len(payload), changes{}
		if _, err := decodeRecords(data[at:end], record); err == nil {
			r.records = append(r.records, record)
		}
		if at == unbroken {
			unbroken = end
		}
		at = end
	}
	return unbroken
}

// Scan visits the keys from lower up to upper; key and value are lent for the call. If they
// cannot be read in the ordinary way, it visits every version of them that any file still
// has, in no order and some perhaps twice, with a nil value for a deletion.
func (r *Remains) Scan(lower, upper []byte, visit func(key, value []byte) error) (failure error) {
	more := func(key, value []byte) bool {
		failure = visit(key, value)
		return failure == nil
	}
	if r.whole != nil && r.whole.Scan(lower, upper, more) == nil {
		return failure
	}
	for _, name := range r.names {
		bounds, known := r.bounds[name]
		if !strings.HasSuffix(name, tableSuffix) || known && (bounds[1] < string(lower) || bounds[0] >= string(upper)) {
			continue
		}
		table, err := r.read(name)
		if err != nil {
			return err
		}
		var last []byte
		for key, value := range tableEntries(r.ctx, table) {
			if last = append(last[:0], key...); bounds[0] == "" {
				bounds[0] = string(key)
			}
			if bytes.Compare(key, lower) >= 0 && bytes.Compare(key, upper) < 0 && !more(key, value) {
				return failure
			}
		}
		r.bounds[name] = [2]string{bounds[0], string(last)}
	}
	for _, record := range r.records {
		for _, e := range record.sorted(string(lower), string(upper)) {
			if !more([]byte(e.key), e.value) {
				return failure
			}
		}
	}
	return nil
}

// keep puts the checkpoint's files durably where no one will remove them.
func (r *Remains) keep() (path string, err error) {
	d := r.dir
	path = d.join(fmt.Sprintf("%s%06d", keptPrefix, r.number))
	for try, first := 2, path; exists(d.fs, path); try++ {
		path = fmt.Sprint(first, "-", try)
	}
	if err := d.fs.MkdirAll(path, os.ModePerm); err != nil {
		return "", err
	}
	for _, name := range r.names {
		clone := vfs.LinkOrCopy
		if name == logName { // it is about to be sealed
			clone = vfs.Copy
		}
		if err := clone(d.fs, r.path(name), d.fs.PathJoin(path, name)); err != nil {
			return "", err
		}
	}
	return path, errors.Join(d.syncDir(path), d.syncDir(d.path))
}

func exists(files vfs.FS, path string) bool {
	_, err := files.Stat(path)
	return err == nil
}

// sealLog sends those who still read the old checkpoint to look for a newer one.
func (r *Remains) sealLog() error {
	info, err := r.dir.fs.Stat(r.path(logName))
	if err != nil {
		return nil // with no log, there is nothing for them to watch
	}
	// At the end of a log that was cut short, a seal might restore the very size that they know.
	return r.sealLogAt(max(info.Size(), r.synced))
}
