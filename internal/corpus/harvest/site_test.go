package harvest

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"
)

// The articles are model-written. Each gets a number, so that no two are alike.
const (
	english = `<h1>Bridge %[1]d in Tarnow opens again</h1>
<p>After 14 months of work, the old bridge over the Lenne was opened to traffic again on Monday morning. It cost 3.2 million euros.</p>
<p>Mayor Ilse Brandt thanked the residents for their patience, and promised that bus 61 would return to its usual route in April. Was it worth it? Most say yes.</p>`
	german = `<h1>Brücke %[1]d in Tarnow ist wieder offen</h1>
<p>Nach 14 Monaten Bauzeit wurde die alte Brücke über die Lenne am Montagmorgen wieder für den Verkehr geöffnet. Sie kostete 3,2 Millionen Euro.</p>
<p>Bürgermeisterin Ilse Brandt dankte den Anwohnern für ihre Geduld und versprach, dass der Bus 61 im April auf seine gewohnte Strecke zurückkehrt. Hat es sich gelohnt? Die meisten sagen ja.</p>`
	recipe = `<h1>Soup</h1><p>Chop 2 onions. Stir. Let them soften in butter over a low flame for a good while, add the lentils and 750 ml of stock, and leave the pot
alone until all has fallen apart, which can take up to 40 minutes if the lentils are old or the water is hard. Serve 4 people at once.</p>`
	articlePairs = 6
)

// A site is a server on loopback that notes what it is asked for.
type site struct {
	*httptest.Server
	*http.ServeMux
	mutex sync.Mutex
	paths []string
	times []time.Time
}

func newSite(t *testing.T) *site {
	s := &site{ServeMux: http.NewServeMux()}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mutex.Lock()
		s.paths, s.times = append(s.paths, r.URL.Path), append(s.times, time.Now())
		s.mutex.Unlock()
		s.ServeHTTP(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

// asked returns the paths since it was last called.
func (s *site) asked() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	paths := s.paths
	s.paths = nil
	return paths
}

func (s *site) serve(path, contentType, body string) {
	s.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType)
		_, _ = io.WriteString(w, body)
	})
}

func translation(original string, number int) string {
	return `<html lang="de"><link rel="alternate" hreflang="en-GB" href="` + original + `">` + fmt.Sprintf(german, number)
}

func (s *site) serveArticle(number int) string {
	path, original := fmt.Sprint("/de/", number), fmt.Sprint("/en/", number)
	s.serve(path, "text/html", translation(original, number))
	s.serve(original, "text/html", fmt.Sprintf(english, number))
	return path
}

func (s *site) serveFeed(paths ...string) string {
	s.serve("/feed", "application/rss+xml", "<rss><channel><item><link>"+strings.Join(paths, "</link></item><item><link>")+"</link></item></channel></rss>")
	return s.URL + "/feed"
}

func testOptions(t *testing.T) Options {
	return Options{
		Timeout: time.Minute, MaxBytes: 1 << 16, AllowPrivate: true,
		Warn: func(err error) { t.Log(err) }, Progress: func(int, int) {},
	}
}

// harvest runs once, and returns the pairs of all runs.
func harvest(t *testing.T, state string, o Options, feeds ...string) (report Report, pairs []string) {
	t.Helper()
	journal, err := Open(state, "en", "de")
	if err != nil {
		t.Fatal(err)
	}
	defer journal.Close()
	if report, err = Run(t.Context(), journal, feeds, o); err != nil {
		t.Fatal(err)
	}
	for record, err := range journal.Records(0.5) {
		if err != nil {
			t.Fatal(err)
		}
		pairs = append(pairs, record.Source+" = "+record.Target)
	}
	return report, pairs
}
