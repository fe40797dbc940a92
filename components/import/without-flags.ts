/** The readers' messages serve the command too. On a screen, a flag in brackets goes, and any other is named as the choice that it is. */
export function withoutFlags(message: string): string {
  return message
    .replace(/ \((?:[a-z]+ )?--[a-z][^()]*\)/g, "")
    .replace(
      /(?<=^|\s)--([a-z][a-z-]*)(?: [A-Z][A-Z=]+| \S+[|=]\S*\w)?/g,
      (_, flag: string) => `the choice “${flag.replaceAll("-", " ")}”`,
    );
}
