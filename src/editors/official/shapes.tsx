import { RadioButtonGroup, Switch } from '@grafana/ui';
import React from 'react';

import type { Api } from '../../api';
import { EditorField, SqlEditor, TextBox } from '../../components';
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
  return <TextField label="Where" width={48} value={query.condition} onChange={(condition) => change({ condition })} />;
}

export function CustomFields(props: Props) {
  const { query, change } = props;
  return (
    <>
      <TextList
        label="Select"
        noun="expression"
        placeholder="avg(temp)"
        value={query.expression}
        onChange={(expression) => change({ expression })}
      />
      <TextList
        label="From"
        noun="path"
        placeholder="root.plant.*"
        value={query.prefixPath}
        onChange={(prefixPath) => change({ prefixPath })}
      />
      <Condition {...props} />
      <TextField label="Control" width={48} value={query.control} onChange={(control) => change({ control })} />
    </>
  );
}

const GROUPING = [
  ['samplingInterval', 'Sampling interval'],
  ['step', 'Sliding step'],
  ['groupByLevel', 'Level'],
] as const;

export function DropDownFields(props: Props) {
  const { query, change } = props;
  return (
    <>
      <TextList
        label="Nodes below root"
        noun="node"
        placeholder="plant"
        value={query.paths}
        onChange={(paths) => change({ paths })}
      />
      <Condition {...props} />
      <TextField label="Function" value={query.aggregateFun} onChange={(aggregateFun) => change({ aggregateFun })} />
      {GROUPING.map(([key, label]) => (
        <TextField
          key={key}
          label={label}
          value={query.groupBy?.[key]}
          onChange={(text) => change({ groupBy: { ...query.groupBy, [key]: text } })}
        />
      ))}
      <TextField label="Fill" value={query.fillClauses} onChange={(fillClauses) => change({ fillClauses })} />
    </>
  );
}

const FORMATS = ['Time series', 'Table'].map((value) => ({ label: value, value }));

export function TableFields({ api, query, error, change, store, run }: Props) {
  return (
    <>
      <TextField label="Database" value={query.database} onChange={(database) => change({ database })} />
      <EditorField label="Format">
        {({ id }) => (
          <RadioButtonGroup
            id={id}
            aria-label="Format"
            options={FORMATS}
            value={query.format || FORMATS[0].value}
            onChange={(format) => change({ format })}
          />
        )}
      </EditorField>
      <TextField label="Legend" value={query.legendFormat} onChange={(legendFormat) => change({ legendFormat })} />
      <EditorField label="Instant" tooltip="Each series’ last row, stamped with the end of the range.">
        {({ id }) => (
          <Switch id={id} value={Boolean(query.instant)} onChange={() => change({ instant: !query.instant })} />
        )}
      </EditorField>
      {query.instant && (
        <EditorField label="Range too">
          {({ id }) => <Switch id={id} value={Boolean(query.range)} onChange={() => change({ range: !query.range })} />}
        </EditorField>
      )}
      <EditorField label="SQL" hideLabel width="fill">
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
