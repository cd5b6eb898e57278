import { rangeUtil } from '@grafana/data';
import { t } from '@grafana/i18n';

import type { Details } from '../api';

/** One line about a view, a template, a TTL and a comment. Empty if there is none of them. */
export function detailsText({ view, template, ttl, comment }: Details = {}): string {
  const parts = [
    view && t('details-text.view', 'View'),
    template && t('details-text.template', 'Template {{template}}', { template }),
    ttl && `TTL ${duration(ttl)}`,
    comment,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** In the largest unit that gives a whole number, so that 36 hours do not show as one day. */
function duration(millis: number): string {
  const unit = ['d', 'h', 'm', 's'].find((name) => millis % rangeUtil.intervalToMs(`1${name}`) === 0) ?? 'ms';
  return `${millis / rangeUtil.intervalToMs(`1${unit}`)}${unit}`;
}
