import React from 'react';

import { Badge } from '@grafana/ui';

import { type Count, countText } from './countText';

/** How many series a pattern matches. None is likely to be a mistake, and stands out. */
export function CountBadge(found: Count) {
  return <Badge color={found.count === 0 ? 'orange' : 'blue'} text={countText(found)} />;
}
