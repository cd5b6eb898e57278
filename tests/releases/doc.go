// Package releases tests the plugin against the IoTDB releases that cannot be started here: with their
// real parsers, and with a scripted server that sends what they send.
package releases
