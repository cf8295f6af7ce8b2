package harvest

import (
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// somewhere is only ever resolved against.
func somewhere() *url.URL { return &url.URL{Scheme: "https", Host: "news.example", Path: "/de/one"} }

const furnished = `<html lang="de"><head><title>Zeitung</title><base href="/archive/">
<link rel="alternate" hreflang="en" type="application/rss+xml" href="feed"><link rel="alternate" hreflang="EN-us" href="head">
<body class="with-sidebar"><nav><a hreflang="en" href="/">English</a> und mehr</nav><div>Die beste Zeitung</div>
<article><h1>Die <em>alte</em> Brü&shy;cke</h1><script>let text</script><p hidden>Verborgen</p>
<p>Sie ist seit Montag wieder offen, wie die <a href="/stadt">Stadt</a>
mitteilte.<br>Alle freuen sich darüber.<ul><li><a href="/mehr">Mehr dazu</a></ul><div class="share-box">Teilen Sie das</div></article>
<p>Original: <a href="before">hier</a> <a href="picture"><img alt="Flagge"></a><footer>Impressum</footer>`

func TestTheArticleIsExtracted(t *testing.T) {
	want := []string{"Die alte Brücke", "Sie ist seit Montag wieder offen, wie die Stadt mitteilte.", "Alle freuen sich darüber."}
	if p, err := parsePage(furnished, somewhere()); err != nil || !slices.Equal(p.paragraphs, want) || p.language != "de" {
		t.Errorf("%+v, %v", p, err)
	}
}

func TestTheOriginalIsFound(t *testing.T) {
	p, _ := parsePage(furnished, somewhere())
	for pattern, want := range map[string]string{"": "/archive/head", "^English$": "/", "Original:": "/archive/before", "Flagge": "/archive/picture", "/meh": "/mehr"} {
		var compiled *regexp.Regexp
		if pattern != "" {
			compiled = regexp.MustCompile(pattern)
		}
		if got, err := p.counterpart("en", compiled); got != "https://news.example"+want {
			t.Errorf("%q finds %q, %v", pattern, got, err)
		}
	}
}

func feeds() []string {
	return []string{
		`<rss><channel><link>/</link><item><title>A & B&nbsp;</title><link> <![CDATA[/a?x=1&utm_medium=rss]]> </link></item>
		<item><guid>https://news.example/b</guid></item><item><guid isPermaLink="false">https://news.example/c</guid></item></channel></rss>`,
		`<rdf:RDF xmlns:rdf="r" xmlns="s"><channel><link>/</link></channel><item><link>/a?x=1</link></item><item><link>/b</link></item></rdf:RDF>`,
		`<feed xmlns="a" xml:base="/"><entry><link rel="edit" href="e"/><link href="a?x=1"/></entry><entry><link href="mailto:x"/></entry>
		<entry><link type="audio/ogg" href="o"/><link rel="alternate" type="text/html" href="b#top"/></entry></feed>`,
	}
}

func TestFeeds(t *testing.T) {
	for _, text := range feeds() {
		if got, err := parseFeed(text, somewhere()); !slices.Equal(got, []string{"https://news.example/a?x=1", "https://news.example/b"}) {
			t.Errorf("%.10s gives %q, %v", text, got, err)
		}
		if _, err := parseFeed(text[:len(text)/2], somewhere()); err == nil {
			t.Errorf("half of %.10s is accepted", text)
		}
	}
}

func TestPublishedFeeds(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Data(t, "formats/feeds/*.xml"))
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		text, err := (&response{address: somewhere(), body: data}).text(format.XMLEncoding(data))
		if articles, parseErr := parseFeed(text, somewhere()); len(articles) == 0 {
			t.Errorf("%s: %v, %v", path, err, parseErr)
		}
	}
}

func FuzzParsers(f *testing.F) {
	for _, text := range append(feeds(), furnished, "User-agent: *\nDisallow: /*.pdf$\nCrawl-delay: 2") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		links, _ := parseFeed(text, somewhere())
		if p, err := parsePage(text, somewhere()); err == nil {
			for _, l := range p.links() {
				links = append(links, l.descriptions()[0])
			}
		}
		for _, link := range links {
			if !regexp.MustCompile(`^https?://`).MatchString(link) {
				t.Errorf("%q is no web address", link)
			}
		}
		if _, err := parseRobots(text); err != nil {
			t.Error(err)
		}
	})
}
