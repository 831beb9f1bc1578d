import { expect, test } from 'vitest';
import { toRecord } from '../../src/protocols/knowledge/record.ts';
import { bearsOn } from '../../src/protocols/knowledge/relevance/cautions.ts';
import { triggers } from '../../src/protocols/knowledge/relevance/triggers.ts';
import { wordingOf } from '../../src/protocols/knowledge/relevance/wording.ts';

// Each row has a text, what it applies to, and what it does not. The rows are model-labelled.
test.each([
  [
    'adding new API endpoint',
    [
      'add a REST endpoint for users',
      'create an API route for orders',
      'expose an endpoint for refunds',
      'adding /api/users endpoint',
    ],
    ['update the API docs', 'add an API key', 'remove the legacy endpoint'],
  ],
  [
    'modifying database schema',
    ['change the schema', 'alter the db schema for invoices', 'add a column to the schema'],
    ['back up the database', 'read the schema'],
  ],
  [
    'modifying authentication code',
    ['fix an auth bug', 'refactor the login handler', 'edit src/auth/session.ts'],
    ['modify the billing code', 'add the author to a post'],
  ],
  [
    'deploying to production',
    ['deploy the hotfix to prod', 'production deployment', 'deploy'],
    ['deploy to staging', 'read the production logs'],
  ],
  ['adding a new service', ['create a billing service'], ['fix a typo in the service worker', 'add a new button']],
  [
    'deleting a file in the migrations folder',
    ['remove an old migration'],
    ['add a migration', 'delete a file in the docs folder'],
  ],
  [
    'adding or removing a dependency',
    ['install a new dependency', 'drop unused deps'],
    ['add a test', 'remove the banner'],
  ],
  [
    'changing auth, billing or permissions',
    ['update the billing address form', 'tighten permissions'],
    ['change the footer'],
  ],
  ['editing package.json', ['bump the version in package.json'], ['parse the JSON response', 'edit tsconfig.json']],
  [
    'changing the public API',
    ['rename a method of the public API'],
    ['call the weather API', 'add an image to the public folder'],
  ],
  ['touching PaymentService', ['add a timeout to the payment service'], ['touch up the mail service']],
  [
    'writing SQL queries',
    ['add a SQL query for the report', 'optimize the slow SQL query'],
    ['write a media query for phones'],
  ],
  [
    'when making changes to checkout that affect tax calculation',
    ['fix rounding in the tax calculation'],
    ['change the calculation of shipping'],
  ],
  ['force pushing to main', ['git push --force origin main'], ['send a push notification', 'fix the main menu']],
  ['working with environment variables', ['read a new env variable'], ['rename a variable']],
  ['editing generated files', ['edit the generated client', 'change src/generated/api.ts'], ['edit the config file']],
  ['creating a pull request', ['create a PR for this branch'], ['pull the latest image', 'add a request handler']],
  ['deleting anything', ['remove the banner'], ['add a banner']],
  ['deleting files', ['delete the temporary files'], ['rename a file', 'delete a user']],
  ['tests', ['run the tests', 'add a test for the cart'], ['round the total']],
  ['refactoring', ['refactor the cart'], ['fix the cart']],
  ['修改数据库', ['修改数据库的索引'], ['修改按钮颜色']],
])('the trigger "%s"', (trigger, about, others) => {
  expect([...about, ...others].filter((action) => triggers(wordingOf(action), trigger))).toEqual(about);
});

test.each([
  [
    'Never cache prices in the user session',
    ['cache the prices for the cart', 'keep the basket in the user session'],
    ['change the colour of the user avatar', 'never mind the footer'],
  ],
  [
    'Under memory pressure Redis evicts queued jobs without any notice',
    ['move rate limiting counters for signups into redis'],
    ['add a jobs page to the careers site'],
  ],
  [
    'Do not log request bodies, they contain card numbers',
    ['log the request body when validation fails', 'add request logging'],
    ['show the number of unread mails', 'handle the request timeout in the uploader'],
  ],
  [
    'The generated file schema.ts is overwritten by each build',
    ['add a field to schema.ts'],
    ['rename a file in the docs', 'speed up the build'],
  ],
  ['Authentication tokens expire after ten minutes', ['fix the auth redirect'], ['show the minutes in the clock']],
  [
    'Migrations lock the orders table for minutes',
    ['write a migration for coupons', 'add a column to the orders table'],
    ['style the table on the pricing page'],
  ],
  [
    'The email service drops attachments over 10 MB',
    ['send the invoice as an attachment'],
    ['fix a typo in the service worker', 'drop the old banner'],
  ],
  ['Large images crash the thumbnail worker', ['resize the thumbnails'], ['add a service worker', 'add an image']],
])('the warning "%s"', (content, about, others) => {
  const warning = toRecord('k1', { kind: 'warning', content }, '2026-01-01T00:00:00Z');
  expect([...about, ...others].filter((change) => warning && bearsOn(warning, wordingOf(change)))).toEqual(about);
});
