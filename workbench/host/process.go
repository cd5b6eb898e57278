package host

import (
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/grafana/grafana-plugin-sdk-go/backend/grpcplugin"
	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

// Options are the optional parts of starting a plugin.
type Options struct {
	// Env holds NAME=value pairs for the process. Like Grafana, the host does not pass on its own environment.
	Env []string
	// Log receives the plugin's log, one JSON line an entry, and its panics.
	Log io.Writer
}

// Plugin is a running backend. It implements the SDK's handler interfaces, and is safe for concurrent use.
type Plugin struct {
	process     *plugin.Client
	pid         int
	log         *logTail
	data        grpcplugin.DataClient
	diagnostics grpcplugin.DiagnosticsClient
	resource    grpcplugin.ResourceClient
	stream      grpcplugin.StreamClient
}

// Load starts the backend of the built plugin in dir.
func Load(dir string, options Options) (*Plugin, error) {
	manifest, err := ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	return Start(manifest.Binary(dir), options)
}

// Start runs a backend binary and completes the handshake with it.
func Start(binary string, options Options) (*Plugin, error) {
	binary, err := filepath.Abs(binary)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(binary); err != nil {
		return nil, fmt.Errorf("The plugin's backend is missing. Run `npm run build` first: %w", err)
	}
	command := exec.Command(binary)
	command.Env = append(inheritedEnv(), options.Env...)
	endWithParent(command)

	p := &Plugin{log: &logTail{forward: options.Log}}
	p.process = plugin.NewClient(clientConfig(command, p.log))
	if err := p.connect(); err != nil {
		p.Close()
		return nil, fmt.Errorf("The plugin's backend %s did not start: %w\n%s", binary, err, p.Log())
	}
	p.pid = command.Process.Pid
	return p, nil
}

func clientConfig(command *exec.Cmd, log io.Writer) *plugin.ClientConfig {
	return &plugin.ClientConfig{
		Cmd:         command,
		SkipHostEnv: true,
		HandshakeConfig: plugin.HandshakeConfig{
			ProtocolVersion:  grpcplugin.ProtocolVersion,
			MagicCookieKey:   grpcplugin.MagicCookieKey,
			MagicCookieValue: grpcplugin.MagicCookieValue,
		},
		VersionedPlugins: map[int]plugin.PluginSet{grpcplugin.ProtocolVersion: {
			"data":        &grpcplugin.DataGRPCPlugin{},
			"diagnostics": &grpcplugin.DiagnosticsGRPCPlugin{},
			"resource":    &grpcplugin.ResourceGRPCPlugin{},
			"stream":      &grpcplugin.StreamGRPCPlugin{},
		}},
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		// Grafana's side takes just under 2 GiB either way. The 16 MiB limit on requests is the SDK's, in the plugin.
		GRPCDialOptions: []grpc.DialOption{grpc.WithDefaultCallOptions(
			grpc.MaxCallRecvMsgSize(math.MaxInt32), grpc.MaxCallSendMsgSize(math.MaxInt32),
		)},
		Logger:     hclog.NewNullLogger(),
		Stderr:     log,
		SyncStdout: log,
		SyncStderr: log,
	}
}

// inheritedEnv is what any process needs to open a socket and a temporary file.
func inheritedEnv() []string {
	var env []string
	for _, name := range []string{"TMPDIR", "TEMP", "TMP", "SystemRoot"} {
		if value, ok := os.LookupEnv(name); ok {
			env = append(env, name+"="+value)
		}
	}
	return env
}

func (p *Plugin) connect() error {
	client, err := p.process.Client()
	if err != nil {
		return err
	}
	if p.data, err = dispense[grpcplugin.DataClient](client, "data"); err != nil {
		return err
	}
	if p.diagnostics, err = dispense[grpcplugin.DiagnosticsClient](client, "diagnostics"); err != nil {
		return err
	}
	if p.resource, err = dispense[grpcplugin.ResourceClient](client, "resource"); err != nil {
		return err
	}
	p.stream, err = dispense[grpcplugin.StreamClient](client, "stream")
	return err
}

func dispense[T any](client plugin.ClientProtocol, name string) (service T, err error) {
	dispensed, err := client.Dispense(name)
	if err != nil {
		return service, err
	}
	service, ok := dispensed.(T)
	if !ok {
		return service, fmt.Errorf("the %s service has the unexpected type %T", name, dispensed)
	}
	return service, nil
}

// PID is the id of the plugin's process.
func (p *Plugin) PID() int { return p.pid }

// Exited reports whether the process has ended, as it does on a panic that nothing recovers.
func (p *Plugin) Exited() bool { return p.process.Exited() }

// Log is the latest few megabytes of what the plugin has logged.
func (p *Plugin) Log() string { return p.log.String() }

// Close asks the process to end, kills it if it does not, and waits for it.
func (p *Plugin) Close() { p.process.Kill() }
