import { t } from '@grafana/i18n';
import { config } from '@grafana/runtime';
import React from 'react';

import { isOn } from '../../model';
import { FlagSetting, PemSetting, Section, TextSetting } from './fields';
import { effectiveAddress, type SectionProps } from './settings';
import { isHostName, isIpAddress } from './values';

const CERTIFICATE = '-----BEGIN CERTIFICATE-----';

export function Security(props: SectionProps) {
  const { tls, tlsSkipVerify, tlsAuthWithCACert, tlsAuth, enableSecureSocksProxy } = props.options.jsonData;
  const byUrl = isOn(effectiveAddress(props.options).values.use_ssl);
  // Certificates turn TLS on unless it is switched off.
  const inForce = byUrl || isOn(tls, isOn(tlsAuthWithCACert) || isOn(tlsAuth));
  // What is switched on stays in sight, so that it can be switched off.
  const showsTls = byUrl || [tls, tlsSkipVerify, tlsAuthWithCACert, tlsAuth].some((flag) => isOn(flag));

  return (
    <Section title={t('security.security', 'Security')}>
      <FlagSetting
        {...props}
        name="tls"
        label={t('security.use-tls', 'Use TLS')}
        value={inForce}
        description={
          byUrl
            ? t('security.address-turns-tls', 'The address turns TLS on. To turn it off, remove use_ssl from there.')
            : t(
                'security.for-server-that',
                'For a server that has enable_thrift_ssl on. Without TLS, the password is sent unencrypted.'
              )
        }
      />
      {showsTls && (
        <>
          <TextSetting
            {...props}
            name="serverName"
            isValid={(name) => isHostName(name) || isIpAddress(name)}
            advice={t('security.enter-only-host', 'Enter only a host name, such as iotdb.example.com.')}
            label={t('security.server-name', 'Server name')}
            description={t(
              'security.name-in-server',
              'The name in the server’s certificate, if it is not the host in the address.'
            )}
          />
          <FlagSetting
            {...props}
            name="tlsSkipVerify"
            label={t('security.skip-certificate-checks', 'Skip certificate checks')}
            description={t('security.trusts-any-server', 'Trusts any server. For trials only.')}
          />
          <FlagSetting
            {...props}
            name="tlsAuthWithCACert"
            label={t('security.trust-private-authority', 'Trust a private authority')}
          />
          {isOn(tlsAuthWithCACert) && (
            <PemSetting
              {...props}
              name="tlsCACert"
              label={t('security.ca-certificate', 'CA certificate')}
              placeholder={CERTIFICATE}
            />
          )}
          <FlagSetting {...props} name="tlsAuth" label={t('security.log-in-with', 'Log in with a certificate too')} />
          {isOn(tlsAuth) && (
            <>
              <PemSetting
                {...props}
                name="tlsClientCert"
                label={t('security.client-certificate', 'Client certificate')}
                placeholder={CERTIFICATE}
              />
              <PemSetting
                {...props}
                name="tlsClientKey"
                label={t('security.client-key', 'Client key')}
                placeholder={t('security.private-key-in', 'A private key in PEM form')}
              />
            </>
          )}
        </>
      )}
      {(config.secureSocksDSProxyEnabled || isOn(enableSecureSocksProxy)) && (
        <FlagSetting
          {...props}
          name="enableSecureSocksProxy"
          label={t('security.secure-socks-proxy', 'Secure SOCKS proxy')}
          description={t(
            'security.reaches-iotdb-through',
            'Reaches IoTDB through the proxy that Grafana is set up with, as for private data source connect.'
          )}
        />
      )}
    </Section>
  );
}
