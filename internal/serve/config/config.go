// Package config reads the TOML file of "faceplate serve", and reports all its
// faults, each with its line number, before anything is opened. Package serve runs the result.
// For an editor, it also reads and saves one panel of the file as an [Entry].
//
// In this package a [Line] is a line to a host. A position in the file is an int that
// is called line or at.
package config

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/sharing"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// The limits of a file.
const (
	MaxPanels = 100_000
	maxSize   = 32 << 20
)

const logText, logJSON = "text", "json"

// Config is a checked file. Paths that were relative to the file have been made absolute.
type Config struct {
	Path string
	Web  netconfig.HTTP
	// State is a directory, [store.NoDir], or "" for the default directory.
	State   string
	LogJSON bool
	MQTT    *netconfig.MQTT // nil for none
	Panels  []*Panel
	// Lines are the lines to the hosts and those of the panels' second ports.
	Lines []*Line
	// Notes are warnings about the files that the config refers to, such as legends.
	Notes []string
}

// Panel is one [[panel]].
type Panel struct {
	Name     string
	Device   device.Config
	Legends  view.Legends
	MQTTKeys bool
	Silence  time.Duration // 0 for no limit
	Resume   bool
	Lamps    map[string]string // labels, by the names of the indicators
	// Notes is what [Config.Notes] would hold for this panel. Only [Entry.Check] sets it.
	Notes []string

	source     *node
	configured sharing.BusSettings // as the file sets them, with an empty EEPROM
}

// Summary counts the panels and the lines, as in "3 panels on 1 line".
func (c *Config) Summary() string {
	count := func(n int, noun string) string {
		if n != 1 {
			noun += "s"
		}
		return fmt.Sprint(n, " ", noun)
	}
	return count(len(c.Panels), "panel") + " on " + count(len(c.Lines), "line")
}

// StateDir returns the directory of the state files.
func (c *Config) StateDir() (string, error) {
	dir, err := store.Dir(c.State)
	if err != nil {
		err = fmt.Errorf(`%w: give state = "DIR" or state = "none" in %s`, err, c.Path)
	}
	return dir, err
}

// StatePath returns a panel's state file, or "" if it has none.
func (c *Config) StatePath(p *Panel) (string, error) {
	if !store.Uses(c.State, p.Device.Model()) {
		return "", nil
	}
	dir, err := c.StateDir()
	if err != nil {
		return "", err
	}
	return store.Path(dir, p.Name), nil
}

// fileKeys are the keys at the top level of the file.
type fileKeys struct {
	HTTP          string   `toml:"http"`
	State         string   `toml:"state"`
	Log           string   `toml:"log"`
	TokenFile     string   `toml:"token_file"`
	ViewTokenFile string   `toml:"view_token_file"`
	TLSCert       string   `toml:"tls_cert"`
	TLSKey        string   `toml:"tls_key"`
	HTTPHosts     []string `toml:"http_hosts"`
	HTTPSend      *bool    `toml:"http_send"`
	Silence       string   `toml:"silence"`
	Resume        *bool    `toml:"resume"`
	AckTimeout    string   `toml:"ack_timeout"`
	Panel         *node    `toml:"panel"`
	MQTT          *node    `toml:"mqtt"`
}

// loader is the state of one [Load].
type loader struct {
	*Config
	faults
	dir       string
	inherited inherited        // the values given at the top of the file
	models    []*device.Model  // read once, because the catalogue copies its list at each call
	names     map[string]*node // the panels, by their names in lower case
	setups    map[string]*setup
	lines     map[string]*Line // by [Line.identity]
	listeners map[listenAddress]listener
}

// Load reads a file. Its error is [Faults], unless the file cannot be read at all.
func Load(path string) (*Config, error) {
	l, text, err := openFile(path)
	if err != nil {
		return nil, err
	}
	if root := l.parse(text); root != nil {
		l.readFile(root)
	}
	if err := l.err(); err != nil {
		return nil, err
	}
	return l.Config, nil
}

// openFile returns a file's text, and a loader for it even if it cannot be read.
func openFile(path string) (l *loader, text string, err error) {
	dir, err := filepath.Abs(filepath.Dir(path))
	if err == nil {
		text, err = textfile.Read(path, maxSize)
	}
	return newLoader(path, dir), textfile.FromCodePage(text), err
}

func newLoader(path, dir string) *loader {
	return &loader{
		Config: &Config{Path: path}, faults: faults{path: path}, dir: dir, models: catalog.Models(),
		inherited: defaultInherited,
		names:     map[string]*node{}, setups: map[string]*setup{}, lines: map[string]*Line{},
		listeners: map[listenAddress]listener{},
	}
}

func (l *loader) readFile(root *node) {
	keys := fileKeys{Log: logText}
	l.fill(root, &keys)
	l.State = l.resolve(keys.State)
	if strings.EqualFold(keys.State, store.NoDir) {
		l.State = store.NoDir
	}
	format, err := suggest.Choose("log format", keys.Log, []string{logText, logJSON})
	l.check(root.lineOf("log"), err)
	l.LogJSON = format == logJSON
	l.inherited = l.readInherited(root, inheritedKeys{keys.Silence, keys.AckTimeout, keys.Resume}, defaultInherited)
	l.readWeb(root, keys)
	l.readMQTT(keys.MQTT)
	l.readPanels(keys.Panel)
}

func (l *loader) readMQTT(table *node) {
	if table == nil || !l.isTable(table, "write [mqtt] on a line of its own, with its keys below") {
		return
	}
	l.MQTT = &netconfig.MQTT{}
	l.fill(table, l.MQTT)
	key, err := l.MQTT.Check(l.dir)
	if !table.hasFault(key) {
		l.check(table.lineOf(key), err)
	}
}

// resolve interprets a relative path as relative to the file's directory.
func (l *loader) resolve(path string) string {
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(l.dir, path)
}
