import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Icon, Text, useStyles2 } from '@grafana/ui';
import React from 'react';

import { translateMessage } from '../../../api';
import { ResultTable } from './ResultTable';
import type { StatementResult } from './runScript';

export function Results({ results }: { results: StatementResult[] }) {
  const styles = useStyles2(getStyles);
  const failed = results.filter(({ error }) => error).length;
  return (
    <div>
      <div role="status">
        <Text weight="medium">
          {results.length === 1
            ? t('results.1-statement', '1 statement')
            : t('results.statements', '{{total}} statements', { total: results.length })}
          {failed
            ? t('results.some-failed', ', {{failed}} failed', { failed })
            : t('results.none-failed', ', none failed')}
        </Text>
      </div>
      <ol className={styles.list} aria-label={t('results.results', 'Results')}>
        {results.map(({ statement, error, errorCode, frame }, index) => (
          <li key={index} className={styles.result}>
            <Icon name={error ? 'exclamation-circle' : 'check'} className={error ? styles.failed : styles.done} />
            <div className={styles.body}>
              <div className={styles.statement}>{statement}</div>
              {error && <Text color="error">{translateMessage(error, errorCode)}</Text>}
              {!error &&
                (frame ? <ResultTable json={frame} /> : <Text color="secondary">{t('results.done', 'Done')}</Text>)}
            </div>
          </li>
        ))}
      </ol>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  list: css({ listStyle: 'none', margin: theme.spacing(1, 0, 0), padding: 0 }),
  result: css({
    display: 'flex',
    gap: theme.spacing(1),
    padding: theme.spacing(1, 0),
    borderTop: `1px solid ${theme.colors.border.weak}`,
  }),
  done: css({ color: theme.colors.success.text, flex: 'none', marginTop: theme.spacing(0.25) }),
  failed: css({ color: theme.colors.error.text, flex: 'none', marginTop: theme.spacing(0.25) }),
  body: css({ minWidth: 0, flex: 1, overflowWrap: 'anywhere' }),
  statement: css({
    fontFamily: theme.typography.fontFamilyMonospace,
    fontSize: theme.typography.bodySmall.fontSize,
    whiteSpace: 'pre-wrap',
    maxHeight: theme.spacing(20),
    overflowY: 'auto',
  }),
});
