package cluster

import (
	"archive/tar"
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/precedent-mt/precedent/internal/testenv/natstest"
)

func writeFile(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(path, data, 0o600))
	return path
}

// selfSigned returns the files of a certificate for loopback that is its own authority.
func selfSigned(t *testing.T) (certificate, key string) {
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{{127, 0, 0, 1}}, IsCA: true, BasicConstraintsValid: true}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	return writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed})), writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}))
}

func TestPasswordAndTLS(t *testing.T) {
	t.Parallel()
	certificate, key := selfSigned(t)
	config, err := server.GenTLSConfig(&server.TLSConfigOpts{CertFile: certificate, KeyFile: key, CaFile: certificate, Verify: true})
	check(t, err)
	s := natstest.Start(t, &natstest.Options{Username: "anna", Password: "sesame", TLSConfig: config, TLSVerify: true, TLSTimeout: 30, AuthTimeout: 30})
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
	var pairs [4]nkeys.KeyPair
	var keys [4]string
	for i, kind := range []nkeys.PrefixByte{nkeys.PrefixByteOperator, nkeys.PrefixByteAccount, nkeys.PrefixByteAccount, nkeys.PrefixByteUser} {
		pairs[i], _ = nkeys.CreatePair(kind)
		keys[i], _ = pairs[i].PublicKey()
	}
	const operator, system, account, user = 0, 1, 2, 3
	accounts := &server.MemAccResolver{}
	for _, i := range []int{system, account} {
		claims := jwt.NewAccountClaims(keys[i])
		if i == account {
			claims.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: -1, Streams: -1, Consumer: -1}
		}
		token, err := claims.Encode(pairs[operator])
		check(t, errors.Join(err, accounts.Store(keys[i], token)))
	}
	token, err := jwt.NewUserClaims(keys[user]).Encode(pairs[account])
	check(t, err)
	seed, _ := pairs[user].Seed()
	credentials, err := jwt.FormatUserConfig(token, seed)
	check(t, err)
	s := natstest.Start(t, &natstest.Options{TrustedKeys: keys[:1], AccountResolver: accounts, SystemAccount: keys[system], AuthTimeout: 30})
	connect(t, Options{URL: s.ClientURL(), Credentials: writeFile(t, credentials)})
	_, err = Connect(t.Context(), Options{URL: s.ClientURL()})
	wantError(t, err, "check the credentials")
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
