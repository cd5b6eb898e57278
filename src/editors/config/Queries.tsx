import { Field, Stack } from '@grafana/ui';
import React, { useId } from 'react';

import { Picker, ZONE_OPTIONS } from '../../components';
import { minimumInterval } from '../../model';
import { CountSetting, FlagSetting, Section, TextSetting } from './fields';
import { settingsFromAddress } from './fromAddress';
import { effectiveAddress, type SectionProps, withOptions } from './settings';

export function Queries(props: SectionProps) {
  const { options, onOptionsChange } = props;
  const { timezone, timeInterval } = options.jsonData;
  const zoneId = useId();
  const isInterval = !timeInterval || minimumInterval(timeInterval) !== undefined;
  const fromAddress = settingsFromAddress(effectiveAddress(options));

  return (
    <Section title="Queries">
      <TextSetting
        {...props}
        name="database"
        label="Default database"
        description="For table-model queries that name none."
        placeholder={fromAddress.database ?? options.database}
      />
      <Field
        label="Time zone"
        htmlFor={zoneId}
        description="Aligns days and months where no dashboard gives a zone, as in alert rules."
        disabled={options.readOnly}
      >
        <Picker
          id={zoneId}
          custom
          options={ZONE_OPTIONS}
          placeholder={fromAddress.timezone ? `${fromAddress.timezone} (from the address)` : 'UTC'}
          value={timezone}
          onChange={(zone) => onOptionsChange(withOptions(options, { timezone: zone }))}
          onClear={() => onOptionsChange(withOptions(options, { timezone: undefined }))}
        />
      </Field>
      <TextSetting
        {...props}
        name="timeInterval"
        label="Minimum interval"
        description="The shortest automatic bucket. Set it to how often the devices report."
        placeholder="10s"
        error={isInterval ? undefined : 'Enter a number and a unit, such as 500ms, 10s or 1m.'}
      />
      <Stack wrap="wrap" columnGap={2} rowGap={0}>
        <CountSetting {...props} name="timeout" label="Timeout" description="For one query." unit="s" />
        <CountSetting {...props} name="maxConnections" label="Max connections" description="Open at one time." />
        <CountSetting {...props} name="maxValues" label="Max values" description="A query with more fails." />
      </Stack>
      <FlagSetting
        {...props}
        name="refreshCache"
        label="Refresh cache"
        description="On a refresh, checks finished buckets against the server and reads only what is new."
      />
      <FlagSetting
        {...props}
        name="allowJexl"
        label="Allow JEXL"
        description="Lets queries call the function jexl, which runs a script on the IoTDB server. Every viewer can then send any script."
      />
    </Section>
  );
}
