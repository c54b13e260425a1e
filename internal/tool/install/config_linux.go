package install

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/serve/config"
	"github.com/faceplate-hmi/faceplate/internal/tool/ports"
)

// samplePanel is the one in the package's config, which nobody will miss.
const samplePanel, sampleLine = "sample", "tcp-listen://127.0.0.1:7001"

// inSystemFolder reports whether the service can see a path, and will find it there at every boot.
func inSystemFolder(path string) bool {
	under := func(folder string) bool { return strings.HasPrefix(filepath.Clean(path), folder) }
	return slices.ContainsFunc([]string{"/etc/", "/opt/", "/srv/", "/usr/", "/var/lib/"}, under)
}

// planCopies chooses a place beside the config for each file that it names. A full path into a
// system folder stays, since another program may renew that file, as with a certificate.
func (in *installation) planCopies() {
	names := map[string]string{} // by the file's present path
	taken := map[string]bool{filepath.Base(configFile): true, filepath.Base(kioskFile): true}
	for _, r := range in.outline.Files {
		if inSystemFolder(r.Written) {
			continue
		}
		if names[r.Path] == "" {
			name := r.Written
			if !filepath.IsLocal(name) {
				name = filepath.Base(name)
			}
			for n := 2; taken[filepath.Clean(name)]; n++ {
				name = fmt.Sprintf("%d-%s", n, filepath.Base(r.Written))
			}
			names[r.Path], taken[filepath.Clean(name)] = name, true
			in.copies = append(in.copies, r)
		}
		r.Written = names[r.Path]
	}
}

func (in *installation) copyConfig() error {
	for _, r := range in.copies {
		data, err := os.ReadFile(r.Path)
		if err != nil {
			return err
		}
		err = in.put(file{
			what: r.Path, path: filepath.Join(configDir, r.Written), data: data, mode: groupMode, backUp: true,
			own: func(f *os.File) error { return f.Chown(os.Geteuid(), in.owner.gid) },
		})
		if err != nil {
			return err
		}
	}
	text := []byte(in.outline.Text())
	return in.put(file{what: in.File, path: configFile, data: text, mode: publicMode, backUp: true})
}

// compare refuses to take a panel from the service, unless the user has allowed that.
func (in *installation) compare() (err error) {
	in.old, err = config.ReadOutline(in.at(configFile))
	if err != nil {
		in.old = &config.Outline{}
		if errors.Is(err, fs.ErrNotExist) || in.Replace {
			return nil
		}
		return fmt.Errorf("cannot tell which panels the service has; --replace installs all the same:\n%w", err)
	}
	kept := map[config.PanelOutline]bool{}
	for _, p := range in.outline.Panels {
		kept[in.identity(p)] = true
	}
	var lost []string
	for _, p := range in.old.Panels {
		switch text := fmt.Sprintf("%s (%s on %s)", p.Name, p.Model, p.Line); {
		case kept[in.identity(p)]:
		case in.Replace || p.Name == samplePanel && p.Line == sampleLine:
			in.note("the service loses the panel %s", text)
		default:
			lost = append(lost, text)
		}
	}
	if len(lost) > 0 {
		return fmt.Errorf("the service has panels that %s lacks, or has with another model or line:\n  %s\n"+
			"To keep one, copy its [[panel]] from %s into your file. To give them up, add --replace",
			in.File, strings.Join(lost, "\n  "), configFile)
	}
	for _, key := range in.old.Keys {
		if key != "state" && !slices.Contains(in.outline.Keys, key) {
			in.note("the service's present config sets %s, and %s does not", key, in.File)
		}
	}
	return nil
}

// identity is the same for all names of a panel's port.
func (in *installation) identity(p config.PanelOutline) config.PanelOutline {
	if port, err := filepath.EvalSymlinks(in.at(p.Line)); err == nil {
		p.Line = port
	}
	return p
}

// checkLines refuses a port that the service could not open, and remarks on a doubtful line.
func (in *installation) checkLines() error {
	list, _ := in.listPorts() // Without it, the service's log still tells.
	for _, l := range in.config.Lines {
		link, hasLink := strings.CutPrefix(l.Spec, "pty:")
		if hasLink && filepath.Dir(link) != runtimeDir {
			in.note("the service can make the link %s only if its unit allows that: put it in %s", link, runtimeDir)
		}
		if l.Kind != config.Serial {
			continue
		}
		device, err := filepath.EvalSymlinks(in.at(l.Spec))
		if err != nil {
			in.note("%s is not plugged in, so the service will wait for it", l.Spec)
		}
		i := slices.IndexFunc(list, func(p ports.Port) bool { return p.Path != "" && in.at(p.Path) == device })
		if i < 0 {
			continue
		}
		if list[i].Name != list[i].Path && l.Spec == list[i].Path && list[i].USB {
			in.note("%s can be another adapter after a boot; its lasting name is %s", l.Spec, list[i].Name)
		}
		p := list[i].Problem
		if p != nil && p.Blocks && p.Kind != ports.Service && p.Kind != ports.Permission && !l.Options().Force {
			return withOutput(fmt.Errorf("the service could not open %s. %s %s", l.Spec, p.Text, p.Cure), p.Command)
		}
	}
	return nil
}
