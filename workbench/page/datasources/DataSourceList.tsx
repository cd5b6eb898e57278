import type { DataSourceSettings } from '@grafana/data';
import { getBackendSrv, getDataSourceSrv, locationService } from '@grafana/runtime';
import { Badge, Button, Card, Stack } from '@grafana/ui';
import React from 'react';
import { Page } from '../layout/Page';
import { session } from '../session';

const editPath = (uid: string) => `/connections/datasources/edit/${uid}`;

/** Grafana too stores a new data source, with no settings, before it opens its config page. */
async function add(): Promise<void> {
  const type = session.plugin.id;
  const names = getDataSourceSrv()
    .getList()
    .map((source) => source.name);
  let name = type;
  for (let n = 1; names.includes(name); n++) {
    name = `${type}-${n}`;
  }
  const { datasource } = await getBackendSrv().post<{ datasource: DataSourceSettings }>('/api/datasources', {
    name,
    type,
  });
  await getDataSourceSrv().reload();
  locationService.push(editPath(datasource.uid));
}

export function DataSourceList() {
  const { baseUrl, info, name: pluginName } = session.plugin;
  return (
    <Page
      title="Data sources"
      narrow
      actions={
        <Button icon="plus" onClick={add} disabled={session.role !== 'Admin'}>
          Add data source
        </Button>
      }
    >
      <Stack direction="column">
        {getDataSourceSrv()
          .getList()
          .map(({ uid, name, isDefault, readOnly }) => (
            <Card key={uid} href={editPath(uid)} noMargin>
              <Card.Heading>{name}</Card.Heading>
              <Card.Figure>
                <img src={`${baseUrl}/${info.logos.small}`} alt="" />
              </Card.Figure>
              <Card.Meta>{[pluginName, uid]}</Card.Meta>
              <Card.Tags>
                <Stack>
                  {isDefault && <Badge color="blue" text="Default" />}
                  {readOnly && <Badge color="purple" text="Provisioned" />}
                </Stack>
              </Card.Tags>
            </Card>
          ))}
      </Stack>
    </Page>
  );
}
