import { DataSourcePluginContextProvider, type DataSourceSettings } from '@grafana/data';
import { getBackendSrv, getDataSourceSrv, locationService, toDataQueryError } from '@grafana/runtime';
import { Alert, Button, ConfirmModal, Field, Input, LinkButton, Stack, type AlertVariant } from '@grafana/ui';
import { cloneDeep } from 'lodash';
import React, { useState, type FormEvent } from 'react';
import { useParams } from 'react-router-dom';
import { explorePath } from '../explore/address';
import { Await } from '../layout/Await';
import { Page } from '../layout/Page';
import { Section } from '../layout/Section';
import { importPlugin, type Plugin } from '../runtime/plugin';

const apiPath = (uid?: string) => `/api/datasources/uid/${uid}`;

export function DataSourcePage() {
  const { uid } = useParams();
  return (
    <Await key={uid} load={() => Promise.all([importPlugin(), getBackendSrv().get<DataSourceSettings>(apiPath(uid))])}>
      {([plugin, stored]) => <Settings plugin={plugin} stored={stored} />}
    </Await>
  );
}

function Settings({ plugin, stored }: { plugin: Plugin; stored: DataSourceSettings }) {
  const { uid, readOnly } = stored;
  const { ConfigEditor } = plugin.components;
  const [options, setOptions] = useState(stored);
  const [deleting, setDeleting] = useState(false);
  const [result, setResult] = useState<{ severity: AlertVariant; title: string }>();

  async function saveAndTest(event: FormEvent) {
    event.preventDefault();
    setResult({ severity: 'info', title: 'Testing…' });
    try {
      if (!readOnly) {
        // What comes back has no secrets, only which of them are set.
        setOptions((await getBackendSrv().put<{ datasource: DataSourceSettings }>(apiPath(uid), options)).datasource);
        await getDataSourceSrv().reload();
      }
      const { status, message } = await (await getDataSourceSrv().get(uid)).testDatasource();
      setResult({ severity: status === 'success' ? 'success' : 'error', title: message });
    } catch (error) {
      setResult({ severity: 'error', title: toDataQueryError(error).message ?? 'The test failed.' });
    }
  }

  async function remove() {
    await getBackendSrv().delete(apiPath(uid));
    await getDataSourceSrv().reload();
    locationService.push('/connections/datasources');
  }

  const explore = (
    <LinkButton variant="secondary" icon="compass" href={explorePath({ datasource: uid })}>
      Explore data
    </LinkButton>
  );
  // The editor stands in a form, as in Grafana, so Enter in a field and any plain button save the settings.
  return (
    <Page title={options.name} actions={explore} narrow>
      <form onSubmit={saveAndTest}>
        <Section title="Settings">
          {readOnly && (
            <Alert severity="info" title="Provisioned data source" bottomSpacing={0}>
              A provisioning file added this data source, so it cannot be changed here.
            </Alert>
          )}
          <Field label="Name" disabled={readOnly} noMargin>
            <Input
              id="data-source-name"
              width={40}
              value={options.name}
              onChange={(event) => setOptions({ ...options, name: event.currentTarget.value })}
            />
          </Field>
          <DataSourcePluginContextProvider instanceSettings={getDataSourceSrv().getInstanceSettings(uid)!}>
            <div>{ConfigEditor && <ConfigEditor options={cloneDeep(options)} onOptionsChange={setOptions} />}</div>
          </DataSourcePluginContextProvider>
          {result && <Alert {...result} bottomSpacing={0} data-testid="test-result" />}
          <Stack>
            <Button variant="destructive" onClick={() => setDeleting(true)} disabled={readOnly}>
              Delete
            </Button>
            <Button type="submit">{readOnly ? 'Test' : 'Save & test'}</Button>
          </Stack>
        </Section>
      </form>
      <ConfirmModal
        isOpen={deleting}
        title="Delete the data source?"
        body={`Panels and rules that use ${stored.name} will stop working.`}
        confirmText="Delete"
        onConfirm={remove}
        onDismiss={() => setDeleting(false)}
      />
    </Page>
  );
}
