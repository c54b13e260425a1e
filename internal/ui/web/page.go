package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"net/http"
	"path"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/lcd"
)

//go:embed page
var page embed.FS

// contentTypes replaces package mime, which on Windows often finds a wrong type for .js in the
// registry.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

func servePage(w http.ResponseWriter, r *http.Request, file string) {
	data, err := page.ReadFile("page/" + file)
	kind, known := contentTypes[path.Ext(file)]
	if err != nil || !known {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", kind)
	w.Header().Set("Cache-Control", "no-cache") // revalidate, so that an upgrade shows at the next load
	w.Header().Set("ETag", fmt.Sprintf(`"%.16x"`, sha256.Sum256(data)))
	http.ServeContent(w, r, file, time.Time{}, bytes.NewReader(data))
}

var glyphs = sync.OnceValue(func() map[string]lcd.Glyph {
	all := map[string]lcd.Glyph{}
	for _, r := range lcd.Runes() {
		all[string(r)], _ = lcd.GlyphOf(r)
	}
	return all
})

func font(w http.ResponseWriter, _ *http.Request) { writeJSON(w, http.StatusOK, glyphs()) }
