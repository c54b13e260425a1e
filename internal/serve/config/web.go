package config

import (
	"errors"

	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

// readWeb reads the HTTP keys. [netconfig.HTTP.Check] stops at the first error and does
// not name a key, so it is called with a few fields at a time.
func (l *loader) readWeb(root *node, keys fileKeys) {
	o := netconfig.HTTP{
		Address: keys.HTTP, Hosts: keys.HTTPHosts, Send: keys.HTTPSend,
		CertFile: l.resolve(keys.TLSCert), KeyFile: l.resolve(keys.TLSKey),
	}
	if !o.Enabled() {
		l.Web.Address = netconfig.Off
		return
	}
	tokensOK := !root.hasFault("token_file", "view_token_file")
	readToken := func(key, file, variable string) string {
		token, err := netconfig.ReadToken(l.resolve(file), variable)
		if err == nil {
			err = netconfig.HTTP{Token: token}.Check()
		}
		tokensOK = l.check(root.lineOf(key), err) && tokensOK
		return token
	}
	o.Token = readToken("token_file", keys.TokenFile, netconfig.TokenVariable)
	o.ViewToken = readToken("view_token_file", keys.ViewTokenFile, netconfig.ViewTokenVariable)
	if tokensOK {
		l.check(root.lineOf("view_token_file"), netconfig.HTTP{Token: o.Token, ViewToken: o.ViewToken}.Check())
	}

	at, err := root.lineOf("http"), netconfig.HTTP{Address: o.Address}.Check()
	if !errors.Is(err, netconfig.ErrNeedsToken) {
		l.check(at, err)
	} else if tokensOK && o.Token == "" && o.ViewToken == "" {
		l.add(at, "%v: put one in a file, and name it as token_file (openssl rand -hex 16 makes one)", err)
	}
	l.reservePort(o.Address, "http", at)
	if !root.hasFault("tls_cert", "tls_key") {
		l.checkTLS(root, netconfig.HTTP{CertFile: o.CertFile, KeyFile: o.KeyFile})
	}
	l.Web = o
}

func (l *loader) checkTLS(root *node, o netconfig.HTTP) {
	certAt, keyAt := root.lineOf("tls_cert"), root.lineOf("tls_key")
	if !l.check(max(certAt, keyAt), o.Check()) || o.CertFile == "" {
		return
	}
	_, failure := netconfig.LoadKeyPair(o.CertFile, o.KeyFile)
	if failure == nil {
		return
	}
	l.check(certAt, failure.Cert)
	l.check(keyAt, failure.Key)
	if failure.Pair != nil {
		l.add(certAt, "tls_cert and tls_key are no certificate and its key in PEM: %v", failure.Pair)
	}
}
