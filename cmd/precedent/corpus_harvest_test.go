package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestHarvestScripts serves each script's folder "site" on loopback, at $SITE. A request
// for a file that has a twin ending in .stall hangs, and "await-stall" waits for one.
func TestHarvestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/harvest",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			folder, stalled := filepath.Join(env.WorkDir, "site"), make(chan bool, 1)
			server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if os.Remove(filepath.Join(folder, r.URL.Path+".stall")) == nil {
					stalled <- true
					<-r.Context().Done()
				}
				http.FileServer(http.Dir(folder)).ServeHTTP(w, r)
			}))
			env.Defer(server.Close)
			env.Setenv("SITE", server.URL)
			env.Values["stalled"] = stalled
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"await-stall": func(script *testscript.TestScript, _ bool, _ []string) {
				select {
				case <-script.Value("stalled").(chan bool):
				case <-time.After(time.Minute):
					script.Fatalf("no request came")
				}
			},
		},
	})
}
