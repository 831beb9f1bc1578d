import { listSome, nameSome, plural, thousands } from '../../../platform/text/phrases.ts';
import { findIndexDrift } from '../../checkpoints/index-drift.ts';
import { hasCopy, lostContext } from '../../memory/context-copies.ts';
import { deadLinks } from '../../memory/lint/dead-links.ts';
import { placesOf } from '../../memory/pointers.ts';
import { isCompressionDue } from '../../memory/read-memory.ts';
import { finding, type Rule } from '../finding.ts';

const SUBJECT = 'MEMORY.md';

export const memoryOver: Rule = ({ workspace, memory }) => {
  if (!memory || !isCompressionDue(memory.value, workspace.settings)) return [];
  const { lines, size, linesNotLoaded } = memory.value;
  const loss =
    linesNotLoaded > 0
      ? `Claude does not load the last ${plural(linesNotLoaded, 'line')}`
      : 'it is close to what Claude loads';
  const message = `MEMORY.md has ${plural(lines, 'line')} and ${thousands(size)} characters; ${loss}`;
  return [finding('memory-over', { subject: SUBJECT, title: 'Compress', message, path: workspace.memoryPath })];
};

export const footerDrift: Rule = ({ workspace, memory }) => {
  const { footer, lines } = memory?.value ?? {};
  if (!footer || footer.stated === lines) return [];
  const message = `The footer of MEMORY.md says ${footer.stated} lines, but there are ${lines}`;
  return [
    finding('footer-drift', { subject: SUBJECT, title: 'Correct the footer', message, path: workspace.memoryPath }),
  ];
};

export const contextLost: Rule = ({ workspace }) => {
  return lostContext(workspace).map(({ file, path, isGone }) => {
    const loss = isGone ? 'is gone' : 'lacks text that was moved there from MEMORY.md';
    const message = `.claude/context/${file} ${loss}; "claude-ws housekeep --fix context-lost" restores it from a private copy`;
    return finding('context-lost', { subject: file, title: 'Restore lost context', message, path });
  });
};

export const linkDead: Rule = ({ workspace }) => {
  const canBeRestored = (target: string): boolean =>
    placesOf(workspace, target).some((path) => hasCopy(workspace, path));
  return deadLinks(workspace)
    .filter((target) => !canBeRestored(target))
    .map((target) => {
      const message = `MEMORY.md points at ${target}, which is not there`;
      return finding('link-dead', { subject: target, title: 'Dead link', message, path: workspace.memoryPath });
    });
};

export const checkpointIndex: Rule = ({ workspace, checkpoints }) => {
  const { stale, repeated, unlisted } = findIndexDrift(workspace, checkpoints);
  const faults = [
    stale.length > 0 && `lists ${listSome(stale, 3)} with no file`,
    repeated.length > 0 && `repeats ${listSome(repeated, 3)}`,
    unlisted.length > 0 && `lacks ${nameSome(unlisted, 3, ({ name }) => name)}`,
  ].filter(Boolean);
  if (faults.length === 0) return [];
  const message = `The checkpoint index ${faults.join(' and ')}`;
  return [
    finding('checkpoint-index', {
      subject: SUBJECT,
      title: 'Repair checkpoint index',
      message,
      path: workspace.memoryPath,
    }),
  ];
};
