package cli

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/tool/replay"
	"github.com/faceplate-hmi/faceplate/internal/ui/tui"
)

func (f *replayFlags) play(cmd *cobra.Command, file *replay.File) error {
	viewOptions, err := f.views.options(cmd, file.Config)
	if err != nil {
		return err
	}
	if f.paused && !f.views.tui && !f.views.web.Enabled() {
		return usagef("--paused needs the page or --tui, or nothing could start it")
	}
	s, err := f.views.start(cmd)
	if err != nil {
		return err
	}
	defer s.close()

	// The terminal view shows the traffic of one pass through the recording, so a restart
	// must close it and open another. Each view therefore gets its own context.
	commandCtx := s.ctx
	var endView atomic.Pointer[context.CancelFunc]
	newView := func() {
		ctx, end := context.WithCancel(commandCtx)
		s.ctx = ctx
		endView.Store(&end)
	}
	o := replay.Options{Speed: f.speed, Paused: f.paused, View: viewOptions, Log: s.log, Ended: s.stop}
	switch {
	case f.views.tui:
		newView()
		o.Ended, o.Restarted = nil, func() { (*endView.Load())() }
	case f.stay || f.paused || f.views.web.Enabled() && console.IsTerminal(cmd.OutOrStdout()):
		o.Ended = func() { s.log.Info("the recording has ended; Ctrl-C quits") }
	}
	player, err := replay.NewPlayer(file, o)
	if err != nil {
		return err
	}
	s.views.Add(player.View())
	s.tui.Commands, s.tui.Remark = replayCommands(player), func() string { return player.Position().String() }

	var played chan error
	s.OnStart(func() {
		played = make(chan error, 1)
		go func() {
			played <- player.Run(commandCtx)
			s.stop()
		}()
	})
	err = s.runViews()
	for err == nil && s.ctx.Err() != nil && commandCtx.Err() == nil { // A restart has closed the view.
		newView()
		err = tui.Run(s.ctx, s.tui)
	}
	s.stop()
	if played != nil {
		err = errors.Join(err, <-played)
	}
	return err
}

func replayCommands(p *replay.Player) []tui.Command {
	return []tui.Command{
		{Key: "space", Help: "play/pause", Do: p.Toggle},
		{Key: "n", Help: "step", Do: p.Step},
		{Key: "+", Help: "faster", Do: p.Faster},
		{Key: "-", Help: "slower", Do: p.Slower},
		{Key: "r", Help: "start again", Do: p.Restart},
	}
}
