package rig

import (
	"context"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

const packetPatience = 45 * time.Second

// Subscribe asks to join a live channel. Data is raw text or bytes, or a value to send as JSON.
func (d *DataSource) Subscribe(path string, data any) (*backend.SubscribeStreamResponse, error) {
	d.t.Helper()
	return d.Plugin.SubscribeStream(d.t.Context(), &backend.SubscribeStreamRequest{PluginContext: d.Context, Path: path, Data: d.encode(data)})
}

// Publish asks to write to a live channel, as an admin.
func (d *DataSource) Publish(path string, data any) (*backend.PublishStreamResponse, error) {
	d.t.Helper()
	return d.Plugin.PublishStream(d.t.Context(), &backend.PublishStreamRequest{PluginContext: d.as(Admin), Path: path, Data: d.encode(data)})
}

// Stream is a running live channel.
type Stream struct {
	// Packets holds the JSON of each packet. It is closed when the stream ends.
	Packets <-chan []byte
	source  *DataSource
	cancel  context.CancelFunc
	err     error
}

// Stream runs a channel as Grafana does for its first subscriber, until Stop or the end of the test.
func (d *DataSource) Stream(path string, data any) *Stream {
	d.t.Helper()
	ctx, cancel := context.WithCancel(d.t.Context())
	packets := make(chan []byte, 1024)
	s := &Stream{Packets: packets, source: d, cancel: cancel}
	request := &backend.RunStreamRequest{PluginContext: d.Context, Path: path, Data: d.encode(data)}
	go func() {
		defer close(packets)
		err := d.Plugin.RunStreamFunc(ctx, request, func(packet []byte) error {
			select {
			case packets <- packet:
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
		if ctx.Err() == nil {
			s.err = err
		}
	}()
	d.t.Cleanup(func() { _ = s.Stop() })
	return s
}

// Next waits for a packet. It fails the test if the stream ends or stays silent.
func (s *Stream) Next() []byte {
	t := s.source.t
	t.Helper()
	select {
	case packet, open := <-s.Packets:
		if !open {
			t.Fatalf("The stream ended: %v", s.err)
		}
		return packet
	case <-time.After(packetPatience):
		t.Fatalf("The stream sent nothing for %s.", packetPatience)
		return nil
	}
}

// Stop is the last viewer leaving. It returns the error with which the plugin had ended the stream, if it had.
func (s *Stream) Stop() error {
	s.cancel()
	for range s.Packets {
	}
	return s.err
}
