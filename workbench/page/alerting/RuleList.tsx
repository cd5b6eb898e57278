import { getBackendSrv } from '@grafana/runtime';
import { Button, LinkButton } from '@grafana/ui';
import React, { useState } from 'react';
import { Await } from '../layout/Await';
import { Page } from '../layout/Page';
import { Section } from '../layout/Section';
import { session } from '../session';
import { Instances } from './Instances';
import { rulePath, type Rule } from './rule';

function editPath({ data, condition }: Rule): string {
  // The editor takes the last one as the condition.
  const ordered = data.toSorted((a, b) => Number(a.refId === condition) - Number(b.refId === condition));
  const queries = ordered.map(({ refId, model, datasourceUid }) => ({
    ...model,
    refId,
    datasource: { uid: datasourceUid },
  }));
  return rulePath(queries, Math.max(...data.map((query) => query.relativeTimeRange.from)));
}

export function RuleList() {
  const [evaluations, setEvaluations] = useState(0);
  const mayEdit = session.role !== 'Viewer';
  const actions = (
    <>
      <Button variant="secondary" icon="sync" onClick={() => setEvaluations(evaluations + 1)}>
        Evaluate again
      </Button>
      {mayEdit && (
        <LinkButton icon="plus" href="/alerting/new">
          Try a rule
        </LinkButton>
      )}
    </>
  );
  const edit = (rule: Rule) => (
    <LinkButton size="sm" variant="secondary" href={editPath(rule)}>
      Open in editor
    </LinkButton>
  );
  return (
    <Page title="Alert rules" actions={actions} narrow>
      <Await load={() => getBackendSrv().get<Rule[]>('/api/v1/provisioning/alert-rules')}>
        {(rules) =>
          rules.map((rule) => (
            <Section key={rule.uid} title={rule.title ?? ''} actions={mayEdit && edit(rule)}>
              <Instances key={evaluations} rule={rule} />
            </Section>
          ))
        }
      </Await>
    </Page>
  );
}
