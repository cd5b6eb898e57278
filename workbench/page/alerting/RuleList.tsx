import { getBackendSrv, locationService } from '@grafana/runtime';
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
  // Not a LinkButton: it cleans its address of every \n, which would join the lines of a rule's SQL.
  const edit = (rule: Rule) => (
    <Button size="sm" variant="secondary" onClick={() => locationService.push(editPath(rule))}>
      Open in editor
    </Button>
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
