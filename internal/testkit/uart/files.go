package uart

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"time"
)

type edge struct {
	at      time.Duration
	channel int
}

// merge returns the edges of all waves in order, and a time well after the last.
func merge(waves []*Wave) (edges []edge, end time.Duration) {
	for channel, w := range waves {
		for _, at := range w.Edges {
			edges, end = append(edges, edge{at, channel}), max(end, at)
		}
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	return edges, end + 50*time.Millisecond
}

// Session samples up to eight waves into a .sr file, as the channels D0, D1 and so on.
func Session(rate int, waves ...*Wave) []byte {
	metadata := fmt.Appendf(nil, "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"+
		"total probes=8\nsamplerate=%d Hz\nunitsize=1\n", rate)
	var level byte
	for i, w := range waves {
		metadata = fmt.Appendf(metadata, "probe%d=D%d\n", i+1, i)
		if !w.StartsLow {
			level |= 1 << i
		}
	}
	edges, end := merge(waves)
	var samples []byte
	for _, e := range append(edges, edge{at: end}) {
		samples = append(samples, bytes.Repeat([]byte{level}, int(e.at.Seconds()*float64(rate))-len(samples))...)
		level ^= 1 << e.channel
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name string, data []byte) {
		w, _ := archive.Create(name)
		_, _ = w.Write(data)
	}
	add("version", []byte("2"))
	add("metadata", metadata)
	for i, chunk := range slices.Collect(slices.Chunk(samples, 4<<20)) {
		add(fmt.Sprint("logic-1-", i+1), chunk)
	}
	_ = archive.Close()
	return file.Bytes()
}

// VCD writes waves as a VCD file, with each time rounded down to a sample.
func VCD(sample time.Duration, waves ...*Wave) []byte {
	file := []byte("$timescale 1 ns $end\n")
	for i := range waves {
		file = fmt.Appendf(file, "$var wire 1 c%d D%[1]d $end\n", i)
	}
	file = append(file, "$enddefinitions $end\n#0\n"...)
	levels := make([]int, len(waves))
	for i, w := range waves {
		if !w.StartsLow {
			levels[i] = 1
		}
		file = fmt.Appendf(file, "%dc%d\n", levels[i], i)
	}
	edges, end := merge(waves)
	for _, e := range edges {
		levels[e.channel] ^= 1
		file = fmt.Appendf(file, "#%d %dc%d\n", e.at.Truncate(sample), levels[e.channel], e.channel)
	}
	return fmt.Appendf(file, "#%d\n", end)
}
