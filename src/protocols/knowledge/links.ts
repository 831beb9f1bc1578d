import type { Edit } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { oneOf } from '../../platform/one-of.ts';
import { plural } from '../../platform/text/phrases.ts';
import { mirrorStatus } from './goodvibes/write-goodvibes.ts';
import { RELATIONS } from './record.ts';
import { findRecord, type RecordName } from './store.ts';
import { editLog } from './writer.ts';

export function linkRecords(sourceId: RecordName, targetId: RecordName, relationship: string, description = ''): Edit {
  return editLog((writer) => {
    const [source, target] = [findRecord(writer.store, sourceId), findRecord(writer.store, targetId)];
    const relation = oneOf(RELATIONS, relationship, 'relationship');
    if (source === target) throw new WsError('usage', 'A record cannot be linked to itself');
    if (relation === 'supersedes' && writer.store.successors.get(source.id) === target.id)
      throw new WsError('refused', `${target.id} supersedes ${source.id} already`, 'Unlink them first.');
    const known = source.links.find((link) => link.relation === relation && link.target === target.id);
    if (known?.description !== description) writer.link(source.id, relation, target.id, description);
    if (relation === 'supersedes') mirrorStatus(writer.workspace, target, 'superseded');
    return { description: `Linked ${source.id} ${relation} ${target.id}` };
  });
}

/** If no relationship is given, removes all links from the first record to the second. */
export function unlinkRecords(sourceId: RecordName, targetId: RecordName, relationship?: string): Edit {
  return editLog((writer) => {
    const [source, target] = [findRecord(writer.store, sourceId), findRecord(writer.store, targetId)];
    const links = source.links.filter(
      (link) => link.target === target.id && link.relation === (relationship ?? link.relation),
    );
    if (links.length === 0)
      throw new WsError('not-found', `${source.id} has no such link to ${target.id}`, 'Trace it to see its links.');
    for (const { relation } of links) writer.link(source.id, relation, target.id, null);
    if (links.some(({ relation }) => relation === 'supersedes')) mirrorStatus(writer.workspace, target, 'active');
    return { description: `Removed ${plural(links.length, 'link')} from ${source.id} to ${target.id}` };
  });
}
