import { DAY_MS, formatDay } from '../../platform/text/dates.ts';
import { demoMemory } from './demo-memory.ts';

export type DemoFile = { readonly text: string; readonly daysOld?: number };
export type DemoFiles = Readonly<Record<string, DemoFile>>;

/** A box is a step, and the last one is the criterion. */
function plan(title: string, goal: string, boxes: readonly string[]): string {
  const steps = boxes.slice(0, -1).map((step) => `- ${step}`);
  const status = `In Progress (${steps.filter((step) => step.includes('[x]')).length}/${steps.length} steps)`;
  return `Status: ${status}\n\n# ${title}\n\n## Goal\n${goal}\n\n## Steps\n${steps.join('\n')}\n\n## Completion Criteria\n- ${boxes.at(-1)}\n`;
}

const WRITTEN = ['[x] Write JSON', '[x] Write CSV', '[x] Stream large results'];
const EXPORT = [...WRITTEN, '[ ] Add date filters', '[ ] Document the endpoint', '[ ] Tests pass'];
const LOGIN = ['[x] Build the form', '[x] Limit attempts', '[x] Works without JavaScript'];
const DARK_MODE = ['[x] Pick colours', '[ ] Theme the storefront', '[ ] Theme the emails', '[ ] Contrast is checked'];
const SEARCH = plan('Product search', 'Find products by name.', ['[x] Add a trigram index', '[x] Typos still match']);

const INSTRUCTIONS = `# Shop

Prices are **whole cents**, and every date is UTC.

| Command | What it does |
|---|---|
| \`pnpm dev\` | Starts the shop on port 3000 |
| \`pnpm test\` | Runs the tests against Postgres |

## Before a commit

\`\`\`sh
pnpm lint && pnpm test
\`\`\`
`;

export function demoProjectFiles(now: Date): DemoFiles {
  const day = (daysAgo: number): string => formatDay(new Date(now.getTime() - daysAgo * DAY_MS));
  const active = (daysAgo: number, name: string): string => `.claude/plans/active/${day(daysAgo)}-${name}.md`;
  return {
    '.gitignore': { text: '.claude/\n' },
    'CLAUDE.md': { text: INSTRUCTIONS },
    '.claude/rules/migrations.md': {
      text: '---\npaths: ["migrations/**"]\n---\n\n# Migrations\n\nAdd a column in one release, and drop the old one in the next.\n',
    },
    'package.json': { text: '{ "name": "shop", "scripts": { "test": "vitest run" } }\n' },
    'src/export.ts': { text: 'export const formats = ["json", "csv"];\n' },
    [active(2, 'export')]: { text: plan('CSV export', 'Let shop owners download their orders.', EXPORT) },
    [active(6, 'login-form')]: { text: plan('Login form', 'Replace the basic-auth prompt.', LOGIN), daysOld: 3 },
    [active(20, 'dark-mode')]: { text: plan('Dark mode', 'Follow the system theme.', DARK_MODE), daysOld: 14.5 },
    [`.claude/plans/completed/${day(40)}-search.md`]: {
      text: `${SEARCH.replace(/In Progress.*/, 'Complete')}\n## Learnings\nPostgres was enough.\n`,
      daysOld: 30,
    },
    [`.claude/research/${day(2)}-export-csv-libraries.md`]: {
      text: '# CSV libraries\n\nOnly a streaming writer keeps memory flat on a million orders.\n',
    },
    '.claude/context/caching.md': { text: '# Caching\n\nProduct pages are cached for five minutes, prices never.\n' },
    '.claude/sessions/last-session.md': {
      text: '# Last Session\n\n## Current Task\nAdd CSV export\n\n## Progress\n60%\n\n## Key Decisions\n- Stream rows, because buffering ran out of memory\n\n## Next Steps\n- Add date filters\n',
      daysOld: 0.09,
    },
  };
}

const CHECKLIST =
  '---\nname: release-checklist\ndescription: What to do before tagging\ntype: project\n---\n\n- Run the migrations on staging first\n';

export function demoMemoryFiles(): DemoFiles {
  return { 'MEMORY.md': { text: demoMemory() }, 'release-checklist.md': { text: CHECKLIST } };
}

/** Memory as it was before Claude added a correction and shortened the checklist. */
export function earlierMemoryFiles(): DemoFiles {
  return {
    'MEMORY.md': { text: demoMemory().replace(/.*\n$/, '') },
    'release-checklist.md': {
      text: `${CHECKLIST}- Warm the price cache\n- Tell support what changes for shop owners\n`,
    },
  };
}
