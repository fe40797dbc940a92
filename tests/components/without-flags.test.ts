import { withoutFlags } from "@/components/import/without-flags";

test.each([
  ["To keep them, merge instead (--merge).", "To keep them, merge instead."],
  ["Add a date column, or give --date", "Add a date column, or give the choice “date”"],
  ["the station “A--B” is not known", "the station “A--B” is not known"],
])("%s", (message, shown) => expect(withoutFlags(message)).toBe(shown));
