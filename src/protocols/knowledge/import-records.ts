import type { Edit, Outcome } from '../../core/workspace/workspace.ts';
import { plural } from '../../platform/text/phrases.ts';
import type { Batch } from './read-batch.ts';
import { editLog, idFrom } from './writer.ts';

const MAX_NOTES = 20;

export type ImportOutcome = Outcome & {
  readonly imported: number;
  readonly skipped: number;
  readonly errors: readonly string[];
};

/** Ids come from the content, so importing twice adds nothing. With `replaces`, all other records are archived. */
export function importBatch({ entries, errors }: Batch, replaces = false): Edit<ImportOutcome> {
  return editLog((writer) => {
    const { records } = writer.store;
    const contents = new Map<string, string>();
    const mirrored = new Map([...records.values()].map(({ mirror, content }) => [mirror, content]));
    let imported = 0;
    for (const { fields, links = [], id: given } of entries) {
      const isTaken =
        given !== undefined &&
        (contents.get(given) ?? records.get(given)?.content ?? fields.content) !== fields.content;
      const id =
        given && !isTaken
          ? given
          : idFrom(
              JSON.stringify([
                fields.kind,
                fields.content,
                fields.createdAt,
                fields.createdAt ? '' : fields.files,
                fields.origin?.entry.id,
              ]),
            );
      contents.set(id, fields.content);
      const original = mirrored.get(id);
      if (writer.has(id) || records.has(id) || (original && fields.content.includes(original))) continue;
      writer.add(fields, id);
      for (const { relation, target, description } of links) writer.link(id, relation, target, description ?? '');
      imported++;
    }
    const others =
      replaces && entries.length > 0
        ? [...records.values()].filter(({ id, source, archived }) => !contents.has(id) && !source && !archived)
        : [];
    for (const { id } of others) writer.set(id, { archived: true });
    const skipped = entries.length - imported;
    const notes = [
      ...(others.length > 0 ? [`Archived the ${others.length} that were here.`] : []),
      ...errors.slice(0, MAX_NOTES),
    ];
    const bad = errors.length > 0 ? `, ${errors.length} could not be read` : '';
    return {
      description: `Imported ${plural(imported, 'record')}; ${skipped} were here already${bad}`,
      notes,
      imported,
      skipped,
      errors,
    };
  });
}
