package netconfig

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCheckNamesTheKeyAtFaultAndNoPassword(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "one"), []byte("hunter2\n"), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "two"), []byte("hunter2\nhunter2\n"), 0o600))
	t.Setenv(PasswordVariable, "")
	const plain, secure = "mqtt://b", "mqtts://b"
	faults := map[string][]MQTT{
		"interval":      {{Broker: plain, Interval: "250"}, {Broker: plain, Interval: "0s"}},
		"password_file": {{Broker: plain, PasswordFile: "none"}, {Broker: plain, PasswordFile: "two"}},
		"username":      {{Broker: plain, PasswordFile: "one"}, {Broker: plain, Username: "a\x00"}},
		"ca_file":       {{Broker: plain, CAFile: "one"}, {Broker: secure, CAFile: "one"}},
		"cert_file":     {{Broker: secure, CertFile: "one"}, {Broker: secure, CertFile: "one", KeyFile: "one"}},
		"key_file":      {{Broker: secure, KeyFile: "one"}},
		"send_keys":     {{Broker: plain, SendKeys: true}},
	}
	for _, broker := range []string{
		"", "b:1883", "http://b", "mqtt://b:0", "mqtt://b:70000",
		"mqtt://u:hunter2@b", "mqtt://u:hunter2", "mqtt://b?password=hunter2",
	} {
		faults["broker"] = append(faults["broker"], MQTT{Broker: broker})
	}
	for _, name := range []string{
		"+", "a/#", "$SYS", "a\x00", "a\n", "/a", "a/", "a//b", "a b", strings.Repeat("a", 201),
	} {
		faults["station"] = append(faults["station"], MQTT{Broker: plain, Station: name})
		faults["prefix"] = append(faults["prefix"], MQTT{Broker: plain, Prefix: name})
	}
	faults["station"] = append(faults["station"],
		MQTT{Broker: plain, Station: "a/b"}, MQTT{Broker: plain, Station: "a.b"})
	for want, configs := range faults {
		for _, c := range configs {
			if c.Station == "" {
				c.Station = "s"
			}
			key, err := c.Check(dir)
			if key != want || err == nil || strings.Contains(err.Error(), "hunter2") {
				t.Errorf("%+v: got %s: %v; want a fault of %s", c, key, err, want)
			}
		}
	}
}

func TestBrokerAndPassword(t *testing.T) {
	t.Setenv(PasswordVariable, "from the variable")
	dir := t.TempDir()
	check := func(broker, file, wantBroker, wantPassword string) {
		t.Helper()
		c := MQTT{Broker: broker, Station: "Halle-Süd", Prefix: "plant/v1.0", Username: "u", PasswordFile: file}
		_, err := c.Check(dir)
		must(t, err)
		if c.checked.Broker.String() != wantBroker || c.checked.Password != wantPassword {
			t.Errorf("got %v and %q", c.checked.Broker, c.checked.Password)
		}
	}
	check("MQTT://b/", "", "mqtt://b:1883", "from the variable")
	for _, saved := range []string{
		"pä s", "\ufeffpä s\r\n\r\n", "p\xe4 s\r", "\xff\xfep\x00\xe4\x00 \x00s\x00\r\x00\n\x00",
	} {
		must(t, os.WriteFile(filepath.Join(dir, "password"), []byte(saved), 0o600))
		check("mqtts://[::1]", "password", "mqtts://[::1]:8883", "pä s")
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
