package settings

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"net"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// security is how the connection is protected and routed.
type security struct {
	tls, skipVerify, withCA, clientAuth bool
	serverName                          string
	proxy                               bool
	proxyUser                           string
}

func readSecurity(data *stored, useSSL bool) security {
	s := security{
		skipVerify: data.flag("tlsSkipVerify", false),
		withCA:     data.flag("tlsAuthWithCACert", false),
		clientAuth: data.flag("tlsAuth", false),
		serverName: data.text("serverName"),
		proxy:      data.flag("enableSecureSocksProxy", false),
		proxyUser:  data.text("secureSocksProxyUsername"),
	}
	// Certificates ask for TLS unless it is turned off in so many words. tlsSkipVerify
	// does not: the official plugin's users set it for the REST service.
	s.tls = data.flag("tls", s.withCA || s.clientAuth) || useSSL
	return s
}

// Client returns the client's configuration. ctx must carry Grafana's own, which has the proxy's.
func (s Settings) Client(ctx context.Context) (iotdb.Config, error) {
	secrets := s.secrets()
	config := iotdb.Config{
		Addresses: s.Addresses, Username: s.Username, Password: secrets.password,
		Protocol: s.protocol, Version: s.version, MaxConnections: s.MaxConnections, Timeout: s.Timeout,
		Name: secrets.instance.UID, Log: backend.Logger.With("dsUid", secrets.instance.UID),
	}
	var err error
	if s.security.tls {
		if config.TLS, err = s.security.tlsConfig(secrets.instance.DecryptedSecureJSONData); err != nil {
			return iotdb.Config{}, err
		}
	}
	if s.security.proxy {
		if config.Dial, err = s.security.proxyDialer(ctx, secrets.instance); err != nil {
			return iotdb.Config{}, err
		}
	}
	return config, nil
}

func (s security) tlsConfig(secure map[string]string) (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12, ServerName: s.serverName, InsecureSkipVerify: s.skipVerify}
	if s.withCA {
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM([]byte(secure["tlsCACert"])) {
			return nil, messages.BadCACertificate
		}
	}
	if s.clientAuth {
		certificate, err := tls.X509KeyPair([]byte(secure["tlsClientCert"]), []byte(secure["tlsClientKey"]))
		if err != nil {
			return nil, messages.BadClientCertificate.With(err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	return config, nil
}

type dialFunc = func(ctx context.Context, network, address string) (net.Conn, error)

// proxyDialer returns nil, for a direct connection, where Grafana has no proxy: its own data sources do the same.
func (s security) proxyDialer(ctx context.Context, instance backend.DataSourceInstanceSettings) (dialFunc, error) {
	// The SDK takes "true" for false and panics on a user name that is a number, so it gets clean values.
	clean := map[string]any{"enableSecureSocksProxy": true}
	if s.proxyUser != "" {
		clean["secureSocksProxyUsername"] = s.proxyUser
	}
	instance.JSONData, _ = json.Marshal(clean)
	client, err := instance.ProxyClient(ctx)
	if err != nil {
		return nil, proxyError(err)
	}
	if !client.SecureSocksProxyEnabled() {
		return nil, nil
	}
	dialer, err := client.NewSecureSocksProxyContextDialer()
	if err != nil {
		return nil, proxyError(err)
	}
	withContext, ok := dialer.(interface {
		DialContext(ctx context.Context, network, address string) (net.Conn, error)
	})
	if !ok {
		return nil, proxyError(errors.New("its dialer takes no context"))
	}
	return withContext.DialContext, nil
}

func proxyError(err error) error {
	return messages.BadSOCKSProxy.With(err)
}
