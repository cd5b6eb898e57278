import { t } from '@grafana/i18n';
import { Field, Stack } from '@grafana/ui';
import React, { useId, useState } from 'react';

import { Picker, ZONE_OPTIONS, example } from '../../components';
import { minimumInterval, plainText } from '../../model';
import { CountSetting, FlagSetting, Section, TextSetting } from './fields';
import { effectiveAddress, type SectionProps, withOptions } from './settings';
import { notSaved } from './useCheckedText';
import { isDatabaseName, isTimeZone } from './values';

const DEFAULT_ZONE = 'UTC';

export function Queries(props: SectionProps) {
  const { options, onOptionsChange } = props;
  const { timezone } = options.jsonData;
  const zoneId = useId();
  const [isZoneRefused, setZoneRefused] = useState(false);
  const fromAddress = effectiveAddress(options);

  const setZone = (typed?: string) => {
    const zone = typed && plainText(typed);
    const isValid = zone === undefined || isTimeZone(zone);
    setZoneRefused(!isValid);
    if (isValid) {
      onOptionsChange(withOptions(options, { timezone: zone }));
    }
  };

  return (
    <Section title={t('queries.queries', 'Queries')}>
      <TextSetting
        {...props}
        name="database"
        isValid={isDatabaseName}
        advice={t('queries.enter-only-database', 'Enter only the name of a database.')}
        label={t('queries.default-database', 'Default database')}
        description={t('queries.for-table-model', 'For table-model queries that name none.')}
        placeholder={fromAddress.database ?? options.database}
      />
      <Field
        label={t('queries.time-zone', 'Time zone')}
        htmlFor={zoneId}
        description={t(
          'queries.aligns-days-and',
          'Aligns days and months where no dashboard gives a zone, as in alert rules.'
        )}
        disabled={options.readOnly}
        invalid={isZoneRefused}
        error={notSaved(t('queries.choose-zone', 'Choose a zone from the list, or enter an offset such as +08:00.'))}
      >
        <Picker
          id={zoneId}
          custom
          options={ZONE_OPTIONS}
          placeholder={
            fromAddress.values.time_zone
              ? t('queries.from-address', '{{timezone}} (from the address)', { timezone: fromAddress.values.time_zone })
              : DEFAULT_ZONE
          }
          value={timezone}
          onChange={setZone}
          onClear={() => setZone(undefined)}
        />
      </Field>
      <TextSetting
        {...props}
        name="timeInterval"
        label={t('queries.minimum-interval', 'Minimum interval')}
        description={t(
          'queries.shortest-automatic-bucket',
          'The shortest automatic bucket. Set it to how often the devices report.'
        )}
        placeholder={example('10s')}
        isValid={(text) => minimumInterval(text) !== undefined}
        // Grafana reads this setting itself, and knows only its own spelling.
        toStored={(text) => minimumInterval(text) ?? text}
        advice={t('queries.enter-number-and', 'Enter a number and a unit, such as 500ms, 10s or 1m.')}
      />
      <Stack wrap="wrap" columnGap={2} rowGap={0}>
        <CountSetting
          {...props}
          name="timeout"
          label={t('queries.timeout', 'Timeout')}
          description={t('queries.for-one-query', 'For one query.')}
          unit="s"
        />
        <CountSetting
          {...props}
          name="maxConnections"
          label={t('queries.max-connections', 'Max connections')}
          description={t('queries.open-at-one', 'Open at one time.')}
        />
        <CountSetting
          {...props}
          name="maxValues"
          label={t('queries.max-values', 'Max values')}
          description={t('queries.query-with-more', 'A query with more fails.')}
        />
      </Stack>
      <FlagSetting
        {...props}
        name="refreshCache"
        label={t('queries.refresh-cache', 'Refresh cache')}
        description={t(
          'queries.refreshes-large-panels',
          'Refreshes panels of 100,000 points or more faster, but a correction of old data can take ten minutes to show.'
        )}
      />
      <FlagSetting
        {...props}
        name="allowJexl"
        label={t('queries.allow-jexl', 'Allow JEXL')}
        description={t(
          'queries.lets-queries-call',
          'Lets queries call the function jexl, which runs a script on the IoTDB server. Every viewer can then send any script.'
        )}
      />
    </Section>
  );
}
