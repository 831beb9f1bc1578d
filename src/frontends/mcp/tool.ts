import * as z from 'zod';
import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isObject } from '../../platform/json.ts';
import type { Access } from '../../protocols/gate/decide.ts';
import type { GateSession, SessionEvent } from '../../protocols/gate/session-state.ts';

export type ToolContext = {
  readonly workspace: Workspace;
  readonly session: GateSession;
  /** Tells the gate, if it is on, what the session has done. */
  readonly recordEvent: (event: SessionEvent) => void;
  /** Makes the change, or with `dryRun` only says what it would be. */
  readonly apply: <Result extends Outcome>(edit: Edit<Result>, dryRun?: boolean) => Promise<Result>;
};

export type Tool = {
  readonly name: string;
  readonly description: string;
  readonly access: Access;
  readonly input: z.ZodRawShape;
  readonly run: (args: never, context: ToolContext) => object | Promise<object>;
};

export function tool<Shape extends z.ZodRawShape>(
  name: string,
  access: Access,
  description: string,
  input: Shape,
  run: (args: z.infer<z.ZodObject<Shape>>, context: ToolContext) => object | Promise<object>,
): Tool {
  return { name, access, description, input, run };
}

/**
 * A tool's parameters, or an object among them. An unknown name is refused, since its value would be lost.
 * `null` counts as left out, which is how clients made for other servers mean it.
 */
export function parameters<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.infer<z.ZodObject<Shape>>> {
  const known = Object.keys(shape);
  const withoutNulls = (given: unknown): unknown =>
    isObject(given)
      ? Object.fromEntries(Object.entries(given).filter(([name, value]) => value !== null || !known.includes(name)))
      : given;
  const strict = z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `There is no parameter "${issue.keys.join('" or "')}", so nothing was done. The parameters are: ${known.join(', ') || 'none'}`
        : undefined,
  });
  return z.preprocess(withoutNulls, strict);
}

export const optional = <Type extends z.ZodType>(type: Type): z.ZodOptional<Type> => type.optional();

/** Another server's parameter that has no counterpart here. It is accepted at its default, and refused otherwise. */
export function onlyDefault(value: boolean | number, reason: string): z.ZodType {
  const type: z.ZodType<boolean | number> = typeof value === 'number' ? z.number() : z.boolean();
  return type.refine((given) => given === value, `Only ${value} is supported, because ${reason}`).default(value);
}

/** Refuses the parameters that were given although they only work with another one. */
export function refuseWithout(needed: string, given: Readonly<Record<string, unknown>>): void {
  const names = Object.keys(given).filter((name) => given[name]);
  if (names.length > 0)
    throw new WsError('usage', `"${names.join('" and "')}" can only be used with "${needed}", so nothing was done`);
}

export const text = z.string();
export const maybeText = optional(text);
export const maybeList = optional(z.array(text));
export const maybeFlag = optional(z.boolean());
export const recordId = z.union([text, z.number()]);
/** Listed as an integer through `meta`, because `z.int()` would add two 16-digit bounds to each schema. */
export const count = (fallback: number, most = 100): z.ZodType<number> =>
  z
    .number()
    .refine((value) => Number.isInteger(value) && value >= 0, 'Expected a whole number, 0 or more')
    .meta({ type: 'integer' })
    .default(fallback)
    .transform((value) => Math.min(value, most));
