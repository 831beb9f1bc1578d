import * as z from 'zod';
import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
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

/** Clients made for other servers send `null` for what they leave out. The schema is shorter for not saying so. */
export const optional = <Type extends z.ZodType>(type: Type): z.ZodType<z.infer<Type> | undefined> =>
  z.preprocess((value) => value ?? undefined, type.optional()).optional() as z.ZodType<z.infer<Type> | undefined>;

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
