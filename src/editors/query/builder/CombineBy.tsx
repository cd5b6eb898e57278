import React from 'react';

import { t } from '@grafana/i18n';
import { range, uniq } from 'lodash';

import { EditorField, Picker, type PickerOption } from '../../../components';
import { splitName, unquote } from '../../../language';
import type { PartProps } from '../edit';

const NAMES_SHOWN = 3;

/** An option for each level of the devices' paths, named by the nodes that are there. */
function levelOptions(paths: string[]): PickerOption[] {
  const devices = paths.map((path) => splitName(path).slice(0, -1).map(unquote));
  return range(Math.max(0, ...devices.map((nodes) => nodes.length))).map((level) => {
    const names = uniq(devices.flatMap((nodes) => nodes[level] ?? []));
    const label = [...names.slice(0, NAMES_SHOWN), ...(names.length > NAMES_SHOWN ? ['…'] : [])].join(', ');
    return {
      value: String(level),
      label,
      description:
        names.length > 1
          ? t('combine-by.one-result-for', 'One result for each')
          : t('combine-by.all-in-one', 'All in one'),
    };
  });
}

export function CombineBy({ query, edit, paths }: PartProps & { paths: string[] }) {
  const choose = (chosen: string[]) => {
    const levels = chosen.map(Number).sort((a, b) => a - b);
    edit({ level: levels.length > 1 ? levels : levels.at(0) });
  };
  return (
    <EditorField
      label={t('combine-by.combine-by', 'Combine by')}
      width={22}
      grows
      tooltip={t('combine-by.combine-devices-that', 'Combine the devices that share this node of their path.')}
    >
      {(control) => (
        <Picker
          {...control}
          multiple
          placeholder={
            query.combine ? t('combine-by.all-in-one', 'All in one') : t('combine-by.each-device', 'Each device')
          }
          options={levelOptions(paths)}
          value={String(query.level ?? '').match(/\d+/g) ?? []}
          onChange={choose}
        />
      )}
    </EditorField>
  );
}
