package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestLoadCountsMatchesAndErrors(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.EscapedPath() {
		case "/a%2Fb":
			_, _ = io.WriteString(w, `[{"quality":80},{"quality":75}]`)
		case "/none":
			_, _ = io.WriteString(w, `[]`)
		case "/cut":
			_, _ = io.WriteString(w, `[{"qua`)
		default:
			http.Error(w, "[]", http.StatusServiceUnavailable)
		}
	}))
	defer server.Close()
	got, err := putLoad(t.Context(), server.URL+"/", []string{"a/b", "none", "", "cut", "busy"}, 100)
	if err != nil || len(got.latencies) != 100 || got.matched != 25 || got.errors != 50 {
		t.Errorf("got %d requests, %d matched, %d errors: %v", len(got.latencies), got.matched, got.errors, err)
	}
}
