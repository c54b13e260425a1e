package compat

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

func TestScripts(t *testing.T) {
	t.Parallel()
	args := []string{"test", "device", "examples"}
	before, after := released.run(t, released.source, args...), current.run(t, released.source, args...)
	var cases int
	if _, err := fmt.Sscanf(before.stdout, "%d passed, 0 failed\n", &cases); err != nil || cases == 0 {
		t.Fatalf("the release fails its own scripts:\n%s%s", before.stdout, before.stderr)
	}
	for place, reason := range correctedCases {
		if !strings.Contains(after.stdout, place+": ") {
			t.Errorf("%s passes, although %s", place, reason)
		}
	}
	want := fmt.Sprintf("%d passed, %d failed\n", cases-len(correctedCases), len(correctedCases))
	if !strings.HasSuffix("\n"+after.stdout, "\n"+want) {
		t.Errorf("only the cases in correctedCases may fail, which gives %s%s%s", want, after.stdout, after.stderr)
	}
	t.Log(strings.TrimSpace(want))
}

// TestConfigs expects each sample that the release accepts to give the same numbers of panels and lines.
func TestConfigs(t *testing.T) {
	t.Parallel()
	accepted := 0
	for _, sample := range sampleConfigs(t) {
		// Only the service may write to its own folders.
		sample = strings.NewReplacer("/var/lib/faceplate", "state", "/run/faceplate/", "").Replace(sample)
		dir := folderWith(t, map[string]string{
			"sample.toml": sample, "token": strings.Repeat("5e", 16), "mqtt-password": "secret",
		})
		before := released.run(t, dir, "serve", "--check", "sample.toml")
		if before.status != 0 {
			continue
		}
		accepted++
		after := current.run(t, dir, "serve", "--check", "sample.toml")
		if after.status != 0 || !strings.Contains(after.stdout, before.stdout) {
			t.Errorf("%s\nThe release says: %sThe working tree says: %s%s",
				sample, before.stdout, after.stdout, after.stderr)
		}
	}
	if accepted == 0 {
		t.Error("the release accepts none of its samples")
	}
	t.Logf("%d samples", accepted)
}

// sampleConfigs collects all that looks like a config in the release's files, docs and tests.
func sampleConfigs(t *testing.T) (samples []string) {
	disabledLine := regexp.MustCompile(`(?m)^#(\S)`)
	for _, text := range released.files(t, ".toml") {
		samples = append(samples, text)
		for paragraph := range strings.SplitSeq(text, "\n\n") {
			if enabled := disabledLine.ReplaceAllString(paragraph, "$1"); enabled != paragraph {
				samples = append(samples, strings.Replace(text, paragraph, enabled, 1))
			}
		}
	}
	block := regexp.MustCompile("(?s)```toml[^\n]*\n(.*?)```")
	for _, page := range released.files(t, ".md") {
		for _, match := range block.FindAllStringSubmatch(page, -1) {
			samples = append(samples, match[1])
		}
	}
	for _, archive := range released.files(t, ".txtar") {
		for _, file := range txtar.Parse([]byte(archive)).Files {
			if strings.HasSuffix(file.Name, ".toml") {
				samples = append(samples, string(file.Data))
			}
		}
	}
	for _, literal := range released.literals(t, func(string) bool { return true }) {
		if strings.Contains(literal, "[[panel]]") {
			samples = append(samples, literal)
		}
	}
	return samples
}
