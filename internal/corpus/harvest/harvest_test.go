package harvest

import (
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
)

func newState(t *testing.T) string { return filepath.Join(t.TempDir(), "state") }

func TestBadArticlesGiveAReasonAndNoPairs(t *testing.T) {
	s := newSite(t)
	s.serve("/robots.txt", "text/plain", "Crawl-delay: soon\nUser-agent: *\nDisallow: /\n\nUser-agent: Precedent\nDisallow: /secret\n")
	s.serve("/again", "text/html", translation("/en/1", 1))
	s.serve("/stale", "text/html", translation("/gone", 2))
	s.serve("/wrong", "text/html", translation("/recipe", 3))
	s.serve("/recipe", "text/html", recipe)
	s.serve("/untranslated", "text/html", translation("/copy", 4))
	s.serve("/copy", "text/html", fmt.Sprintf(german, 4))
	s.serve("/alone", "text/html", fmt.Sprintf(german, 5))
	s.serve("/file", "text/html", translation("file:///article.html", 6))
	s.serve("/picture", "image/png", "\x89PNG")
	s.serve("/garbled", "text/html", "<p>Br\xfccke")
	s.Handle("/moved", http.RedirectHandler("/secret/2", http.StatusFound))
	s.Handle("/loop", http.RedirectHandler("/loop", http.StatusFound))
	s.HandleFunc("/packed", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		w.Header().Set("Content-Type", "text/html")
		packer := gzip.NewWriter(w)
		_, _ = io.WriteString(packer, translation("/en/1", 7)+strings.Repeat(" ", 1<<20))
		packer.Close()
	})
	feed := s.serveFeed(s.serveArticle(1), "/de/1?utm_source=feed#top", "/again", "/stale", "/wrong", "/untranslated", "/alone", "/file",
		"/picture", "/garbled", "/secret/1", "/moved", "/loop", "/packed")
	state := newState(t)
	report, pairs := harvest(t, state, testOptions(t), feed, s.URL+"/no-feed", s.URL+"/recipe")
	want := map[string]int{repeated: 1, unreadable: 5, unrelated: 2, unlinked: 2, forbidden: 2}
	if report.Articles != 1 || report.DeadFeeds != 2 || !maps.Equal(report.Skipped, want) || len(pairs) != articlePairs {
		t.Errorf("%+v\n%q", report, pairs)
	}
	if asked := s.asked(); slices.ContainsFunc(asked, func(path string) bool { return strings.HasPrefix(path, "/secret") }) {
		t.Errorf("robots.txt was not obeyed: %v", asked)
	}
	_, again := harvest(t, state, testOptions(t), feed)
	if asked := s.asked(); !slices.Equal(asked, []string{"/robots.txt", "/feed"}) || !slices.Equal(again, pairs) {
		t.Errorf("the second run asked for %v and has %q", asked, again)
	}
}

func TestAJournalCutAnywhereResumes(t *testing.T) {
	s, state := newSite(t), newState(t)
	feed := s.serveFeed(s.serveArticle(1), s.serveArticle(2), s.serveArticle(3))
	_, want := harvest(t, state, testOptions(t), feed)
	if len(want) != articlePairs+2 { // they differ only in their headings
		t.Fatalf("%q", want)
	}
	whole, _ := os.ReadFile(state)
	for end := 9; end < len(whole); end += len(whole) / 23 {
		if err := os.WriteFile(state, whole[:end], 0o666); err != nil {
			t.Fatal(err)
		}
		report, got := harvest(t, state, testOptions(t), feed)
		if kept := strings.Count(string(whole[:end]), "]}\n"); !slices.Equal(got, want) || report.Articles != 3-kept {
			t.Errorf("cut at %d: %+v, %q", end, report, got)
		}
	}
}

func TestOneHarvestAtATime(t *testing.T) {
	state := newState(t)
	first, err := Open(state, "en", "de")
	if err != nil {
		t.Fatal(err)
	}
	defer first.Close()
	if _, err := Open(state, "en", "de"); err == nil || !strings.Contains(err.Error(), "another harvest") {
		t.Errorf("a second opening: %v", err)
	}
}

func TestABusyHostIsLeftAloneAndTriedInTheNextRun(t *testing.T) {
	s, state := newSite(t), newState(t)
	var calm atomic.Bool
	s.HandleFunc("/busy", func(w http.ResponseWriter, r *http.Request) {
		if calm.Load() {
			http.Redirect(w, r, "/de/1", http.StatusFound)
		} else {
			w.WriteHeader(http.StatusTooManyRequests)
		}
	})
	s.serveArticle(1)
	report, _ := harvest(t, state, testOptions(t), s.serveFeed("/busy", s.serveArticle(2)))
	if asked := s.asked(); report.Skipped[unreachable] != 2 || asked[len(asked)-1] != "/busy" {
		t.Errorf("%+v after %v", report, asked)
	}
	calm.Store(true)
	if report, _ = harvest(t, state, testOptions(t)); report.Articles != 2 {
		t.Errorf("%+v", report)
	}
}

func TestArticlesThatWereNeverAskedForAreNotGivenUp(t *testing.T) {
	s, state := newSite(t), newState(t)
	var allowed atomic.Int64
	var paths []string
	for i := range mostTries + 3 {
		paths = append(paths, "/rationed"+s.serveArticle(i))
	}
	s.HandleFunc("/rationed/", func(w http.ResponseWriter, r *http.Request) {
		if allowed.Add(-1) < 0 {
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		http.Redirect(w, r, strings.TrimPrefix(r.URL.Path, "/rationed"), http.StatusFound)
	})
	feed, articles := s.serveFeed(paths...), 0
	for range paths {
		allowed.Store(1)
		report, _ := harvest(t, state, testOptions(t), feed)
		articles += report.Articles
	}
	if articles != len(paths) {
		t.Errorf("%d of %d articles were harvested", articles, len(paths))
	}
}

func TestNothingIsFetchedWhileRobotsTxtFails(t *testing.T) {
	s := newSite(t)
	s.HandleFunc("/robots.txt", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusInternalServerError) })
	report, _ := harvest(t, newState(t), testOptions(t), s.serveFeed(s.serveArticle(1)))
	if asked := s.asked(); report.DeadFeeds != 1 || len(asked) != 1 {
		t.Errorf("%+v after %v", report, asked)
	}
}

func TestRequestsAreSpacedOut(t *testing.T) {
	const pause = 40 * time.Millisecond
	for robots, delay := range map[string]time.Duration{"": pause, "User-agent: *\nCrawl-delay: 0.04": 0} {
		s, o := newSite(t), testOptions(t)
		s.serve("/robots.txt", "text/plain", robots)
		o.Delay = delay
		harvest(t, newState(t), o, s.serveFeed(s.serveArticle(1)))
		for i := range len(s.asked()) - 1 {
			if gap := s.times[i+1].Sub(s.times[i]); gap < pause {
				t.Errorf("with %q, request %d came after %v", robots, i+1, gap)
			}
		}
	}
}

func TestABodyThatStallsTimesOut(t *testing.T) {
	s, o := newSite(t), testOptions(t)
	s.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	})
	o.Timeout = 50 * time.Millisecond
	if _, err := newClient(o).get(t.Context(), s.URL); reasonOf(err) != unreachable || !strings.Contains(err.Error(), "within 50ms") {
		t.Error(err)
	}
}

func TestCharsets(t *testing.T) {
	s := newSite(t)
	legacy, _ := charmap.Windows1252.NewEncoder().String("<p>Brücke für 3 €")
	s.serve("/header", "text/html; charset=ISO-8859-1", `<meta charset="koi8-r">`+legacy)
	s.serve("/meta", "text/html", `<meta charset="windows-1252">`+legacy)
	s.serve("/mislabelled", "text/html; charset=ISO-8859-1", "<p>Brücke für 3 €")
	s.serve("/japanese", "text/html; charset=Shift_JIS", "<p>\x93\xfa\x96\x7b")
	for path, want := range map[string]string{"/header": "Brücke für 3 €", "/meta": "Brücke für 3 €", "/mislabelled": "Brücke für 3 €", "/japanese": "日本"} {
		if p, err := newClient(testOptions(t)).page(t.Context(), s.URL+path); err != nil || p.paragraphs[0] != want {
			t.Errorf("%s: %+v, %v", path, p, err)
		}
	}
}

func TestLoopbackGetsNoRequestUnlessAllowed(t *testing.T) {
	s, o := newSite(t), testOptions(t)
	o.AllowPrivate = false
	feed := s.serveFeed(s.serveArticle(1))
	for _, address := range []string{feed, strings.Replace(feed, "127.0.0.1", "localhost", 1)} {
		if _, err := newClient(o).get(t.Context(), address); reasonOf(err) != private {
			t.Errorf("%s: %v", address, err)
		}
	}
	if asked := s.asked(); asked != nil {
		t.Errorf("the server was asked for %v", asked)
	}
}

// The first server stands in for a public one: it alone is dialled without the guard.
func TestARedirectToLoopbackGetsNoRequest(t *testing.T) {
	outer, inner, o := newSite(t), newSite(t), testOptions(t)
	outer.Handle("/moved", http.RedirectHandler(inner.URL+inner.serveArticle(1), http.StatusFound))
	o.AllowPrivate = false
	c := newClient(o)
	transport := c.http.Transport.(*http.Transport)
	guarded := transport.DialContext
	transport.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		if address == outer.Listener.Addr().String() {
			return new(net.Dialer).DialContext(ctx, network, address)
		}
		return guarded(ctx, network, address)
	}
	_, err := c.get(t.Context(), outer.URL+"/moved")
	if asked := inner.asked(); reasonOf(err) != private || asked != nil || !slices.Contains(outer.asked(), "/moved") {
		t.Errorf("%v, after asking for %v", err, asked)
	}
}

// Only the predicate sees these addresses; none is dialled.
func TestWhichAddressesArePublic(t *testing.T) {
	for want, addresses := range map[bool]string{
		true: "11.0.0.1 172.32.0.1 100.128.0.1 ::ffff:11.0.0.1 64:ff9b::11.0.0.1 2a00::1",
		false: "127.0.0.1 127.8.8.8 0.0.0.0 0.1.2.3 10.0.0.1 172.31.0.1 192.168.1.1 169.254.1.1 100.64.0.1 198.18.0.1 224.0.0.1 255.255.255.255 " +
			":: ::1 fe80::1%eth0 fd00::1 fec0::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:a00:1:: 2001::1",
	} {
		for address := range strings.FieldsSeq(addresses) {
			if isPublic(netip.MustParseAddr(address)) != want {
				t.Errorf("%s should be public: %t", address, want)
			}
		}
	}
}
