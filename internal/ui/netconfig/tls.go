// Package netconfig holds and checks the settings of the web server and of the MQTT
// client, and reads their tokens, passwords and certificates. It opens no socket. It is
// separate from packages web and mqtt so that the config reader needs neither.
package netconfig

import (
	"crypto/tls"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

const maxPEMSize = 1 << 20

// KeyPairFailure says which step of [LoadKeyPair] failed, so that a caller can name the
// flag or the key at fault.
type KeyPairFailure struct {
	Cert, Key error // from reading each file
	Pair      error // from parsing the two, if both were read
}

// LoadKeyPair reads a certificate and its key in PEM form. Unlike [tls.LoadX509KeyPair],
// it limits the files' size and accepts the encodings that Windows editors save in.
func LoadKeyPair(certFile, keyFile string) (tls.Certificate, *KeyPairFailure) {
	cert, certErr := textfile.Read(certFile, maxPEMSize)
	key, keyErr := textfile.Read(keyFile, maxPEMSize)
	if certErr != nil || keyErr != nil {
		return tls.Certificate{}, &KeyPairFailure{Cert: certErr, Key: keyErr}
	}
	pair, err := tls.X509KeyPair([]byte(cert), []byte(key))
	if err != nil {
		return pair, &KeyPairFailure{Pair: err}
	}
	return pair, nil
}
