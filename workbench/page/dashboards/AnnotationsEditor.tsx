import { LoadingState, type AnnotationQuery, type DataSourceApi, type TimeRange } from '@grafana/data';
import { SceneDataLayerSet, sceneGraph, type SceneDataLayerProvider } from '@grafana/scenes';
import { Alert, InlineField, InlineFieldRow, Input, Text } from '@grafana/ui';
import React from 'react';
import { readAnnotations } from '../panels/Annotations';
import { Messages } from '../panels/Messages';
import { DataSourceSelect, referenceTo } from '../query/DataSourceSelect';
import { WithDataSource } from '../query/WithDataSource';
import { lastErrors } from '../runtime/runRequest';
import { ListEditor } from './ListEditor';
import type { DashboardModel } from './model';

export function AnnotationsEditor({
  dashboard,
  onChange,
}: {
  dashboard: DashboardModel;
  onChange: (dashboard: DashboardModel) => void;
}) {
  const all = dashboard.annotations?.list ?? [];
  const items = all.filter((annotation) => !annotation.builtIn);
  return (
    <ListEditor<AnnotationQuery>
      {...{ dashboard, items }}
      noun="annotation"
      blank={() => ({ name: 'New annotation', enable: true, iconColor: 'red', datasource: referenceTo() })}
      onChange={(list) => onChange({ ...dashboard, annotations: { list: [...all.filter((a) => a.builtIn), ...list] } })}
    >
      {(annotation, onChange, scene, onRun) => (
        <>
          <InlineFieldRow>
            <InlineField label="Annotation name">
              <Input
                id="annotation-name"
                value={annotation.name}
                onChange={(event) => onChange({ ...annotation, name: event.currentTarget.value })}
              />
            </InlineField>
            <DataSourceSelect
              value={annotation.datasource}
              onChange={(datasource) => onChange({ ...annotation, datasource })}
              filters={{ annotations: true }}
            />
          </InlineFieldRow>
          <div role="group" aria-label="Annotation query">
            <WithDataSource reference={annotation.datasource}>
              {(source) => (
                <PluginEditor
                  {...{ source, annotation, onChange, onRun }}
                  range={sceneGraph.getTimeRange(scene).state.value}
                />
              )}
            </WithDataSource>
          </div>
          <Outcome layer={(scene.state.$data as SceneDataLayerSet).state.layers[items.indexOf(annotation)]} />
        </>
      )}
    </ListEditor>
  );
}

interface PluginEditorProps {
  source: DataSourceApi;
  annotation: AnnotationQuery;
  range: TimeRange;
  onChange: (annotation: AnnotationQuery) => void;
  onRun: () => void;
}

function PluginEditor({ source, annotation: stored, range, onChange, onRun }: PluginEditorProps) {
  const support = source.annotations;
  const Editor = support?.QueryEditor ?? source.components?.QueryEditor;
  if (!support || !Editor) {
    return <Alert title="This data source does not support annotations." />;
  }
  const annotation = support.prepareAnnotation?.(stored) ?? stored;
  // Grafana stores what prepareAnnotation gives and asks again, until it gets the very same object back.
  if (support.prepareAnnotation && support.prepareAnnotation(annotation) !== annotation) {
    return (
      <Alert title="prepareAnnotation changes an annotation that it has prepared. Grafana would ask it forever." />
    );
  }
  const props = { annotation, onAnnotationChange: onChange };
  return (
    <Editor
      {...props}
      datasource={source}
      query={{ ...support.getDefaultQuery?.(), ...(annotation.target ?? { refId: 'Anno' }) }}
      range={range}
      onChange={(target) => onChange({ ...annotation, target })}
      onRunQuery={onRun}
    />
  );
}

function Outcome({ layer }: { layer: SceneDataLayerProvider }) {
  const { data } = layer.useState();
  if (data?.state === LoadingState.Error) {
    return <Messages data={{ error: lastErrors.get(layer) ?? { message: 'The annotation query failed.' }, ...data }} />;
  }
  const count = readAnnotations(data?.series).length;
  return (
    <Text color="secondary" role="status">
      {data?.state === LoadingState.Done ? `Events found: ${count}` : 'Loading'}
    </Text>
  );
}
