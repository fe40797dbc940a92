import { Option } from "commander";
import { AIM_IDS, WAYS_OF_SELLING } from "@/lib/rail/policy/aims";

export function aimFlag(): Option {
  return new Option("--aim <aim>", "what to seek, in place of a rule").choices(AIM_IDS).conflicts("rule");
}

export function sellingFlag(): Option {
  return new Option("--selling <way>", "how the result goes on sale").choices(WAYS_OF_SELLING);
}
