package server

import (
	"bytes"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/testenv"
)

func openSampleStore(t testing.TB) *precedent.Store {
	t.Helper()
	store, err := precedent.OpenSample(t.Context(), precedent.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	return store
}

func openMissingStore(t *testing.T) (store *precedent.Store, dir string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "store")
	store, err := precedent.Open(dir, precedent.Options{Create: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { store.Close() })
	return store, dir
}

// A rig is a server on loopback and a client of it.
type rig struct {
	*Server
	t    *testing.T
	url  string
	logs lockedBuffer
	// inspect, if set, sees every exchange.
	inspect func(request *http.Request, sent string, got answer)
}

func newRig(t *testing.T, store *precedent.Store, o Options) *rig {
	r := &rig{t: t}
	o.Log = slog.New(slog.NewTextHandler(&r.logs, &slog.HandlerOptions{Level: slog.LevelDebug}))
	r.Server = New(store, o)
	listening := httptest.NewServer(r.Server)
	t.Cleanup(func() { listening.Close(); r.Close() })
	r.url = listening.URL
	return r
}

type answer struct {
	status int
	header http.Header
	body   string
}

// call sends "METHOD /path" with headers such as "Origin: x".
func (r *rig) call(line, body string, headers ...string) answer {
	r.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(r.t.Context(), method, r.url+path, strings.NewReader(body))
	if err != nil {
		r.t.Error(err)
		return answer{}
	}
	request.Header.Set("Content-Type", "application/json")
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if request.Header.Set(name, value); name == "Host" {
			request.Host = value
		}
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		r.t.Error(err)
		return answer{}
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		r.t.Error(err)
	}
	got := answer{response.StatusCode, response.Header, string(data)}
	if r.inspect != nil {
		r.inspect(request, body, got)
	}
	return got
}

// expect checks the status of a reply, and a part of its body.
func (r *rig) expect(status int, part, line, body string, headers ...string) answer {
	r.t.Helper()
	got := r.call(line, body, headers...)
	if got.status != status || !strings.Contains(got.body, part) {
		r.t.Errorf("%s %q: got %d %.300s, want %d with %s", line, headers, got.status, got.body, status, part)
	}
	return got
}

func decodeAnswer[T any](t *testing.T, got answer) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(got.body), &value); err != nil {
		t.Errorf("%v in %s", err, got.body)
	}
	return value
}

func (r *rig) awaitTraining() (last answer) {
	r.t.Helper()
	testenv.Eventually(r.t, "the training to end", func() bool {
		last = r.call("GET /v1/train", "")
		return !strings.Contains(last.body, `"running"`)
	})
	return last
}

type lockedBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.buffer.String()
}
