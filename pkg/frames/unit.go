package frames

// GrafanaUnit passes a unit on as it was written: Grafana shows one that it does not
// know as a suffix. But to Grafana, m is minutes.
func GrafanaUnit(unit string) string {
	if unit == "m" {
		return "lengthm"
	}
	return unit
}
