import { execFileSync, spawnSync } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';

let sessions = 0;

/** Runs the client in a tmux server of its own, as someone who has used it in this project before. */
export function openTerminal(box, env, command) {
  const state = box.has('~/.claude.json') ? JSON.parse(box.read('~/.claude.json')) : {};
  box.write('~/.claude.json', {
    ...state,
    hasCompletedOnboarding: true,
    customApiKeyResponses: { approved: [env.ANTHROPIC_API_KEY] },
    projects: { ...state.projects, [box.root]: { ...state.projects?.[box.root], hasTrustDialogAccepted: true } },
  });
  const server = ['-u', '-S', box.path(`~/tmux-${++sessions}`), '-f', '/dev/null'];
  const tmux = (...args) => execFileSync('tmux', [...server, ...args], { cwd: box.root, env, encoding: 'utf8' });
  // The client would start in auto mode, whose checks need the real API.
  const mode = command.includes('--permission-mode') ? [] : ['--permission-mode', 'default'];
  const pid = Number(tmux('new-session', '-dP', '-F', '#{pane_pid}', '-x', '160', '-y', '60', ...command, ...mode));
  const screen = () => tmux('capture-pane', '-p');
  const isRunning = () => spawnSync('ps', ['-o', 'stat=', '-p', `${pid}`], { encoding: 'utf8' }).stdout.match(/^[^Z]/);
  const close = async () => {
    spawnSync('tmux', [...server, 'kill-server'], { env });
    await expect.poll(isRunning).toBeNull();
  };
  onTestFinished(close);
  return {
    screen,
    close,
    shows: (wanted) => expect.poll(screen, { interval: 200, timeout: 60_000 }).toMatch(wanted),
    /** Takes tmux's key names, or text. A dialog ignores a key that comes right after it has opened. */
    async press(...keys) {
      for (const key of keys) {
        await pause(1000);
        tmux('send-keys', key);
      }
    },
  };
}
