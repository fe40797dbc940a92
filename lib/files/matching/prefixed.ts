/** A train's name under an import's prefix: "VIA" gives "VIA 1", and "VIA-" gives "VIA-1". */
export function prefixed(name: string, prefix = ""): string {
  return /[\p{L}\p{N}]$/u.test(prefix) ? `${prefix} ${name}` : prefix + name;
}
