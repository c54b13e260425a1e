package config

import (
	"os/exec"
	"strings"
	"testing"
)

// A command that only reads the file must not need the servers that the file configures.
func TestNeitherTheWebServerNorMQTTIsImported(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for path := range strings.FieldsSeq(string(out)) {
		if strings.HasSuffix(path, "/ui/web") || strings.HasSuffix(path, "/ui/mqtt") {
			t.Errorf("config depends on %s", path)
		}
	}
}
