/** Whether a file matches a list in the form of .gitignore, where the last pattern that fits decides. */
export function matchesPatterns(name: string, list: string): boolean {
  const { isMatch } = require('picomatch') as typeof import('picomatch');
  const deciding = list.split('\n').findLast((line) => {
    const pattern = line.trim().replace(/^!|\/$/g, '');
    if (pattern === '' || pattern.startsWith('#')) return false;
    const glob = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
    const isForFolders = line.trim().endsWith('/');
    return glob !== '' && isMatch(name, [`${glob}/**/*`, ...(isForFolders ? [] : [glob])], { dot: true });
  });
  return deciding !== undefined && !deciding.startsWith('!');
}
