// Ink is bundled as published, apart from what is replaced here.
const REPLACEMENTS = [
  {
    // With DEV=true Ink imports react-devtools-core, an optional peer that we do not install. The bundler would fail on
    // the missing package, and left external it would be imported at every start.
    filter: /[\\/]ink[\\/]build[\\/]devtools\.js$/,
    contents: '',
  },
  {
    // With CI set, Ink draws only the last frame, even on a real terminal. We start Ink only on a terminal, where a
    // person is looking, and some people have CI set in their shell.
    filter: /[\\/]is-in-ci[\\/]index\.js$/,
    contents: 'export default false',
  },
];

export const inkPatch = {
  name: 'ink-patch',
  setup(plugin) {
    // Ink's layout engine holds its WebAssembly as a data URL, and reads it with fetch if there is one. That loads Node's
    // whole HTTP client, a tenth of the time to the first frame. Nothing in claude-ws uses the network.
    plugin.initialOptions.define.fetch = 'undefined';
    for (const { filter, contents } of REPLACEMENTS) plugin.onLoad({ filter }, () => ({ contents }));
  },
};
