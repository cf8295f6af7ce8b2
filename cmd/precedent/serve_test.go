package main

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// awaitServer is the script command "await-server FILE". It sets $URL once a server has
// written its address there.
func awaitServer(script *testscript.TestScript, _ bool, args []string) {
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+`)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if data, _ := os.ReadFile(script.MkAbs(args[0])); address.Match(data) {
			script.Setenv("URL", string(address.Find(data)))
			return
		}
	}
	script.Fatalf("the server did not start")
}

// request is the script command "request METHOD PATH [BODY]", to the server at $URL and
// with $KEY. It prints the status and the reply.
func request(script *testscript.TestScript, _ bool, args []string) {
	r, err := http.NewRequest(args[0], script.Getenv("URL")+args[1], strings.NewReader(strings.Join(args[2:], " "))) //nolint:noctx // a script has none
	script.Check(err)
	r.Header.Set("Authorization", "Bearer "+script.Getenv("KEY"))
	response, err := http.DefaultClient.Do(r)
	script.Check(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	script.Check(err)
	fmt.Fprintf(script.Stdout(), "%d %s", response.StatusCode, body)
}
