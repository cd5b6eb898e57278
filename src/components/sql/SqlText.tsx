import React, { type ReactNode } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';

import { keywordWords, tokenize } from '../../language';
import type { Model } from '../../model';

// A statement over thousands of series is megabytes long: only its start is coloured.
const COLOURED_LENGTH = 5000;

/** SQL to read, not to edit. */
export function SqlText({ sql, model }: { sql: string; model: Model }) {
  const styles = useStyles2(getStyles);
  const keywords = new Set(keywordWords(model));
  const pieces: ReactNode[] = [];
  let done = 0;
  for (const { kind, text, start, end } of tokenize(sql.slice(0, COLOURED_LENGTH), model)) {
    const style = kind === 'string' ? styles.string : text.startsWith('$') ? styles.macro : undefined;
    const className = keywords.has(text.toUpperCase()) ? styles.keyword : style;
    if (className) {
      pieces.push(
        sql.slice(done, start),
        <span key={start} className={className}>
          {text}
        </span>
      );
      done = end;
    }
  }
  return (
    // It scrolls, so the keyboard must reach it.
    <pre className={styles.text} tabIndex={0}>
      {pieces}
      {sql.slice(done)}
    </pre>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  text: css({
    width: '100%',
    maxHeight: theme.spacing(18),
    margin: 0,
    padding: theme.spacing(1),
    overflowY: 'auto',
    whiteSpace: 'pre-wrap',
    overflowWrap: 'anywhere',
    wordBreak: 'normal',
    fontFamily: theme.typography.fontFamilyMonospace,
    fontSize: theme.typography.bodySmall.fontSize,
    background: theme.colors.background.primary,
    border: `1px solid ${theme.colors.border.weak}`,
    borderRadius: theme.shape.radius.default,
  }),
  keyword: css({ color: theme.colors.primary.text }),
  string: css({ color: theme.colors.success.text }),
  macro: css({ color: theme.colors.warning.text }),
});
