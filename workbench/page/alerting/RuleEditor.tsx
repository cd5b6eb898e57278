import { CoreApp, getNextRefId, rangeUtil, type DataQuery, type DataSourceRef } from '@grafana/data';
import { isExpressionReference } from '@grafana/runtime';
import { Button, InlineField, InlineFieldRow, Input, Text } from '@grafana/ui';
import React, { useMemo, useState } from 'react';
import { useSearchParams } from 'react-router-dom';
import { Page } from '../layout/Page';
import { Section } from '../layout/Section';
import { DataSourceSelect, referenceTo } from '../query/DataSourceSelect';
import { QueryRows } from '../query/QueryRows';
import { EXPRESSION, type Expression } from '../runtime/expressions';
import { Instances } from './Instances';
import type { Rule } from './rule';

const isExpression = (query: DataQuery) => isExpressionReference(query.datasource);

/** Grafana starts a rule with the last value of its query, and a threshold on that. */
function withCondition(queries: DataQuery[]): Expression[] {
  if (queries.some(isExpression)) {
    return queries;
  }
  const refId = getNextRefId(queries);
  const reduce: Expression = {
    refId,
    datasource: EXPRESSION,
    type: 'reduce',
    expression: queries[0].refId,
    reducer: 'last',
  };
  const threshold: Expression = {
    refId: getNextRefId([...queries, reduce]),
    datasource: EXPRESSION,
    type: 'threshold',
    expression: refId,
    conditions: [{ evaluator: { type: 'gt', params: [0] } }],
  };
  return [...queries, reduce, threshold];
}

/** Tries a rule with the plugin's editor. Nothing is stored. */
export function RuleEditor() {
  const [search] = useSearchParams();
  const [queries, setQueries] = useState<DataQuery[]>(() =>
    withCondition(JSON.parse(search.get('queries') ?? 'null') ?? [{ refId: 'A', datasource: referenceTo() }])
  );
  const [seconds, setSeconds] = useState(Number(search.get('seconds') ?? 600));
  const [previews, setPreviews] = useState(0);
  const datasource = referenceTo(queries.find((query) => !isExpression(query))?.datasource);
  const range = useMemo(() => rangeUtil.relativeToTimeRange({ from: seconds, to: 0 }), [seconds]);
  const preview = () => setPreviews((n) => n + 1);
  const switchTo = (datasource: DataSourceRef) =>
    setQueries(queries.map((query) => (isExpression(query) ? query : { ...query, datasource })));

  const rule: Rule = {
    condition: queries.at(-1)?.refId ?? '',
    data: queries.map((model) => ({
      refId: model.refId,
      queryType: model.queryType,
      datasourceUid: (model.datasource ?? datasource).uid,
      relativeTimeRange: { from: seconds, to: 0 },
      model,
    })),
  };
  return (
    <Page title="Try a rule">
      <Section title="Queries">
        <InlineFieldRow>
          <DataSourceSelect value={datasource} onChange={switchTo} filters={{ alerting: true }} />
          <InlineField label="Seconds back">
            <Input
              id="rule-seconds"
              type="number"
              width={14}
              value={seconds}
              onChange={(event) => setSeconds(Number(event.currentTarget.value))}
            />
          </InlineField>
        </InlineFieldRow>
        <QueryRows
          {...{ datasource, queries, range }}
          app={CoreApp.UnifiedAlerting}
          onChange={setQueries}
          onRun={preview}
        />
      </Section>
      <Section title="Instances" actions={<Button onClick={preview}>Preview</Button>}>
        <Text color="secondary">The last row, {rule.condition}, is the rule’s condition.</Text>
        {previews > 0 && <Instances key={previews} rule={rule} />}
      </Section>
    </Page>
  );
}
