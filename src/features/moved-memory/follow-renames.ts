import { basename, dirname } from 'node:path';
import { relativePosix, stem } from '../../platform/files/paths.ts';

const literal = (text: string): string => text.replace(/\W/g, '\\$&');
const FORMS = [(name: string): string => name, encodeURI, (name: string): string => name.replaceAll(' ', '%20')];

/**
 * The text of the file at `path`, with each reference to a renamed file following it: a path from that file or from
 * the memory folder, `[[name]]`, or the `name:` that the renamed file gives itself.
 */
export function withRenames(text: string, path: string, folder: string, renamed: ReadonlyMap<string, string>): string {
  return [...renamed].reduce((current, [from, to]) => {
    const fromTop = relativePosix(folder, from);
    const names = [
      relativePosix(dirname(path), from),
      `memory/${fromTop}`,
      ...(fromTop.includes('/') ? [fromTop] : []),
    ];
    const withPaths = FORMS.reduce((updated, form) => {
      const choices = [...names, from].map((name) => literal(form(name))).join('|');
      const mention = new RegExp(`(?<![\\w/.-])(\\./)?(${choices})(?![\\w-])`, 'g');
      return updated.replace(mention, (found) => found.slice(0, -form(basename(from)).length) + form(basename(to)));
    }, current);
    const name = literal(stem(from));
    const wikiLink = new RegExp(
      `(?<=\\[\\[\\s*(?:${literal(dirname(fromTop))}/)?)${name}(?=\\s*(?:\\]\\]|[|#]))`,
      'gi',
    );
    const withLinks = withPaths.replace(wikiLink, () => stem(to));
    return path === from ? withLinks.replace(new RegExp(`(?<=^name: *)${name}$`, 'm'), () => stem(to)) : withLinks;
  }, text);
}
