import { config } from '@grafana/runtime';
import { render, screen } from '@testing-library/react';
import React from 'react';

import { Console } from './Console';

// Grafana can let other roles edit a data source.
it.each([
  ['Viewer', false],
  ['Editor', false],
  ['Admin', true],
])('offers %s a script box: %s', (orgRole, keepOffered) => {
  config.bootData.user.orgRole = orgRole;
  render(<Console uid="uid" />);
  expect(screen.queryByRole('textbox') !== null).toBe(keepOffered);
  expect(screen.queryByText(/Only an Admin/) === null).toBe(keepOffered);
});
