import React, { useId } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Button, Icon, RadioButtonGroup, Switch, Tooltip, useStyles2 } from '@grafana/ui';

import type { ServerInfo } from '../../api';
import { type Editor, type Format, isComplete, type Model, whyNotLive } from '../../model';
import { feedsPanel, type PartProps } from './edit';
import { editorOptions, formatOptions, modelOptions } from './labels';

interface Props extends PartProps {
  server?: ServerInfo;
  switchModel: (model: Model) => void;
  switchFormat: (format: Format) => void;
  switchEditor: (editor: Editor) => void;
  onRun: () => void;
}

export function Header({ query, edit, inRule, server, switchModel, switchFormat, switchEditor, onRun }: Props) {
  const styles = useStyles2(getStyles);
  const id = useId();
  const hasModels = query.model === 'table' || !server || server.models.includes('table');
  const hasPanel = feedsPanel(query) && !inRule;
  const notLive = whyNotLive(query);
  const liveHelp =
    notLive ?? t('header.keep-appending-new', 'Keep appending new points, without waiting for a refresh.');

  return (
    <div className={styles.header}>
      {hasModels && (
        <div className={styles.item}>
          <span>{t('console.model', 'Model')}</span>
          <RadioButtonGroup
            aria-label={t('console.model', 'Model')}
            size="sm"
            options={modelOptions()}
            value={query.model}
            onChange={switchModel}
          />
        </div>
      )}
      {hasPanel && (
        <div className={styles.item}>
          <span>{t('shapes.format', 'Format')}</span>
          <RadioButtonGroup
            aria-label={t('shapes.format', 'Format')}
            size="sm"
            options={formatOptions().filter(
              ({ value }) => value !== 'wide' || isComplete(query) || query.format === value
            )}
            value={query.format}
            onChange={switchFormat}
          />
        </div>
      )}
      {hasPanel && (
        <div className={styles.item}>
          <label htmlFor={`${id}-live`}>{t('header.live', 'Live')}</label>
          <Switch
            id={`${id}-live`}
            value={query.live && !notLive}
            disabled={Boolean(notLive)}
            aria-describedby={`${id}-live-help`}
            onChange={(event) => edit({ live: event.currentTarget.checked || undefined })}
          />
          <span id={`${id}-live-help`} hidden>
            {liveHelp}
          </span>
          <Tooltip content={liveHelp} placement="top">
            <Icon name="info-circle" size="sm" title={t('header.about-live-queries', 'About live queries')} />
          </Tooltip>
        </div>
      )}
      <div className={styles.end}>
        <Button type="button" size="sm" variant="secondary" icon="play" onClick={() => onRun()}>
          {t('sql-editor.run-query', 'Run query')}
        </Button>
        <RadioButtonGroup
          aria-label={t('header.editor', 'Editor')}
          size="sm"
          options={editorOptions()}
          value={query.editor}
          onChange={switchEditor}
        />
      </div>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => {
  const line = { display: 'flex', alignItems: 'center', gap: theme.spacing(1) };
  return {
    header: css(line, { flexWrap: 'wrap', gap: theme.spacing(1, 3), padding: theme.spacing(0.5, 0) }),
    item: css(line, { color: theme.colors.text.secondary, fontSize: theme.typography.bodySmall.fontSize }),
    end: css(line, { marginLeft: 'auto' }),
  };
};
