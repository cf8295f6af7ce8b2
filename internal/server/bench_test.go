package server

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// BenchmarkRequest shows what one request costs, without the network.
func BenchmarkRequest(b *testing.B) {
	s := New(openSampleStore(b), Options{})
	for _, path := range []string{"translate", "lookup"} {
		b.Run(path, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				body := fmt.Sprintf(`{"text": "Die Apotheke am Bahnhof schließt um %d Uhr."}`, i%24)
				w := httptest.NewRecorder()
				s.ServeHTTP(w, httptest.NewRequestWithContext(b.Context(), http.MethodPost, "http://localhost/v1/"+path, strings.NewReader(body)))
				if w.Code != http.StatusOK {
					b.Fatal(w.Body)
				}
			}
		})
	}
}
