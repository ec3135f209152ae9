package main

import (
	"encoding/json"
	"fmt"
)

// program is one copy, which serves as the desk or solves.
type program struct {
	desk desk
	tell func(event, []byte)
}

// answer serves one call of the page's script. Arguments and reply are JSON, and each may come with bytes.
func (p *program) answer(call string, args, content []byte) (reply, replyContent []byte, err error) {
	serve, known := map[string]handler{
		"open":      taking(p.desk.open),
		"read":      taking(p.desk.read),
		"describe":  taking(p.desk.describe),
		"assign":    taking(p.desk.assign),
		"report":    taking(p.desk.report),
		"save":      taking(p.desk.save),
		"certified": taking(p.desk.certified),
		"promise":   taking(p.desk.promise),
		"price":     taking(p.desk.price),
		"plot":      taking(p.desk.plot),
		"solve":     taking(p.solve),
	}[call]
	if !known {
		return nil, nil, fmt.Errorf("unknown call %q", call)
	}
	return serve(args, content)
}

type handler func(args, content []byte) (reply, replyContent []byte, err error)

func taking[Args, Reply any](serve func(Args, []byte) (Reply, []byte, error)) handler {
	return func(text, content []byte) ([]byte, []byte, error) {
		var args Args
		if err := json.Unmarshal(text, &args); err != nil {
			return nil, nil, err
		}
		reply, content, err := serve(args, content)
		if err != nil {
			return nil, nil, err
		}
		text, err = json.Marshal(reply)
		return text, content, err
	}
}

// nothing is the reply of a call that only changes the desk, or only returns bytes.
type nothing struct{}
