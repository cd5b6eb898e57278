import { t } from '@grafana/i18n';
import { Field, Stack } from '@grafana/ui';
import React, { useId } from 'react';

import { Picker, ZONE_OPTIONS, example } from '../../components';
import { minimumInterval } from '../../model';
import { CountSetting, FlagSetting, Section, TextSetting } from './fields';
import { settingsFromAddress } from './fromAddress';
import { effectiveAddress, type SectionProps, withOptions } from './settings';

const DEFAULT_ZONE = 'UTC';

export function Queries(props: SectionProps) {
  const { options, onOptionsChange } = props;
  const { timezone, timeInterval } = options.jsonData;
  const zoneId = useId();
  const isInterval = !timeInterval || minimumInterval(timeInterval) !== undefined;
  const fromAddress = settingsFromAddress(effectiveAddress(options));

  return (
    <Section title={t('queries.queries', 'Queries')}>
      <TextSetting
        {...props}
        name="database"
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
      >
        <Picker
          id={zoneId}
          custom
          options={ZONE_OPTIONS}
          placeholder={
            fromAddress.timezone
              ? t('queries.from-address', '{{timezone}} (from the address)', { timezone: fromAddress.timezone })
              : DEFAULT_ZONE
          }
          value={timezone}
          onChange={(zone) => onOptionsChange(withOptions(options, { timezone: zone }))}
          onClear={() => onOptionsChange(withOptions(options, { timezone: undefined }))}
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
        error={
          isInterval ? undefined : t('queries.enter-number-and', 'Enter a number and a unit, such as 500ms, 10s or 1m.')
        }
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
          'queries.on-refresh-checks',
          'On a refresh, checks finished buckets against the server and reads only what is new.'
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
