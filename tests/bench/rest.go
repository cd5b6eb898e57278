package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
)

// restRead is the same statement through IoTDB's REST service. It decodes the JSON and builds no frames,
// so a plugin on that path has more work still to do.
func restRead(address string, p points) contender {
	c := contender{name: restName, run: func() (answer, error) {
		route, request := "/rest/v2/query", map[string]any{"sql": p.rawStatement(), "row_limit": p.series*p.each + 1}
		var decoded interface{ check(points) error } = &restColumns{}
		if p.table {
			route, request["database"], decoded = "/rest/table/v1/query", database, &restRows{}
		}
		body, err := post("http://"+address+route, request)
		if err != nil {
			return answer{}, err
		}
		return answer{bytes: len(body), check: func() error { return decoded.check(p) }}, json.Unmarshal(body, decoded)
	}}
	// These take seconds each, and no target rests on them.
	if values := p.series * p.each; values >= 10_000_000 {
		c.most = 1
	} else if values >= 1_000_000 {
		c.most = 3
	}
	return c
}

func post(url string, body any) ([]byte, error) {
	text, err := json.Marshal(body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequest(http.MethodPost, url, bytes.NewReader(text))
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

// restColumns is the tree model's answer.
type restColumns struct {
	Message     string
	Expressions []string
	Timestamps  []int64
	Values      [][]float64
}

func (a *restColumns) check(p points) error {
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

// restRows is the table model's answer: a time, a device and a value in each row.
type restRows struct {
	Message string
	Values  [][3]any
}

func (a *restRows) check(p points) error {
	if len(a.Values) != p.series*p.each {
		return fmt.Errorf("%d rows, not %d. %s", len(a.Values), p.series*p.each, a.Message)
	}
	byLabel := map[any]int{}
	for series := range p.series {
		byLabel[p.label(series)] = series
	}
	seen := make([]int, p.series)
	for _, row := range a.Values {
		millis, _ := row[0].(float64)
		value, _ := row[2].(float64)
		series := byLabel[row[1]]
		if err := p.checkPoint(series, seen[series], int64(millis), value); err != nil {
			return err
		}
		seen[series]++
	}
	return nil
}
