#!/usr/bin/env node
// Picks a bundle from dist/ and runs it. Launchers, and the hooks of 0.1.0, name this file, so its path must not change.
const { existsSync, mkdirSync, readFileSync } = require('node:fs');
const { enableCompileCache } = require('node:module');
const { dirname, isAbsolute, join } = require('node:path');

const FLAGS_WITH_VALUE = ['-C', '--cwd', '--settings', '--set'];

const { env } = process;
const packageRoot = dirname(__dirname);
const args = process.argv.slice(2);
const command = args.find((arg, index) => !arg.startsWith('-') && !FLAGS_WITH_VALUE.includes(args[index - 1]));
const isDebugging = env.CLAUDE_WS_DEBUG === '1';

/** Node's default place is the shared temporary folder, where another user could plant code. */
function useCompileCache() {
  try {
    const { XDG_CACHE_HOME: given = '' } = env;
    const home = process.platform === 'win32' ? env.USERPROFILE : env.HOME;
    const base = isAbsolute(given) ? given : join(home || require('node:os').homedir(), '.cache');
    const folder = join(base, 'claude-ws', 'compile-cache');
    if (!isAbsolute(folder)) return;
    if (!existsSync(folder)) mkdirSync(folder, { recursive: true, mode: 0o700 });
    enableCompileCache(folder);
  } catch {
    // Without the cache, the program only starts more slowly.
  }
}

/** Hooks and `status` run all day, so they have small bundles of their own. */
async function launch() {
  // Under a plugin this hook must first read the settings, to see whether they run it too.
  if (args.join(' ') === 'hook pre-tool-use' && !env.CLAUDE_PLUGIN_ROOT) {
    await require('../dist/pre-tool-use.cjs').runPreToolUse(packageRoot);
    process.exit();
  }
  if (command === 'mcp' && env.CLAUDE_PLUGIN_ROOT && !existsSync(join(packageRoot, 'dist')))
    return require('../.claude-plugin/unbuilt-server.cjs').serve(`claude-ws is ${buildAdvice()}`);
  const mayBeQuick = command === 'hook' || command === 'status';
  if (mayBeQuick && (await require('../dist/quick.cjs').runQuickly(args, packageRoot))) process.exit();
  // The terminal UI is large enough without the commands.
  const mayBeScreen = ['', 'pane'].includes(args.join(' ')) && process.stdout.isTTY;
  if (mayBeScreen && (await (await import('../dist/tui.mjs')).runPlainTui(packageRoot, args[0] || 'full')))
    process.exit();
  await require('../dist/cli.cjs').main(args, packageRoot);
}

/** A git marketplace gives the plugin without dist/. The user hears of that when a session opens, and not again. */
function isWorthTelling() {
  if (!env.CLAUDE_PLUGIN_ROOT) return true;
  try {
    return args[1] === 'session-start' && JSON.parse(readFileSync(0, 'utf8')).source !== 'compact';
  } catch {
    return true;
  }
}

function buildAdvice() {
  // Single quotes mean the same in sh and in PowerShell.
  const folder = /^[\w@+:./-]+$/.test(packageRoot) ? packageRoot : `'${packageRoot.replaceAll("'", `'\\''`)}'`;
  const then = env.CLAUDE_PLUGIN_ROOT ? ' and then start a new session' : '';
  return `not built yet. Run this once${then}: npm run bundle --prefix ${folder}`;
}

/** For what no front end caught, such as a bundle that is missing or damaged. */
function reportCrash(error) {
  const isBuilt = existsSync(join(packageRoot, 'dist'));
  if (!isBuilt && command === 'hook' && !isWorthTelling()) process.exit();
  const cause = isBuilt
    ? `${String(error?.message ?? error).split('\n')[0]}. If this keeps happening, install claude-ws again.`
    : buildAdvice();
  if (command === 'hook') console.log(JSON.stringify({ systemMessage: `claude-ws: ${cause}` }));
  // At exit, because by then the terminal UI has given the screen back.
  process.on('exit', () => {
    console.error(`claude-ws: ${cause}`);
    if (isDebugging) console.error(error);
  });
  process.exit(1);
}

// Exit code 2 from a hook would block Claude Code, and any other but 0 would lose the reply.
if (command === 'hook') {
  process.on('exit', () => {
    process.exitCode = 0;
  });
}
if (isDebugging) {
  process.setSourceMapsEnabled(true);
  Error.stackTraceLimit = 50;
}
if (enableCompileCache) useCompileCache();
// Rejected promises end up here too. A front end that listens for itself reports the failure in its own way.
process.on('uncaughtException', (error) => process.listenerCount('uncaughtException') > 1 || reportCrash(error));
launch().catch(reportCrash);
