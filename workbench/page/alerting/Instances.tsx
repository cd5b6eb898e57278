import { Badge, Stack, Text, type BadgeColor } from '@grafana/ui';
import React from 'react';
import { Await } from '../layout/Await';
import { PlainTable } from '../layout/PlainTable';
import { evaluate, type Instance, type Rule } from './rule';

const COLORS: Record<Instance['state'], BadgeColor> = {
  Normal: 'green',
  Alerting: 'red',
  NoData: 'blue',
  Error: 'orange',
};

/** Evaluates a rule once, and shows each instance with the value of each query and expression. */
export function Instances({ rule }: { rule: Rule }) {
  return <Await load={() => evaluate(rule)}>{(instances) => <InstanceTable instances={instances} />}</Await>;
}

function InstanceTable({ instances }: { instances: Instance[] }) {
  const refIds = [...new Set(instances.flatMap(({ values }) => Object.keys(values ?? {})))].sort();
  return (
    <div style={{ overflowX: 'auto' }}>
      <PlainTable aria-label="Instances">
        <thead>
          <tr>
            <th style={{ width: 100 }}>State</th>
            <th>Labels</th>
            {refIds.map((refId) => (
              <th key={refId} style={{ width: 110 }}>
                {refId}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {instances.map(({ state, labels, values, error }, index) => (
            <tr key={index}>
              <td>
                <Badge color={COLORS[state]} text={state} />
              </td>
              <td>
                <Stack wrap>
                  {error && <Text color="error">{error}</Text>}
                  {Object.entries(labels ?? {}).map(([key, value]) => (
                    <code key={key}>{`${key}=${value}`}</code>
                  ))}
                </Stack>
              </td>
              {refIds.map((refId) => (
                <td key={refId} title={values?.[refId]}>
                  {values?.[refId] && String(Number(Number(values[refId]).toPrecision(6)))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </PlainTable>
    </div>
  );
}
