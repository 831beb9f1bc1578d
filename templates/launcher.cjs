// Written by "claude-ws install", which replaces it. The hooks, the MCP entry and the status line name this file, and
// it finds the package, which moves when Node or the package is updated. Any Node from 12 on must be able to parse it.
// biome-ignore-all lint/style/useNodejsImportProtocol: Node 12 has no "node:" prefix.
const { existsSync, readdirSync, realpathSync, statSync } = require('fs');
const { delimiter, dirname, isAbsolute, join } = require('path');

const INSTALLED = {};

const args = process.argv.slice(2);
const isWindows = process.platform === 'win32';
// A project's own folders must not supply the program.
const folders = (process.env.PATH || '').split(delimiter).filter((f) => isAbsolute(f) && !/node_modules.\.bin/.test(f));

/** npm links the command to the program, but on Windows it puts the package beside the command. */
function onPath() {
  for (const folder of folders) {
    const path = join(folder, isWindows ? 'node_modules/claude-ws/bin/claude-ws.cjs' : 'claude-ws');
    const real = existsSync(path) && realpathSync.native(path);
    if (real && real !== __filename) return real.endsWith('claude-ws.cjs') ? real : path;
  }
}

/** Claude Code keeps each version of a plugin in a folder of its own. */
function newestPlugin() {
  if (!INSTALLED.pluginVersions || !existsSync(INSTALLED.pluginVersions)) return null;
  const built = readdirSync(INSTALLED.pluginVersions).map((name) => join(INSTALLED.pluginVersions, name, 'dist'));
  const [newest] = built.filter(existsSync).sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  return newest && join(dirname(newest), 'bin', 'claude-ws.cjs');
}

function findProgram() {
  const command = INSTALLED.followsPath && onPath();
  if (String(command).endsWith('.cjs')) return command;
  return newestPlugin() || (existsSync(INSTALLED.program) ? INSTALLED.program : command || onPath());
}

function runApart(command, words) {
  const { status, error } = require('child_process').spawnSync(command, words, { stdio: 'inherit' });
  if (error) giveUp(`${command} cannot start. Run: claude-ws install`);
  else if (args[0] !== 'hook') process.exitCode = status === null ? 1 : status;
}

/** No hook may fail, and one message in a session is enough. */
function giveUp(cause) {
  if (args[0] !== 'hook') {
    console.error(`claude-ws: ${cause}`);
    process.exitCode = 1;
  } else if (args[1] === 'session-start') console.log(JSON.stringify({ systemMessage: `claude-ws: ${cause}` }));
}

const program = findProgram();
const [major, minor] = process.versions.node.split('.').map(Number);
if (!program) giveUp('the package is gone. Install it again with npm, or take its hooks out of your settings.');
// pnpm and Volta put a program of their own on the PATH.
else if (!program.endsWith('.cjs')) runApart(program, args);
else if (major > 22 || (major === 22 && minor >= 3) || (major === 20 && minor >= 19)) require(program);
// A project can pin an older Node than we need.
else if (existsSync(INSTALLED.node)) runApart(INSTALLED.node, [program, ...args]);
else giveUp(`Node ${process.versions.node} is too old. Put 20.19 or later on the PATH, and run: claude-ws install`);
