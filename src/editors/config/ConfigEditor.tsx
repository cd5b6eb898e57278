import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Stack, useStyles2 } from '@grafana/ui';
import React from 'react';

import { isOn } from '../../model';
import { Connection } from './Connection';
import { Console } from './console/Console';
import { FlagSetting, Section } from './fields';
import { Queries } from './Queries';
import { Security } from './Security';
import { effectiveAddress, type SectionProps } from './settings';
import { Signals } from './signals/Signals';

export function ConfigEditor(props: SectionProps) {
  const styles = useStyles2(getStyles);
  const { uid, jsonData, database } = props.options;
  return (
    <div className={styles.page}>
      <Stack direction="column" gap={2}>
        <div className={styles.form}>
          <Connection {...props} />
          <Security {...props} />
          <Queries {...props} />
        </div>
        <Signals {...props} />
        <div className={styles.form}>
          <Section title={t('config-editor.statement-console', 'Statement console')}>
            <FlagSetting
              {...props}
              name="allowStatements"
              label={t('config-editor.allow-statements', 'Allow statements')}
              description={t(
                'config-editor.lets-every-admin',
                'Lets every Admin of this organization run any statement as the user above: insert, delete, drop databases, change users. Nothing can be undone. Panels, variables and alert rules still only read.'
              )}
            />
          </Section>
        </div>
      </Stack>
      {isOn(jsonData.allowStatements) && (
        <Console
          uid={uid}
          defaultDatabase={jsonData.database || effectiveAddress(props.options).database || database}
        />
      )}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  page: css({ maxWidth: theme.spacing(120), marginBottom: theme.spacing(2) }),
  form: css({ display: 'flex', flexDirection: 'column', gap: theme.spacing(2), maxWidth: theme.spacing(77) }),
});
