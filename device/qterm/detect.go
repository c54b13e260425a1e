package qterm

import (
	"bytes"
	"strconv"

	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// detection lets the detect command tell a QTERM-IV from a QTERM-II.
var detection = hook.Detect{Narrow: func(g hook.Guess) {
	hasCommandsOfIV := g.Score(qtermcmd.IV) > g.Score(qtermcmd.II)
	units := packetAddresses(g.Head())
	if !hasCommandsOfIV && len(units) == 0 {
		g.Note("No command of the QTERM-IV and no multidrop address was seen; " +
			"a qterm4 or qterm-p40 takes these bytes too.")
		return
	}
	g.Choose(qtermcmd.IV)
	if hasCommandsOfIV {
		g.Note("It has commands that the QTERM-II lacks.")
	}
	if len(units) > 0 {
		g.OnBus(units)
	}
	g.Note("A qterm-p40 takes the same bytes.")
}}

// packetAddresses returns the number of packets for each unit, or nil if data does not look
// like multidrop traffic (IV 4.4).
func packetAddresses(data []byte) map[int]int64 {
	const leastPackets, agreement = 2, 0.9
	packets := bytes.Split(data, []byte{qtermcmd.DefaultEOP})
	units := map[int]int64{}
	var all, addressed, withCommand float64
	for i, p := range packets {
		if len(p) < qtermcmd.AddressDigits {
			continue
		}
		unit, err := strconv.ParseUint(string(p[:qtermcmd.AddressDigits]), 10, 8)
		if err == nil || i > 0 { // The capture may begin inside the first packet.
			all++
		}
		if err != nil {
			continue
		}
		addressed++
		if unit != qtermcmd.Broadcast {
			units[int(unit)]++
		}
		// Plain text may begin with two digits too, so look for an empty packet or a command.
		rest := p[qtermcmd.AddressDigits:]
		if len(rest) == 0 || rest[0] == wire.ESC {
			withCommand++
		}
	}
	if withCommand < leastPackets || addressed < agreement*all {
		return nil
	}
	return units
}
