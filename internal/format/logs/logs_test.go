package logs

import (
	"bytes"
	"errors"
	"io"
	"os"
	"testing"
)

func TestSocat(t *testing.T) {
	file, _ := os.ReadFile("testdata/socat-x.log")
	want, _ := os.ReadFile("testdata/host.bin")
	r := Detect(file).Open(bytes.NewReader(file), "in", func(string) {})
	var got []byte
	piece, err := r.Next()
	for ; err == nil; piece, err = r.Next() {
		if piece.Side == ">" {
			got = append(got, piece.Data...)
		}
	}
	if !bytes.Equal(got, want) || !errors.Is(err, io.EOF) {
		t.Errorf("got %q, %v", got, err)
	}
}
