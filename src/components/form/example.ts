import { t } from '@grafana/i18n';

/** A placeholder that shows a piece of code, and cannot be mistaken for a default. */
export const example = (code: string): string => t('example.code', 'For example: {{code}}', { code });
