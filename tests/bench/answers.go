package main

import (
	"fmt"
	"math"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// bySecond gives a series' values, without nulls, by their second.
func bySecond(frame *data.Frame) map[int]any {
	values := map[int]any{}
	for row := range frame.Rows() {
		if value, known := frame.Fields[1].ConcreteAt(row); known {
			values[int((frame.Fields[0].At(row).(time.Time).UnixMilli()-firstMilli)/1000)] = value
		}
	}
	return values
}

func oneSeries(frames data.Frames) (map[int]any, error) {
	if len(frames) != 1 || frames[0].Rows() == 0 {
		return nil, fmt.Errorf("%d frames, and not one series with points", len(frames))
	}
	return bySecond(frames[0]), nil
}

// checkValues holds that one series has exactly these values.
func checkValues(frames data.Frames, want map[int]float64) error {
	got, err := oneSeries(frames)
	if err == nil && len(got) != len(want) {
		return fmt.Errorf("%d values, not %d", len(got), len(want))
	}
	for second, value := range got {
		if wanted, has := want[second]; !has || math.Abs(value.(float64)-wanted) > 1e-6 {
			return fmt.Errorf("%v at second %d, not %v", value, second, wanted)
		}
	}
	return err
}

// increases adds the rises of some meters that run for some seconds to buckets of a length.
func increases(buckets map[int]float64, length, meters, seconds int) map[int]float64 {
	for start := 0; start < seconds-1; start += length {
		buckets[start] += float64(meters) * (meterAt(min(start+length, seconds-1)) - meterAt(start))
	}
	return buckets
}

func checkIncrease(frames data.Frames, within span) error {
	return checkValues(frames, increases(map[int]float64{}, secondsPerDay, 1, within.to))
}

func (p plant) checkTotalIncrease(frames data.Frames, _ span) error {
	return checkValues(frames, increases(increases(map[int]float64{}, 5, 1, p.chatty), 5, p.devices-1, p.seconds))
}

func checkLastSpike(frames data.Frames, within span) error {
	second := within.to - 1
	for !isSpike(second) {
		second--
	}
	return checkValues(frames, map[int]float64{second: waveAt(second)})
}

// checkCarried is for a range that starts a minute after the last point's second.
func checkCarried(frames data.Frames, within span) error {
	return checkValues(frames, map[int]float64{within.from: waveAt(within.from - 61)})
}

func checkRunningMeans(frames data.Frames, within span) error {
	sums, counts := map[int]float64{}, map[int]float64{}
	for day := within.from / secondsPerDay * secondsPerDay; day < within.to; day += secondsPerDay {
		sum, count := 0.0, 0.0
		for second := max(day, within.from); second < min(day+secondsPerDay, within.to); second++ {
			if isRunning(second) {
				sum, count = sum+waveAt(second), count+1
			}
		}
		sums[day], counts[day] = sum, count
	}
	for day := range sums {
		sums[day] /= counts[day]
	}
	return checkValues(frames, sums)
}

// checkReal holds that a series has only points that were written, its last one among them, and fits the panel.
func checkReal[T comparable](got map[int]any, within span, valueAt func(int) T) error {
	for second, value := range got {
		if second < within.from || second >= within.to || value != any(valueAt(second)) {
			return fmt.Errorf("%v at second %d was not written in the range", value, second)
		}
	}
	if got[within.from] == nil || got[within.to-1] == nil || len(got) > 4*pixels {
		return fmt.Errorf("%d points, which must fit the panel and hold the first and the last", len(got))
	}
	return nil
}

func checkSpikes(frames data.Frames, within span) error {
	got, err := oneSeries(frames)
	if err != nil {
		return err
	}
	// Spikes that share a pixel give one point.
	for second := 777; second < within.to && within.to/pixels < spikeEvery/2; second += spikeEvery {
		if got[second] == nil {
			return fmt.Errorf("the spike at second %d is lost", second)
		}
	}
	return checkReal(got, within, waveAt)
}

func checkStates[T comparable](valueAt func(int) T) func(data.Frames, span) error {
	return func(frames data.Frames, within span) error {
		got, err := oneSeries(frames)
		if err != nil {
			return err
		}
		if changes := (within.to - within.from) / 1500; len(got) < min(changes, pixels) {
			return fmt.Errorf("%d points for %d changes", len(got), changes)
		}
		return checkReal(got, within, valueAt)
	}
}

// checkEach holds that every device has a series, which check accepts.
func (p plant) checkEach(frames data.Frames, check func(*data.Frame) error) error {
	seen := map[string]bool{}
	for _, frame := range frames {
		if frame.Rows() == 0 {
			continue
		}
		seen[frame.Fields[1].Labels["device"]] = true
		if err := check(frame); err != nil {
			return err
		}
	}
	if len(seen) != p.devices {
		return fmt.Errorf("%d of %d devices", len(seen), p.devices)
	}
	return nil
}

func checkEvery(frame *data.Frame, within span, valueAt func(int) float64) error {
	if frame.Rows() != within.to-within.from {
		return fmt.Errorf("%d points, not %d", frame.Rows(), within.to-within.from)
	}
	return checkReal(bySecond(frame), within, valueAt)
}

// checkFrom holds that each device has all its points from a second on.
func (p plant) checkFrom(second int) func(data.Frames, span) error {
	return func(frames data.Frames, _ span) error {
		return p.checkEach(frames, func(frame *data.Frame) error { return checkEvery(frame, span{second, p.seconds}, waveAt) })
	}
}

func (p plant) checkChatty(frames data.Frames, within span) error {
	return p.checkEach(frames, func(frame *data.Frame) error {
		if frame.Fields[1].Labels["device"] == "d0" {
			return checkReal(bySecond(frame), within, meterAt)
		}
		return checkEvery(frame, span{0, p.seconds}, meterAt)
	})
}
