import React, { type KeyboardEvent, useState } from 'react';

import { css } from '@emotion/css';
import { t } from '@grafana/i18n';
import { Input } from '@grafana/ui';

import type { Api } from '../../api';
import { plainPath } from '../../model';
import { OptionList } from '../form/OptionList';
import { useOptionList } from '../form/useOptionList';
import { useDraft } from '../useDraft';
import { type PathOption, usePathOptions } from './usePathOptions';

export interface PathInputProps {
  api: Api;
  value: string;
  /** Called on Enter, on choosing a series and on leaving the box, only for a change. */
  onChange: (path: string) => void;
  label: string;
  id?: string;
  placeholder?: string;
  autoFocus?: boolean;
  invalid?: boolean;
}

/** A box for a path that completes one node at a time. A picker cannot: it replaces the whole text. */
export function PathInput({
  api,
  value,
  onChange,
  label,
  placeholder = 'root.plant.*.temp',
  ...input
}: PathInputProps) {
  const [text, setText] = useDraft(value);
  const [open, setOpen] = useState(false);
  const { options, partial } = usePathOptions(api, open ? plainPath(text) : undefined);
  const list = useOptionList(
    options.map(({ path }) => path),
    options.length > 0
  );

  const commit = (typed: string) => {
    const path = plainPath(typed).trim().replace(/\.$/, '');
    setOpen(false);
    if (typed !== value) {
      setText(path);
    }
    if (typed !== value && path !== value) {
      onChange(path);
    }
  };
  const type = (typed: string) => {
    setText(typed);
    list.reset();
    setOpen(true);
  };
  const choose = ({ path, branch }: PathOption) => (branch ? type(`${path}.`) : commit(path));

  const onKeyDown = (event: KeyboardEvent) => {
    if (list.move(event)) {
      setOpen(true);
    } else if (event.key === 'Enter' && list.reached >= 0) {
      choose(options[list.reached]);
    } else if (event.key === 'Enter') {
      commit(text);
    } else if (event.key === 'Escape' && options.length > 0) {
      // Grafana would close the panel editor.
      event.stopPropagation();
      setOpen(false);
    } else {
      return;
    }
    event.preventDefault();
  };

  return (
    <div className={anchor}>
      <Input
        {...input}
        {...list.input}
        aria-label={label}
        placeholder={placeholder}
        value={text}
        onChange={(event) => type(event.currentTarget.value)}
        onFocus={() => setOpen(text === '')}
        onBlur={() => commit(text)}
        onKeyDown={onKeyDown}
      />
      <OptionList
        state={list}
        label={t('path-input.next-node', 'Next node')}
        open={options.length > 0}
        options={options}
        note={
          partial ? t('path-input.there-are-more', 'There are more nodes. Keep typing to narrow the list.') : undefined
        }
        onChoose={choose}
      />
    </div>
  );
}

const anchor = css({ position: 'relative', flex: '1 1 auto', minWidth: 0 });
