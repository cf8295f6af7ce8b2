// Package page holds the web page that the server shows to translators.
//
// The page is plain HTML, CSS and ES modules, embedded in the binary. It loads
// nothing from elsewhere, has no inline script or style, and talks only to the
// server's /v1 routes, by relative addresses so that it also works behind a
// proxy that adds a prefix.
package page

import (
	"embed"
	"net/http"
)

//go:embed static
var files embed.FS

// Handler serves the page at "/" and its scripts and styles under "/static/".
// None of it is secret, so it needs no key.
func Handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		http.ServeFileFS(w, r, files, "static/index.html")
	})
	mux.Handle("GET /static/", http.FileServerFS(files))
	return mux
}
