package main

import (
	"context"

	protocol "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

type chromiumDriver struct {
	tabs    []context.Context
	ctx     context.Context // of the tab in front
	release context.CancelFunc
}

func startChromium(program, profile, downloads string, options ...chromedp.ExecAllocatorOption) (*chromiumDriver, error) {
	// chromedp's own options turn off background networking and sync, and the sandbox for root.
	options = append(append(chromedp.DefaultExecAllocatorOptions[:], options...), chromedp.ExecPath(program), chromedp.UserDataDir(profile), chromedp.DisableGPU,
		chromedp.Flag("disable-lcd-text", true), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WindowSize(1280, 1000),
		chromedp.Flag("force-prefers-reduced-motion", true)) // or it would paint the busy bar all the time
	d := &chromiumDriver{}
	d.ctx, d.release = chromedp.NewExecAllocator(context.Background(), options...)
	err := d.tab(0)
	if err == nil {
		_, err = chromedp.CallBrowser(d.ctx, protocol.SetDownloadBehavior,
			protocol.SetDownloadBehaviorParams{Behavior: protocol.SetDownloadBehaviorBehaviorAllow, DownloadPath: downloads})
	}
	return d, err
}

func (d *chromiumDriver) do(steps ...chromedp.Action[chromedp.Void]) error {
	ctx, release := context.WithTimeout(d.ctx, patience)
	defer release()
	return chromedp.Do(ctx, steps...)
}

func (d *chromiumDriver) tab(index int) error {
	if index == len(d.tabs) {
		ctx, _ := chromedp.NewContext(d.ctx) // quit ends all of them
		d.tabs = append(d.tabs, ctx)
		if err := chromedp.Listen(ctx, func(event any) {
			if _, asks := event.(*page.EventJavascriptDialogOpening); asks { // whether to leave the page
				go func() {
					_, _ = chromedp.Call(ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
				}()
			}
		}); err != nil {
			return err
		}
	}
	d.ctx = d.tabs[index]
	_, err := chromedp.Call(d.ctx, page.BringToFront, struct{}{})
	return err
}

func (d *chromiumDriver) navigate(address string) error { return d.do(chromedp.Navigate(address)) }

func (d *chromiumDriver) evaluate(expression string) (string, error) {
	ctx, release := context.WithTimeout(d.ctx, patience)
	defer release()
	return chromedp.Run(ctx, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise))
}

func (d *chromiumDriver) press(strokes []stroke) error {
	for _, s := range strokes {
		key := &kb.Key{Key: s.key, Text: s.key}
		for _, known := range kb.Keys {
			if known.Key == s.key && known.Code != "NumpadEnter" {
				key = known
			}
		}
		event := input.DispatchKeyEventParams{Type: "keyDown", Key: key.Key, Code: key.Code, WindowsVirtualKeyCode: key.Windows, Text: key.Text}
		for bit, held := range []bool{s.alt, s.ctrl, false, s.shift} {
			if held {
				event.Modifiers |= 1 << bit
			}
		}
		if s.ctrl || s.alt || len(s.key) > 1 && s.key != "Enter" && key.Code != "" {
			event.Type, event.Text = "rawKeyDown", ""
		}
		for range 2 {
			if _, err := chromedp.Call(d.ctx, input.DispatchKeyEvent, event); err != nil {
				return err
			}
			event.Type, event.Text = "keyUp", ""
		}
	}
	return nil
}

func (d *chromiumDriver) mouse(clicks int, points ...point) (err error) {
	send := func(kind input.DispatchMouseEventType, at point, buttons, count int) {
		event := input.DispatchMouseEventParams{Type: kind, X: at.x, Y: at.y, Button: "left", Buttons: int64(buttons), ClickCount: int64(count)}
		if count+buttons == 0 {
			event.Button = "none"
		}
		if err == nil {
			_, err = chromedp.Call(d.ctx, input.DispatchMouseEvent, event)
		}
	}
	send("mouseMoved", points[0], 0, 0)
	for count := 1; count <= clicks; count++ {
		send("mousePressed", points[0], 1, count)
		for _, at := range points[1:] {
			send("mouseMoved", at, 1, 0)
		}
		send("mouseReleased", points[len(points)-1], 0, count)
	}
	return err
}

func (d *chromiumDriver) upload(paths []string) error {
	return d.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), paths))
}

func (d *chromiumDriver) quit() {
	_ = chromedp.Cancel(d.tabs[0]) // release ends it by force
	d.release()
}
