//go:build e2e

package e2e

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/format/logs"
)

func TestLogsReadsTheRealDumpTools(t *testing.T) {
	for _, tool := range []string{
		"od -v", "od -v -c", "od -v -b", "od -v -x", "od -v -d", "od -v -tu1", "od -v -tx1c", "od -Ax -tx2z",
		"od -Ax -c", "od -Ax -tx4", "od -An -v -c", "od -An -v -tu1", "od -An -v -tx1",
		"od -Ax -tx1z", "od -Ax -tx1 -w2",
		"hexdump -v", "hexdump -v -c", "hexdump -v -o", "hexdump -C", "xxd", "xxd -a", "xxd -c1", "xxd -p", "xxd -i",
	} {
		t.Run(tool, func(t *testing.T) {
			random := rand.New(rand.NewPCG(8, 8))
			for _, size := range []int{0, 1, 2, 7, 8, 9, 25, 64, 255, 1000, 70000} {
				data := append([]byte("\x1bEPump \xfe"), awkwardBytes(random, size)...)
				text := dumpWith(t, tool, data)
				layout := logs.Detect(text[:min(len(text), logs.SniffSize)])
				if layout == nil {
					t.Fatalf("this is taken for raw bytes:\n%.600s", text)
				}
				r := layout.Open(bytes.NewReader(text), "dump", func(warning string) { t.Error(warning) })
				var got []byte
				piece, err := r.Next()
				for ; err == nil; piece, err = r.Next() {
					got = append(got, piece.Data...)
				}
				if !errors.Is(err, io.EOF) || !bytes.Equal(got, data) {
					t.Fatalf("%d bytes: got %d as %s, %v, from\n%.600s", len(data), len(got), layout.Name, err, text)
				}
			}
		})
	}
}
