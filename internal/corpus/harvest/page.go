package harvest

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// A page is an article.
type page struct {
	address    *url.URL
	root       *html.Node
	language   string // as it declares it, or ""
	paragraphs []string
}

func (c *client) page(ctx context.Context, address string) (*page, error) {
	r, err := c.get(ctx, address)
	if err != nil {
		return nil, err
	}
	if r.mediaType != "" && !strings.Contains(r.mediaType, "html") {
		return nil, fmt.Errorf("%s: it is %s, not a web page", address, r.mediaType)
	}
	text, err := r.text(document.DeclaredCharset(r.body))
	if err != nil {
		return nil, err
	}
	p, err := parsePage(text, r.address)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	return p, nil
}

func parsePage(text string, address *url.URL) (*page, error) {
	root, err := html.Parse(strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	p := &page{address: address, root: root, paragraphs: extract(root)}
	if len(p.paragraphs) == 0 {
		return nil, errors.New("it has no text")
	}
	for n := range root.ChildNodes() {
		if n.Type == html.ElementNode {
			p.language, _ = langtag.Parse(attribute(n, "lang")) // what is no tag declares nothing
		}
	}
	return p, nil
}

func (p *page) document(language string) *pairing.Document {
	return pairing.FromParagraphs(p.address.String(), language, p.paragraphs)
}

// A link leads from a page to another.
type link struct {
	address string
	*html.Node
}

func (p *page) links() (links []link) {
	base := ""
	for n := range p.root.Descendants() {
		href := attribute(n, "href")
		switch {
		case href == "":
		case n.Data == "base" && base == "":
			base = href
		case n.Data == "a", n.Data == "link" && slices.Contains(strings.Fields(strings.ToLower(attribute(n, "rel"))), "alternate"):
			if u := resolve(p.address, base, href); u != nil && canonical(u) != canonical(p.address) {
				links = append(links, link{canonical(u), n})
			}
		}
	}
	return links
}

// counterpart returns the address of the page in another language.
func (p *page) counterpart(language string, pattern *regexp.Regexp) (string, error) {
	links := p.links()
	if pattern != nil {
		for _, l := range links {
			if l.Data == "a" && slices.ContainsFunc(l.descriptions(), pattern.MatchString) {
				return l.address, nil
			}
		}
		return "", faultf(unlinked, "%s: no link matches the pattern", p.address)
	}
	// The head speaks of this very page; a link in the body may lead to a home page.
	for _, element := range []string{"link", "a"} {
		var tags, addresses []string
		for _, l := range links {
			kind := attribute(l.Node, "type")
			if tag := attribute(l.Node, "hreflang"); l.Data == element && tag != "" && (kind == "" || strings.Contains(kind, "html")) {
				tags, addresses = append(tags, tag), append(addresses, l.address)
			}
		}
		if best := langtag.Best(language, tags, -1); best >= 0 {
			return addresses[best], nil
		}
	}
	return "", faultf(unlinked, "%s: no link has the hreflang %s; --pattern finds links by their text or address", p.address, language)
}

// descriptions returns all by which a link can be known: where it leads, what it says,
// and the words just before it, as in "Original: ".
func (l link) descriptions() []string {
	all := []string{l.address, textOf(l.Node), attribute(l.Node, "title"), attribute(l.Node, "target"), attribute(l.Node, "class")}
	for n := range l.Descendants() {
		all = append(all, attribute(n, "alt"))
	}
	before := l.PrevSibling
	if before != nil && before.Type == html.TextNode && strings.TrimSpace(before.Data) == "" {
		before = before.PrevSibling
	}
	if before != nil && (before.Type == html.TextNode || before.Data != "a" && document.IsInline(before.Data)) {
		all = append(all, textOf(before))
	}
	return slices.DeleteFunc(all, func(text string) bool { return text == "" })
}

func attribute(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

func textOf(n *html.Node) string {
	var text strings.Builder
	if n.Type == html.TextNode {
		text.WriteString(n.Data)
	}
	for d := range n.Descendants() {
		if d.Type == html.TextNode {
			text.WriteString(d.Data)
		}
	}
	return collapse(text.String())
}
