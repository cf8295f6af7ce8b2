package page_test

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/cdp"
)

// pipe carries the DevTools protocol, whose messages each end in a zero byte. Unlike a
// port, it lets nobody else drive the browser, and ends the browser if the tests crash.
type pipe struct {
	commands *os.File
	replies  *bufio.Reader
}

func (p pipe) Send(message []byte) error {
	_, err := p.commands.Write(append(message, 0))
	return err
}

func (p pipe) Read() ([]byte, error) {
	message, err := p.replies.ReadBytes(0)
	if err != nil {
		return nil, err
	}
	return message[:len(message)-1], nil
}

func findChromium(t *testing.T) string {
	if runtime.GOOS == "windows" {
		t.Skip("the browser is driven through inherited pipes, which Windows lacks")
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("the page is tested in Chromium, which is not on the PATH")
	return ""
}

// startBrowser starts a headless Chromium that lasts as long as the test.
func startBrowser(t *testing.T) *rod.Browser {
	path := findChromium(t)
	// Not t.TempDir, which fails the test if a child of the browser is still writing there.
	profile, err := os.MkdirTemp("", "precedent-browser")
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(profile) })
	command := exec.Command(path,
		"--headless", "--remote-debugging-pipe", "--user-data-dir="+filepath.Join(profile, "data"), "--no-startup-window",
		"--disable-gpu", "--disable-dev-shm-usage", "--hide-scrollbars", "--no-first-run", "--disable-extensions",
		"--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
	)
	if os.Geteuid() == 0 {
		command.Args = append(command.Args, "--no-sandbox") // it does not start as root otherwise
	}
	theirCommands, commands, err := os.Pipe()
	check(t, err)
	replies, theirReplies, err := os.Pipe()
	check(t, err)
	command.ExtraFiles = []*os.File{theirCommands, theirReplies}
	check(t, errors.Join(command.Start(), theirCommands.Close(), theirReplies.Close()))
	t.Cleanup(func() {
		_ = commands.Close() // which tells the browser to exit
		_ = command.Wait()
		_ = replies.Close()
	})

	browser := rod.New().Client(cdp.New().Start(pipe{commands, bufio.NewReader(replies)})).NoDefaultDevice()
	if err := browser.Connect(); err != nil {
		t.Fatalf("starting %s: %v", path, err)
	}
	return browser
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
