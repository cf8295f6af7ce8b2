package harvest

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/temoto/robotstxt"
)

const (
	// robotsBytes is how much of the file RFC 9309 asks a crawler to read.
	robotsBytes = 500 << 10
	// longestDelay keeps one site's Crawl-delay from holding up the whole run.
	longestDelay = 5 * time.Minute
)

// robots is a site's rules, or why they could not be had.
type robots struct {
	rules *robotstxt.Group
	err   error
}

// permit fails unless the site's robots.txt allows an address.
func (c *client) permit(ctx context.Context, u *url.URL) error {
	site := u.Scheme + "://" + strings.ToLower(u.Host)
	r := c.robots[site]
	if r == nil {
		r = new(robots)
		r.rules, r.err = c.readRobots(ctx, site)
		c.robots[site] = r
	}
	switch {
	case r.err != nil:
		return r.err
	case !r.rules.Test(u.RequestURI()) || !r.rules.Test(unescaped(u)):
		return faultf(forbidden, "robots.txt forbids %s", u.RequestURI())
	case r.rules.CrawlDelay > longestDelay:
		return faultf(forbidden, "robots.txt asks for %v between requests, which is too long to wait", r.rules.CrawlDelay)
	}
	h := c.host(u)
	h.delay = max(h.delay, r.rules.CrawlDelay)
	return nil
}

// unescaped is how a rule may spell an address that is not in ASCII.
func unescaped(u *url.URL) string {
	return strings.Replace(u.RequestURI(), u.EscapedPath(), u.Path, 1)
}

// readRobots follows RFC 9309: a site with no such file allows all, and one whose file
// cannot be reached allows nothing.
func (c *client) readRobots(ctx context.Context, site string) (*robotstxt.Group, error) {
	r, err := c.follow(ctx, site+"/robots.txt", robotsBytes, func(context.Context, *url.URL) error { return nil })
	if err == nil && r.status != http.StatusOK && reasonOf(r.refusal()) == unreachable {
		err = r.refusal()
	}
	switch {
	case reasonOf(err) == private:
		return nil, err
	case err != nil:
		return nil, faultf(unreachable, "the site's robots.txt cannot be read: %w", err)
	}
	rules, err := parseRobots(string(r.body))
	if err != nil {
		return nil, fmt.Errorf("the site's robots.txt cannot be understood: %w", err)
	}
	return rules, nil
}

// parseRobots passes on only the lines that are well formed, since the library would
// refuse the whole file for one that is not. Rules before any group are for everybody.
func parseRobots(text string) (*robotstxt.Group, error) {
	wellFormed := regexp.MustCompile(`(?i)^\s*(?:(user-agent|allow|disallow)\s*:\s*([^\s#]*)|(crawl-delay)\s*:\s*(\d{1,9}(?:\.\d+)?))`)
	var kept strings.Builder
	for line := range strings.FieldsFuncSeq(strings.TrimPrefix(strings.ToValidUTF8(text, ""), "\ufeff"), func(r rune) bool { return r == '\n' || r == '\r' }) {
		match := wellFormed.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		field, value := strings.ToLower(match[1]+match[3]), match[2]+match[4]
		if kept.Len() == 0 && field != "user-agent" {
			kept.WriteString("user-agent: *\n")
		}
		fmt.Fprintf(&kept, "%s: %s\n", field, value)
	}
	data, err := robotstxt.FromString(kept.String())
	if err != nil {
		return nil, err
	}
	return data.FindGroup(agent), nil
}
