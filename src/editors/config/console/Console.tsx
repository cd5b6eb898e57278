import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { config } from '@grafana/runtime';
import { Alert, Button, Field, Input, RadioButtonGroup, Stack, Text, TextArea, useStyles2 } from '@grafana/ui';
import React, { useId, useRef, useState } from 'react';

import { example } from '../../../components';
import { messageOf } from '../../../api';
import { Results } from './Results';
import { runScript, type Script, type StatementResult } from './runScript';
import { modelOptions } from '../../query/labels';

interface Outcome {
  running?: boolean;
  results?: StatementResult[];
  error?: string;
}

// A script can finish between the two clicks of a double click, or the repeats of a held key.
const REPEAT_MS = 1000;

export function Console({ uid, defaultDatabase }: { uid: string; defaultDatabase?: string }) {
  const styles = useStyles2(getStyles);
  const id = useId();
  const [script, setScript] = useState<Script>({ text: '', model: 'tree', database: '' });
  const [{ running, results, error }, setOutcome] = useState<Outcome>({});
  const lastRequest = useRef<{ script: Script; at: number }>(undefined);

  if (config.bootData.user.orgRole !== 'Admin') {
    return (
      <Alert
        severity="info"
        title={t('console.only-admin-this', 'Only an Admin of this organization can use the console')}
      />
    );
  }

  const canRun = !running && script.text.trim() !== '';
  const run = () => {
    const isRepeat = lastRequest.current?.script === script && Date.now() - lastRequest.current.at < REPEAT_MS;
    lastRequest.current = { script, at: Date.now() };
    if (isRepeat || !canRun) {
      return;
    }
    setOutcome({ running: true });
    runScript(uid, script).then(
      (finished) => setOutcome({ results: finished }),
      (failure: unknown) => setOutcome({ error: messageOf(failure) })
    );
  };

  return (
    <>
      <Stack wrap="wrap" columnGap={2} rowGap={0}>
        <Field label={t('console.model', 'Model')}>
          <RadioButtonGroup
            options={modelOptions()}
            value={script.model}
            onChange={(model) => setScript({ ...script, model })}
          />
        </Field>
        {script.model === 'table' && (
          <Field label={t('console.database', 'Database')}>
            <Input
              id={`${id}-database`}
              value={script.database}
              placeholder={defaultDatabase}
              // The page is one form, which Enter would save.
              onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
              onChange={(event) => setScript({ ...script, database: event.currentTarget.value })}
            />
          </Field>
        )}
      </Stack>
      <Field
        label={t('console.script', 'Script')}
        description={t(
          'console.end-each-statement',
          'End each statement with a semicolon. After an error, the next one still runs.'
        )}
      >
        <TextArea
          id={`${id}-script`}
          className={styles.script}
          rows={8}
          spellCheck={false}
          placeholder={example('SHOW DATABASES;')}
          value={script.text}
          onChange={(event) => setScript({ ...script, text: event.currentTarget.value })}
          onKeyDown={(event) => {
            if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
              run();
            }
          }}
        />
      </Field>
      <Stack direction="column" gap={2}>
        <Stack alignItems="center" wrap="wrap">
          <Button variant="secondary" icon={running ? 'spinner' : 'play'} disabled={!canRun} onClick={run}>
            {t('console.run-script', 'Run script')}
          </Button>
          <Text color="secondary" variant="bodySmall">
            {t('console.it-runs-with', 'It runs with the saved settings, so save any change first.')}
          </Text>
        </Stack>
        {error && (
          <Alert severity="error" title={t('console.script-failed', 'The script failed')} bottomSpacing={0}>
            {error}
          </Alert>
        )}
        {results && <Results results={results} />}
      </Stack>
    </>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  script: css({ fontFamily: theme.typography.fontFamilyMonospace, fontSize: theme.typography.bodySmall.fontSize }),
});
