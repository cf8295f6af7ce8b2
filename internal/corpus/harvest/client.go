package harvest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"mime"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/format"
)

// agent is the name under which robots.txt can address the harvester.
const agent = format.Tool

const (
	mostRedirects = 8
	// mostHeaderBytes is many times what servers send.
	mostHeaderBytes = 256 << 10
)

var errResting = errors.New("has asked for a rest, and is left alone until the next run")

// A client fetches politely. It is not safe for concurrent use.
type client struct {
	Options
	http   *http.Client
	hosts  map[string]*host   // by name
	robots map[string]*robots // by scheme, name and port
}

type host struct {
	last    time.Time     // when its last request ended
	delay   time.Duration // that its robots.txt asks for
	resting bool          // it has asked to be left alone
}

// A response is a body that was read whole.
type response struct {
	address            *url.URL // after any redirects
	status             int
	location           string
	mediaType, charset string
	body               []byte
}

// newClient uses no proxy, which would connect to addresses that the guard never sees.
func newClient(o Options) *client {
	dialer := &net.Dialer{Control: refusePrivate}
	if o.AllowPrivate {
		dialer.Control = nil
	}
	return &client{
		Options: o, hosts: map[string]*host{}, robots: map[string]*robots{},
		http: &http.Client{
			Transport: &http.Transport{
				DialContext: dialer.DialContext, ForceAttemptHTTP2: true, MaxResponseHeaderBytes: mostHeaderBytes,
				MaxIdleConns: 16, TLSHandshakeTimeout: o.Timeout,
			},
			Timeout: o.Timeout,
			// Each step of a redirect must wait its turn and ask robots.txt.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}
}

// get returns what stands at an address. Its errors begin with that address.
func (c *client) get(ctx context.Context, address string) (*response, error) {
	r, err := c.follow(ctx, address, c.MaxBytes, c.permit)
	switch {
	case err != nil:
	case r.status != http.StatusOK:
		err = r.refusal()
	case int64(len(r.body)) > c.MaxBytes:
		err = fmt.Errorf("it has more than %d bytes; --max-size raises the limit", c.MaxBytes)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	return r, nil
}

func (r *response) refusal() error {
	reason := unreadable
	if r.status >= http.StatusInternalServerError || r.status == http.StatusTooManyRequests || r.status == http.StatusRequestTimeout {
		reason = unreachable
	}
	return faultf(reason, "the server answers %d %s", r.status, http.StatusText(r.status))
}

// follow follows redirects, as far as permit agrees to each step.
func (c *client) follow(ctx context.Context, address string, limit int64, permit func(context.Context, *url.URL) error) (*response, error) {
	base := new(url.URL)
	for range mostRedirects {
		u, err := base.Parse(address)
		if err != nil || !isWeb(u) {
			return nil, fmt.Errorf("%q is not an http or https address", address)
		}
		if err := permit(ctx, u); err != nil {
			return nil, err
		}
		r, err := c.request(ctx, u, limit)
		if err != nil || r.status/100 != 3 || r.location == "" {
			return r, err
		}
		base, address = u, r.location
	}
	return nil, errors.New("it redirects without end")
}

func isWeb(u *url.URL) bool { return (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != "" }

func (c *client) host(u *url.URL) *host {
	name := strings.TrimSuffix(strings.ToLower(u.Hostname()), ".")
	if c.hosts[name] == nil {
		c.hosts[name] = new(host)
	}
	return c.hosts[name]
}

// request waits for the host's turn, and reads at most one byte more than the limit.
// The transport has unpacked the body by then, so a small file that unpacks to a huge
// one is cut off like any other.
func (c *client) request(ctx context.Context, u *url.URL, limit int64) (*response, error) {
	h := c.host(u)
	if h.resting {
		return nil, faultf(unreachable, "%s %w", u.Hostname(), errResting)
	}
	select {
	case <-time.After(time.Until(h.last.Add(max(c.Delay, h.delay)))):
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	defer func() { h.last = time.Now() }()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, u.String(), nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", agent+" (corpus harvest)")
	answer, err := c.http.Do(request)
	if err != nil {
		return nil, c.failure(err)
	}
	defer answer.Body.Close()
	h.resting = answer.StatusCode == http.StatusTooManyRequests ||
		answer.StatusCode == http.StatusServiceUnavailable && answer.Header.Get("Retry-After") != ""
	mediaType, parameters, _ := mime.ParseMediaType(answer.Header.Get("Content-Type")) // without one, the content decides
	r := &response{address: u, status: answer.StatusCode, location: answer.Header.Get("Location"), mediaType: mediaType, charset: parameters["charset"]}
	if r.status == http.StatusOK {
		if r.body, err = io.ReadAll(io.LimitReader(answer.Body, limit+1)); err != nil {
			return nil, c.failure(err)
		}
	}
	return r, nil
}

func (c *client) failure(err error) error {
	if errors.Is(err, errPrivate) {
		return fault{private, errPrivate}
	}
	if slow, ok := errors.AsType[net.Error](err); ok && slow.Timeout() {
		return faultf(unreachable, "there was no complete answer within %v", c.Timeout)
	}
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	return fault{unreachable, err}
}

// text returns the body in UTF-8. The header's charset wins over the declared one, as in
// a browser; but where neither is given, none is guessed.
func (r *response) text(declared string) (string, error) {
	charset := cmp.Or(r.charset, declared)
	if !isASCII(r.body) && utf8.Valid(r.body) { // other encodings are hardly ever valid UTF-8, and servers are often set up wrongly
		charset = ""
	}
	text, _, err := format.DecodeDocument(r.body, r.address.String(), "", charset)
	if detailed, ok := errors.AsType[*format.Error](err); ok { // its remedy is for a user's own file
		return "", fmt.Errorf("%s: its encoding cannot be read: %w", r.address, detailed.Cause)
	}
	return text, err
}

func isASCII(data []byte) bool {
	return !slices.ContainsFunc(data, func(b byte) bool { return b >= utf8.RuneSelf })
}
