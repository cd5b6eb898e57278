package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func (s *server) verify(ctx context.Context, c testCase) error {
	r := rig.Millis(start, start+readings*step-1)
	r.Alert, r.MaxDataPoints = c.kind == "alert", 100
	request, err := r.Build(s.source, c.query)
	if err != nil {
		return err
	}
	responses, err := s.process.QueryData(ctx, request)
	if err != nil {
		return err
	}
	response := responses.Responses["A"]
	switch {
	case response.Error != nil:
		return response.Error
	case c.kind == "variable":
		return compare(valuesOf(response.Frames[0]), []any{"a", "b"})
	case len(response.Frames) != len(devices):
		return fmt.Errorf("%d series in place of %d", len(response.Frames), len(devices))
	}
	for i, frame := range response.Frames {
		if c.kind == "downsampled" {
			err = verifyDownsampled(frame, readingsOf(devices[i]))
		} else {
			err = compare(valuesOf(frame), c.want(readingsOf(devices[i])))
		}
		if err != nil {
			return fmt.Errorf("device %s: %w", devices[i], err)
		}
	}
	return nil
}

// valuesOf returns a frame's last column, with every number as a float64.
func valuesOf(frame *data.Frame) (values []any) {
	for _, row := range rig.Rows(frame).Rows {
		value := row[len(row)-1]
		if count, isCount := value.(int64); isCount {
			value = float64(count)
		}
		values = append(values, value)
	}
	return values
}

func compare(got, want []any) error {
	if len(got) != len(want) {
		return fmt.Errorf("%d values in place of %d", len(got), len(want))
	}
	for i := range want {
		a, gotNumber := got[i].(float64)
		b, wantNumber := want[i].(float64)
		near := gotNumber && wantNumber && math.Abs(a-b) <= 1e-9*max(1, math.Abs(b))
		if !near && got[i] != want[i] {
			return fmt.Errorf("value %d is %v in place of %v", i+1, got[i], want[i])
		}
	}
	return nil
}

func verifyDownsampled(frame *data.Frame, all []reading) error {
	values := valuesOf(frame)
	if len(values) > 400 || !slices.Contains(values, any(slices.Min(temps(all)))) || !slices.Contains(values, any(slices.Max(temps(all)))) {
		return fmt.Errorf("the %d points are too many, or lack an extreme", len(values))
	}
	for row, value := range values {
		at := frame.At(0, row).(time.Time).UnixMilli()
		if !slices.ContainsFunc(all, func(r reading) bool { return r.at == at && r.temp == value }) {
			return fmt.Errorf("%v at %d was never written", value, at)
		}
	}
	return nil
}
