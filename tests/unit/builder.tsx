// Opens the builder in a component test, and works its controls.
import { setTemplateSrv } from '@grafana/runtime';
import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React, { useState } from 'react';

import { Builder } from '../../src/editors/query/builder/Builder';
import { edited } from '../../src/editors/query/edit';
import { withDefaults } from '../../src/model';

export const page = (items) => Promise.resolve({ items, partial: false });

/** The result's `query` follows the edits. */
export function openBuilder(api, query, props = {}) {
  setTemplateSrv({ getVariables: () => [], replace: (text) => text });
  const state = { query };
  function Host() {
    const [stored, setStored] = useState(query);
    const edit = (fields) => setStored(Object.assign(state, { query: edited(state.query, fields) }).query);
    return <Builder {...props} api={api} query={withDefaults(stored)} stored={stored} edit={edit} />;
  }
  render(<Host />);
  return state;
}

// By label, which is many times quicker than by role.
export const control = (label) => screen.getByLabelText(label, { selector: 'input, button' });
export const click = (label) => userEvent.click(control(label));

export async function type(label, text) {
  await click(label);
  await userEvent.keyboard(`${text}{Enter}`);
}
