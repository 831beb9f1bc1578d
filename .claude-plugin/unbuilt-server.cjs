// An MCP server with no tools, which answers for the plugin until it is built. Claude Code remembers that a plugin's
// server has failed, and would not start it again in the session after the build.
const { createInterface } = require('node:readline');

function answer({ method, params }, instructions) {
  if (method === 'ping') return { result: {} };
  if (method !== 'initialize') return { error: { code: -32601, message: instructions } };
  const serverInfo = { name: 'claude-ws', version: require('./plugin.json').version };
  return { result: { protocolVersion: params?.protocolVersion, capabilities: {}, serverInfo, instructions } };
}

exports.serve = async (instructions) => {
  for await (const line of createInterface({ input: process.stdin })) {
    const request = line.trim() && JSON.parse(line);
    if (request.id === undefined) continue;
    console.log(JSON.stringify({ jsonrpc: '2.0', id: request.id, ...answer(request, instructions) }));
  }
};
