// Package private starts a real IoTDB for one test, which may kill and restart its nodes.
package private
