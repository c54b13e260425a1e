package install

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/ports"
)

const (
	pressPanel = "[[panel]]\nname = \"press\"\nmodel = \"qterm2\"\nline = \"/dev/ttyUSB0\"\n"
	ovenPanel  = "[[panel]]\nname = \"oven\"\nmodel = \"qterm4\"\nline = \"/dev/ttyUSB1\"\n"

	userFile      = "/home/pat/press.toml"
	userEEPROM    = "/home/pat/.local/state/faceplate/panel-press.json"
	serviceEEPROM = "/var/lib/faceplate/panel-press.json"
)

func eeprom(model, baud string) string {
	return fmt.Sprintf(`{"version": 1, "model": %q, "eeprom": {"baud": %q}}`, model, baud)
}

// A computer is a folder with a fake systemd and a fake list of users.
type computer struct {
	*testing.T
	system
	users           []string
	ports           []ports.Port
	active          bool
	rejects, ends   bool // the check fails; the service ends after its start
	execStart       string
	changes, output []string // the commands that change something, and what was said
}

func newComputer(t *testing.T) *computer {
	c := &computer{T: t, users: []string{"pat"}}
	c.system = system{
		root: t.TempDir(), caller: "pat", run: c.command, awaitStart: func() { c.active = !c.ends },
		has:       func(string) bool { return true },
		listPorts: func() ([]ports.Port, error) { return c.ports, nil },
	}
	c.program = c.at("/home/pat/faceplate")
	c.write("/home/pat/faceplate", "the program")
	c.write(userFile, pressPanel)
	return c
}

// withPackage installs the .deb, and has its service run a config.
func (c *computer) withPackage(text string) *computer {
	c.write("/usr/lib/systemd/system/faceplate.service", "")
	c.write("/usr/bin/faceplate", "the program")
	c.write(configFile, text)
	c.users, c.active = append(c.users, serviceUser), true
	c.execStart = "{ path=/usr/bin/faceplate ; argv[]=/usr/bin/faceplate serve /etc/faceplate/faceplate.toml ; pid=0 }"
	return c
}

func (c *computer) command(words ...string) (string, error) {
	line, last, failed := strings.Join(words, " "), words[len(words)-1], errors.New("exit status 1")
	switch {
	case words[0] == "getent" && (last == "dialout" || slices.Contains(c.users, last)):
		return fmt.Sprintf("%s:x:%d:%d::%s:/bin/sh", last, os.Getuid(), os.Getgid(), c.at("/home/"+last)), nil
	case words[0] == "getent", strings.Contains(line, "is-active") && !c.active:
		return "", failed
	case strings.Contains(line, "is-active"):
		return "", nil
	case strings.HasPrefix(line, "systemctl show"):
		return c.execStart, nil
	case words[0] == "journalctl":
		return "cannot serve HTTP", nil
	case words[0] == "useradd":
		c.users, line = append(c.users, last), "useradd "+last
	case strings.HasSuffix(line, "faceplate-check") && c.rejects:
		return "token: permission denied", failed
	case strings.HasSuffix(line, "faceplate-check"):
		if _, err := config.Load(c.at(configFile)); err != nil {
			return "", err
		}
	case last == service && (words[1] == "start" || words[1] == "stop"):
		c.active = words[1] == "start"
	}
	c.changes = append(c.changes, line)
	return "", nil
}

func (c *computer) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *computer) write(path, text string) {
	c.must(os.MkdirAll(filepath.Dir(c.at(path)), 0o700))
	c.must(os.WriteFile(c.at(path), []byte(text), 0o600))
}

func (c *computer) age(path string) {
	c.must(os.Chtimes(c.at(path), time.Time{}, time.Now().Add(-time.Hour)))
}

func (c *computer) files() map[string]string {
	all := map[string]string{}
	c.must(filepath.WalkDir(c.root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			data, _ := os.ReadFile(path)
			all[strings.TrimPrefix(path, c.root)] = string(data)
		}
		return err
	}))
	return all
}

func (c *computer) try(o Options) error {
	c.changes, c.output = nil, nil
	o.File, o.Say = c.at(userFile), func(text string) { c.output = append(c.output, text) }
	defer func() { c.Log(strings.Join(c.output, "\n")) }()
	return c.install(o)
}

func (c *computer) wantFile(path, text string, mode fs.FileMode) {
	c.Helper()
	info, err := os.Stat(c.at(path))
	c.must(err)
	if got := c.files()[path]; !strings.Contains(got, text) || info.Mode() != mode {
		c.Errorf("%s has the mode %v and holds %q; want %v and %q", path, info.Mode(), got, mode, text)
	}
}

func (c *computer) wantSaid(text string) {
	c.Helper()
	if !strings.Contains(strings.Join(c.output, "\n"), text) {
		c.Errorf("it did not say %q", text)
	}
}

func TestFromTheArchiveEverythingIsSetUp(t *testing.T) {
	c := newComputer(t)
	c.write(userFile, "resume = true\n"+pressPanel)
	c.write(userEEPROM, eeprom("qterm2", "2400"))
	c.write("/home/pat/.local/state/faceplate/screen-press.json", "the screen")
	before := c.files()
	c.must(c.try(Options{DryRun: true, Kiosk: true}))
	if !maps.Equal(c.files(), before) || c.changes != nil || c.exists("/var") || c.exists("/etc") {
		t.Errorf("the dry run changed files, or ran %q", c.changes)
	}
	announced := c.output

	c.must(c.try(Options{Kiosk: true}))
	for _, text := range announced[:len(announced)-1] {
		c.wantSaid(strings.TrimPrefix(text, "would "))
	}
	if want := []string{
		"useradd faceplate", "systemctl daemon-reload", "/usr/local/sbin/faceplate-check",
		"systemctl stop faceplate.service", "systemctl start faceplate.service", "systemctl enable faceplate.service",
		"useradd faceplate-kiosk", "systemctl enable faceplate-kiosk.service",
		"systemctl try-restart faceplate-kiosk.service",
	}; !slices.Equal(c.changes, want) {
		t.Errorf("ran %q", c.changes)
	}
	c.wantFile("/usr/local/bin/faceplate", "the program", 0o755)
	c.wantFile("/usr/local/lib/systemd/system/faceplate.service", "ExecStart=/usr/local/bin/faceplate serve", 0o644)
	c.wantFile("/usr/local/lib/systemd/system/faceplate-kiosk.service", "=/usr/local/libexec/faceplate-kiosk", 0o644)
	c.wantFile("/usr/local/libexec/faceplate-kiosk", "$KIOSK_URL", 0o755)
	c.wantFile(kioskFile, "KIOSK_URL=http://127.0.0.1:8080/panels/press/kiosk\n", 0o644)
	c.wantFile(configFile, pressPanel, 0o644)
	c.wantFile(serviceEEPROM, "2400", 0o600)
	c.wantFile("/var/lib/faceplate/screen-press.json", "the screen", 0o600)
}

func TestNamedFilesAreCopiedAndTheirPathsFollow(t *testing.T) {
	c := newComputer(t).withPackage("")
	const token = "0123456789abcdef0123456789abcdef"
	c.write("/home/pat/secrets/token", token)
	c.write("/home/token", "view"+token)
	c.write("/media/stick/token", "the password")
	c.write("/media/stick/keys.v30", "")
	c.write("/home/pat/texts.csv", "1,Hello\n")
	c.write("/home/pat/eeproms/panel-press.json", eeprom("qterm2", "1200"))
	text := func(state, view, password, qdata string) string {
		return fmt.Sprintf("# Säge\nstate = %q # here\ntoken_file = 'secrets/token'\nview_token_file = %q\n"+
			"[mqtt]\nbroker = 'mqtt://127.0.0.1'\nstation = 'a'\nusername = 'a'\npassword_file = %q\n"+
			"%sset = { QDATA = %q, baud = 9600 }\n[[panel]]\nmodel = 'qtp-c2'\nmessages = 'texts.csv'\n",
			state, view, password, pressPanel, qdata)
	}
	c.write(userFile, "\ufeff"+text("eeproms", "../token", c.at("/media/stick/token"), c.at("/media/stick/keys.v30")))
	c.must(c.try(Options{}))
	c.wantFile(configFile, text("/var/lib/faceplate", "token", "2-token", "keys.v30"), 0o644)
	c.wantFile("/etc/faceplate/secrets/token", token, 0o640)
	c.wantFile("/etc/faceplate/token", "view", 0o640)
	c.wantFile("/etc/faceplate/2-token", "the password", 0o640)
	c.wantFile("/etc/faceplate/texts.csv", "Hello", 0o640)
	c.wantFile(serviceEEPROM, "1200", 0o600)
}

func TestThePackagesSampleGivesWay(t *testing.T) {
	sample, err := os.ReadFile("../../../packaging/faceplate.toml")
	c := newComputer(t).withPackage(string(sample))
	c.must(err)
	c.must(c.try(Options{}))
	c.wantSaid("loses the panel sample")
	c.wantFile(configFile+".1.bak", string(sample), 0o600)
	if c.exists("/usr/local") || c.changes[0] != "/usr/sbin/faceplate-check" {
		t.Errorf("the package's files were not used: %q", c.changes)
	}
}

func TestTheServiceKeepsItsEEPROMUnlessTheUserSaysOtherwise(t *testing.T) {
	c := newComputer(t).withPackage(pressPanel)
	c.write(serviceEEPROM, eeprom("qterm2", "300")) // as the machine has set it
	c.age(serviceEEPROM)
	c.write(userEEPROM, eeprom("qterm2", "2400"))
	before := c.files()
	c.must(c.try(Options{FromState: filepath.Dir(c.at(userEEPROM))}))
	c.wantSaid("--replace-state")
	if !maps.Equal(c.files(), before) {
		t.Error("a second installation changed files")
	}

	c.age(userEEPROM)
	c.write(serviceEEPROM, eeprom("qterm2", "300"))
	c.must(c.try(Options{ReplaceState: true}))
	c.wantFile(serviceEEPROM, "2400", 0o600)
	c.wantFile(serviceEEPROM+".1.bak", "300", 0o600)
}

func TestAnEEPROMThatTheServiceCannotUseGivesWay(t *testing.T) {
	for name, test := range map[string]struct {
		model, stored string
		options       Options
	}{
		"another model": {"qterm4", eeprom("qterm4", "300"), Options{Replace: true}},
		"damaged":       {"qterm2", "{", Options{ReplaceState: true}},
	} {
		t.Run(name, func(t *testing.T) {
			c := newComputer(t).withPackage(strings.ReplaceAll(pressPanel, "qterm2", test.model))
			c.write(serviceEEPROM, test.stored)
			c.write(userEEPROM, eeprom("qterm2", "2400"))
			c.must(c.try(test.options))
			c.wantSaid("which a qterm2 cannot use")
			c.wantFile(serviceEEPROM, "2400", 0o600)
			c.wantFile(serviceEEPROM+".1.bak", test.stored, 0o600)
		})
	}
}

func TestTheLaterScreenWins(t *testing.T) {
	const userScreen = "/home/pat/.local/state/faceplate/screen-press.json"
	const serviceScreen = "/var/lib/faceplate/screen-press.json"
	for older, want := range map[string]string{userScreen: "from the service", serviceScreen: "from setup"} {
		c := newComputer(t).withPackage(pressPanel)
		c.write(userFile, "resume = true\n"+pressPanel)
		c.write(userScreen, "from setup")
		c.write(serviceScreen, "from the service")
		c.age(older)
		c.must(c.try(Options{}))
		c.wantFile(serviceScreen, want, 0o600)
	}
}

func TestReplaceNamesWhatIsLost(t *testing.T) {
	c := newComputer(t).withPackage("log = 'json'\n" + ovenPanel + strings.ReplaceAll(pressPanel, "qterm2", "qterm4"))
	c.write(serviceEEPROM, eeprom("qterm4", "300"))
	c.must(c.try(Options{Replace: true}))
	c.wantSaid("loses the panel oven (qterm4 on /dev/ttyUSB1)")
	c.wantSaid("sets log")
	c.wantFile(serviceEEPROM+".1.bak", "qterm4", 0o600)
	if c.exists(serviceEEPROM) {
		t.Error("the other model's EEPROM is still there")
	}
}

func TestAnotherNameOfThePortIsTheSamePanel(t *testing.T) {
	c := newComputer(t).withPackage(strings.ReplaceAll(pressPanel, "ttyUSB0", "serial0"))
	c.write("/dev/ttyUSB0", "")
	c.must(os.Symlink("ttyUSB0", c.at("/dev/serial0")))
	c.ports = []ports.Port{{Path: "/dev/ttyUSB0", Problem: &ports.Problem{Kind: ports.Service, Blocks: true}}}
	c.must(c.try(Options{}))
}

func TestAfterAFailureAllIsAsItWas(t *testing.T) {
	for want, arrange := range map[string]func(*computer, *Options){
		"press.toml:1":                  func(c *computer, _ *Options) { c.write(userFile, "nonsense") },
		"has no panel":                  func(c *computer, _ *Options) { c.write(userFile, "") },
		"oven (qterm4 on /dev/ttyUSB1)": func(c *computer, _ *Options) { c.write(configFile, pressPanel+ovenPanel) },
		"press (qterm2 on /dev/ttyUSB7)": func(c *computer, _ *Options) {
			c.write(configFile, strings.ReplaceAll(pressPanel, "USB0", "USB7"))
		},
		"cannot tell which panels": func(c *computer, _ *Options) { c.write(configFile, "[[panel") },
		"to run another file":      func(c *computer, _ *Options) { c.execStart = "argv[]=faceplate serve /a.toml ;" },
		"cannot be carried over":   func(c *computer, _ *Options) { c.write(userEEPROM, eeprom("qterm4", "300")) },
		"cannot take the EEPROMs":  func(c *computer, o *Options) { o.FromState = c.at("/nowhere") },
		"token: permission denied": func(c *computer, _ *Options) { c.rejects = true },
		"cannot serve HTTP":        func(c *computer, _ *Options) { c.ends = true },
		"press is still running": func(c *computer, _ *Options) {
			model, err := catalog.Find("qterm2")
			c.must(err)
			running, err := store.Open(c.at(userEEPROM), model)
			c.must(err)
			c.Cleanup(func() { running.Close() })
		},
		"Close minicom": func(c *computer, _ *Options) {
			c.write("/dev/ttyUSB0", "")
			problem := &ports.Problem{Kind: ports.Held, Cure: "Close minicom.", Blocks: true}
			c.ports = []ports.Port{{Path: "/dev/ttyUSB0", Problem: problem}}
		},
		"apt install cage": func(c *computer, o *Options) { o.Kiosk, c.has = true, func(string) bool { return false } },
		`"pres"`:           func(_ *computer, o *Options) { o.Kiosk, o.KioskPanel = true, "pres" },
		"--panel press": func(c *computer, o *Options) {
			o.Kiosk = true
			c.write(userFile, pressPanel+ovenPanel)
		},
		"fixed port": func(c *computer, o *Options) {
			o.Kiosk = true
			c.write(userFile, "http = 'off'\n"+pressPanel)
		},
	} {
		t.Run(want, func(t *testing.T) {
			c := newComputer(t).withPackage("# the old one\n" + pressPanel)
			c.write(userFile, pressPanel+"legends = 'keys.txt'\n")
			c.write("/home/pat/keys.txt", "")
			c.write(serviceEEPROM, eeprom("qterm2", "300"))
			c.write(userEEPROM, eeprom("qterm2", "2400"))
			o := Options{ReplaceState: true}
			arrange(c, &o)
			before := c.files()
			if err := c.try(o); err == nil || !strings.Contains(strings.ReplaceAll(err.Error(), c.root, ""), want) {
				t.Errorf("got %v", err)
			}
			if !maps.Equal(c.files(), before) || !c.active || !c.ends && c.changes != nil {
				t.Errorf("files have changed, or the service was disturbed: %q", c.changes)
			}
		})
	}
}
