import { t } from '@grafana/i18n';

import type { MatchSummary } from '../../api';

export type Count = Pick<MatchSummary, 'count' | 'partial'>;

export function countText({ count, partial }: Count): string {
  return count === 0
    ? t('count-text.no-series', 'No series')
    : t('count-text.series', '{{total}}{{more}} series', {
        total: count.toLocaleString('en'),
        more: partial ? '+' : '',
      });
}
