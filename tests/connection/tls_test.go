package connection

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

type identity struct {
	tls.Certificate
	certPEM, keyPEM string
}

// issue makes a certificate for a host name, or without an issuer a CA.
func issue(t *testing.T, name string, issuer *identity) *identity {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	require.NoError(t, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, DNSNames: []string{name}, NotAfter: time.Now().Add(time.Hour),
		IsCA: issuer == nil, BasicConstraintsValid: true,
	}
	parent, signer := template, any(key)
	if issuer != nil {
		parent, signer = issuer.Leaf, issuer.PrivateKey
	}
	certDER, err := x509.CreateCertificate(rand.Reader, template, parent, &key.PublicKey, signer)
	require.NoError(t, err)
	keyDER, err := x509.MarshalPKCS8PrivateKey(key)
	require.NoError(t, err)
	id := &identity{
		certPEM: string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certDER})),
		keyPEM:  string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER})),
	}
	id.Certificate, err = tls.X509KeyPair([]byte(id.certPEM), []byte(id.keyPEM))
	require.NoError(t, err)
	return id
}

func serverTLS(server, clientCA *identity) *tls.Config {
	config := &tls.Config{Certificates: []tls.Certificate{server.Certificate}}
	if clientCA != nil {
		config.ClientAuth, config.ClientCAs = tls.RequireAndVerifyClientCert, x509.NewCertPool()
		config.ClientCAs.AddCert(clientCA.Leaf)
	}
	return config
}

// IoTDB 2.0.1 cannot ask for client certificates, so TLS ends in front of it here.
// The restart test in tests/faults uses the server's own TLS.
func TestTLS(t *testing.T) {
	t.Parallel()
	ca := issue(t, "ca", nil)
	server, client, stranger := issue(t, "iotdb.test", ca), issue(t, "grafana", ca), issue(t, "grafana", issue(t, "ca", nil))
	endpoint := func(clientCA *identity) string {
		return relay.Serve(t, tls.NewListener(relay.Listen(t), serverTLS(server, clientCA)), rig.V2Micro.Address).Address
	}
	open, mutual := endpoint(nil), endpoint(ca)
	trusting := rig.JSON{"tls": true, "tlsAuthWithCACert": true, "serverName": "iotdb.test"}
	device := rig.Prefix(t) + ".d"
	rig.V2Micro.Insert(t, device, "v", []int64{1000}, []float64{2.5})

	for _, c := range []struct {
		name, address string
		jsonData      rig.JSON
		client        *identity
		cause         string
	}{
		{"private CA", open, trusting, nil, ""},
		{"client certificate", mutual, trusting, client, ""},
		{"use_ssl without verifying", "jdbc:iotdb://" + open + "/?use_ssl=true", rig.JSON{"tlsSkipVerify": "true"}, nil, ""},
		{"unknown CA", open, rig.JSON{"tls": true, "serverName": "iotdb.test"}, nil, "Add the CA certificate"},
		{"wrong name", open, rig.JSON{"tls": true, "tlsAuthWithCACert": true}, nil, "set the server name"},
		{"no client certificate", mutual, trusting, nil, "client certificate"},
		{"a stranger's client certificate", mutual, trusting, stranger, "client certificate"},
		{"TLS off", open, nil, nil, "expects TLS"},
		// IoTDB takes a handshake for the size of a frame, sets 350 MB aside and waits. A silent port does as well.
		{"a plain port", portThat(t, says("")), rig.JSON{"tls": true, "timeout": 1}, nil, "Check that this port uses TLS"},
	} {
		t.Run(c.name, func(t *testing.T) {
			settings := rig.V2.Settings(c.jsonData, rig.JSON{"address": c.address, "tlsAuth": c.client != nil})
			settings.Secure["tlsCACert"] = ca.certPEM
			if c.client != nil {
				settings.Secure["tlsClientCert"], settings.Secure["tlsClientKey"] = c.client.certPEM, c.client.keyPEM
			}
			d := rig.OpenWith(t, settings)
			if c.cause != "" {
				requireFailing(t, d, c.cause)
				return
			}
			requireHealthy(t, d)
			require.Equal(t, []float64{2.5}, rig.One(t, d.Query(rig.Millis(0, 1), rig.JSON{"sql": "select v from " + device})).Floats())
		})
	}
}
