package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
)

type restAnswer struct {
	Message     string      `json:"message"`
	Expressions []string    `json:"expressions"`
	Timestamps  []int64     `json:"timestamps"`
	Values      [][]float64 `json:"values"`
}

// restRead is the same statement through IoTDB's REST service. It decodes straight into numbers and builds
// no frames, so it is faster than any plugin on that path can be.
func restRead(address string, p points) contender {
	c := contender{name: restName, run: func() (answer, error) {
		body, err := postQuery(address, p)
		if err != nil {
			return answer{}, err
		}
		var decoded restAnswer
		err = json.Unmarshal(body, &decoded)
		return answer{bytes: len(body), check: func() error { return decoded.check(p) }}, err
	}}
	// These take seconds each, and no target rests on them.
	if values := p.series * p.each; values >= 10_000_000 {
		c.most = 1
	} else if values >= 1_000_000 {
		c.most = 5
	}
	return c
}

func postQuery(address string, p points) ([]byte, error) {
	query, err := json.Marshal(map[string]any{"sql": p.rawStatement(), "row_limit": p.each + 1})
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequest(http.MethodPost, "http://"+address+"/rest/v2/query", bytes.NewReader(query))
	if err != nil {
		return nil, err
	}
	request.SetBasicAuth("root", "root")
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	return io.ReadAll(response.Body)
}

func (a restAnswer) check(p points) error {
	if len(a.Values) != p.series || len(a.Timestamps) != p.each {
		return fmt.Errorf("%d series of %d points, not %d of %d. %s", len(a.Values), len(a.Timestamps), p.series, p.each, a.Message)
	}
	for series := range p.series {
		column := slices.Index(a.Expressions, p.label(series)+".v")
		if column < 0 || len(a.Values[column]) != p.each {
			return fmt.Errorf("%s is missing or short", p.label(series))
		}
		for point, value := range a.Values[column] {
			if err := p.checkPoint(series, point, a.Timestamps[point], value); err != nil {
				return err
			}
		}
	}
	return nil
}
