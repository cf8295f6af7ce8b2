package server

import (
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// contentPolicy lets the page load and call nothing but this server, run no inline
// script or style, and be framed by no one.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

func setSafeHeaders(h http.Header) {
	h.Set("Content-Security-Policy", contentPolicy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Cross-Origin-Opener-Policy", "same-origin")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cache-Control", "no-store")
}

// checkSite refuses what a browser sends on behalf of another site. Unlike
// [http.CrossOriginProtection] it covers GET too, on which some protocols translate.
// Other clients send neither Origin nor Sec-Fetch-Site, and pass.
func (s *Server) checkSite(r *route, request *http.Request) error {
	// A site that points its own name at this machine is same-origin to the browser. The
	// name gives it away; and where a key is needed it has none, so any name will do.
	if !s.keys.needed() && !s.knowsHost((&url.URL{Host: request.Host}).Hostname()) {
		return &problem{http.StatusForbidden, "forbidden", "the server does not answer to this name; use its address, or start it with --host or an API key"}
	}
	site, origin := request.Header.Get("Sec-Fetch-Site"), request.Header.Get("Origin")
	switch {
	case r.pattern == pagePattern && request.Method == http.MethodGet && request.Header.Get("Sec-Fetch-Mode") == "navigate":
		return nil // anyone may link to the page
	case (site == "" || site == "none" || site == "same-origin") && (origin == "" || s.isOwnOrigin(origin, request)):
		return nil
	}
	return &problem{http.StatusForbidden, "forbidden", "the pages of other sites may not call this server"}
}

// knowsHost reports a name that no one else can point anywhere, or that the owner vouches for.
func (s *Server) knowsHost(name string) bool {
	_, err := netip.ParseAddr(name)
	return err == nil || strings.EqualFold(name, "localhost") || slices.ContainsFunc(s.hosts, func(host string) bool {
		return strings.EqualFold(name, (&url.URL{Host: host}).Hostname())
	})
}

// isOwnOrigin compares ports too: another program's page on this machine is another site.
// Behind a proxy that rewrites Host, the origin is one of the names given.
func (s *Server) isOwnOrigin(origin string, request *http.Request) bool {
	u, err := url.Parse(origin)
	if err != nil || u.Host == "" {
		return false
	}
	same := func(host string) bool { return strings.EqualFold(host, u.Host) }
	return same(request.Host) || slices.ContainsFunc(s.hosts, same)
}
