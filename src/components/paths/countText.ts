import { t } from '@grafana/i18n';

import type { MatchSummary } from '../../api';

export function countText({ count, partial }: MatchSummary): string {
  return count === 0
    ? t('count-text.no-series', 'No series')
    : t('count-text.series', '{{total}}{{more}} series', {
        total: count.toLocaleString('en'),
        more: partial ? '+' : '',
      });
}
