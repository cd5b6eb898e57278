import type { QueryEditorProps } from '@grafana/data';
import { t } from '@grafana/i18n';
import { RadioButtonGroup, Stack, TagsInput, Text } from '@grafana/ui';
import React from 'react';

import { EditorField, EditorRow, leaveToInputMethod } from '../../components';
import { toAnnotationQuery } from '../../datasource/annotations';
import type { IoTDBDataSource } from '../../datasource/DataSource';
import {
  type AnnotationKind,
  annotationKind,
  type AnnotationOptions,
  type AnnotationTarget,
  type IoTDBOptions,
  skippedValues,
  splitsOf,
  withPrivateKeys,
} from '../../model';
import { QueryEditor } from '../query';

const kindOptions = (): Array<{ label: string; value: AnnotationKind }> => [
  { label: t('annotation-editor.events', 'Events'), value: 'events' },
  { label: t('annotation-editor.states', 'States'), value: 'states' },
  { label: t('annotation-editor.episodes', 'Episodes'), value: 'episodes' },
  { label: t('annotation-editor.rows', 'Rows'), value: 'rows' },
];

const kindHints = (): Record<AnnotationKind, string> => ({
  events: t('annotation-editor.each-point-becomes', 'Each point becomes an event, with its value as the text.'),
  states: t(
    'annotation-editor.each-stretch-with',
    'Each stretch with one value becomes a region, until the value changes.'
  ),
  episodes: t(
    'annotation-editor.each-stretch-in',
    'Each stretch in which While is true, or Split by value keeps one value, becomes a region.'
  ),
  rows: t(
    'annotation-editor.each-row-becomes',
    'Each row becomes an event, or a region if it has an end. Name the columns time, timeEnd, title, text and tags.'
  ),
});

export function AnnotationEditor(props: QueryEditorProps<IoTDBDataSource, AnnotationTarget, IoTDBOptions>) {
  const { onChange } = props;
  const query = withPrivateKeys(props.query);
  const kind = annotationKind(query);
  const setOptions = (options: Partial<AnnotationOptions>) => {
    const annotation = { ...query.annotation, kind, ...options };
    const changed = { ...query, annotation };
    if (annotation.kind === 'episodes') {
      Object.assign(changed, { editor: 'builder', read: 'episodes' });
    } else if (kind === 'episodes') {
      changed.read = undefined;
    }
    onChange(toAnnotationQuery(changed));
  };

  return (
    <Stack direction="column" gap={0.5}>
      <EditorRow>
        <EditorField label={t('annotation-editor.mark', 'Mark')}>
          {({ id }) => (
            <RadioButtonGroup
              id={id}
              aria-label={t('annotation-editor.mark', 'Mark')}
              options={kindOptions()}
              value={kind}
              onChange={(picked) => setOptions({ kind: picked })}
            />
          )}
        </EditorField>
        {kind !== 'rows' && (kind !== 'episodes' || splitsOf(query).length > 0) && (
          <EditorField
            label={t('annotation-editor.leave-out', 'Leave out')}
            tooltip={t(
              'annotation-editor.values-that-are',
              'Values that are not worth a mark, such as running or false.'
            )}
            width={44}
          >
            {({ id }) => (
              <div onKeyDownCapture={leaveToInputMethod}>
                <TagsInput
                  id={id}
                  addOnBlur
                  autoColors={false}
                  placeholder={t('annotation-editor.value-then-enter', 'A value, then Enter')}
                  tags={skippedValues(query)}
                  onChange={(skip) => setOptions({ skip })}
                />
              </div>
            )}
          </EditorField>
        )}
        <Stack width="100%">
          <Text color="secondary" variant="bodySmall">
            {kindHints()[kind]}
          </Text>
        </Stack>
      </EditorRow>
      <QueryEditor {...props} query={toAnnotationQuery(query)} />
    </Stack>
  );
}
