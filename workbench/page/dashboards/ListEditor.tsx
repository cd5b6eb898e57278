import { SceneFlexLayout } from '@grafana/scenes';
import { Button, Stack } from '@grafana/ui';
import React, { useMemo, useState, type ReactNode } from 'react';
import { Section } from '../layout/Section';
import { useActive } from '../layout/useActive';
import { DashboardScene } from './DashboardScene';
import type { DashboardModel } from './model';

interface Props<Item> {
  noun: string;
  dashboard: DashboardModel;
  items: Item[];
  blank: () => Item;
  onChange: (items: Item[]) => void;
  children: (item: Item, onChange: (item: Item) => void, scene: DashboardScene, run: () => void) => ReactNode;
}

/** Edits a dashboard's variables or annotations. Each change runs them anew, in a scene without panels. */
export function ListEditor<Item extends { name: string }>({
  noun,
  dashboard,
  items,
  blank,
  onChange,
  children,
}: Props<Item>) {
  const [index, select] = useState(0);
  const [runs, setRuns] = useState(0);
  const { scene } = useMemo(
    () => ({ runs, scene: new DashboardScene(dashboard, new SceneFlexLayout({ children: [] })) }),
    [dashboard, runs]
  );
  // Editors keep their state from one scene to the next, so they wait only for the first.
  const active = useActive(scene);
  const [started, setStarted] = useState(false);
  if (active && !started) {
    setStarted(true);
  }

  function add() {
    onChange([...items, blank()]);
    select(items.length);
  }

  function remove() {
    onChange(items.toSpliced(index, 1));
    select(0);
  }

  const item = items[index];
  const actions = (
    <Button size="sm" variant="destructive" fill="outline" onClick={remove}>
      Delete {noun}
    </Button>
  );
  return (
    <>
      <Stack wrap>
        {items.map(({ name }, at) => (
          <Button
            key={at}
            variant={at === index ? 'primary' : 'secondary'}
            aria-pressed={at === index}
            onClick={() => select(at)}
          >
            {name || '(no name)'}
          </Button>
        ))}
        <Button variant="secondary" fill="outline" icon="plus" onClick={add}>
          New {noun}
        </Button>
      </Stack>
      {started && item && (
        <Section key={`${index}/${items.length}`} title={`Edit ${noun}`} actions={actions}>
          {children(
            item,
            (changed) => onChange(items.with(index, changed)),
            scene,
            () => setRuns((n) => n + 1)
          )}
        </Section>
      )}
    </>
  );
}
