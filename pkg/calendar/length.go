package calendar

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

var stepPart = regexp.MustCompile(`^(\d+(?:\.\d+)?|\.\d+)\s*(\pL+)\s*(?:and\s+)?`)

var units = unitsByName(map[string]Step{
	"ms msec millisecond milliseconds 毫秒": {Millis: 1},
	"s sec secs second seconds 秒 秒钟":      {Millis: 1000},
	"m min mins minute minutes 分 分钟":      {Millis: minute},
	"h hr hrs hour hours 时 小时 个小时":        {Millis: hour},
	"d day days 天 日":                      {Millis: Day},
	"w wk week weeks 周 星期 个星期":            {Millis: week},
	"mo month months 月 个月":                {Months: 1},
	"quarter quarters 季度 个季度":             {Months: 3},
	"y yr year years 年":                   {Months: 12},
})

func unitsByName(bySpellings map[string]Step) map[string]Step {
	byName := map[string]Step{}
	for spellings, unit := range bySpellings {
		for name := range strings.FieldsSeq(spellings) {
			byName[name] = unit
		}
	}
	return byName
}

// ParseStep reads a length such as 500ms, 1h30m, 1mo, 1M, 8 hours or 15分钟. A
// leading minus makes it negative, which suits an offset.
func ParseStep(text string) (Step, error) {
	invalid := messages.NotALength.With(text)
	rest, negative := strings.CutPrefix(strings.TrimSpace(keyboard.Plain(text)), "-")
	if rest = strings.TrimSpace(strings.TrimPrefix(rest, "+")); rest == "0" {
		return Step{}, nil
	}
	if unit, isHalf := strings.CutPrefix(rest, "半"); isHalf {
		rest = "0.5" + unit
	}
	var months, millis float64
	for first := true; first || rest != ""; first = false {
		part := stepPart.FindStringSubmatch(rest)
		if part == nil {
			return Step{}, invalid
		}
		if part[2] == "M" {
			part[2] = "mo"
		}
		unit, known := units[strings.ToLower(part[2])]
		count, err := strconv.ParseFloat(part[1], 64)
		if !known || err != nil {
			return Step{}, invalid
		}
		months += count * float64(unit.Months)
		millis += count * float64(unit.Millis)
		rest = rest[len(part[0]):]
	}
	if months != math.Trunc(months) || math.Abs(millis-math.Round(millis)) > 1e-6 || (months > 0 && millis > 0) ||
		months*30*Day+millis > longest {
		return Step{}, invalid
	}
	if negative {
		months, millis = -months, -millis
	}
	return Step{Months: int(months), Millis: int64(math.Round(millis))}, nil
}

// timeOfDay matches the hour, minute, second and am or pm. A bare number matches too, and is refused.
var timeOfDay = regexp.MustCompile(`(?i)^([01]?\d|2[0-3])\s*(?:[:点]\s*(?:([0-5]\d)分?(?::([0-5]\d))?)?)?\s*([ap]m)?$`)

// ParseOffset reads where buckets start: a length, or a time of day such as 06:00, 6 am or 6点. Other fields take no
// time of day, because a length of 15:00 may mean hours or minutes.
func ParseOffset(text string) (Step, error) {
	parts := timeOfDay.FindStringSubmatch(strings.TrimSpace(keyboard.Plain(text)))
	if parts == nil || parts[0] == parts[1] {
		return ParseStep(text)
	}
	number := func(i int) int64 {
		n, _ := strconv.ParseInt(parts[i], 10, 64) // A missing part is 0.
		return n
	}
	hours := number(1)
	switch strings.ToLower(parts[4]) {
	case "am":
		if hours > 12 {
			return ParseStep(text)
		}
		hours %= 12
	case "pm":
		hours = hours%12 + 12
	}
	return Step{Millis: hours*hour + number(2)*minute + number(3)*1000}, nil
}
