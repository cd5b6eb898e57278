package aggregate

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// downsampled takes one row for each tick, and gives each pixel ten ticks.
func downsampled(values column.Column, maxStates int) (shown []string, isComplete bool) {
	rows := column.Points{Values: values}
	for i := range values.Len() {
		rows.Times = append(rows.Times, int64(i))
	}
	b := newBuckets(Downsampled(values.Type), values.Type, (rows.Len()+9)/10, &Options{MaxStates: maxStates})
	for i := range b.Len() {
		b.AddRows(i, &rows, 10*i, min(10*i+10, rows.Len()))
	}
	points, isComplete := b.Downsample(b)
	for row, at := range points.Times {
		text := "-"
		if !points.Values.IsNull(row) {
			text = points.Values.Text(row)
		}
		shown = append(shown, fmt.Sprint(at, ":", text))
	}
	return shown, isComplete
}

// digits makes a number of each digit, and a NaN of any other character.
func digits(text string) column.Column {
	values := column.Column{Type: column.Double}
	for _, digit := range text {
		number, err := strconv.ParseFloat(string(digit), 64)
		if err != nil {
			number = math.NaN()
		}
		values.Float64s = append(values.Float64s, number)
	}
	return values
}

func letters(text string) column.Column {
	return column.Column{Type: column.Text, Strings: strings.Split(text, "")}
}

func TestNumbersKeepTheirExtremesAndEnds(t *testing.T) {
	shown, _ := downsampled(digits("5559555155"+"5525555755"), 0)
	assert.Equal(t, strings.Fields("0:5 3:9 7:1 12:2 17:7 19:5"), shown)
}

func TestALineDoesNotCrossAGapFromASpike(t *testing.T) {
	shown, _ := downsampled(digits("5559555154"+"__________"+"6525555755"), 0)
	assert.Equal(t, strings.Fields("0:5 3:9 7:1 9:4 10:- 19:- 20:6 22:2 27:7 29:5"), shown)
}

func TestAPixelFullOfGapsHasFourPoints(t *testing.T) {
	shown, _ := downsampled(digits("5555555555"+"5_9_5_1_55"+"5555555555"), 0)
	assert.Equal(t, strings.Fields("0:5 9:5 11:- 12:9 16:1 17:- 20:5 29:5"), shown)
}

func TestStatesKeepEveryChangeThatFits(t *testing.T) {
	shown, isComplete := downsampled(letters("aababacaaa"+"aaaaaaaabb"), 20)
	assert.Equal(t, strings.Fields("0:a 2:b 3:a 4:b 5:a 6:c 7:a 18:b 19:b"), shown)
	assert.True(t, isComplete)
}

func TestTooManyChangesLeaveThreeInAPixel(t *testing.T) {
	shown, isComplete := downsampled(letters("ababababac"+"cccdcccccc"), 5)
	assert.Equal(t, strings.Fields("0:a 1:b 9:c 13:d 14:c 19:c"), shown)
	assert.True(t, isComplete)
}
