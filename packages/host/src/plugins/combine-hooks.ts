import type { Hooks, Verdict } from "@hawser/server";

type Asking<Subject> = (subject: Subject) => Verdict | Promise<Verdict>;

/** The first to refuse decides. A lone hook is left as it is, since it may need no promise. */
function firstRefusal<Subject>(hooks: readonly Asking<Subject>[]): Asking<Subject> | undefined {
  if (hooks.length <= 1) return hooks[0];
  return async (subject) => {
    for (const hook of hooks) {
      const verdict = await hook(subject);
      if (verdict !== undefined) return verdict;
    }
    return undefined;
  };
}

function confirms(answer: unknown): boolean {
  if (answer instanceof Promise) throw new TypeError("The confirmLogin hook cannot be async.");
  return answer !== false;
}

/** Runs each kind of hook in order. A kind that nobody has stays absent, since `beforePublish` changes how uploads work. */
export function combineHooks(all: readonly Hooks[]): Hooks {
  const acknowledging = all.filter((hooks) => hooks.beforeAcknowledge);
  return {
    confirmLogin: (user) => all.every((hooks) => confirms(hooks.confirmLogin?.(user))),
    beforeCommand: firstRefusal(all.flatMap((hooks) => hooks.beforeCommand?.bind(hooks) ?? [])),
    beforePublish: firstRefusal(all.flatMap((hooks) => hooks.beforePublish?.bind(hooks) ?? [])),
    beforeAcknowledge:
      acknowledging.length === 0
        ? undefined
        : async (event) => {
            for (const hooks of acknowledging) await hooks.beforeAcknowledge?.(event);
          },
  };
}
