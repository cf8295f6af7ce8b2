package server

import (
	"net/http"
	"strings"

	"github.com/precedent-mt/precedent/internal/server/page"
)

// An access is what a route needs, or what a request is allowed. The zero value is the
// strictest need, so that a route cannot be left open by oversight.
type access int

const (
	writes access = iota
	reads
	public // it shows nothing of the store
)

// A route is one method and path, and how the guards treat it.
type route struct {
	// pattern is "METHOD /path", as for [http.ServeMux]. It names the route in logs and metrics.
	pattern string
	// prefix makes the route take every path that begins with the pattern's, uncleaned:
	// the rest may be a text with slashes and dots.
	prefix bool
	access access
	work   work
	// key, if set, finds the API key where the protocol has it. It is asked only if a
	// key is needed and the Authorization header has none. See [peekBody].
	key func(*http.Request) string
	// refuse writes a problem in the protocol's own form. The default is that of /v1.
	refuse func(http.ResponseWriter, *problem)
	// handle either writes a reply or returns an error, which [explain] makes a problem of.
	handle func(http.ResponseWriter, *http.Request) error
}

func (s *Server) routes() []route {
	routes := append(s.ownRoutes(), s.protocolRoutes()...)
	return append(routes,
		route{pattern: "/v1/", access: public, work: trivial, handle: noRoute},
		route{pattern: pagePattern, access: public, work: trivial, handle: plain(page.Handler())},
	)
}

// Patterns lists the routes, each as "METHOD /path", or as a path that takes any method.
func (s *Server) Patterns() []string {
	var patterns []string
	for _, r := range s.routes() {
		patterns = append(patterns, r.pattern)
	}
	return patterns
}

// pagePattern takes all that no other route does.
const pagePattern = "/"

// ownRoutes are those that openapi.yaml describes.
func (s *Server) ownRoutes() []route {
	return []route{
		{pattern: "GET /v1/info", access: reads, handle: s.getInfo},
		{pattern: "GET /v1/engines", access: reads, handle: getEngines},
		{pattern: "POST /v1/translate", access: reads, work: translating, handle: s.postTranslate},
		{pattern: "POST /v1/lookup", access: reads, handle: s.postLookup},
		{pattern: "POST /v1/search", access: reads, work: scanning, handle: s.postSearch},
		{pattern: "GET /v1/origins", access: reads, work: scanning, handle: s.getOrigins},
		{pattern: "GET /v1/examples", access: reads, work: scanning, handle: s.listExamples},
		{pattern: "POST /v1/examples", access: writes, work: editing, handle: s.postExample},
		{pattern: "GET /v1/examples/{id}", access: reads, handle: s.getExample},
		{pattern: "PUT /v1/examples/{id}", access: writes, work: editing, handle: s.putExample},
		{pattern: "DELETE /v1/examples/{id}", access: writes, work: editing, handle: s.deleteExample},
		{pattern: "POST /v1/import", access: writes, work: transferring, handle: s.postImport},
		{pattern: "GET /v1/export", access: reads, work: transferring, handle: s.getExport},
		{pattern: "POST /v1/document", access: reads, work: transferring, handle: s.postDocument},
		{pattern: "GET /v1/progress/{job}", access: reads, work: trivial, handle: s.getProgress},
		{pattern: "POST /v1/train", access: writes, handle: s.startTraining},
		{pattern: "GET /v1/train", access: reads, work: trivial, handle: s.getTraining},
		{pattern: "DELETE /v1/train", access: writes, handle: s.stopTraining},
		{pattern: "GET /v1/openapi.yaml", access: public, work: trivial, handle: getOpenAPI},
		{pattern: "GET /healthz", access: public, work: trivial, handle: s.getHealth},
		{pattern: "GET /metrics", access: reads, work: trivial, handle: plain(s.metrics.handler)},
	}
}

func (s *Server) mount(r route) {
	if r.refuse == nil {
		r.refuse = refuseJSON
	}
	if r.prefix {
		s.prefixed = append(s.prefixed, r)
		return
	}
	s.mux.HandleFunc(r.pattern, func(w http.ResponseWriter, request *http.Request) { s.serve(&r, w, request) })
}

// ServeHTTP answers a request. Of the prefix routes, the first that fits wins.
func (s *Server) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	setSafeHeaders(w.Header())
	for i := range s.prefixed {
		method, path, _ := strings.Cut(s.prefixed[i].pattern, " ")
		if request.Method == method && strings.HasPrefix(request.URL.Path, path) {
			s.serve(&s.prefixed[i], w, request)
			return
		}
	}
	s.mux.ServeHTTP(w, request)
}

func plain(handler http.Handler) func(http.ResponseWriter, *http.Request) error {
	return func(w http.ResponseWriter, r *http.Request) error {
		handler.ServeHTTP(w, r)
		return nil
	}
}

func noRoute(http.ResponseWriter, *http.Request) error {
	return &problem{http.StatusNotFound, "not_found", "no route has this method and path; /v1/openapi.yaml lists them"}
}
