import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isObject, type JsonObject } from '../../platform/json.ts';
import { parseStrictly, setJsonValue } from '../../platform/json-edit.ts';
import type { FileOrigin, InstallRecord } from './install-record.ts';

export type JsonPath = ReadonlyArray<string | number>;

/** A JSON file of somebody else's, into which we put entries. Taking them out again gives the same bytes. */
export class SharedJson {
  private text: string;
  private readonly original: string | undefined;
  private origin: FileOrigin | undefined;

  constructor(
    { files }: DraftWorkspace,
    private readonly record: InstallRecord,
    readonly path: string,
  ) {
    this.original = files.read(path)?.text;
    this.text = this.original?.trim() ? this.original : '{}\n';
    this.origin = record.originOf(path);
    parseStrictly(this.text, path);
  }

  get values(): JsonObject {
    return JSON.parse(this.text);
  }

  get(path: JsonPath): unknown {
    const step = (value: unknown, key: string | number): unknown =>
      typeof value === 'object' && value !== null ? (value as JsonObject)[key] : undefined;
    return path.reduce(step, this.values);
  }

  set(path: JsonPath, value: unknown): void {
    if (JSON.stringify(this.get(path)) === JSON.stringify(value)) return;
    const origin = this.origin ?? this.firstOrigin();
    const empties = [...origin.empties];
    for (let depth = 1; depth < path.length; depth++) {
      const [parent, isList] = [path.slice(0, depth), typeof path[depth] === 'number'];
      const found = this.get(parent);
      if (found !== undefined && !(isList ? Array.isArray(found) : isObject(found))) {
        const message = `${this.path} was left alone: its "${parent.join('.')}" is not ${isList ? 'a list' : 'an object'}`;
        throw new WsError('refused', message, 'Correct that and run the command again.');
      }
      if (isEmpty(found)) empties.push(parent.join('.'));
    }
    this.origin = { ...origin, empties };
    this.text = setJsonValue(this.text, [...path], value);
  }

  /** Also removes the objects and lists that were made to hold it. */
  remove(path: JsonPath): void {
    this.text = setJsonValue(this.text, [...path], undefined);
    const parent = path.slice(0, -1);
    if (parent.length > 0 && isEmpty(this.get(parent)) && !this.origin?.empties.includes(parent.join('.'))) {
      this.remove(parent);
    }
  }

  /** Pass `isLeaving` when the last of our hooks or servers has been removed from the file. */
  save(isLeaving = false): void {
    const blank = isEmpty(this.values) ? (this.origin ?? this.firstOrigin()).blank : undefined;
    if (blank === null) this.record.remove(this.path);
    else this.record.write(this.path, blank ?? this.text);
    this.record.setOrigin(this.path, isLeaving && !this.record.hasAdded(this.path) ? undefined : this.origin);
  }

  private firstOrigin(): FileOrigin {
    return { blank: this.original?.trim() ? undefined : (this.original ?? null), empties: [] };
  }
}

function isEmpty(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length === 0;
}
