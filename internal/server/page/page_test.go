package page_test

import (
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/server"
	"github.com/precedent-mt/precedent/internal/server/page"
)

var screenshots = flag.String("screenshots", "", "save pictures of the page in this `folder`")

func TestHandlerServesFilesAndNoListings(t *testing.T) {
	for path, want := range map[string]string{
		"/": "text/html", "/static/js/main.js": "text/javascript", "/static/css/base.css": "text/css", "/static/icon.svg": "image/svg+xml",
		"/static/": "", "/static/js/": "", "/static/js/missing.js": "", "/page.go": "",
	} {
		reply := httptest.NewRecorder()
		page.Handler().ServeHTTP(reply, httptest.NewRequest(http.MethodGet, path, nil))
		got := reply.Header().Get("Content-Type")
		if want == "" && reply.Code != http.StatusNotFound || want != "" && (reply.Code != http.StatusOK || !strings.HasPrefix(got, want)) {
			t.Errorf("%s: status %d with type %q, want type %q", path, reply.Code, got, want)
		}
	}
}

func TestScriptsNeverParseHTML(t *testing.T) {
	parses := regexp.MustCompile(`(inner|outer|Adjacent|set)HTML|document\.write|DOMParser|ContextualFragment|srcdoc`)
	scripts, _ := filepath.Glob("static/js/*.js")
	if len(scripts) == 0 {
		t.Fatal("found no scripts")
	}
	for _, script := range scripts {
		source, err := os.ReadFile(script)
		check(t, err)
		if use := parses.Find(source); use != nil {
			t.Errorf("%s uses %s", script, use)
		}
	}
}

// TestFlows shares one browser. Each flow has its own tab, server and store.
func TestFlows(t *testing.T) {
	browser := startBrowser(t)
	for _, flow := range []struct {
		name string
		run  func(*tab)
	}{
		{"evidence", evidence},
		{"matches, engines and analogy", findings},
		{"correcting by keyboard", correcting},
		{"stale requests", staleRequests},
		{"failures", failures},
		{"concordance", concordance},
		{"browsing and editing", browsing},
		{"markup is text", markup},
		{"from an empty store", firstSteps},
		{"documents and export", documents},
		{"progress and stopping", progress},
		{"directions and right to left", directions},
		{"keys", keys},
		{"narrow and dark", narrowAndDark},
	} {
		t.Run(flow.name, func(t *testing.T) { flow.run(openTab(t, browser)) })
	}
}

func sampleStore(t *testing.T) *precedent.Store {
	store, err := precedent.OpenSample(t.Context(), precedent.Options{})
	check(t, err)
	t.Cleanup(func() { check(t, store.Close()) })
	return store
}

func emptyStore(t *testing.T) *precedent.Store {
	store, err := precedent.Open(filepath.Join(t.TempDir(), "store"), precedent.Options{Create: true})
	check(t, err)
	t.Cleanup(func() { check(t, store.Close()) })
	return store
}

func add(t *testing.T, store *precedent.Store, from, to, source, target string) {
	memory, err := store.Memory(from, to)
	check(t, err)
	_, err = memory.Add(t.Context(), precedent.Example{Source: source, Target: target, Origin: "notes"})
	check(t, err)
}

// An interceptor sees each request before the server, and reports whether it has answered.
type interceptor func(http.ResponseWriter, *http.Request) bool

// serve starts the real server on loopback, and shows its page in the tab.
func (b *tab) serve(store *precedent.Store, o server.Options, intercept interceptor) {
	b.t.Helper()
	s := server.New(store, o)
	listening := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if intercept == nil || !intercept(w, r) {
			s.ServeHTTP(w, r)
		}
	}))
	b.t.Cleanup(func() {
		b.close() // first, or it would complain of the server's going
		listening.CloseClientConnections()
		listening.Close()
		s.Close()
	})
	b.visit(listening.URL)
}

func (b *tab) serveSample() *precedent.Store {
	b.t.Helper()
	store := sampleStore(b.t)
	b.serve(store, server.Options{}, nil)
	return store
}
