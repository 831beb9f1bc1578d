import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

let lastId = 0;

export const say = (text) => ({ type: 'text', text });
export const call = (name, input = {}) => ({ type: 'tool_use', name, input });
export const ownTool = (name, input?) => call(`mcp__claude-ws__${name}`, input);
/** An HTTP 400. "prompt is too long: …" makes the client compact. */
export const refuse = (message) => ({ type: 'error', error: { type: 'invalid_request_error', message } });
export const hang = () => new Promise(() => {});

/** A stand-in for the Messages API. Each step is a block to reply with, or a function of the request that gives one. */
export class MockApi {
  steps = [];
  /** The turns of the conversation, and apart from them the requests for a summary. */
  turns = [];
  compactions = [];
  url;

  async start() {
    const server = createServer(async (request, response) => {
      const body = Buffer.concat(await request.toArray()).toString();
      if (new URL(request.url, this.url).pathname !== '/v1/messages') return void response.writeHead(404).end('{}');
      const reply = await this.replyTo(JSON.parse(body));
      if (reply.type !== 'error') return stream(response, reply);
      response.writeHead(400, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
    });
    await new Promise<void>((done) => server.listen(0, '127.0.0.1', done));
    onTestFinished(() => void server.close().closeAllConnections());
    this.url = `http://127.0.0.1:${server.address().port}`;
    return this;
  }

  /** All that the model was last sent, as text. */
  get seen() {
    return textsIn(this.turns.at(-1).messages);
  }

  get results() {
    return this.resultBlocks.map(({ content }) => textsIn(content));
  }

  /** The results of the calls that failed or were refused. */
  get failures() {
    return this.resultBlocks.filter((block) => block.is_error).map(({ content }) => textsIn(content));
  }

  get resultBlocks() {
    const blocks = this.turns.at(-1).messages.flatMap(({ content }) => content);
    return blocks.filter(({ type }) => type === 'tool_result');
  }

  replyTo(request) {
    const last = textsIn(request.messages.slice(-2));
    if (last.includes('<summary>')) {
      this.compactions.push(last);
      return say('<summary>Some work was done.</summary>');
    }
    if (!request.tools?.length) return say('A title');
    this.turns.push(request);
    const step = this.steps.shift() ?? say('Done.');
    return typeof step === 'function' ? step(request) : step;
  }
}

/** All that the model reads in a request, apart from the definitions of tools. */
export const wordsOf = ({ system, messages }) => textsIn([system, messages]);

/** Where plan mode has told the model to write its plan. */
export const planFileOf = (request) => /plan (?:file )?at (\/.+?\.md)/.exec(wordsOf(request))[1];

function textsIn(value) {
  if (typeof value === 'string') return value;
  return Array.isArray(value) ? value.map(textsIn).join('\n') : textsIn(value?.text ?? value?.content ?? '');
}

function stream(response, block) {
  const send = (type, data) => response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
  const isCall = block.type === 'tool_use';
  const usage = { input_tokens: 100, output_tokens: 10 };
  const delta = isCall
    ? { type: 'input_json_delta', partial_json: JSON.stringify(block.input) }
    : { type: 'text_delta', text: block.text };
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send('message_start', {
    message: { id: `msg_${++lastId}`, type: 'message', role: 'assistant', model: 'mock', content: [], usage },
  });
  send('content_block_start', {
    index: 0,
    content_block: isCall ? { ...block, id: `toolu_${lastId}`, input: {} } : say(''),
  });
  send('content_block_delta', { index: 0, delta });
  send('content_block_stop', { index: 0 });
  send('message_delta', { delta: { stop_reason: isCall ? 'tool_use' : 'end_turn' }, usage });
  send('message_stop', {});
  response.end();
}
