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

// isNear allows for the order in which a sum was taken. NaN is near nothing.
func isNear(got, want float64) bool { return math.Abs(got-want) <= 1e-9*max(1, math.Abs(want)) }

// checkValues holds that one series has exactly these values.
func checkValues(frames data.Frames, want map[int]float64) error {
	got, err := oneSeries(frames)
	if err == nil && len(got) != len(want) {
		return fmt.Errorf("%d values, not %d", len(got), len(want))
	}
	for second, value := range got {
		if wanted, has := want[second]; !has || !isNear(value.(float64), wanted) {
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

// daily holds that one series has a value for each day, or each part of a day, in the range.
// It keeps the values that it has worked out, since a year's take a second.
func daily(valueOf func(day span) float64) func(data.Frames, span) error {
	known := map[span]float64{}
	return func(frames data.Frames, within span) error {
		want := map[int]float64{}
		for start := within.from / secondsPerDay * secondsPerDay; start < within.to; start += secondsPerDay {
			day := span{max(start, within.from), min(start+secondsPerDay, within.to)}
			if _, has := known[day]; !has {
				known[day] = valueOf(day)
			}
			want[start] = known[day]
		}
		return checkValues(frames, want)
	}
}

func always(int) bool { return true }

// total adds up a value over the seconds that count.
func total(within span, counts func(second int) bool, valueAt func(second int) float64) (sum float64) {
	for second := within.from; second < within.to; second++ {
		if counts(second) {
			sum += valueAt(second)
		}
	}
	return sum
}

func area(within span) float64 { return total(within, always, waveAt) }

func mean(counts func(second int) bool) func(span) float64 {
	return func(within span) float64 {
		return total(within, counts, waveAt) / total(within, counts, func(int) float64 { return 1 })
	}
}

// rise is the meter's. The plant's last second has no later reading.
func (p plant) rise(counts func(second int) bool) func(span) float64 {
	return func(within span) float64 {
		within.to = min(within.to, p.seconds-1)
		return total(within, counts, func(second int) float64 { return meterAt(second+1) - meterAt(second) })
	}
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

// forEach holds each device's series to a check.
func (p plant) forEach(check func(data.Frames, span) error) func(data.Frames, span) error {
	return func(frames data.Frames, within span) (err error) {
		if len(frames) != p.devices {
			return fmt.Errorf("%d series, not %d", len(frames), p.devices)
		}
		for i := 0; i < len(frames) && err == nil; i++ {
			err = check(frames[i:i+1], within)
		}
		return err
	}
}
