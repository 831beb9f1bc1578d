export type Problem = { readonly problem: string; readonly fix?: string };

/** The problems of a list in which each check that passed left `false` or `undefined`. */
export function found(checks: ReadonlyArray<Problem | false | undefined>): Problem[] {
  return checks.filter((check) => check !== false && check !== undefined);
}

/** Only an administrator can change a managed file. */
export function fixIn({ scope }: { readonly scope: string }, action: string): string {
  return scope === 'managed'
    ? `Ask your administrator to ${action}.`
    : `${action.replace(/^./, (first) => first.toUpperCase())}.`;
}
