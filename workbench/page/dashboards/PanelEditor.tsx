import { CoreApp, type DataQuery, type DataSourceRef } from '@grafana/data';
import { getDataSourceSrv, isExpressionReference } from '@grafana/runtime';
import { SceneCSSGridItem, SceneCSSGridLayout, type VizPanel } from '@grafana/scenes';
import { Combobox, InlineField, InlineFieldRow, Input } from '@grafana/ui';
import React, { useState } from 'react';
import { Section } from '../layout/Section';
import { PANEL_TYPES } from '../panels/install';
import { DataSourceSelect, referenceTo } from '../query/DataSourceSelect';
import { QueryRows } from '../query/QueryRows';
import { queriesFor } from '../runtime/builtIns';
import { DashboardScene } from './DashboardScene';
import type { DashboardModel, PanelModel } from './model';
import { createDashboardPanel, runnerOf } from './panel';
import { SceneView } from './SceneView';

interface Props {
  dashboard: DashboardModel;
  panel: PanelModel;
  onChange: (change: Partial<PanelModel>) => void;
}

export function PanelEditor({ dashboard, panel, onChange }: Props) {
  const [{ scene, preview }] = useState(() => {
    const preview = createDashboardPanel(panel, { menu: undefined });
    const children = [new SceneCSSGridItem({ body: preview })];
    const body = new SceneCSSGridLayout({ templateColumns: 'minmax(0, 1fr)', autoRows: '320px', children });
    return { preview, scene: new DashboardScene(dashboard, body, CoreApp.PanelEditor) };
  });
  return (
    <SceneView scene={scene}>
      <Form {...{ dashboard, panel, preview, onChange }} />
    </SceneView>
  );
}

function Form({ dashboard, panel, preview, onChange }: Props & { preview: VizPanel }) {
  const runner = runnerOf(preview);
  const { queries, data } = runner.useState();
  const datasource = referenceTo(panel.datasource ?? queries[0]?.datasource);

  function changeQueries(targets: DataQuery[]) {
    runner.setState({ queries: targets });
    onChange({ targets });
  }

  async function switchTo(datasource: DataSourceRef) {
    const [next, before] = await Promise.all([datasource, panel.datasource].map((ref) => getDataSourceSrv().get(ref)));
    const kept = await queriesFor(next, before, queries);
    runner.setState({ datasource });
    onChange({ datasource });
    changeQueries(kept.map((query) => (isExpressionReference(query.datasource) ? query : { ...query, datasource })));
    runner.runQueries();
  }

  return (
    <Section title="Queries">
      <InlineFieldRow>
        <DataSourceSelect value={datasource} onChange={switchTo} filters={{ metrics: true }} />
        <InlineField label="Panel title">
          <Input
            id="panel-title"
            value={panel.title ?? ''}
            onChange={({ currentTarget: { value: title } }) => {
              preview.onTitleChange(title);
              onChange({ title });
            }}
          />
        </InlineField>
        <InlineField label="Visualization">
          <Combobox
            id="panel-type"
            width={20}
            options={PANEL_TYPES.map((value) => ({ value }))}
            value={panel.type}
            onChange={({ value: type }) => {
              void preview.changePluginType(type, {}, { defaults: {}, overrides: [] });
              onChange({ type, options: {}, fieldConfig: {} });
            }}
          />
        </InlineField>
        <InlineField label="Repeat by">
          <Combobox
            id="panel-repeat"
            width={20}
            options={(dashboard.templating?.list ?? []).map(({ name }) => ({ value: name }))}
            value={panel.repeat ?? null}
            onChange={(option) => onChange({ repeat: option?.value })}
            isClearable
          />
        </InlineField>
      </InlineFieldRow>
      <QueryRows
        {...{ datasource, queries, data }}
        app={CoreApp.PanelEditor}
        onChange={changeQueries}
        onRun={() => runner.runQueries()}
      />
    </Section>
  );
}
