package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// runNode runs a script that finds the packages in $PRECEDENT_NPM, and has the constants url
// and key. Both packages default to public hosts, so every call in a script must pass url.
func runNode(t *testing.T, r *rig, script string) string {
	t.Helper()
	dir := os.Getenv("PRECEDENT_NPM")
	if dir == "" {
		t.Skip("needs npm's libretranslate and translate: set PRECEDENT_NPM to the folder they are installed in")
	}
	command := exec.CommandContext(t.Context(), "node", "--input-type=module")
	command.Dir, command.Stderr = dir, t.Output()
	command.Stdin = strings.NewReader(fmt.Sprintf(`const url = %q, key = %q, realFetch = fetch;
		globalThis.fetch = (to, options) => to.startsWith(url + "/") ? realFetch(to, options) : Promise.reject(new Error("not the test's server: " + to));
		%s`, r.url, toolKey, script))
	printed, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(printed)
}

func TestNpmLibretranslate(t *testing.T) {
	got := runNode(t, newRig(t, openSampleStore(t), Options{Key: toolKey}), `
		import { translate } from "libretranslate";
		const common = { apiurl: url, apiKey: key, target: "en" };
		console.log(await translate({ ...common, query: "Das Hotel ist sehr schön.", source: "de" }));
		console.log(await translate({ ...common, query: "Wo ist das Hotel?" }));
		console.log(await translate({ ...common, query: "<p>Das Hotel ist neu.</p>", format: "html" }));
		console.log(await translate({ ...common, query: "Hotel", target: "fr" }).catch(e => e.name));`)
	if want := "The hotel is very beautiful.\nWhere is the hotel?\n<p>The hotel is new.</p>\nTypeError\n"; got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestNpmTranslate(t *testing.T) {
	got := runNode(t, newRig(t, openSampleStore(t), Options{Key: toolKey}), `
		import { Translate } from "translate";
		const client = key => Translate({ engine: "libre", url: url + "/translate", key, from: "German" });
		console.log(await client(key)("Das Hotel ist sehr schön.", "English"));
		console.log(await client(key)("Hotel", "French").catch(e => e.message));
		console.log(await client("wrong")("Hotel", "English").catch(e => e.message));`)
	if want := "The hotel is very beautiful.\nno memory from de to fr: the store has de to en\nthe API key is missing or wrong\n"; got != want {
		t.Errorf("got\n%s", got)
	}
}

// startToolkitServer returns a client of translate-toolkit's tmserver, with a catalog from
// English to German. It is given as a file, since version 3.8 fails to store a unit that is sent.
func startToolkitServer(t *testing.T, catalog string) *rig {
	t.Helper()
	if err := exec.CommandContext(t.Context(), "tmserver", "--help").Run(); err != nil {
		t.Skipf("needs translate-toolkit's tmserver, with Python's cheroot: %v", err)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "de.po"), []byte(catalog), 0o600); err != nil {
		t.Fatal(err)
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := listener.Addr().String()
	listener.Close()
	host, port, _ := net.SplitHostPort(address)
	command := exec.CommandContext(t.Context(), "tmserver", "--bind", host, "--port", port, "--tmdb", "memory.sqlite", "-f", "de.po", "-s", "en", "-t", "de")
	command.Dir, command.Stderr = dir, t.Output()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Wait() }) // the end of the test has killed it
	testenv.Eventually(t, "tmserver to listen", func() bool {
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", address)
		return err == nil && connection.Close() == nil
	})
	return &rig{t: t, url: "http://" + address}
}

// withoutFuzzyScores rewrites a list of matches with sorted keys. Scores below 100 become 0,
// since translate-toolkit counts characters where we count words.
func withoutFuzzyScores(t *testing.T, got answer) []byte {
	t.Helper()
	matches := decodeAnswer[[]map[string]any](t, got)
	for _, match := range matches {
		if quality, ok := match["quality"].(float64); ok && quality >= 70 && quality < 100 {
			match["quality"] = 0
		}
	}
	data, _ := json.Marshal(matches)
	return data
}

func TestTMServerAnswersAsTranslateToolkitDoes(t *testing.T) {
	const catalog = `msgid "Open the selected file now"
msgstr "Ausgewählte Datei öffnen"

msgctxt "menu"
msgid "Open the selected folder now"
msgstr "Ausgewählten Ordner öffnen"
`
	theirs, ours := startToolkitServer(t, catalog), newRig(t, storeOf(t), Options{})
	ours.expect(200, "added 2 units", "PUT /tmserver/en/de/store/de.po", catalog)
	for path, matches := range map[string]int{
		"en/de/unit/Open%20the%20selected%20file%20now":  2,
		"en/de/unit/Close%20the%20selected%20file%20now": 1,
		"en/de/unit/Nothing%20like%20it":                 0,
		"en/fr/unit/Open%20the%20selected%20file%20now":  0,
	} {
		want := withoutFuzzyScores(t, theirs.expect(200, "", "GET /tmserver/"+path, ""))
		got := withoutFuzzyScores(t, ours.expect(200, "", "GET /tmserver/"+path, ""))
		if !bytes.Equal(got, want) || bytes.Count(got, []byte("quality")) != matches {
			t.Errorf("%s: got %s, want %d matches as in %s", path, got, matches, want)
		}
	}
}
