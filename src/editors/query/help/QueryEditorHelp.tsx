import React from 'react';

import { css, cx } from '@emotion/css';
import type { GrafanaTheme2, QueryEditorHelpProps } from '@grafana/data';
import { t } from '@grafana/i18n';
import { clearButtonStyles, LoadingPlaceholder, Stack, Text, useStyles2 } from '@grafana/ui';

import { Problem, useAsync } from '../../../components';
import type { IoTDBDataSource } from '../../../datasource/DataSource';
import type { IoTDBQuery } from '../../../model';
import { type Example, tableExamples, treeExamples } from './examples';
import { recipes } from './recipes';

/** Queries to start from, made from the server's own schema, and the manual's recipes. */
export function QueryEditorHelp({ datasource, query, onClickExample }: QueryEditorHelpProps<IoTDBQuery>) {
  const styles = useStyles2(getStyles);
  // Grafana types this prop as any data source, and always passes this plugin's.
  const { api } = datasource as IoTDBDataSource;
  const tree = useAsync(datasource.uid, () => treeExamples(api));
  const table = useAsync(datasource.uid, () => tableExamples(api, query.database));
  const examples = [...(tree.value ?? []), ...(table.value ?? [])];
  const loading = tree.loading || table.loading;
  const error = tree.error ?? table.error;
  const buttons = (listed: Example[], textStyle: string) => (
    <div className={styles.grid}>
      {listed.map((example) => (
        <button
          key={example.title}
          type="button"
          className={styles.example}
          onClick={() => onClickExample({ refId: query.refId, ...example.query })}
        >
          <Text weight="medium">{example.title}</Text>
          <span className={textStyle}>{example.text}</span>
        </button>
      ))}
    </div>
  );

  return (
    <Stack direction="column" gap={1}>
      <Text element="h2" variant="h5">
        {t('query-editor-help.example-queries', 'Example queries')}
      </Text>
      {buttons(examples, cx(styles.text, styles.code))}
      {loading && <LoadingPlaceholder text={t('query-editor-help.reading-schema', 'Reading the schema…')} />}
      <Problem text={error} />
      {!loading && !error && examples.length === 0 && (
        <Text color="secondary">
          {t(
            'query-editor-help.examples-are-made',
            'The examples are made from the server’s series of numbers, and none was found.'
          )}
        </Text>
      )}
      {/* Examples that arrive would push a recipe away from under the pointer. */}
      {!loading && (
        <>
          <Text element="h2" variant="h5">
            {t('recipes.heading', 'Recipes')}
          </Text>
          <Text color="secondary">
            {t(
              'recipes.hint',
              'These name the series of the demo. Choose one, then replace its paths and signal names with yours.'
            )}
          </Text>
          {buttons(recipes(), styles.text)}
        </>
      )}
    </Stack>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  grid: css({
    display: 'grid',
    gridTemplateColumns: `repeat(auto-fill, minmax(min(100%, ${theme.spacing(44)}), 1fr))`,
    gap: theme.spacing(1),
  }),
  example: css(clearButtonStyles(theme), {
    display: 'flex',
    flexDirection: 'column',
    gap: theme.spacing(0.5),
    padding: theme.spacing(1, 1.5),
    textAlign: 'left',
    background: theme.colors.background.secondary,
    border: `1px solid ${theme.colors.border.weak}`,
    borderRadius: theme.shape.radius.default,
    cursor: 'pointer',
    '&:hover': { background: theme.colors.emphasize(theme.colors.background.secondary, 0.03) },
  }),
  text: css({
    color: theme.colors.text.secondary,
    fontSize: theme.typography.bodySmall.fontSize,
    whiteSpace: 'pre-wrap',
    overflowWrap: 'anywhere',
  }),
  code: css({ fontFamily: theme.typography.fontFamilyMonospace }),
});
