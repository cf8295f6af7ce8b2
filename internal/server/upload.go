package server

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"path"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// uploadName returns what to call the file that is a request's body.
func uploadName(r *http.Request) (string, error) {
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
		return "", badRequest("send the file itself as the body, not a form; with curl, use --data-binary @FILE")
	}
	name := cmp.Or(r.URL.Query().Get("name"), "upload")
	return path.Base(strings.ReplaceAll(name, `\`, "/")), checkTexts(name)
}

// An upload is a file that comes as a body. An import reads it on another goroutine.
type upload struct {
	read atomic.Int64

	mutex sync.Mutex
	body  io.Reader
	err   error // kept, since a parser would report it as a fault in the file
}

func (u *upload) Read(p []byte) (int, error) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.err != nil {
		return 0, u.err
	}
	n, err := u.body.Read(p)
	u.read.Add(int64(n))
	u.err = err
	return n, err
}

// fail returns what to tell the client of an error in the work. It first takes the rest
// of the file, for a while, since a browser that is still sending reads no reply.
func (u *upload) fail(err error) error {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.err != nil && !errors.Is(u.err, io.EOF) {
		return u.err
	}
	buffer := make([]byte, 64<<10)
	for start := time.Now(); u.err == nil && time.Since(start) < discardTime; {
		_, u.err = u.body.Read(buffer)
	}
	u.err = io.ErrClosedPipe
	return blameInput(err, "bad_file")
}
