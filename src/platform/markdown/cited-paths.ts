const MAX_CITED = 200;
const URL = /\b[a-z][a-z0-9+.-]{1,20}:\/\/\S+/gi;
const PATH = /(?<![\w./~$@:*{}<>\\-])(?:\.\/)?((?:[\w.-]{1,100}\/){0,20}[\w.-]{0,100}[\w/])(?![\w/*{<-]|\.[\w*{])/g;
const FILE_NAME = /[\w-]\.[a-z][a-z0-9]{0,7}$/;
const QUOTED_NAME = /`(?:\.\/)?([\w.-]{0,100}[\w-]\.[a-z][a-z0-9]{0,7})(?::\d+)?`/g;
// `React/Next.js`, `example.com/a.html` and `v1/2.x` look like paths.
const LOOKALIKE = /\/[A-Z]\w*\.js$|^[\w.-]+\.(com|org|net|io|dev|ai|app)\/|\.x$|^\.\.\/|\/\.\.+\//;

/**
 * The relative file paths that a text cites, such as `src/api.ts`. A folder counts when it is in backticks and ends
 * in `/`. A bare file name does not count, since it could be anywhere in the project.
 */
export function findCitedPaths(text: string): string[] {
  if (!text.includes('/')) return [];
  const paths = new Set<string>();
  for (const word of text.replace(URL, ' ').split(/\s+/)) {
    if (!word.includes('/') || word.length > 400 || paths.size >= MAX_CITED) continue;
    for (const match of word.matchAll(PATH)) {
      const path = match[1] ?? '';
      const isFolder = path.endsWith('/') && word[match.index - 1] === '`';
      if (path.includes('/') && (isFolder || FILE_NAME.test(path)) && !LOOKALIKE.test(path)) paths.add(path);
    }
  }
  return [...paths];
}

/** The file names that stand alone in backticks, such as `server.js`. Some are code: `order.total` looks the same. */
export function findCitedNames(text: string): string[] {
  return text.includes('`') ? [...text.matchAll(QUOTED_NAME)].map((match) => match[1] ?? '') : [];
}

/** A longer path that only ends in `from` is left as it is. */
export function replaceCitedPath(text: string, from: string, to: string): string {
  return text.replace(PATH, (whole, path: string) => (path === from ? to : whole));
}
