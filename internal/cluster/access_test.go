package cluster

import (
	"archive/tar"
	"bytes"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/precedent-mt/precedent/internal/testenv/natstest"
)

func TestPasswordAndTLS(t *testing.T) {
	t.Parallel()
	settings := &natstest.Options{Username: "anna", Password: "sesame"}
	certificate, key := natstest.RequireTLS(t, settings)
	s := natstest.Start(t, settings)
	o := Options{URL: "tls://anna:sesame@" + s.Addr().String(), CA: certificate, Certificate: certificate, Key: key}
	startWorker(t, o, nil)
	check(t, run(t, connect(t, o), nil, 2, nil))

	wrong, untrusted := o, o
	wrong.URL, untrusted.CA = strings.Replace(o.URL, "sesame", "sesame2", 1), ""
	for remedy, o := range map[string]Options{"check the credentials": wrong, "check the certificates": untrusted} {
		_, err := Connect(t.Context(), o)
		if wantError(t, err, remedy); err != nil && strings.Contains(err.Error(), "sesame") {
			t.Errorf("the password shows in %v", err)
		}
	}
}

func TestCredentialsFile(t *testing.T) {
	t.Parallel()
	settings := &natstest.Options{}
	credentials := natstest.RequireCredentials(t, settings)
	url := natstest.Start(t, settings).ClientURL()
	connect(t, Options{URL: url, Credentials: credentials})
	_, err := Connect(t.Context(), Options{URL: url})
	wantError(t, err, "check the credentials")
	missing := filepath.Join(t.TempDir(), "missing")
	for _, o := range []Options{{URL: url, Credentials: missing}, {URL: url, CA: missing}, {URL: url, Certificate: missing, Key: missing}} {
		_, err = Connect(t.Context(), o)
		wantError(t, err, "check the name of that file")
	}
}

func TestSilentServerIsGivenUp(t *testing.T) {
	t.Parallel()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	check(t, err)
	defer listener.Close()
	_, err = Connect(t.Context(), Options{URL: listener.Addr().String(), Wait: 50 * time.Millisecond})
	wantError(t, err, "check that it runs")
}

func TestAddressesHideSecrets(t *testing.T) {
	for urls, want := range map[string]string{
		"nats://a:1": "a:1", "u:secret@a:1": "a:1", "tls://secret@a:1, nats://u:sec@ret@b": "a:1, b", "nats://u:sec%2Fret@a": "a",
		"": "", ",": "", "nats://": "", "nats://:1": "", "nats://a,": "",
		"nats://u:sec%ret@a": "", "nats://u:12/secret@a": "", "nats://u:12,secret@a": "", "nats://u:12#secret@a": "",
	} {
		got, err := hostsOf(urls)
		if got != want || (err == nil) != (want != "") || err != nil && strings.Contains(err.Error(), "sec") {
			t.Errorf("%q gives %q, %v", urls, got, err)
		}
	}
}

func TestUnpackStaysInside(t *testing.T) {
	outer := t.TempDir()
	inner := filepath.Join(outer, "inner")
	check(t, os.Mkdir(inner, 0o700))
	for _, header := range []tar.Header{
		{Name: "../out"}, {Name: "a/../../out"}, {Name: filepath.ToSlash(filepath.Join(outer, "out"))}, {Name: "."},
		{Name: "link", Typeflag: tar.TypeSymlink, Linkname: outer}, {Name: "link", Typeflag: tar.TypeLink, Linkname: "../out"},
	} {
		var archive bytes.Buffer
		w := tar.NewWriter(&archive)
		check(t, errors.Join(w.WriteHeader(&header), w.Close()))
		if unpack(&archive, inner) == nil {
			t.Errorf("%q was accepted", header.Name)
		}
	}
	check(t, filepath.WalkDir(outer, func(path string, _ fs.DirEntry, err error) error {
		if path != outer && path != inner {
			t.Errorf("%s was written", path)
		}
		return err
	}))
}
