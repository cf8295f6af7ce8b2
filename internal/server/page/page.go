// Package page holds the web page that the server shows to translators.
//
// The page is plain HTML, CSS and ES modules, embedded as they are written. It loads
// nothing from elsewhere, has no inline script or style, and never makes HTML from a
// string. It calls only /v1, by relative addresses, so a proxy may add a prefix.
package page

import (
	"embed"
	"net/http"
	"path"
)

//go:embed static
var files embed.FS

// Handler serves the page at "/", and its scripts and styles under "/static/". None of
// it is secret, so it needs no key.
func Handler() http.Handler {
	// Package mime would ask the system, and Windows often has .js down as plain text.
	types := map[string]string{
		".css": "text/css; charset=utf-8",
		".js":  "text/javascript; charset=utf-8",
		".svg": "image/svg+xml",
	}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		http.ServeFileFS(w, r, files, "static/index.html")
	})
	mux.HandleFunc("GET /static/", func(w http.ResponseWriter, r *http.Request) {
		contentType, known := types[path.Ext(r.URL.Path)]
		if !known {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Content-Type", contentType)
		http.ServeFileFS(w, r, files, r.URL.Path)
	})
	return mux
}
