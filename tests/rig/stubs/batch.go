package stubs

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const batchRows = 2000

// InsertBySQL is Insert for 1.0.1, which cannot encode its own answer to a tablet.
func (s *Session) InsertBySQL(device, measurement string, times []int64, values any) error {
	c, err := sizedColumn(measurement, values, len(times))
	if err != nil {
		return err
	}
	// The series may exist already. If it is missing for another reason, the insert says so.
	_ = s.Exec(fmt.Sprintf("create timeseries %s.%s with datatype=%s, encoding=PLAIN", device, measurement, typeNames[c.dataType]))
	for chunk := range slices.Chunk(slices.DeleteFunc(inTimeOrder(times), c.isNull), batchRows) {
		tuples := make([]string, len(chunk))
		for i, row := range chunk {
			tuples[i] = fmt.Sprintf("(%d,%s)", times[row], literal(c.value(row)))
		}
		statement := fmt.Sprintf("insert into %s(timestamp,%s) values %s", device, measurement, strings.Join(tuples, ","))
		if err := s.Batch([]string{statement}); err != nil {
			return err
		}
	}
	return nil
}

func literal(value any) string {
	switch value := value.(type) {
	case string:
		return "'" + strings.ReplaceAll(value, "'", "''") + "'"
	case float32:
		return strconv.FormatFloat(float64(value), 'f', -1, 32)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}
