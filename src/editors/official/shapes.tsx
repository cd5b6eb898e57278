import { t } from '@grafana/i18n';
import { RadioButtonGroup, Switch } from '@grafana/ui';
import React from 'react';

import type { Api } from '../../api';
import { EditorField, SqlEditor, TextBox, example } from '../../components';
import type { OfficialQuery } from '../../model';
import { TextList } from './TextList';

interface Props {
  api: Api;
  query: OfficialQuery;
  error?: string;
  /** Stores the fields and runs the query. */
  change: (fields: Partial<OfficialQuery>) => void;
  store: (fields: Partial<OfficialQuery>) => void;
  run: () => void;
}

interface TextProps {
  label: string;
  value?: string;
  placeholder?: string;
  width?: number;
  onChange: (value: string) => void;
}

// The official plugin stores an empty field as an empty string.
function TextField({ label, width = 20, onChange, ...box }: TextProps) {
  return (
    <EditorField label={label} width={width}>
      {(control) => <TextBox {...control} {...box} onChange={(text) => onChange(text ?? '')} />}
    </EditorField>
  );
}

function Condition({ query, change }: Props) {
  return (
    <TextField
      label={t('shapes.where', 'Where')}
      width={48}
      value={query.condition}
      onChange={(condition) => change({ condition })}
    />
  );
}

export function CustomFields(props: Props) {
  const { query, change } = props;
  return (
    <>
      <TextList
        label={t('shapes.select', 'Select')}
        noun={t('shapes.expression', 'expression')}
        placeholder={example('avg(temp)')}
        value={query.expression}
        onChange={(expression) => change({ expression })}
      />
      <TextList
        label={t('shapes.from', 'From')}
        noun={t('shapes.path', 'path')}
        placeholder={example('root.plant.*')}
        value={query.prefixPath}
        onChange={(prefixPath) => change({ prefixPath })}
      />
      <Condition {...props} />
      <TextField
        label={t('shapes.control', 'Control')}
        width={48}
        value={query.control}
        onChange={(control) => change({ control })}
      />
    </>
  );
}

const groupingFields = () =>
  [
    ['samplingInterval', t('shapes.sampling-interval', 'Sampling interval')],
    ['step', t('shapes.sliding-step', 'Sliding step')],
    ['groupByLevel', t('shapes.level', 'Level')],
  ] as const;

export function DropDownFields(props: Props) {
  const { query, change } = props;
  return (
    <>
      <TextList
        label={t('shapes.nodes-below-root', 'Nodes below root')}
        noun={t('shapes.node', 'node')}
        placeholder={example('plant')}
        value={query.paths}
        onChange={(paths) => change({ paths })}
      />
      <Condition {...props} />
      <TextField
        label={t('shapes.function', 'Function')}
        value={query.aggregateFun}
        onChange={(aggregateFun) => change({ aggregateFun })}
      />
      {groupingFields().map(([key, label]) => (
        <TextField
          key={key}
          label={label}
          value={query.groupBy?.[key]}
          onChange={(text) => change({ groupBy: { ...query.groupBy, [key]: text } })}
        />
      ))}
      <TextField
        label={t('shapes.fill', 'Fill')}
        value={query.fillClauses}
        onChange={(fillClauses) => change({ fillClauses })}
      />
    </>
  );
}

const formatOptions = () => [
  { value: 'Time series', label: t('shapes.time-series', 'Time series') },
  { value: 'Table', label: t('labels.table', 'Table') },
];

export function TableFields({ api, query, error, change, store, run }: Props) {
  return (
    <>
      <TextField
        label={t('console.database', 'Database')}
        value={query.database}
        onChange={(database) => change({ database })}
      />
      <EditorField label={t('shapes.format', 'Format')}>
        {({ id }) => (
          <RadioButtonGroup
            id={id}
            aria-label={t('shapes.format', 'Format')}
            options={formatOptions()}
            value={query.format || formatOptions()[0].value}
            onChange={(format) => change({ format })}
          />
        )}
      </EditorField>
      <TextField
        label={t('shapes.legend', 'Legend')}
        value={query.legendFormat}
        onChange={(legendFormat) => change({ legendFormat })}
      />
      <EditorField
        label={t('shapes.instant', 'Instant')}
        tooltip={t('shapes.each-series-last', 'Each series’ last row, stamped with the end of the range.')}
      >
        {({ id }) => (
          <Switch id={id} value={Boolean(query.instant)} onChange={() => change({ instant: !query.instant })} />
        )}
      </EditorField>
      {query.instant && (
        <EditorField label={t('shapes.range-too', 'Range too')}>
          {({ id }) => <Switch id={id} value={Boolean(query.range)} onChange={() => change({ range: !query.range })} />}
        </EditorField>
      )}
      <EditorField label={t('labels.sql', 'SQL')} hideLabel width="fill">
        {() => (
          <SqlEditor
            api={api}
            model="table"
            database={query.database}
            value={query.sql ?? ''}
            error={error}
            onChange={(sql) => store({ sql })}
            onRun={run}
          />
        )}
      </EditorField>
    </>
  );
}
