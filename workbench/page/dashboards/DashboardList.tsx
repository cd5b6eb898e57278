import { getBackendSrv } from '@grafana/runtime';
import { Card, Icon, LinkButton, Stack } from '@grafana/ui';
import React from 'react';
import { Await } from '../layout/Await';
import { Page } from '../layout/Page';
import { session } from '../session';

interface Hit {
  uid: string;
  title: string;
  description: string | null;
}

export function DashboardList() {
  const create = session.role !== 'Viewer' && (
    <LinkButton icon="plus" href="/dashboard/new">
      New dashboard
    </LinkButton>
  );
  return (
    <Page title="Dashboards" actions={create} narrow>
      <Await load={() => getBackendSrv().get<Hit[]>('/api/search')}>
        {(hits) => (
          <Stack direction="column">
            {hits.map(({ uid, title, description }) => (
              <Card key={uid} href={`/d/${uid}`} noMargin>
                <Card.Heading>{title}</Card.Heading>
                <Card.Figure align="center">
                  <Icon name="apps" size="xl" />
                </Card.Figure>
                {description && <Card.Description>{description}</Card.Description>}
              </Card>
            ))}
          </Stack>
        )}
      </Await>
    </Page>
  );
}
