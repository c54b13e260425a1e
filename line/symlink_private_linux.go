package line

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// warnIfHidden sends one notice if no other program can see the link. The link may be nil.
func (s *symlink) warnIfHidden(notice func(string)) {
	if s == nil || s.checked {
		return
	}
	s.checked = true
	mounts, _ := os.ReadFile("/proc/self/mountinfo")
	folder, _ := filepath.EvalSymlinks(filepath.Dir(s.path))
	if private := privateFolder(string(mounts), folder); private != "" {
		notice(fmt.Sprintf("no other program can see the link %s, "+
			"because this service has a %s of its own (PrivateTmp): put the link in /run/faceplate", s.path, private))
	}
}

// privateFolder returns the mount of systemd's PrivateTmp that holds folder, or "".
func privateFolder(mountinfo, folder string) (private string) {
	const rootField, pointField = 3, 4 // proc(5)
	for mount := range strings.Lines(mountinfo) {
		fields := strings.Fields(mount)
		if len(fields) <= pointField || !strings.HasPrefix(folder+"/", fields[pointField]+"/") {
			continue
		}
		private = "" // a later mount covers an earlier one
		if strings.Contains(fields[rootField], "/systemd-private-") {
			private = fields[pointField]
		}
	}
	return private
}
