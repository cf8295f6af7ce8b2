package cluster

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// pieceSize bounds an object. The object store sends all of one without waiting for the
	// server, which drops what it cannot keep up with. It is also what an interrupted upload loses.
	pieceSize = 4 << 20
	// chunkSize is that of a message, unless the server allows less.
	chunkSize = 128 << 10
)

// objects are the named byte strings of one job, of any length. One is seen whole or not at all.
type objects struct {
	*Client
	bucket jetstream.ObjectStore
}

// A head is what is stored under a name: the hashes of the full pieces, and the bytes after them.
type head struct {
	Pieces []string
	Rest   []byte
}

func (o objects) has(ctx context.Context, name string) (bool, error) {
	return attempt(ctx, o.Client, func(ctx context.Context) (bool, error) {
		_, err := o.bucket.GetInfo(ctx, name)
		if errors.Is(err, jetstream.ErrObjectNotFound) {
			return false, nil
		}
		return err == nil, err
	})
}

// putPiece leaves an object that is there already alone. To replace it would cut its readers off.
func (o objects) putPiece(ctx context.Context, name string, data []byte) error {
	if there, err := o.has(ctx, name); there || err != nil {
		return err
	}
	return o.retry(ctx, func(ctx context.Context) error {
		options := &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(chunkSize, o.conn.MaxPayload()))}
		_, err := o.bucket.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: options}, bytes.NewReader(data))
		return err
	})
}

func (o objects) getPiece(ctx context.Context, name string) ([]byte, error) {
	return attempt(ctx, o.Client, func(ctx context.Context) ([]byte, error) { return o.bucket.GetBytes(ctx, name) }) // which checks its digest
}

// put stores what r holds.
func (o objects) put(ctx context.Context, name string, r io.Reader) error {
	var h head
	for {
		piece, err := io.ReadAll(io.LimitReader(r, pieceSize))
		if err != nil {
			return err
		}
		if len(piece) < pieceSize {
			h.Rest = piece
			break
		}
		h.Pieces = append(h.Pieces, hashOf(piece))
		if err := o.putPiece(ctx, "piece-"+h.Pieces[len(h.Pieces)-1], piece); err != nil {
			return err
		}
	}
	data, err := o.codec.Marshal(h)
	if err != nil {
		return err
	}
	return o.putPiece(ctx, name, data)
}

// get writes what put stored.
func (o objects) get(ctx context.Context, name string, w io.Writer) error {
	data, err := o.getPiece(ctx, name)
	if err != nil {
		return err
	}
	var h head
	if err := o.codec.Unmarshal(data, &h); err != nil {
		return err
	}
	for _, hash := range h.Pieces {
		if data, err = o.getPiece(ctx, "piece-"+hash); err != nil {
			return err
		}
		if _, err := w.Write(data); err != nil {
			return err
		}
	}
	_, err = w.Write(h.Rest)
	return err
}

func (o objects) getBytes(ctx context.Context, name string) ([]byte, error) {
	var data bytes.Buffer
	err := o.get(ctx, name, &data)
	return data.Bytes(), err
}
