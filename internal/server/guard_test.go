package server

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/precedent-mt/precedent/internal/testenv"
)

const (
	fullKey     = "the key that allows everything"
	lookingKey  = "the key that allows only reading"
	examplePair = `{"source": "Geheimnis", "target": "secret"}`
)

// concreteLine returns a request that a route takes.
func concreteLine(r route) string {
	return strings.NewReplacer("{id}", "1", "{job}", "a", "{$}", "").Replace(r.pattern)
}

func TestOtherSitesAreRefusedOnEveryRoute(t *testing.T) {
	store, _ := openMissingStore(t)
	r := newRig(t, store, Options{Hosts: []string{"tm.example"}})
	for _, route := range append(r.ownRoutes(), r.protocolRoutes()...) {
		for _, headers := range [][]string{
			{"Origin: https://other.example"},
			{"Origin: null"},
			{"Origin: http://127.0.0.1:1"},
			{"Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate"},
			{"Sec-Fetch-Site: same-site"},
			{"Host: rebound.example", "Origin: http://rebound.example", "Sec-Fetch-Site: same-origin"},
			{"Host: localhost.rebound.example"},
		} {
			if got := r.call(concreteLine(route), examplePair, headers...); !strings.Contains(got.body, "other sites") && !strings.Contains(got.body, "this name") {
				t.Errorf("%s %q: got %d %s", route.pattern, headers, got.status, got.body)
			}
		}
	}
	for _, headers := range [][]string{
		{}, {"Host: localhost:8740"}, {"Host: [::1]:8740"}, {"Host: TM.example"}, {"Sec-Fetch-Site: none"},
		{"Origin: " + r.url, "Sec-Fetch-Site: same-origin"}, {"Origin: https://tm.example"},
	} {
		got := r.expect(200, `"memories":[]`, "GET /v1/info", "", headers...)
		if got.header.Get("X-Content-Type-Options") != "nosniff" || got.header.Get("Content-Security-Policy") != contentPolicy {
			t.Errorf("the headers are %v", got.header)
		}
	}
	r.expect(200, "<html", "GET /", "", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate")
}

func TestKeysOnEveryRoute(t *testing.T) {
	store, _ := openMissingStore(t)
	r := newRig(t, store, Options{Key: fullKey, ReadKey: lookingKey})
	for _, route := range append(r.ownRoutes(), r.protocolRoutes()...) {
		for key, allowed := range map[string]bool{"": route.access == public, fullKey[1:]: route.access == public, lookingKey: route.access != writes, fullKey: true} {
			got := r.call(concreteLine(route), "", "Authorization: Bearer "+key)
			if refused := strings.Contains(got.body, "API key"); refused == allowed {
				t.Errorf("%s with %q: got %d %s", route.pattern, key, got.status, got.body)
			}
		}
	}
	r.expect(403, `"read_only"`, "POST /v1/examples?from=de&to=en", examplePair, "Authorization: Bearer "+lookingKey)
	r.expect(200, `"read_only":true`, "GET /v1/info", "", "Authorization: Bearer "+lookingKey)
	r.expect(200, `"read_only":false`, "GET /v1/info", "", "Authorization: bearer "+fullKey, "Host: any.example")
	r.expect(401, `"unauthorized"`, "GET /v1/info", "", "Host: any.example")

	// An unset key must not be matched by an empty one.
	newRig(t, store, Options{ReadKey: lookingKey}).expect(401, "", "POST /v1/examples?from=de&to=en", examplePair)
}

func TestOnlyLoopbackNeedsNoKey(t *testing.T) {
	for address, loopback := range map[string]bool{
		"127.0.0.1:1": true, "[::1]:1": true, "localhost:1": true,
		":1": false, "0.0.0.0:1": false, "[::]:1": false, "192.0.2.1:1": false, "localhost.example:1": false,
	} {
		if err := (Options{}).CheckAddress(address); errors.Is(err, ErrNeedsKey) == loopback {
			t.Errorf("%s: %v", address, err)
		}
		if err := (Options{ReadKey: lookingKey}).CheckAddress(address); err != nil {
			t.Errorf("%s with a key: %v", address, err)
		}
	}
}

func TestLogsAndMetricsHoldNoTextOrKey(t *testing.T) {
	store, _ := openMissingStore(t)
	r := newRig(t, store, Options{Key: fullKey})
	key := "Authorization: Bearer " + fullKey
	r.expect(201, "", "POST /v1/examples?from=de&to=en", examplePair, key)
	r.expect(400, "Geheimnis", "POST /v1/lookup", `{"Geheimnis": 1}`, key)
	r.expect(422, "Geheimnis", "POST /v1/import?name=Geheimnis.tmx", "<tmx><Geheimnis", key)
	for _, line := range []string{"GET /Geheimnis", "GET /v1/Geheimnis", "GET /v1/progress/Geheimnis", "GET /tmserver/de/en/unit/Geheimnis", "GET /translate?q=Geheimnis&key=Geheimnis"} {
		r.call(line, "", key)
	}
	metrics := r.expect(200, `precedent_requests_total{route="POST /v1/examples",status="201"} 1`, "GET /metrics", "", key)
	if all := r.logs.String() + metrics.body; strings.Contains(all, "Geheimnis") || strings.Contains(all, fullKey) || !strings.Contains(all, "code=bad_file") {
		t.Errorf("the log and the metrics:\n%s", all)
	}
}

func TestFailuresShowNoPath(t *testing.T) {
	store, dir := openMissingStore(t)
	r := newRig(t, store, Options{})
	if err := os.WriteFile(dir, nil, 0o600); err != nil { // in the way of the first write
		t.Fatal(err)
	}
	for line, body := range map[string]string{"POST /v1/examples?from=de&to=en": examplePair, "POST /v1/import?from=de&to=en": "a\tb\n"} {
		if got := r.expect(500, `"internal"`, line, body); strings.Contains(got.body, dir) || !strings.Contains(r.logs.String(), dir) {
			t.Errorf("the reply is %s and the log %s", got.body, r.logs.String())
		}
	}
}

func TestLargeBodiesAreRefused(t *testing.T) {
	s := New(openSampleStore(t), Options{})
	for path, limit := range map[string]int64{"/v1/translate": maxBody, "/v1/document?format=text": maxDocument} {
		for _, stated := range []int64{limit + 1, -1} {
			request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "http://localhost"+path, strings.NewReader(strings.Repeat(" ", int(limit+1))))
			request.ContentLength = stated
			w := httptest.NewRecorder()
			if s.ServeHTTP(w, request); w.Code != http.StatusRequestEntityTooLarge {
				t.Errorf("%s with a length of %d: got %d %s", path, stated, w.Code, w.Body)
			}
		}
	}
}

// beginUpload starts a request whose body the test writes. Its status arrives on the channel, or 0.
func beginUpload(ctx context.Context, url string) (*io.PipeWriter, <-chan int) {
	reader, writer := io.Pipe()
	context.AfterFunc(ctx, func() { reader.CloseWithError(ctx.Err()) })
	status := make(chan int, 1)
	go func() {
		defer close(status)
		request, _ := http.NewRequestWithContext(ctx, http.MethodPost, url, reader)
		if response, err := http.DefaultClient.Do(request); err == nil {
			response.Body.Close()
			status <- response.StatusCode
		}
	}()
	return writer, status
}

func TestFullLaneRefusesAndHangingUpFreesIt(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{})
	ctx, hangUp := context.WithCancel(t.Context())
	defer hangUp()
	lane := r.lanes[transferring]
	body, _ := beginUpload(ctx, r.url+"/v1/import?job=first")
	_, _ = io.WriteString(body, strings.Repeat("Halb\thalf done\n", 10_000))
	testenv.Eventually(t, "progress", func() bool { return strings.Contains(r.call("GET /v1/progress/first", "").body, `"step":"reading"`) })
	for range cap(lane.admitted) - 1 {
		beginUpload(ctx, r.url+"/v1/import")
	}
	testenv.Eventually(t, "a full lane", func() bool { return len(lane.admitted) == cap(lane.admitted) })
	if got := r.expect(429, `"busy"`, "GET /v1/export", ""); got.header.Get("Retry-After") == "" {
		t.Error("the refusal does not say when to try again")
	}
	r.expect(200, "", "POST /v1/translate", `{"text": "Hallo"}`)

	hangUp()
	testenv.Eventually(t, "an empty lane", func() bool { return len(lane.admitted) == 0 })
	r.expect(200, `"matches":[]`, "POST /v1/lookup", `{"text": "Halb"}`)
	r.expect(200, `"idle"`, "GET /v1/progress/first", "")
	r.expect(201, "", "POST /v1/examples", examplePair)
}

func TestWorkStopsWithItsClientOrItsTime(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{})
	// One line of many sentences, which takes seconds.
	slow := `{"engines": ["hybrid", "fragment", "phrase"], "effort": "best", "text": "` + strings.Repeat("Der Zug nach Berlin fährt morgen nicht vom Bahnhof ab, weil das Hotel zu teuer ist. ", 180) + `"}`
	ctx, hangUp := context.WithCancel(t.Context())
	body, _ := beginUpload(ctx, r.url+"/v1/translate")
	_, _ = io.WriteString(body, slow)
	body.Close()
	testenv.Eventually(t, "the work to begin", func() bool { return len(r.lanes[translating].running) == 1 })
	hangUp()
	testenv.Eventually(t, "the work to stop", func() bool { return strings.Contains(r.logs.String(), "status=499") })

	hasty := New(r.store, Options{})
	hasty.lanes[translating].time = time.Millisecond
	w := httptest.NewRecorder()
	hasty.ServeHTTP(w, httptest.NewRequestWithContext(t.Context(), http.MethodPost, "http://localhost/v1/translate", strings.NewReader(slow)))
	if w.Code != http.StatusGatewayTimeout {
		t.Errorf("got %d %.100s", w.Code, w.Body)
	}
}

func TestStopLetsRequestsFinish(t *testing.T) {
	s := New(openSampleStore(t), Options{})
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	served, draining := make(chan error, 1), make(chan struct{})
	go func() { served <- s.Serve(ctx, watchedListener{listener, draining}) }()
	body, status := beginUpload(t.Context(), "http://"+listener.Addr().String()+"/v1/import")
	testenv.Eventually(t, "the import to begin", func() bool { return s.countRequests() == 1 })
	stop()
	<-draining
	_, _ = io.WriteString(body, "spät\tlate\n")
	body.Close()
	if got, err := <-status, <-served; got != http.StatusOK || err != nil {
		t.Errorf("the import got %d, and the server ended with %v", got, err)
	}
}

type watchedListener struct {
	net.Listener
	closed chan struct{}
}

func (l watchedListener) Close() error {
	close(l.closed)
	return l.Listener.Close()
}
