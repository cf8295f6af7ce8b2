package main

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"precedent": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "phrasebook": phrasebook, "treebank": treebank, "await-server": awaitServer, "request": request},
	})
}

// exits is the script command "exits CODE PROGRAM ARGS...": exec with a check of
// the exit code.
func exits(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		script.Fatalf("usage: exits CODE PROGRAM ARGS...")
	}
	code := 0
	var exit *exec.ExitError
	if err := script.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		script.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// phrasebook is the script command "phrasebook FILE": it writes the sample as TSV.
func phrasebook(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		script.Fatalf("usage: phrasebook FILE")
	}
	var b strings.Builder
	for source, target := range sample.Pairs() {
		b.WriteString(source + "\t" + target + "\n")
	}
	script.Check(os.WriteFile(script.MkAbs(args[0]), []byte(b.String()), 0o600))
}

// treebank is the script command "treebank LANGUAGE FILE", which writes the tests' treebank.
func treebank(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		script.Fatalf("usage: treebank de|en FILE")
	}
	script.Check(os.WriteFile(script.MkAbs(args[1]), testenv.TreebankText(args[0]), 0o600))
}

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
