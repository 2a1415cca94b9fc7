// Only the form with braces counts, and no password hash has "${" in it.
const REFERENCE = /\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-([^{}]*))?\})?/g;

/** The names of the variables that have been filled in since this process started. */
export const expandedVariables = new Set<string>();

/** Fills in `${NAME}` and `${NAME:-default}`. What a variable holds is not expanded again. */
export function expandVariables(text: string): string {
  return text.replace(REFERENCE, (match, name?: string, fallback?: string) => {
    if (match === "$${") return "${";
    if (name === undefined) throw new RangeError("Write a variable as ${NAME}, or $${ for a literal ${.");
    const given = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (given) expandedVariables.add(name);
    const value = given || (fallback ?? given);
    if (value === undefined) throw new RangeError(`The environment variable ${name} is not set.`);
    return value;
  });
}

export const escapeVariables = (text: string): string => text.replaceAll("${", () => "$${");
