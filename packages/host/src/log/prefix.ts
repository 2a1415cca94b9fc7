/** Fills in `{user}` and the like. What is not known yet shows as a dash. */
export function fillPrefix(template: string, field: (name: string) => string | undefined): string {
  return template.replace(/\{(\w+)\}/g, (_match, name: string) => field(name) ?? "-");
}
