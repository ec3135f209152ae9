package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// firefoxDriver speaks Marionette, which is WebDriver over a socket, and which Firefox has built in.
type firefoxDriver struct {
	process *exec.Cmd
	socket  net.Conn
	replies *bufio.Reader
	tabs    []string
}

type object = map[string]any

func startFirefox(program, profile, downloads string) (driver, error) {
	var preferences strings.Builder
	for name, value := range (object{
		"marionette.port": 0, "browser.download.folderList": 2, "browser.download.dir": downloads, "browser.download.alwaysOpenPanel": false,
		"browser.download.always_ask_before_handling_new_types": false,
		// The second compiler would keep a core busy for several seconds after each load.
		"javascript.options.wasm_optimizingjit": false,
		"ui.prefersReducedMotion":               1, // or it would paint the busy bar all the time
		// It has no business on any network.
		"network.dns.disabled": true, "network.captive-portal-service.enabled": false, "network.connectivity-service.enabled": false,
	}) {
		fmt.Fprintf(&preferences, "user_pref(%q, %s);\n", name, must(json.Marshal(value)))
	}
	portFile := filepath.Join(profile, "MarionetteActivePort")
	if err := errors.Join(os.MkdirAll(profile, 0o700), os.RemoveAll(portFile), os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences.String()), 0o600)); err != nil {
		return nil, err
	}
	d := &firefoxDriver{process: exec.Command(program, "--headless", "--marionette", "--no-remote", "--profile", profile)}
	d.process.Env = append(os.Environ(), "HOME="+profile, "MOZ_HEADLESS_WIDTH=1280", "MOZ_HEADLESS_HEIGHT=1000")
	if err := d.process.Start(); err != nil {
		return nil, err
	}
	if !eventually(patience, func() bool {
		if port, _ := os.ReadFile(portFile); len(port) > 0 {
			d.socket, _ = net.Dial("tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		}
		return d.socket != nil
	}) {
		return nil, errors.Join(errors.New("no answer from Firefox"), d.process.Process.Kill())
	}
	d.replies = bufio.NewReader(d.socket)
	_, greeting := d.receive()
	return d, errors.Join(greeting, d.call("WebDriver:NewSession", object{}, nil),
		d.call("WebDriver:SetWindowRect", object{"width": 1280, "height": 1000}, nil), d.call("WebDriver:GetWindowHandles", object{}, &d.tabs))
}

// receive reads a message, which is its length, a colon and JSON.
func (d *firefoxDriver) receive() ([]byte, error) {
	var length int
	_ = d.socket.SetDeadline(time.Now().Add(patience)) // if it fails, so does the reading
	if _, err := fmt.Fscanf(d.replies, "%d:", &length); err != nil {
		return nil, err
	}
	message := make([]byte, length)
	_, err := io.ReadFull(d.replies, message)
	return message, err
}

func (d *firefoxDriver) call(command string, args object, result any) error {
	request := must(json.Marshal([]any{0, 1, command, args}))
	_ = d.socket.SetDeadline(time.Now().Add(patience)) // if it fails, so does the writing
	if _, err := fmt.Fprintf(d.socket, "%d:%s", len(request), request); err != nil {
		return err
	}
	var failure struct{ Error, Message string }
	message, err := d.receive()
	if err == nil {
		err = json.Unmarshal(message, &[]any{nil, nil, &failure, result})
	}
	if failure.Error != "" {
		return fmt.Errorf("%s: %s: %s", command, failure.Error, failure.Message)
	}
	return err
}

func (d *firefoxDriver) tab(index int) error {
	if index == len(d.tabs) {
		var opened struct{ Handle string }
		if err := d.call("WebDriver:NewWindow", object{"type": "tab"}, &opened); err != nil {
			return err
		}
		d.tabs = append(d.tabs, opened.Handle)
	}
	return d.call("WebDriver:SwitchToWindow", object{"handle": d.tabs[index]}, nil)
}

func (d *firefoxDriver) navigate(address string) error {
	return d.call("WebDriver:Navigate", object{"url": address}, nil)
}

func (d *firefoxDriver) evaluate(expression string) (string, error) {
	var reply struct{ Value string }
	err := d.call("WebDriver:ExecuteScript", object{"script": "return " + expression, "args": []any{}}, &reply)
	return reply.Value, err
}

var webDriverKeys = map[string]string{
	"Backspace": "\ue003", "Tab": "\ue004", "Enter": "\ue006", "Shift": "\ue008", "Control": "\ue009", "Alt": "\ue00a", "Escape": "\ue00c",
	"PageDown": "\ue00f", "End": "\ue010", "Home": "\ue011", "ArrowLeft": "\ue012", "ArrowUp": "\ue013", "ArrowRight": "\ue014", "ArrowDown": "\ue015",
	"Delete": "\ue017", "F2": "\ue032",
}

func (d *firefoxDriver) press(strokes []stroke) error {
	var actions []object
	for _, s := range strokes {
		var keys []string
		for name, held := range map[string]bool{"Control": s.ctrl, "Shift": s.shift, "Alt": s.alt} {
			if held {
				keys = append(keys, webDriverKeys[name])
			}
		}
		if keys = append(keys, s.key); webDriverKeys[s.key] != "" {
			keys[len(keys)-1] = webDriverKeys[s.key]
		}
		for _, kind := range []string{"keyDown", "keyUp"} {
			for _, key := range keys {
				actions = append(actions, object{"type": kind, "value": key})
			}
		}
	}
	return d.call("WebDriver:PerformActions", object{"actions": []object{{"type": "key", "id": "keys", "actions": actions}}}, nil)
}

func (d *firefoxDriver) mouse(clicks int, points ...point) error {
	move := func(to point) object { return object{"type": "pointerMove", "x": int(to.x), "y": int(to.y)} }
	actions := []object{move(point{1, 1}), move(points[0])} // or two clicks in one place would be a double click
	for range clicks {
		actions = append(actions, object{"type": "pointerDown", "button": 0})
		for _, to := range points[1:] {
			actions = append(actions, move(to))
		}
		actions = append(actions, object{"type": "pointerUp", "button": 0})
	}
	return d.call("WebDriver:PerformActions", object{"actions": []object{{"type": "pointer", "id": "mouse", "actions": actions}}}, nil)
}

func (d *firefoxDriver) upload(paths []string) error {
	var found struct{ Value map[string]string }
	err := d.call("WebDriver:FindElement", object{"using": "css selector", "value": "input[type=file]"}, &found)
	for _, id := range found.Value {
		err = d.call("WebDriver:ElementSendKeys", object{"id": id, "text": strings.Join(paths, "\n")}, nil)
	}
	return err
}

func (d *firefoxDriver) quit() {
	if d.call("Marionette:Quit", object{"flags": []string{"eForceQuit"}}, nil) != nil {
		_ = d.process.Process.Kill() // it may have ended already
	}
	_ = d.socket.Close()
	_ = d.process.Wait()
}
