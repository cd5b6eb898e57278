import React from 'react';

import { t } from '@grafana/i18n';
import { range, uniq } from 'lodash';

import { EditorField, nameOptions, Picker, type PickerOption } from '../../../../components';
import { splitName, unquote } from '../../../../language';
import type { Combine } from '../../../../model';
import type { PartProps } from '../../edit';
import { combineOptions, type Option } from '../../labels';
import { PartRow } from '../PartRow';

const NAMES_SHOWN = 3;
/** The level of `root`, which all devices share. */
const ROOT = 0;

/** An option for each level of the devices' paths, named by the nodes that are there. */
function levelOptions(paths: string[]): PickerOption[] {
  const devices = paths.map((path) => splitName(path).slice(0, -1).map(unquote));
  return range(ROOT + 1, Math.max(ROOT + 1, ...devices.map((nodes) => nodes.length))).map((level) => {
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

const poolOption = (): Option<'pool'> => ({
  value: 'pool',
  label: t('combine-fields.pool', 'Pool the points'),
  description: t('combine-fields.as-if-one', 'As if they all came from one device'),
});

interface Props extends PartProps {
  paths: string[];
  tags: string[];
}

/** How devices are combined, and which groups of them stay apart. */
export function CombineFields({ query, edit, paths, tags }: Props) {
  const inTree = query.model === 'tree';
  const how = query.combine ?? 'pool';
  const levels = (String(query.level ?? '').match(/\d+/g) ?? []).filter((level) => Number(level) !== ROOT);
  const groups = inTree ? levels : (query.splitBy ?? tags);

  const store = (way: Combine | 'pool', by: string[]) => {
    const combine = way === 'pool' ? undefined : way;
    if (!inTree) {
      edit({ combine, splitBy: by });
      return;
    }
    const sorted = by.map(Number).sort((a, b) => a - b);
    // Pooling has no field of its own: a level without `combine` means it.
    edit({ combine, level: sorted.length > 1 ? sorted : (sorted.at(0) ?? (combine ? undefined : ROOT)) });
  };
  const canPool = !inTree || query.read === 'aggregate' || how === 'pool';

  return (
    <PartRow
      removeLabel={t('calculations.remove-combine', 'Remove combine')}
      onRemove={() => edit({ combine: undefined, [inTree ? 'level' : 'splitBy']: undefined })}
    >
      <EditorField
        label={t('calculate.combine-devices', 'Combine devices')}
        width={20}
        tooltip={t(
          'combine-fields.calculate-each',
          'Calculate each device alone, and then take the total or the mean of the results. Pool the points mixes the devices first, so that a formula divides their totals.'
        )}
      >
        {(control) => (
          <Picker<Combine | 'pool'>
            {...control}
            options={[...combineOptions(), ...(canPool ? [poolOption()] : [])]}
            value={how}
            onChange={(way) => store(way, groups)}
          />
        )}
      </EditorField>
      <EditorField
        label={t('combine-by.combine-by', 'Combine by')}
        width={28}
        tooltip={
          inTree
            ? t('combine-by.combine-devices-that', 'Combine the devices that share this node of their path.')
            : t('combine-fields.share-tags', 'Combine the devices that share these tags. Split by shows the same.')
        }
      >
        {(control) => (
          <Picker
            {...control}
            multiple
            placeholder={t('combine-by.all-in-one', 'All in one')}
            options={inTree ? levelOptions(paths) : nameOptions(tags)}
            value={groups}
            onChange={(by) => store(how, by)}
          />
        )}
      </EditorField>
    </PartRow>
  );
}
