package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

func (p points) checkPoint(series, point int, millis int64, value float64) error {
	if millis != timeOf(point) || value != p.value(series, point) {
		return fmt.Errorf("%s has %v at %d, not %v at %d", p.label(series), value, millis, p.value(series, point), timeOf(point))
	}
	return nil
}

// eachPoint visits a series' frame in order.
func eachPoint(frame *data.Frame, visit func(row int, millis int64, value float64) error) error {
	if len(frame.Fields) != 2 || frame.Fields[0].Type() != data.FieldTypeTime {
		return errors.New("a frame is not a time and a value")
	}
	for row := range frame.Rows() {
		value, err := frame.Fields[1].FloatAt(row)
		if err != nil {
			return err
		}
		if err := visit(row, frame.Fields[0].PointerAt(row).(*time.Time).UnixMilli(), value); err != nil {
			return err
		}
	}
	return nil
}

// checkAll holds that the frames are exactly the points.
func (p points) checkAll(frames data.Frames) error {
	if len(frames) != p.series {
		return fmt.Errorf("%d frames for %d series", len(frames), p.series)
	}
	byDevice := map[string]*data.Frame{}
	for _, frame := range frames {
		if len(frame.Fields) > 1 {
			byDevice[frame.Fields[1].Labels["device"]] = frame
		}
	}
	for series := range p.series {
		frame := byDevice[p.label(series)]
		if frame == nil || frame.Rows() != p.each {
			return fmt.Errorf("%s is missing, or does not have %d points", p.label(series), p.each)
		}
		err := eachPoint(frame, func(row int, millis int64, value float64) error { return p.checkPoint(series, row, millis, value) })
		if err != nil {
			return err
		}
	}
	return nil
}

// checkReduced holds that one series' range, from a point on, was reduced as `auto` promises: real points in
// order, at most four a pixel, no wide gap, every spike, and the newest point where that is the highest.
func (p points) checkReduced(first int) func(data.Frames) error {
	last, widestGap := first+p.each-1, 10*p.each/pixels
	return func(frames data.Frames) error {
		if len(frames) != 1 || frames[0].Rows() > 4*pixels {
			return fmt.Errorf("the answer is not one series of at most %d points", 4*pixels)
		}
		kept, before := map[int]bool{}, first-1
		err := eachPoint(frames[0], func(_ int, millis int64, value float64) error {
			point := int((millis - firstMilli) / stepMillis)
			if point <= before || point > last || point-before > widestGap {
				return fmt.Errorf("point %d follows point %d, in the range %d to %d", point, before, first, last)
			}
			kept[point], before = true, point
			return p.checkPoint(0, point, millis, value)
		})
		if err != nil {
			return err
		}
		if last-before > widestGap || last >= p.each && before != last {
			return fmt.Errorf("the answer ends at point %d, and the range at %d", before, last)
		}
		// A spike may share its bucket with the higher points past the range.
		for point := first; point < p.each-widestGap; point++ {
			if isSpike(point) && !kept[point] {
				return fmt.Errorf("the spike at point %d is lost", point)
			}
		}
		return nil
	}
}
