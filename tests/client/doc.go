// Package client tests the plugin's IoTDB client against real servers, without the binary around it.
package client
