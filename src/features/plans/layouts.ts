/** Where a tool or a habit keeps plans. The patterns are those of `FileFinder`. */
export type Layout = {
  readonly name: string;
  readonly plans: readonly string[];
  /** Where finished plans go. Most layouts leave them where they are. */
  readonly putAway?: readonly string[];
  /** File names, and paths, that lie among the plans and are none. */
  readonly except?: RegExp;
  readonly exceptPath?: RegExp;
  /** The layout does not apply where this file exists and the plan's name fits the pattern. */
  readonly exceptBeside?: readonly [file: string, name: RegExp];
};

const OPEN = '{active,doing,todo,in-progress}';
const CLOSED = '{done,completed,archive,archived,_archive,.archive}';

/** Plans that are one file each, in a folder. `prefix` is empty or ends in a slash. */
export function filesIn(prefix: string): Pick<Layout, 'plans' | 'putAway'> {
  return { plans: [`${prefix}*.md`, `${prefix}${OPEN}/*.md`], putAway: [`${prefix}${CLOSED}/**/*.md`] };
}

/** Plans that are a folder each, in which only tasks.md holds the steps. */
export function foldersIn(prefix: string): Pick<Layout, 'plans' | 'putAway'> {
  return { plans: [`${prefix}*/tasks.md`], putAway: [`${prefix}${CLOSED}/*/tasks.md`] };
}

const DESIGN = /(^|[-_. ])design\.md$/i;
/** In plan mode, each subagent leaves a file of its own beside the plan. */
export const SUBAGENT_NOTES = /-agent-[0-9a-f]{6,}\.md$/;

/** Other tools' layouts. The folders that settings name are added in `other-plans.ts`. */
export const LAYOUTS: readonly Layout[] = [
  {
    name: 'claude-plans',
    // active/ and completed/ are our own.
    plans: ['.claude/plans/*.md', '.claude/plans/{doing,todo,in-progress}/*.md'],
    putAway: ['.claude/plans/{done,archive,archived,_archive,.archive}/**/*.md'],
    except: SUBAGENT_NOTES,
  },
  { name: 'docs-plans', ...filesIn('docs/plans/'), except: DESIGN },
  { name: 'plans', ...filesIn('plans/'), except: DESIGN },
  { name: 'superpowers', ...filesIn('docs/superpowers/plans/') },
  { name: 'exec-plans', plans: ['docs/exec-plans/active/*.md'], putAway: ['docs/exec-plans/completed/*.md'] },
  { name: 'thoughts', ...filesIn('thoughts/shared/plans/') },
  // Each person has a folder. searchable/ repeats all the others, and global/ is about other projects.
  { name: 'thoughts', ...filesIn('thoughts/*/plans/'), exceptPath: /[\\/]thoughts[\\/](searchable|global)[\\/]/ },
  { name: 'thoughts', ...filesIn('thoughts/plans/') },
  { name: 'backlog', plans: ['backlog/tasks/*.md'], putAway: ['backlog/{completed,archive}/**/*.md'] },
  { name: 'spec-kit', ...foldersIn('specs/') },
  { name: 'openspec', ...foldersIn('openspec/changes/') },
  { name: 'kiro', ...foldersIn('.kiro/specs/') },
  {
    name: 'spec-workflow',
    plans: ['.spec-workflow/specs/*/tasks.md'],
    putAway: ['.spec-workflow/archive/specs/*/tasks.md'],
  },
  { name: 'agent-os', ...foldersIn('{.agent-os,agent-os}/specs/') },
  {
    name: 'gsd',
    plans: ['.planning/ROADMAP.md'],
    putAway: ['.planning/milestones/*.md'],
    except: /(?<!ROADMAP)\.md$/i,
  },
  { name: 'planning-with-files', plans: ['task_plan.md'] },
  // planning-with-files keeps its log in progress.md.
  { name: 'top-level', plans: ['{PLAN.md,PROGRESS.md,TODO.md}'], exceptBeside: ['task_plan.md', /^progress/i] },
  { name: 'memory-bank', plans: ['memory-bank/tasks.md'], putAway: ['memory-bank/archive/**/*.md'] },
];

/** Our own folders, in a package of a monorepo. Only those at the top are kept in order. */
export const PACKAGE_LAYOUT: Layout = {
  name: 'package',
  plans: ['.claude/plans/active/*.md'],
  putAway: ['.claude/plans/completed/*.md'],
};

const GUIDE = /^_?(readme([._-][a-z-]{2,5})?|index|claude|agents|gemini|changelog|plans)\.md$/i;
// "email-template.md" is a plan about a template.
const TEMPLATE =
  /^[\d_.-]*((exec-?|implementation-)?(plan|task|spec|feature)s?[-_.])?template([-_.](plan|task))?\.md$/i;

export function isGuideOrTemplate(name: string): boolean {
  return GUIDE.test(name) || TEMPLATE.test(name) || /(^|[-_.])TEMPLATE\.md$/.test(name);
}
