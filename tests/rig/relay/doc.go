// Package relay stands between a client and a real server and sees each Thrift
// call, so that a test can count round trips and connections, and put a fault
// at an exact point of the conversation.
package relay
