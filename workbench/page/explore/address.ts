// What Explore keeps in its address, in the form of Grafana's `left` parameter.
import type { DataQuery } from '@grafana/data';

export interface ExploreState {
  datasource?: string;
  queries?: DataQuery[];
  range?: { from: string; to: string };
  timezone?: string;
}

export function explorePath(state: ExploreState): string {
  return `/explore?${new URLSearchParams({ left: JSON.stringify(state) })}`;
}

export function readAddress(): ExploreState {
  return JSON.parse(new URLSearchParams(location.search).get('left') ?? '{}');
}
