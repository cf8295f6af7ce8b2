package server

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"sync"
	"time"
)

// A heldBody has been read to its end. That is when package http starts to notice a
// client that hangs up, and a slow sender then keeps no engine waiting.
type heldBody struct {
	io.ReadCloser
	data []byte
}

func holdBody(r *http.Request) error {
	data, err := io.ReadAll(r.Body)
	r.Body = heldBody{io.NopCloser(bytes.NewReader(data)), data}
	return err
}

// peekBody returns the whole body of a request that is no transfer, and leaves it to be read.
func peekBody(r *http.Request) []byte {
	held, _ := r.Body.(heldBody)
	return held.data
}

// A watchedBody fails when its sender stalls. An import holds the store's one writer, and
// must not do so for a client that has gone quiet.
type watchedBody struct {
	io.ReadCloser
	control *http.ResponseController
	latest  time.Time // ends a body that trickles in

	mutex sync.Mutex
	ended bool // an import's reader may outlive its request, and must then leave the connection alone
}

func (b *watchedBody) Read(p []byte) (int, error) {
	b.mutex.Lock()
	if !b.ended {
		_ = b.control.SetReadDeadline(time.Now().Add(min(stallTime, time.Until(b.latest)))) // only a test's recorder has none
	}
	b.mutex.Unlock()
	n, err := b.ReadCloser.Read(p)
	switch {
	case err == nil || errors.As(err, new(*http.MaxBytesError)):
	case errors.Is(err, io.EOF):
		b.end(time.Time{}) // or the deadline would cancel the work that follows
	case errors.Is(err, os.ErrDeadlineExceeded):
		err = &problem{http.StatusRequestTimeout, "timeout", "the rest of the body did not come"}
	default:
		err = badRequest("the body was cut short")
	}
	return n, err
}

func (b *watchedBody) end(deadline time.Time) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.ended {
		b.ended = true
		_ = b.control.SetReadDeadline(deadline)
	}
}

// A reply notes its status, and fails when its reader stalls.
type reply struct {
	http.ResponseWriter
	control *http.ResponseController
	status  int // 0 until something is written
}

func (r *reply) WriteHeader(status int) {
	r.status = status
	_ = r.control.SetWriteDeadline(time.Now().Add(stallTime))
	r.ResponseWriter.WriteHeader(status)
}

func (r *reply) Write(p []byte) (int, error) {
	if r.status == 0 {
		r.status = http.StatusOK
	}
	_ = r.control.SetWriteDeadline(time.Now().Add(stallTime))
	return r.ResponseWriter.Write(p)
}
