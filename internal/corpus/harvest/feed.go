package harvest

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
)

// A feed has the little that is needed of RSS 0.9 to 2.0 and of Atom.
type feed struct {
	XMLName xml.Name
	Base    string `xml:"base,attr"`
	Channel []item `xml:"channel>item"` // RSS 2.0
	Items   []item `xml:"item"`         // RSS 1.0
	Entries []item `xml:"entry"`        // Atom
}

type item struct {
	Base  string `xml:"base,attr"`
	Links []struct {
		Text string `xml:",chardata"`
		Href string `xml:"href,attr"`
		Rel  string `xml:"rel,attr"`
		Type string `xml:"type,attr"`
	} `xml:"link"`
	GUID struct {
		Text      string `xml:",chardata"`
		Permanent string `xml:"isPermaLink,attr"`
	} `xml:"guid"`
}

// feed returns the addresses of a feed's articles.
func (c *client) feed(ctx context.Context, address string) ([]string, error) {
	r, err := c.get(ctx, address)
	if err != nil {
		return nil, err
	}
	text, err := r.text(format.XMLEncoding(r.body))
	if err != nil {
		return nil, err
	}
	articles, err := parseFeed(text, r.address)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	return articles, nil
}

// parseFeed forgives what feeds often get wrong: bare ampersands and HTML's entities.
func parseFeed(text string, address *url.URL) (articles []string, err error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var f feed
	if err = decoder.Decode(&f); !slices.Contains([]string{"rss", "RDF", "feed"}, f.XMLName.Local) {
		return nil, errors.New("it is neither RSS nor Atom")
	} else if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	for _, it := range slices.Concat(f.Channel, f.Items, f.Entries) {
		if link := it.link(); link != "" {
			if u := resolve(address, f.Base, it.Base, link); u != nil {
				articles = append(articles, canonical(u))
			}
		}
	}
	return articles, nil
}

func (it item) link() string {
	for _, l := range it.Links {
		isPage := (l.Rel == "" || l.Rel == "alternate") && (l.Type == "" || strings.Contains(l.Type, "html"))
		if link := strings.TrimSpace(cmp.Or(l.Href, l.Text)); link != "" && isPage {
			return link
		}
	}
	if guid := strings.TrimSpace(it.GUID.Text); it.GUID.Permanent != "false" && strings.HasPrefix(guid, "http") {
		return guid
	}
	return ""
}

// resolve applies each reference to the result of the one before, and returns nil unless
// that ends at a web address. It drops any password that a page has put in.
func resolve(base *url.URL, references ...string) *url.URL {
	for _, reference := range references {
		var err error
		if base, err = base.Parse(strings.TrimSpace(reference)); err != nil {
			return nil
		}
	}
	if !isWeb(base) {
		return nil
	}
	base.User = nil
	return base
}

// canonical spells an address without what only says where the reader came from, so
// that two feeds give one article the same name.
func canonical(u *url.URL) string {
	bare := *u
	bare.Host, bare.Fragment, bare.RawFragment = strings.ToLower(u.Host), "", ""
	tracking := func(parameter string) bool { return strings.HasPrefix(parameter, "utm_") }
	bare.RawQuery = strings.Join(slices.DeleteFunc(strings.Split(u.RawQuery, "&"), tracking), "&")
	return bare.String()
}
