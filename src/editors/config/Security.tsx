import { config } from '@grafana/runtime';
import React from 'react';

import { isOn } from '../../model';
import { FlagSetting, PemSetting, Section, TextSetting } from './fields';
import { settingsFromAddress } from './fromAddress';
import { effectiveAddress, type SectionProps } from './settings';

const CERTIFICATE = '-----BEGIN CERTIFICATE-----';

export function Security(props: SectionProps) {
  const { tls, tlsSkipVerify, tlsAuthWithCACert, tlsAuth, enableSecureSocksProxy } = props.options.jsonData;
  const byUrl = settingsFromAddress(effectiveAddress(props.options)).tls;
  // Certificates turn TLS on unless it is switched off.
  const inForce = byUrl || isOn(tls, isOn(tlsAuthWithCACert) || isOn(tlsAuth));
  // What is switched on stays in sight, so that it can be switched off.
  const showsTls = byUrl || [tls, tlsSkipVerify, tlsAuthWithCACert, tlsAuth].some((flag) => isOn(flag));

  return (
    <Section title="Security">
      <FlagSetting
        {...props}
        name="tls"
        label="Use TLS"
        value={inForce}
        description={
          byUrl
            ? 'The address turns TLS on. To turn it off, remove use_ssl from there.'
            : 'For a server that has enable_thrift_ssl on. Without TLS, the password travels in the clear.'
        }
      />
      {showsTls && (
        <>
          <TextSetting
            {...props}
            name="serverName"
            label="Server name"
            description="The name in the server’s certificate, if it is not the host in the address."
          />
          <FlagSetting
            {...props}
            name="tlsSkipVerify"
            label="Skip certificate checks"
            description="Trusts any server. For trials only."
          />
          <FlagSetting {...props} name="tlsAuthWithCACert" label="Trust a private authority" />
          {isOn(tlsAuthWithCACert) && (
            <PemSetting {...props} name="tlsCACert" label="CA certificate" placeholder={CERTIFICATE} />
          )}
          <FlagSetting {...props} name="tlsAuth" label="Log in with a certificate too" />
          {isOn(tlsAuth) && (
            <>
              <PemSetting {...props} name="tlsClientCert" label="Client certificate" placeholder={CERTIFICATE} />
              <PemSetting {...props} name="tlsClientKey" label="Client key" placeholder="A private key in PEM form" />
            </>
          )}
        </>
      )}
      {(config.secureSocksDSProxyEnabled || isOn(enableSecureSocksProxy)) && (
        <FlagSetting
          {...props}
          name="enableSecureSocksProxy"
          label="Secure SOCKS proxy"
          description="Reaches IoTDB through the proxy that Grafana is set up with, as for private data source connect."
        />
      )}
    </Section>
  );
}
